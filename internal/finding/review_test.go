package finding_test

import (
	"strings"
	"testing"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/account"
	"omavalvonta/internal/document/doctest"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/finding"
	"omavalvonta/internal/testsite"
)

func wantFault(t *testing.T, err error, key string) {
	t.Helper()
	if found := fault.As(err); found == nil || found.Message.Key != key {
		t.Errorf("got %v, want %s", err, key)
	}
}

func TestADecisionNeedsAReasonAndTheFindingAsSeen(t *testing.T) {
	site := testsite.New(t)
	site.Import("klinikka", look(5, 0, 1))
	desk := analysed(t, site)
	seen := finding.Verdict{State: finding.Justified, Reason: "Konsultaatio", Revision: open(t, site, 1).Revision}
	wantFault(t, desk.Decide(t.Context(), 1, finding.Verdict{State: finding.Justified, Reason: " "}), "invalid.required")
	wantFault(t, desk.Decide(t.Context(), 1, finding.Verdict{State: finding.Lapsed, Reason: "x"}), "finding.choose_verdict")
	site.Import("klinikka", look(5, 9, 1))
	wantFault(t, analysed(t, site).Decide(t.Context(), 1, seen), "finding.has_grown")
	decide(t, site, 1, finding.Justified)
	wantFault(t, desk.Decide(t.Context(), 1, seen), "finding.decided_already")
	must(t, desk.Reopen(t.Context(), 1, "Väärä ratkaisu"))
	wantStates(t, site, "1:under_review:2")
	if entries := site.Own("finding_reviewed"); len(entries) != 2 || strings.Contains(entries[1].Details, "Väärä") {
		t.Errorf("logged: %+v", entries)
	}
}

func TestNothingOpensWithoutTheRight(t *testing.T) {
	site := testsite.New(t)
	site.Import("klinikka", look(5, 0, 1))
	desk := analysed(t, site)
	desk.Actor.Rights = access.Rights{access.Admin, access.Release, access.Wills}
	_, listErr := desk.List(t.Context(), event.AllTime)
	_, getErr := desk.Get(t.Context(), 1)
	_, fileErr := desk.CaseFile(t.Context(), 1, "fi")
	_, drawErr := desk.Draw(t.Context(), event.AllTime, 1)
	for _, err := range []error{listErr, getErr, fileErr, drawErr, desk.Take(t.Context(), 1), desk.Tune(t.Context(), finding.RuleSet{}), desk.Unmute(t.Context(), 1)} {
		wantFault(t, err, "access.needs.monitor")
	}
	open(t, site, 1)
	if views := site.Own("finding_view"); len(views) != 1 || views[0].ClientHetu != hetuOf(1) {
		t.Errorf("the look at the finding was logged as %+v", views)
	}
}

func TestNoOneClosesTheirOwnFindingWhereAnotherCould(t *testing.T) {
	site := testsite.New(t)
	byLogin, byName := look(5, 0, 1), look(30, 0, 2)
	byLogin.UserID, byName.UserID, byName.UserName = strings.ToUpper(testsite.Login), "vv", "Valvoja, Vieno"
	site.Import("klinikka", byLogin, byName)
	decide(t, site, 1, finding.Justified)
	if !open(t, site, 1).Decision.OwnCase {
		t.Error("the only reviewer's decision does not say that it was their own case")
	}

	other, _, err := account.Create(t.Context(), site.Store, site.Actor, account.Profile{Login: "toinen", Name: "Toini Toinen", Rights: access.Rights{access.Monitor}})
	must(t, err)
	desk, verdict := analysed(t, site), finding.Verdict{State: finding.Justified, Reason: "Työtehtävä", Revision: 1}
	wantFault(t, desk.Decide(t.Context(), 2, verdict), "finding.barred")
	wantFault(t, desk.Reopen(t.Context(), 1, "x"), "finding.barred")
	wantFault(t, desk.Mute(t.Context(), 1, event.DayOf(testsite.Start), true, "x"), "finding.barred")
	must(t, desk.Note(t.Context(), 2, "Oma selvitys", true))
	desk.Actor = access.Actor{Login: other.Login, Name: other.Name, Rights: other.Rights}
	if must(t, desk.Decide(t.Context(), 2, verdict)); open(t, site, 2).Decision.OwnCase {
		t.Error("another's decision is marked as an own case")
	}
}

