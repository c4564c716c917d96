package wills_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"omavalvonta/internal/access"
	"omavalvonta/internal/document/doctest"
	"omavalvonta/internal/event"
	"omavalvonta/internal/hetu"
	"omavalvonta/internal/lists"
	"omavalvonta/internal/retention"
	"omavalvonta/internal/testsite"
	"omavalvonta/internal/wills"
	"omavalvonta/store"
)

type edits = []wills.Edit

func TestEachRuleOfAnEdit(t *testing.T) {
	all, medicine := ban(wills.BanHealth, wills.All, ""), ban(wills.BanPrescription, wills.Medicine, "R1")
	crossSector := wills.Edit{Document: wills.PermitHealthToSocial, Targets: []wills.Target{{Scope: wills.Controller, Value: wills.PublicProviders}, {Scope: wills.Service, Value: wills.Summary}}}
	at := func(when time.Time, e wills.Edit) wills.Edit { e.At = when; return e }
	for _, c := range []struct {
		name, code string
		before     edits
		edit       wills.Edit
		want       string
	}{
		{"a permit before informing", adult, nil, permit, "will.break.not_informed"},
		{"a ban before informing", adult, nil, all, "will.break.not_informed"},
		{"a permit dated before informing", adult, edits{inform}, at(testsite.Start.Add(-time.Hour), permit), "will.break.not_informed"},
		{"a permit after informing", adult, edits{inform}, permit, ""},
		{"a permit given again", adult, edits{inform, permit}, permit, ""},
		{"a living will needs no informing", adult, nil, wills.Edit{Document: wills.LivingWill, Details: wills.Details{Text: "Ei elvytystä"}}, ""},
		{"an empty organ donation will", adult, nil, wills.Edit{Document: wills.OrganDonation}, "invalid.required"},
		{"the research ban needs no informing", adult, nil, wills.Edit{Document: wills.ResearchContactBan}, ""},
		{"the summary consent", adult, nil, wills.Edit{Document: wills.ConsentPatientSummary}, ""},
		{"informing with a misspelt version", adult, nil, wills.Edit{Document: wills.Informing, Details: wills.Details{TextVersion: "uusin"}}, "will.bad_text_version"},
		{"informing revoked", adult, edits{inform}, wills.Edit{Document: wills.Informing, Revoke: true}, "will.break.nothing_to_revoke"},
		{"no permit to revoke", adult, edits{inform}, wills.Edit{Document: wills.PermitHealth, Revoke: true}, "will.break.nothing_to_revoke"},
		{"a refused social permit", adult, edits{inform}, wills.Edit{Document: wills.PermitSocial, Revoke: true}, ""},
		{"a cross-sector permit", adult, edits{inform}, crossSector, ""},
		{"one with no provider", adult, edits{inform}, wills.Edit{Document: crossSector.Document, Targets: crossSector.Targets[1:]}, "will.choose_provider"},
		{"one with no data", adult, edits{inform}, wills.Edit{Document: crossSector.Document, Targets: crossSector.Targets[:1]}, "will.choose_data"},
		{"a health permit has no limits", adult, edits{inform}, ban(wills.PermitHealth, wills.Encounter, "E1"), "will.break.wrong_scope"},
		{"a health ban on a task", adult, edits{inform}, ban(wills.BanHealth, wills.Service, "1"), "will.break.wrong_scope"},
		{"a ban on all medicines", adult, edits{inform}, ban(wills.BanPrescription, wills.All, ""), "will.break.wrong_scope"},
		{"a register alone", adult, edits{inform}, ban(wills.BanHealth, wills.Register, "4"), "will.break.register_alone"},
		{"an unnamed encounter", adult, edits{inform}, ban(wills.BanHealth, wills.Encounter, ""), "will.name_the_target"},
		{"emergency in social care", adult, edits{inform}, inEmergency(ban(wills.BanSocial, wills.All, "")), "will.break.no_emergency_choice"},
		{"the same ban again", adult, edits{inform, all}, all, "will.nothing_changed"},
		{"only the emergency choice", adult, edits{inform, all}, inEmergency(wills.Edit{Document: wills.BanHealth}), ""},
		{"a guardian bans a medicine", minor, edits{inform}, by(guardian, inEmergency(medicine)), "will.break.proxy_bans_medicine"},
		{"the minor bans a medicine", minor, edits{inform}, medicine, ""},
		{"a guardian bans in an emergency", minor, edits{inform}, by(guardian, all), "will.break.proxy_denies_emergency"},
		{"a guardian takes the choice back", minor, edits{inform, inEmergency(all)}, by(guardian, wills.Edit{Document: wills.BanHealth}), "will.break.proxy_denies_emergency"},
		{"a guardian bans otherwise", minor, edits{inform}, by(guardian, inEmergency(all)), ""},
		{"an adult's guardian", adult, edits{inform}, by(guardian, permit), "will.break.guardian_of_adult"},
		{"an adult's representative", adult, edits{inform}, by(wills.Proxy{Role: wills.Representative, Name: "E"}, all), ""},
		{"an unnamed guardian", minor, edits{inform}, by(wills.Proxy{Role: wills.Guardian}, permit), "will.name_the_proxy"},
		{"in the future", adult, edits{inform}, at(testsite.Start.Add(time.Hour), permit), "will.in_future"},
		{"before the current version", adult, edits{inform, permit}, at(testsite.Start.Add(90*time.Second), permit), "will.before_current"},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := newRegister(t, c.code)
			r.save(c.before...)
			if got := keyOf(r.try(c.edit)); got != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
			if versions := len(r.history()); (versions > len(c.before)) != (c.want == "") {
				t.Errorf("%d versions", versions)
			}
		})
	}
}

