package disclosure_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"omavalvonta/internal/disclosure"
	"omavalvonta/internal/document"
	"omavalvonta/internal/document/doctest"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/finding"
	"omavalvonta/internal/hetu"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/report"
	"omavalvonta/internal/request"
	"omavalvonta/internal/retention"
	"omavalvonta/internal/testsite"
	"omavalvonta/internal/wills"
)

const client = "120375X912X"

var june = time.Date(2026, time.June, 1, 12, 0, 0, 0, event.Helsinki)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// setWills takes lines of "document,day,state,scope,target,emergency,data_from,data_to", cut short at will.
func setWills(site *testsite.Site, code string, lines ...string) {
	file := "client_hetu,document,time,state,scope,target,emergency,data_from,data_to\n"
	for _, line := range lines {
		file += code + "," + line + strings.Repeat(",", 7-strings.Count(line, ",")) + "\n"
	}
	if len(lines) > 0 {
		site.ImportList(wills.NewImport(), "klinikka", file)
	}
}

// referral is a disclosure of patient data to another health care provider, with the changes.
func referral(code string, changes event.Event) event.Event {
	e := event.Event{
		Time: june, Kind: event.KindData, Action: event.ActionDisclose, UserID: "anna", UserName: "Anna Kuusiluoma", ClientHetu: code,
		ClientFamilyName: "Öhman", ClientGivenNames: "Åke Olavi", ControllerID: "2.999.1", Register: "3", Encounter: "E1",
		OtherControllerID: "2.999.3", OtherControllerName: "Mallin Lääkärit Oy", Description: "Lähete",
	}
	for _, field := range event.StoredFields {
		if value := field.Get(&changes); value != "" {
			field.Set(&e, strings.TrimPrefix(value, "-"))
		}
	}
	return e
}

const (
	informed  = "informing,2026-01-01"
	permitted = "permit_health,2026-01-02"
)

