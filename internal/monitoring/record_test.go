package monitoring_test

import (
	"errors"
	"strings"
	"testing"
	"time"

	"omavalvonta/internal/document/doctest"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/finding"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/monitoring"
	"omavalvonta/internal/testsite"
)

func TestTheRecordCountsAndIdentifiesNoOne(t *testing.T) {
	const code = "120375X912X"
	site, month := testsite.New(t), monitoring.LastMonth(event.DayOf(testsite.Start))
	look := func(day int, user string, verified event.Switch) event.Event {
		return event.Event{
			Time: month.From.Start().AddDate(0, 0, day).Add(12 * time.Hour), UserID: user, UserName: "Anna Kuusiluoma", Device: "HOITO-7",
			ClientHetu: code, ClientFamilyName: "Öhman", ClientGivenNames: "Åke", RelationshipVerified: verified,
		}
	}
	site.Import("klinikka", look(1, "akuusi", event.False), look(9, "akuusi2", event.False), look(25, "berit", event.True), look(40, "berit", event.True))
	_, err := monitoring.Sign(t.Context(), site.Store, site.Actor, month, "")
	if fault.CodeOf(err) != fault.Conflict {
		t.Errorf("signed before the analysis: %v", err)
	}
	desk := finding.Desk{Store: site.Store, Actor: site.Actor}
	if err := errors.Join(finding.CatchUp(t.Context(), site.Store, nil),
		desk.Decide(t.Context(), 1, finding.Verdict{State: finding.Misuse, Reason: "Anna katsoi Åken tiedot", Revision: 1})); err != nil {
		t.Fatal(err)
	}
	if due, err := monitoring.IsDue(t.Context(), site.Store); !due || err != nil {
		t.Errorf("due: %t, %v", due, err)
	}
	for _, remarks := range []string{"Kuusiluoma sai varoituksen", "Tunnus akuusi suljettiin", "Åke Öhman", code} {
		if _, err := monitoring.Sign(t.Context(), site.Store, site.Actor, month, remarks); fault.CodeOf(err) != fault.Invalid {
			t.Errorf("%q: %v", remarks, err)
		}
	}
	if _, err := monitoring.Sign(t.Context(), site.Store, site.Actor, month, "Ohjeet kerrattiin.\r\nKoulutus 12.1.2027."); err != nil {
		t.Fatal(err)
	}
	if err := desk.Decide(t.Context(), 2, finding.Verdict{State: finding.Justified, Reason: "x", Revision: 1}); err != nil {
		t.Fatal(err)
	}

	signed, err := monitoring.Signed(t.Context(), site.Store)
	if due, _ := monitoring.IsDue(t.Context(), site.Store); err != nil || len(signed) != 1 || due || len(site.Own("record_signed")) != 1 {
		t.Fatal(signed, due, err)
	}
	text := doctest.Text(t, doctest.PDF(t, signed[0].Document(i18n.Finnish, testsite.Organisation)))
	for _, wanted := range []string{
		"1.11.2026–30.11.2026", "klinikka 3 tapahtumaa", "Ei selitystä 2 (66,7 %)", "Yhteensä 1 0 1 0 0", "1 havainto on vielä ratkaisematta",
		"Ei tietoa: lähteiden", "Toimivat säännöt Ei hoito-", "Allekirjoitus", "vielä päätetty", "Työsuhteen päätyttyä", "Ohjeet kerrattiin.", testsite.Name + " on kuitannut",
	} {
		if !strings.Contains(text, wanted) {
			t.Errorf("%q is missing from %s", wanted, text)
		}
	}
	for _, personal := range []string{"Anna", "Kuusiluoma", "akuusi", "berit", "HOITO", "Öhman", "Åke", code[:6]} {
		if strings.Contains(text, personal) {
			t.Errorf("%q is in the record", personal)
		}
	}
}

func TestWhatARepairWroteOffIsAGapAndAChange(t *testing.T) {
	site, month := testsite.New(t), monitoring.LastMonth(event.DayOf(testsite.Start))
	var events []event.Event
	for day := month.From; day <= month.To; day++ {
		events = append(events, event.Event{Time: day.Start().Add(12 * time.Hour), UserID: "anna", ClientID: "17"})
	}
	site.Import("klinikka", events...)
	draft := func() monitoring.Record {
		r, err := monitoring.Draft(t.Context(), site.Store, site.Actor, month)
		if err != nil {
			t.Fatal(err)
		}
		return r
	}
	before, lost := draft(), month.From+9
	site.SQL(`UPDATE batch_content SET sealed = randomblob(99) WHERE position IN (SELECT position FROM batch WHERE day = ?)`, lost)
	if _, err := site.Store.Repair(t.Context(), site.Actor, "levy hajosi", "", nil); err != nil {
		t.Fatal(err)
	}
	after := draft()
	if gaps := after.Sources[0].Gaps; len(before.Sources[0].Gaps) != 0 || len(gaps) != 1 || !gaps[0].Contains(lost) {
		t.Errorf("gaps: %v", gaps)
	}
	if after.SameLog(before) || !after.SameLog(draft()) {
		t.Error("the change is not noticed")
	}
}