func TestOnlyAWholeHetuAndTheRightOpenAClient(t *testing.T) {
	r := newRegister(t, adult)
	for _, typed := range []string{"", "*", "Öhman", adult[:6], adult[:10] + "!"} {
		if _, err := r.desk.Open(t.Context(), typed); keyOf(err) != "will.bad_hetu" {
			t.Errorf("%q: %v", typed, err)
		}
	}
	r.save(inform)
	replacement := hetu.Synthetic(time.Date(1975, time.March, 12, 0, 0, 0, 0, time.UTC), 44)
	r.ImportList(lists.New("clients"), "klinikka", "client_hetu,former_hetu\n"+replacement+","+adult+"\n")
	if c, err := r.desk.Open(t.Context(), " "+strings.ToLower(replacement)); err != nil || !c.History.Latest(wills.Informing).InForce {
		t.Errorf("the documents did not follow a new hetu: %v", err)
	}
	r.desk.Actor.Rights = access.Rights{access.Monitor, access.Release, access.Admin}
	_, err := r.desk.Open(t.Context(), adult)
	for _, err := range []error{err, r.desk.Save(t.Context(), adult, permit), r.desk.SetSettings(t.Context(), wills.Settings{})} {
		if keyOf(err) != "access.needs.wills" {
			t.Error(err)
		}
	}
}

func TestAConcurrentEditIsRefused(t *testing.T) {
	r := newRegister(t, adult)
	r.save(inform)
	first, second := ban(wills.BanHealth, wills.Encounter, "E1"), ban(wills.BanHealth, wills.Encounter, "E2")
	must(t, r.desk.Save(t.Context(), adult, first))
	other := wills.Desk{Store: r.Open(), Actor: r.Actor}
	if key := keyOf(other.Save(t.Context(), adult, second)); key != "will.changed_meanwhile" {
		t.Error(key)
	}
	if r.save(second); len(r.history().Latest(wills.BanHealth).Targets) != 2 {
		t.Error("the new version did not start from the current one")
	}
}

func TestRevokingIsAVersionAndResetsTheEmergencyChoice(t *testing.T) {
	r := newRegister(t, adult)
	r.save(inform, permit, inEmergency(ban(wills.BanHealth, wills.Encounter, "E1")), inEmergency(ban(wills.BanHealth, wills.All, "")))
	before := r.Clock.Now()
	r.save(wills.Edit{Document: wills.PermitHealth, Revoke: true}, wills.Edit{Document: wills.BanHealth, Lift: []int{1}, Emergency: true})
	h := r.history()
	if now := h.Latest(wills.PermitHealth); now.InForce || now.Number != 2 || !h.At(wills.PermitHealth, before).InForce {
		t.Errorf("the permit: %+v", now)
	}
	if now := h.Latest(wills.BanHealth); len(now.Targets) != 1 || now.Targets[0].Value != "E1" || !now.Emergency {
		t.Errorf("one ban left: %+v", now)
	}
	r.save(wills.Edit{Document: wills.BanHealth, Lift: []int{0}, Emergency: true})
	if now := r.history().Latest(wills.BanHealth); now.InForce || now.Emergency || now.Number != 4 {
		t.Errorf("no ban left: %+v", now)
	}
}