func TestEachPermitBanAndScope(t *testing.T) {
	var (
		plain     = event.Event{}
		emergency = event.Event{SpecialReasonText: "Hätätilanne, tajuton"}
		medicine  = event.Event{Description: "Lääkemääräys", DataIDs: "R1"}
		social    = event.Event{SocialService: "7=Vammaispalvelut", OtherControllerName: "Hoiva Oy", DataIDs: "D1"}
		toSocial  = event.Event{OtherControllerName: "Mallimaan hyvinvointialue, sosiaalipalvelut", DataFrom: "2025-03-01", DataTo: "2025-04-01"}
		toHealth  = event.Event{SocialService: "7", OtherControllerName: "Mallin terveysasema"}
	)
	const ban, socialPermit, across = "ban_health,2026-02-01,given,", "permit_social,2026-01-02", "permit_health_to_social,2026-01-02,given,"
	site := testsite.New(t)
	for n, c := range []struct {
		want  string
		event event.Event
		wills []string
	}{
		{"not_checkable unknown_client", plain, nil},
		{"not_checkable unknown_client", plain, []string{"living_will,2026-01-01"}},
		{"forbidden no_permit permit_health", plain, []string{informed}},
		{"allowed permit permit_health", plain, []string{informed, permitted}},
		{"allowed permit permit_health", event.Event{Action: "Lähettäminen"}, []string{informed, permitted}},
		{"forbidden no_permit permit_health", plain, []string{informed, "permit_health,2026-06-01 12:01"}},
		{"forbidden no_permit permit_health", plain, []string{informed, permitted, "permit_health,2026-05-01,revoked"}},
		{"allowed permit permit_health", plain, []string{informed, permitted, "permit_health,2026-07-01,revoked"}},
		{"forbidden no_permit permit_health", plain, []string{informed, socialPermit}},
		{"allowed to_client", event.Event{OtherControllerID: "-", OtherControllerName: "-", RecipientName: "Asiakas itse"}, []string{informed, ban + "all"}},
		{"allowed to_client", event.Event{OtherControllerName: "Åke Öhman"}, []string{informed}},
		{"not_checkable no_controller", event.Event{OtherControllerID: "-", OtherControllerName: "-", RecipientName: "Eero Öhman"}, []string{informed}},
		{"allowed same_controller", event.Event{OtherControllerID: "2.999.1"}, []string{informed}},
		{"not_checkable outside_care permit_health", event.Event{OtherControllerName: "Vakuutusyhtiö Malli Oy"}, []string{informed, permitted}},
		{"forbidden no_permit permit_health", event.Event{OtherControllerName: "Vakuutusyhtiö Malli Oy"}, []string{informed}},
		{"allowed statute", event.Event{Purpose: "Lakisääteinen ilmoitus"}, []string{informed, permitted}},
		{"not_checkable statute_claimed", event.Event{SpecialReasonText: "5 §"}, []string{informed, ban + "all"}},

		{"forbidden ban ban_health all", plain, []string{informed, permitted, ban + "all"}},
		{"allowed permit permit_health", plain, []string{informed, permitted, "ban_health,2026-07-01,given,all"}},
		{"allowed permit permit_health", plain, []string{informed, permitted, ban + "all", "ban_health,2026-03-01,revoked,all"}},
		{"forbidden ban ban_health encounter", plain, []string{informed, permitted, ban + "all", ban + "encounter,E1", "ban_health,2026-03-01,revoked,all"}},
		{"forbidden ban ban_health controller", plain, []string{informed, permitted, ban + "controller,2.999.1"}},
		{"forbidden ban ban_health controller", event.Event{ControllerName: "Hämeen  Hammas Oy"}, []string{informed, permitted, ban + "controller,Hämeen\u00a0Hammas Oy"}},
		{"allowed permit permit_health", plain, []string{informed, permitted, ban + "controller,2.999.3"}},
		{"forbidden ban ban_health controller", event.Event{ControllerID: "-"}, []string{informed, permitted, ban + "controller,1234567-1"}},
		{"not_checkable ban_unknown ban_health controller", event.Event{ControllerID: "-"}, []string{informed, permitted, ban + "controller,2.999.1"}},
		{"forbidden ban ban_health register", event.Event{Register: "3=Yksityinen"}, []string{informed, permitted, ban + "register,2.999.1/3"}},
		{"allowed permit permit_health", plain, []string{informed, permitted, ban + "register,2.999.1/4"}},
		{"allowed permit permit_health", plain, []string{informed, permitted, ban + "register,2.999.7/3"}},
		{"forbidden ban ban_health encounter", plain, []string{informed, permitted, ban + "encounter,e1"}},
		{"allowed permit permit_health", plain, []string{informed, permitted, ban + "encounter,E2"}},
		{"not_checkable ban_unknown ban_health encounter", plain, []string{informed, permitted, ban + "encounter,Käynti 13.5.2026"}},
		{"not_checkable ban_unknown ban_health encounter", plain, []string{informed, permitted, ban + "encounter,13.5.2026"}},
		{"not_checkable ban_unknown ban_prescription medicine", medicine, []string{informed, "ban_prescription,2026-02-01,given,medicine,Särkylääke"}},
		{"not_checkable ban_unknown ban_health encounter", event.Event{Encounter: "-"}, []string{informed, permitted, ban + "encounter,E2"}},
		{"allowed permit permit_health", plain, []string{informed, permitted, "ban_social,2026-02-01"}},

		{"allowed emergency permit_health", emergency, []string{informed}},
		{"forbidden ban_in_emergency ban_health all", emergency, []string{informed, ban + "all"}},
		{"allowed ban_gives_way ban_health all", emergency, []string{informed, ban + "all,,true"}},
		{"forbidden ban ban_health all", plain, []string{informed, permitted, ban + "all,,true"}},

		{"allowed no_permit_needed", medicine, []string{informed, ban + "all"}},
		{"forbidden ban ban_prescription medicine", medicine, []string{informed, "ban_prescription,2026-02-01,given,medicine,R1"}},
		{"allowed no_permit_needed", medicine, []string{informed, "ban_prescription,2026-02-01,given,medicine,R2"}},
		{"forbidden ban ban_prescription medicine", event.Event{DataIDs: "R1"}, []string{informed, permitted, "ban_prescription,2026-02-01,given,medicine,R1"}},
		{"allowed permit permit_health", plain, []string{informed, permitted, "ban_prescription,2026-02-01,given,medicine,R1"}},

		{"forbidden no_permit permit_social", social, []string{informed, permitted}},
		{"allowed permit permit_social", social, []string{informed, socialPermit, ban + "all"}},
		{"forbidden ban ban_social all", social, []string{informed, socialPermit, "ban_social,2026-02-01"}},
		{"forbidden ban ban_social controller", social, []string{informed, socialPermit, "ban_social,2026-02-01,given,controller,2.999.1"}},
		{"forbidden ban ban_social service", social, []string{informed, socialPermit, "ban_social,2026-02-01,given,service,vammaispalvelut"}},
		{"allowed permit permit_social", social, []string{informed, socialPermit, "ban_social,2026-02-01,given,service,8"}},
		{"forbidden ban ban_social document", social, []string{informed, socialPermit, "ban_social,2026-02-01,given,document,D1"}},

		{"forbidden no_permit permit_health_to_social", toSocial, []string{informed, permitted}},
		{"allowed permit permit_health_to_social", toSocial, []string{informed, across + "all", ban + "all"}},
		{"allowed permit permit_health_to_social", toSocial, []string{informed, across + "controller,public"}},
		{"allowed permit permit_health_to_social", toSocial, []string{informed, across + "controller,2.999.3"}},
		{"forbidden other_provider permit_health_to_social", toSocial, []string{informed, across + "controller,Hoiva Oy"}},
		{"forbidden no_permit permit_health_to_social", toSocial, []string{informed, across + "controller,Hoiva Oy", "permit_health_to_social,2026-02-01,revoked,controller,Hoiva Oy"}},
		{"not_checkable limits_unknown permit_health_to_social", toSocial, []string{informed, across + "service,summary"}},
		{"allowed permit permit_health_to_social", toSocial, []string{informed, across + "all,,,2025-01-01,2025-12-31"}},
		{"forbidden other_period permit_health_to_social", toSocial, []string{informed, across + "all,,,2025-03-02"}},
		{"forbidden other_period permit_health_to_social", toSocial, []string{informed, across + "all,,,,2025-03-31"}},
		{"allowed permit permit_social_to_health", toHealth, []string{informed, "permit_social_to_health,2026-01-02,given,service,7"}},
		{"forbidden other_data permit_social_to_health", toHealth, []string{informed, "permit_social_to_health,2026-01-02,given,service,8"}},
		{"not_checkable limits_unknown permit_social_to_health", toHealth, []string{informed, "permit_social_to_health,2026-01-02,given,all,,,2025-01-01"}},
	} {
		code := hetu.Synthetic(time.Date(1970, time.January, 1+n, 0, 0, 0, 0, time.UTC), n)
		e := referral(code, c.event)
		site.Import("klinikka", e)
		setWills(site, code, c.wills...)
		judge, err := disclosure.NewJudge(t.Context(), site.Store)
		must(t, err)
		judged, err := judge.Event(t.Context(), &e)
		must(t, err)
		g := judged.Verdict[0]
		if got := strings.Join(strings.Fields(fmt.Sprint(g.Outcome, " ", g.Why, " ", g.Document, " ", g.Scope)), " "); got != c.want || !disclosure.IsOne(&e) {
			t.Errorf("case %d, %v: got %s, want %s", n, c.wills, got, c.want)
		}
		for _, lang := range i18n.Langs {
			if text := lang.Say(g.Message()); strings.Contains(text, "will.") || strings.Contains(text, "verdict.") {
				t.Errorf("case %d reads %q", n, text)
			}
		}
	}
}