func TestAMuteCoversItsPatternForItsTime(t *testing.T) {
	site := testsite.New(t)
	site.Import("klinikka", look(5, 0, 1))
	desk, until := analysed(t, site), event.DayOf(testsite.Start)+60
	wantFault(t, desk.Mute(t.Context(), 1, until, false, "Konsultoi"), "mute.not_justified")
	decide(t, site, 1, finding.Justified)
	wantFault(t, desk.Mute(t.Context(), 1, until+400, false, "Konsultoi"), "mute.until_range")
	must(t, desk.Mute(t.Context(), 1, until, false, "Konsultoi"))

	unconfirmed := look(-50, 0, 1)
	unconfirmed.Protected, unconfirmed.ProtectedConfirmed = event.True, event.False
	site.Import("klinikka", look(-1, 0, 1), look(-20, 0, 2), unconfirmed, look(-100, 0, 1))
	wantStates(t, site, "1:justified:1 2:muted:1 3:new:1 4:new:1 5:new:1")
	must(t, desk.Unmute(t.Context(), 1))
	wantStates(t, site, "1:justified:1 2:new:1 3:new:1 4:new:1 5:new:1")
}

func TestMisuseStartsTheClock(t *testing.T) {
	site := testsite.New(t)
	site.Import("klinikka", look(5, 0, 1))
	decide(t, site, 1, finding.Misuse)
	desk := analysed(t, site)
	wantSummary := func(want finding.Summary) {
		t.Helper()
		got, err := finding.Summarise(t.Context(), site.Store)
		if must(t, err); got.Breaches != want.Breaches || got.Checklists != want.Checklists || !got.NextDeadline.Equal(want.NextDeadline) {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
	wantSummary(finding.Summary{Breaches: 1, Checklists: 1, NextDeadline: testsite.Start.Add(72 * time.Hour)})
	wantFault(t, desk.SetAware(t.Context(), 1, testsite.Start.Add(time.Hour)), "breach.only_earlier")
	must(t, desk.SetAware(t.Context(), 1, testsite.Start.Add(-2*time.Hour)))
	wantSummary(finding.Summary{Breaches: 1, Checklists: 1, NextDeadline: testsite.Start.Add(70 * time.Hour)})

	wantFault(t, desk.TickSteps(t.Context(), 1, map[finding.Step]finding.Tick{finding.TellOmbudsman: {NotNeeded: true}}), "breach.say_why")
	must(t, desk.TickSteps(t.Context(), 1, map[finding.Step]finding.Tick{finding.TellOmbudsman: {Note: "Dnro 1"}}))
	wantSummary(finding.Summary{Checklists: 1})
	rest := map[finding.Step]finding.Tick{}
	for _, step := range finding.Steps {
		rest[step] = finding.Tick{}
	}
	must(t, desk.TickSteps(t.Context(), 1, rest))
	if wantSummary(finding.Summary{}); open(t, site, 1).Breach.Steps[finding.TellOmbudsman].Note != "Dnro 1" {
		t.Error("a recorded step was overwritten")
	}

	must(t, desk.UndoStep(t.Context(), 1, finding.TellOmbudsman))
	wantFault(t, desk.UndoStep(t.Context(), 1, finding.TellOmbudsman), "breach.not_ticked")
	wantSummary(finding.Summary{Breaches: 1, Checklists: 1, NextDeadline: testsite.Start.Add(70 * time.Hour)})
	history, logged := open(t, site, 1).History, site.Own("finding_reviewed")
	if said := history[len(history)-1].Say("fi"); !strings.Contains(said, "Dnro 1") || !strings.Contains(logged[len(logged)-1].Details, "undone") {
		t.Errorf("the undo reads %q", said)
	}
}

func TestTheRequestAndTheCaseFile(t *testing.T) {
	site := testsite.New(t)
	e := look(5, 0, 1)
	e.Details = "Haku " + hetuOf(1)
	site.Import("klinikka", e, look(100, 0, 2))
	desk, id := analysed(t, site), int64(2)
	must(t, desk.AskExplanation(t.Context(), id, event.DayOf(testsite.Start)+7))
	request, err := desk.ExplanationRequest(t.Context(), id, "fi")
	must(t, err)
	must(t, desk.Note(t.Context(), id, "=1+1 <script>", true))
	decide(t, site, id, finding.Misuse)
	file, err := desk.CaseFile(t.Context(), id, "fi")
	must(t, err)

	for _, c := range []struct{ text, has, lacks string }{
		{doctest.Text(t, doctest.PDF(t, request)), "Anna Kuusiluoma|Asiakas1 Aino|25.12.2026|ei ole syytös", hetuOf(1) + "|Asiakas2"},
		{doctest.Text(t, doctest.PDF(t, file)), "Väärinkäyttö|=1+1 <script>|21.12.2026 12.00|taso 3|ilman todennettua|" + hetuOf(1), "Asiakas2|syytös|Kaikki asiakkaat"},
	} {
		for part := range strings.SplitSeq(c.has, "|") {
			if !strings.Contains(strings.ToLower(c.text), strings.ToLower(part)) {
				t.Errorf("%q is missing from %s", part, c.text)
			}
		}
		for part := range strings.SplitSeq(c.lacks, "|") {
			if strings.Contains(c.text, part) {
				t.Errorf("%q is in %s", part, c.text)
			}
		}
	}
}

func TestASpotCheckIsDrawnFairlyAndRecorded(t *testing.T) {
	site := testsite.New(t)
	events := []event.Event{{Time: testsite.Start, UserID: "anna", Kind: event.KindLogin}}
	for client := range 4 {
		e := look(5, client, client)
		e.RelationshipVerified = event.True
		events = append(events, e)
	}
	site.Import("klinikka", events...)
	desk, drawn := analysed(t, site), map[string]bool{}
	// Missing one of four in 40 draws of two has a chance of 4 in 2^40.
	for range 40 {
		id, err := desk.Draw(t.Context(), event.AllTime, 2)
		must(t, err)
		check, lines, err := desk.OpenSpotCheck(t.Context(), id)
		if must(t, err); check.From != 4 || len(lines) != 2 || lines[0].ClientHetu == lines[1].ClientHetu {
			t.Fatalf("%+v", check)
		}
		drawn[lines[0].ClientHetu], drawn[lines[1].ClientHetu] = true, true
		must(t, desk.RecordSpotCheck(t.Context(), id, map[int]bool{0: false}, ""))
		_, err = desk.Draw(t.Context(), event.AllTime, 2)
		wantFault(t, err, "spot.finish_first")
		must(t, desk.RecordSpotCheck(t.Context(), id, map[int]bool{0: true, 1: id == 1}, ""))
	}
	if len(drawn) != 4 {
		t.Errorf("only %d of 4 were ever drawn", len(drawn))
	}
	wantStates(t, site, "1:under_review:1")
}

func TestALookAtOneClientsFindingIsFoundUnderThatClient(t *testing.T) {
	site := testsite.New(t)
	withID, byID := look(5, 0, 1), look(5, 9, 1)
	withID.ClientID, byID.ClientID, byID.ClientHetu = "17", "17", ""
	site.Import("klinikka", look(90, 0, 2), look(90, 9, 3), withID, byID)
	desk := analysed(t, site)
	for id := range int64(2) {
		open(t, site, id+1)
		_, err := desk.CaseFile(t.Context(), id+1, "fi")
		must(t, err)
	}
	for _, function := range []string{"finding_view", "finding_case"} {
		if looks := site.Own(function); len(looks) != 2 || looks[0].ClientHetu != "" || looks[1].ClientHetu != hetuOf(1) {
			t.Errorf("%s was logged as %+v", function, looks)
		}
	}
	if c := open(t, site, 2); len(c.Lines) != 2 || len(c.Clients) != 1 {
		t.Errorf("%d events of %d clients", len(c.Lines), len(c.Clients))
	}
}

func TestTheLetterToAClientNamesNoOneElse(t *testing.T) {
	site := testsite.New(t)
	first, delayed, other := look(9, 0, 1), look(5, 0, 1), look(5, 9, 2)
	first.Device, delayed.Delayed, other.ClientGivenNames, other.ClientFamilyName = "HOITO-7", event.True, "Åke", "Öhman"
	site.Import("klinikka", first, delayed, other)
	desk := analysed(t, site)
	c := open(t, site, 1)
	order := finding.LetterOrder{Client: c.Pick(c.Clients[0]), Lang: "fi"}
	_, err := desk.ClientLetter(t.Context(), 1, order)
	wantFault(t, err, "breach.not_misuse")
	decide(t, site, 1, finding.Misuse)
	must(t, desk.TickSteps(t.Context(), 1, map[finding.Step]finding.Tick{finding.StopAccess: {Note: "anna suljettu"}}))
	for _, order.Addition = range []string{"Tunnus anna suljettiin.", "Myös Åke Öhman", hetuOf(2), "Kone HOITO-7"} {
		_, err = desk.ClientLetter(t.Context(), 1, order)
		wantFault(t, err, "record.names_someone")
	}
	order.Addition = "Soitamme sinulle."
	letter, err := desk.ClientLetter(t.Context(), 1, order)
	must(t, err)
	text := doctest.Text(t, doctest.PDF(t, letter))
	for wanted, parts := range map[bool]string{
		true:  "Aino Asiakas1|9.12.2026|34 artikla|estäneet|Soitamme sinulle.|tietosuoja@klinikka.example",
		false: "anna|Kuusiluoma|Öhman|HOITO|13.12.2026|Olemme ilmoittaneet|" + hetuOf(1),
	} {
		for part := range strings.SplitSeq(parts, "|") {
			if strings.Contains(text, part) != wanted {
				t.Errorf("%q, wanted %t: %s", part, wanted, text)
			}
		}
	}
	if logged := site.Own("finding_letter"); logged[len(logged)-1].ClientHetu != hetuOf(1) {
		t.Errorf("logged as %+v", logged)
	}
}