func TestVoiding(t *testing.T) {
	all := ban(wills.BanHealth, wills.All, "")
	will := wills.Edit{Document: wills.LivingWill, Details: wills.Details{Text: "x"}}
	for _, c := range []struct {
		name   string
		before edits
		void   wills.Document
		want   string
	}{
		{"informing, version 1", edits{inform}, wills.Informing, ""},
		{"informing, version 2", edits{inform, inform}, wills.Informing, "will.void_only_first"},
		{"informing under a permit", edits{inform, permit}, wills.Informing, "will.void_others_first"},
		{"a ban, version 1", edits{inform, all}, wills.BanHealth, ""},
		{"a ban, version 2", edits{inform, all, ban(wills.BanHealth, wills.Encounter, "E1")}, wills.BanHealth, "will.void_only_first"},
		{"a health permit, version 2", edits{inform, permit, permit}, wills.PermitHealth, ""},
		{"a living will, version 2", edits{will, will}, wills.LivingWill, ""},
		{"the summary consent", edits{{Document: wills.ConsentPatientSummary}}, wills.ConsentPatientSummary, ""},
		{"the research ban", edits{{Document: wills.ResearchContactBan}}, wills.ResearchContactBan, ""},
		{"nothing", nil, wills.BanHealth, "will.nothing_to_void"},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := newRegister(t, adult)
			r.save(c.before...)
			then := r.Clock.Now()
			r.Clock.Advance(time.Hour)
			if got := keyOf(r.void(c.void)); got != c.want {
				t.Fatalf("got %q, want %q", got, c.want)
			}
			if h := r.history(); c.want == "" && (h.At(c.void, then).Number != 0 || len(h) != len(c.before)+1) {
				t.Errorf("after voiding: %+v", h)
			}
		})
	}
}