func findings(t *testing.T, site *testsite.Site) (text string) {
	t.Helper()
	must(t, finding.CatchUp(t.Context(), site.Store, nil))
	all, err := finding.Desk{Store: site.Store, Actor: site.Actor}.List(t.Context(), event.AllTime)
	must(t, err)
	for _, f := range all {
		if f.State == finding.New && f.Reasons[0].Rule == "disclosure_against_will" {
			text += f.User.Identifier() + ": " + f.Reasons[0].Say(i18n.English)
		}
	}
	days, err := finding.Figures(t.Context(), site.Store, event.AllTime)
	must(t, err)
	return fmt.Sprint(finding.Sum(days).Disclosures) + text
}

func TestAFindingFollowsTheRegisterAndTheNotice(t *testing.T) {
	site := testsite.New(t)
	desk, byID := disclosure.Desk{Store: site.Store, Actor: site.Actor}, referral("", event.Event{ClientID: "17"})
	site.Import("klinikka", byID, event.Event{Time: june.AddDate(0, -3, 0), UserID: "anna", ClientID: "17", ClientHetu: client})
	want := func(text string) {
		t.Helper()
		if got := findings(t, site); got != text {
			t.Errorf("got  %s\nwant %s", got, text)
		}
	}
	want("{0 1 0}")
	setWills(site, client, informed)
	const opening = "{0 0 1}anna: A client's data was disclosed on 1.6.2026 to Mallin Lääkärit Oy. "
	want(opening + "Disclosure permit for health care: none was in force at the time.")
	setWills(site, client, permitted, "ban_health,2026-02-01,given,encounter,E1")
	want(opening + "Ban on disclosing patient data covers this data (scope: Encounter).")

	logged, _, err := desk.InLog(t.Context(), event.AllTime, wills.Forbidden)
	must(t, err)
	prefilled, err := desk.At(t.Context(), logged[0].Ref)
	must(t, err)
	f := prefilled.Judged.Facts
	f.Data, f.Purpose, f.Delivery, f.Basis, f.BasisText = "Lähete", "Hoito", "electronic", disclosure.Statute, "Laki 1 §"
	for _, again := range []bool{false, true} {
		draft, err := desk.Check(t.Context(), f)
		if must(t, err); draft.ByWill.Outcome() != wills.Forbidden || draft.Hetu != client || draft.Encounter != "E1" {
			t.Errorf("%+v", draft)
		}
		if _, err = desk.Save(t.Context(), draft, false); again != (fault.CodeOf(err) == fault.Conflict) {
			t.Errorf("saving, again=%t: %v", again, err)
		}
		f.Purpose = "Toinen"
	}
	want("{1 0 0}")
}