func TestPrompts(t *testing.T) {
	eighteen := event.Date(2027, time.March, 1).Start()
	for _, c := range []struct {
		name, code string
		before     edits
		settings   wills.Settings
		now        time.Time
		want       string
	}{
		{"not informed", adult, nil, wills.Settings{}, eighteen, "[inform_first]"},
		{"no permit", adult, edits{inform}, wills.Settings{}, eighteen, "[no_permit]"},
		{"a patch", adult, edits{inform, permit}, wills.Settings{TextVersion: "1.2.5"}, eighteen, "[]"},
		{"a minor version", adult, edits{inform, permit}, wills.Settings{TextVersion: "1.10.0"}, eighteen, "[inform_new_text]"},
		{"a major version", adult, edits{inform, permit}, wills.Settings{TextVersion: "2.0.0"}, eighteen, "[inform_new_text]"},
		{"the client's is newer", adult, edits{inform, permit}, wills.Settings{TextVersion: "1.1.0"}, eighteen, "[text_is_newer]"},
		{"the eve of 18", minor, edits{inform, by(guardian, permit)}, wills.Settings{}, eighteen.Add(-time.Second), "[]"},
		{"18", minor, edits{inform, by(guardian, permit)}, wills.Settings{}, eighteen, "[inform_adult permit_from_guardian]"},
		{"a change in the law", adult, edits{inform, permit}, wills.Settings{RenewBefore: event.DayOf(eighteen)}, eighteen, "[renew_permit]"},
	} {
		r := newRegister(t, c.code)
		r.save(c.before...)
		if got := fmt.Sprint(r.history().Prompts(c.code, c.settings, c.now)); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestTheCopiesAndTheTwoSummaries(t *testing.T) {
	hidden := wills.Edit{Document: wills.BanHealth, Targets: []wills.Target{{Scope: wills.Encounter, Value: "SALAINEN-1", Hidden: true}}}
	with, without := newRegister(t, minor), newRegister(t, minor)
	with.save(inform, permit, hidden)
	without.save(inform, permit)
	without.Clock.Set(with.Clock.Now())
	summary := func(r register, forGuardian bool) string {
		doc, err := r.desk.BanSummary(t.Context(), minor, forGuardian, "fi")
		must(t, err)
		return doctest.Text(t, doctest.PDF(t, doc))
	}
	if own := summary(with, false); !strings.Contains(own, "Palvelutapahtuma: SALAINEN-1") || !strings.Contains(own, "Terveydenhuollon luovutuslupa Voimassa") {
		t.Error(own)
	}
	if a, b := summary(with, true), summary(without, true); a != b {
		t.Errorf("the guardian can tell:\n%s\n%s", a, b)
	}
	if key := keyOf(with.try(by(guardian, wills.Edit{Document: wills.BanHealth, Revoke: true}))); key != "will.nothing_changed" {
		t.Errorf("the guardian lifts a hidden ban: %q", key)
	}
	for _, d := range wills.Documents {
		doc, err := with.desk.Copy(t.Context(), minor, d, "fi")
		must(t, err)
		if text := doctest.Text(t, doctest.PDF(t, doc)); !strings.Contains(text, minor) || !strings.Contains(text, "ei ole yhteyttä Kantaan") || strings.Contains(text, "will.") {
			t.Error(text)
		}
	}
	for _, e := range with.All(store.Criteria{Client: minor}) {
		if (e.Description == "Potilastietojen luovutuskielto") != (e.HiddenFromGuardian == event.True) {
			t.Errorf("%s: hidden from the guardian is %q", e.Description, e.HiddenFromGuardian)
		}
	}
}

func TestEachUseIsLoggedInTHLsTerms(t *testing.T) {
	r := newRegister(t, adult)
	must(t, r.desk.Save(t.Context(), adult, inform))
	r.save(permit, permit)
	must(t, r.void(wills.PermitHealth))
	_, err := r.desk.Copy(t.Context(), adult, wills.Informing, "fi")
	must(t, err)
	var actions string
	for _, e := range r.All(store.Criteria{Client: adult, Kinds: []event.Kind{event.KindData}}) {
		if actions += string(e.Action); e.UserID != testsite.Login || e.Description == "" || e.Purpose == "" || e.AdminOnly != event.True {
			t.Errorf("%+v", e)
		}
	}
	if actions != "61612147" {
		t.Errorf("the actions are %s", actions)
	}
}

func TestADocumentIsKeptWhileInForceAndTwelveYearsAfter(t *testing.T) {
	r := newRegister(t, adult)
	r.save(inform, permit, ban(wills.BanHealth, wills.All, ""), wills.Edit{Document: wills.PermitHealth, Revoke: true})
	for _, c := range []struct{ years, versions int }{{12, 4}, {13, 2}} {
		r.Clock.Set(testsite.Start.AddDate(c.years, 0, 0))
		_, err := retention.Purge(t.Context(), r.Store, r.Actor, true)
		if must(t, err); len(r.history()) != c.versions {
			t.Errorf("after %d years: %+v", c.years, r.history())
		}
	}
}

// The replay is written apart from the register's own, over rows in time order. The register gets them in any order.
func TestTheStateAtAnyTimeEqualsAReplay(t *testing.T) {
	site, serial := testsite.New(t), 0
	type row struct {
		hour                           int
		document, state, target, urged string
	}
	rapid.Check(t, func(rt *rapid.T) {
		serial++
		code := hetu.Synthetic(time.Date(1950, time.January, serial, 0, 0, 0, 0, time.UTC), serial)
		rows := rapid.SliceOfNDistinct(rapid.Custom(func(rt *rapid.T) row {
			pick := func(values ...string) string { return rapid.SampledFrom(values).Draw(rt, "") }
			return row{rapid.IntRange(0, 40).Draw(rt, "hour"), pick("ban_health", "ban_health", "permit_health"), pick("given", "given", "revoked"), pick("", "E1", "E2", "E3"), pick("", "true", "false")}
		}), 1, 20, func(r row) int { return r.hour }).Draw(rt, "rows")
		at := func(hour int) time.Time { return testsite.Start.Add(time.Duration(hour-100) * time.Hour) }
		for part := range slices.Chunk(rows, rapid.IntRange(5, 20).Draw(rt, "rows a file")) {
			file := "client_hetu,document,time,state,scope,target,emergency\n"
			for _, r := range part {
				scope := "encounter"
				if r.target == "" || r.document == "permit_health" {
					scope, r.target = "", ""
				}
				file += fmt.Sprintf("%s,%s,%s,%s,%s,%s,%s\n", code, r.document, at(r.hour).Format(time.RFC3339), r.state, scope, r.target, r.urged)
			}
			site.ImportList(wills.NewImport(), "klinikka", file)
		}
		history, err := wills.HistoryOf(t.Context(), site.Store, code)
		must(t, err)

		permitted, emergency, banned := false, false, []string{}
		for hour := range 41 {
			if i := slices.IndexFunc(rows, func(r row) bool { return r.hour == hour }); i >= 0 && rows[i].document == "permit_health" {
				permitted = rows[i].state == "given"
			} else if i >= 0 {
				r := rows[i]
				banned = slices.DeleteFunc(banned, func(target string) bool { return target == r.target || r.state == "revoked" && r.target == "" })
				if r.state == "given" {
					banned = append(banned, r.target)
				}
				emergency = len(banned) > 0 && (r.urged == "true" || emergency && r.urged == "")
			}
			state, got := history.At(wills.BanHealth, at(hour)), []string{}
			for _, target := range state.Targets {
				got = append(got, target.Value)
			}
			if !slices.Equal(got, banned) || state.Emergency != emergency || history.At(wills.PermitHealth, at(hour)).InForce != permitted {
				rt.Fatalf("at hour %d: %+v, but the replay has %q, %t, %t", hour, state, banned, emergency, permitted)
			}
		}
	})
}