func byHand() disclosure.Facts {
	return disclosure.Facts{
		Hetu: client, At: testsite.Start.Add(-20 * time.Hour), Data: "Röntgenkuvat", From: wills.Health, To: wills.Health, Recipient: "Mallin Lääkärit Oy",
		Discloser: "Berit Virtanen", Purpose: "Jatkohoito", Basis: disclosure.Permit, Delivery: "paper",
	}
}

func TestANoticeNeedsAllThatTheLawAsks(t *testing.T) {
	site := testsite.New(t)
	for field, spoil := range map[string]func(*disclosure.Facts){
		"hetu": func(f *disclosure.Facts) { f.Hetu = "120375" }, "data": func(f *disclosure.Facts) { f.Data = "" },
		"discloser": func(f *disclosure.Facts) { f.Discloser = "" }, "recipient": func(f *disclosure.Facts) { f.Recipient = "" },
		"at": func(f *disclosure.Facts) { f.At = testsite.Start.Add(time.Minute) }, "purpose": func(f *disclosure.Facts) { f.Purpose = "" },
		"basis": func(f *disclosure.Facts) { f.Basis = "" }, "basis_text": func(f *disclosure.Facts) { f.Basis = disclosure.Statute },
		"delivery": func(f *disclosure.Facts) { f.Delivery = "pigeon" },
	} {
		f := byHand()
		spoil(&f)
		_, err := disclosure.Desk{Store: site.Store, Actor: site.Actor}.Check(t.Context(), f)
		if faults := fault.All(err); len(faults) != 1 || faults[0].Field != field {
			t.Errorf("%s: %v", field, err)
		}
	}
}

func TestANoticeIsWarnedOfKeptPrintedReportedAndFiled(t *testing.T) {
	site := testsite.New(t)
	desk := disclosure.Desk{Store: site.Store, Actor: site.Actor}
	setWills(site, client, informed, permitted, "ban_health,2026-02-01")
	draft, err := desk.Check(t.Context(), byHand())
	must(t, err)
	if _, err := desk.Save(t.Context(), draft, false); fault.CodeOf(err) != fault.Invalid {
		t.Fatalf("saved against a ban with no confirmation: %v", err)
	}
	id, err := desk.Save(t.Context(), draft, true)
	must(t, err)
	if got := findings(t, site); !strings.Contains(got, "Berit Virtanen: A client's data was disclosed on 17.12.2026") {
		t.Error(got)
	}
	paper := func() string {
		doc, err := desk.Paper(t.Context(), id, "fi")
		must(t, err)
		return doctest.Text(t, doctest.PDF(t, doc))
	}
	before := paper()
	for _, part := range []string{client, "17.12.2026 16.00", "Röntgenkuvat", "Berit Virtanen", "Mallin Lääkärit Oy", "Jatkohoito", "Luovutuslupa", "Tulosteena", "Vastoin asiakkaan tahtoa"} {
		if !strings.Contains(before, part) {
			t.Errorf("%q is not in %s", part, before)
		}
	}
	if setWills(site, client, "ban_health,2026-03-01,revoked"); paper() != before {
		t.Error("the notice changed with the register")
	}

	yesterday := event.DayOf(byHand().At)
	issued, err := request.Desk(desk).IssueDirectly(t.Context(), request.Direct{Form: request.Form{
		Order: request.Order{
			Requester: "Åke Öhman", Audience: report.ForClient, Level: 2, Period: event.Period{From: yesterday, To: yesterday},
			Lang: i18n.Finnish, Format: document.PDF, Grouping: report.ByDate,
		},
		Particulars: request.Particulars{Received: yesterday + 1, Identity: "document"}, Client: request.Lookup{Typed: client},
	}})
	must(t, err)
	for _, part := range []string{"Tietojen luovutukset", "Berit Virtanen", "Mallin Lääkärit Oy", "Röntgenkuvat", "Jatkohoito"} {
		if text := doctest.Text(t, issued.Content); !strings.Contains(text, part) {
			t.Errorf("%q is not on the client's report: %s", part, text)
		}
	}

	summary := func(want disclosure.Summary) {
		t.Helper()
		if got, err := disclosure.Summarise(t.Context(), site.Store); got != want || err != nil {
			t.Errorf("got %+v, %v", got, err)
		}
	}
	summary(disclosure.Summary{Unfiled: 1})
	site.Clock.Advance(4*time.Hour + time.Minute)
	summary(disclosure.Summary{Unfiled: 1, Late: 1})
	must(t, desk.MarkFiled(t.Context(), id))
	summary(disclosure.Summary{})
	for _, c := range []struct{ years, filed int }{{11, 1}, {13, 0}} {
		site.Clock.Set(testsite.Start.AddDate(c.years, 0, 0))
		_, err := retention.Purge(t.Context(), site.Store, site.Actor, true)
		must(t, err)
		if open, filed, err := desk.List(t.Context(), client); len(open) != 0 || len(filed) != c.filed || err != nil || !site.Verify().Intact() {
			t.Errorf("after %d years: %v, %v, %v", c.years, open, filed, err)
		}
	}
}
