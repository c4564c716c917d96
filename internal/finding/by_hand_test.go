package finding_test

import (
	"testing"

	"omavalvonta/internal/event"
	"omavalvonta/internal/finding"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/testsite"
	"omavalvonta/store"
)

func verified(e event.Event) event.Event {
	e.RelationshipVerified = event.True
	return e
}

func suspect(t *testing.T, site *testsite.Site, criteria store.Criteria) (finding.Suspicion, error) {
	t.Helper()
	criteria.Source = "klinikka"
	return analysed(t, site).Suspect(t.Context(), site.Read(criteria).Events(t.Context(), store.OldestFirst))
}

func raise(t *testing.T, site *testsite.Site, criteria store.Criteria) int64 {
	t.Helper()
	s, err := suspect(t, site, criteria)
	must(t, err)
	id, err := analysed(t, site).Raise(t.Context(), s, s.Fingerprint(), "Asiakas soitti")
	must(t, err)
	return id
}

func TestAFindingMadeByHandNeitherLapsesNorDoubles(t *testing.T) {
	site := testsite.New(t)
	site.Import("klinikka", verified(look(200, 0, 1)), verified(look(5, 0, 1)), verified(look(5, 9, 2)), look(40, 0, 3), verified(look(10, 0, 3)))
	wantStates(t, site, "1:new:1")
	raise(t, site, store.Criteria{Client: hetuOf(1)})
	raise(t, site, store.Criteria{Client: hetuOf(2)})
	if id := raise(t, site, store.Criteria{Client: hetuOf(3)}); id != 1 {
		t.Errorf("the events of finding 1 went into finding %d", id)
	}
	const want = "1:under_review:2 2:under_review:2 3:under_review:1"
	wantStates(t, site, want)
	must(t, analysed(t, site).Tune(t.Context(), finding.RuleSet{Since: event.DayOf(testsite.Start)}))
	wantStates(t, site, want)
	must(t, analysed(t, site).Tune(t.Context(), finding.RuleSet{}))
	wantStates(t, site, want)

	decide(t, site, 1, finding.Justified)
	site.Import("klinikka", verified(look(39, 0, 4)))
	wantStates(t, site, "1:justified:2 2:under_review:2 3:under_review:1")
	if c := open(t, site, 2); c.History[0].Text != "Asiakas soitti" || len(site.Own("finding_raised")) != 3 {
		t.Errorf("history: %+v", c.History)
	}
}

func TestWhatWasAddedByHandStaysWhenTheLogIsImportedAnew(t *testing.T) {
	site := testsite.New(t)
	events := []event.Event{look(40, 0, 1), verified(look(5, 0, 1))}
	first := site.Import("klinikka", events...)
	raise(t, site, store.Criteria{})
	must(t, intake.Void(t.Context(), site.Store, site.Actor, first.ID, "Väärin luettu"))
	site.Import("klinikka", events...)
	all, err := analysed(t, site).List(t.Context(), event.AllTime)
	if must(t, err); len(all) != 1 || len(open(t, site, 1).Lines) != 2 {
		t.Errorf("got %+v", all)
	}
}

func TestAFindingMadeByHandIsOfOneUsersEventsAsSeen(t *testing.T) {
	site := testsite.New(t)
	events := []event.Event{verified(look(5, 0, 1)), verified(look(5, 1, 1))}
	events[1].UserID = "berit"
	for minute := range 2001 {
		events = append(events, verified(look(9, minute, 2)))
	}
	site.Import("klinikka", events...)
	for client, key := range map[int]string{1: "by_hand.several_users", 2: "by_hand.too_many", 3: "by_hand.no_events"} {
		_, err := suspect(t, site, store.Criteria{Client: hetuOf(client)})
		wantFault(t, err, key)
	}
	s, err := suspect(t, site, store.Criteria{User: "berit"})
	must(t, err)
	_, err = analysed(t, site).Raise(t.Context(), s, s.Fingerprint(), " ")
	wantFault(t, err, "invalid.required")
	_, err = analysed(t, site).Raise(t.Context(), s, "other", "Syy")
	wantFault(t, err, "by_hand.changed")
}

func TestFindingsAreFoundByClientAndByEvent(t *testing.T) {
	site := testsite.New(t)
	site.Import("klinikka", look(40, 0, 1), look(5, 0, 2), verified(look(5, 0, 3)))
	desk := analysed(t, site)
	for i, e := range site.All(store.Criteria{Source: "klinikka"}) {
		ofEvent, err := desk.OfEvent(t.Context(), &e)
		must(t, err)
		ofClient, err := desk.OfClient(t.Context(), []event.ClientKey{e.ClientKey()})
		must(t, err)
		for _, found := range [][]finding.Finding{ofEvent, ofClient} {
			if isRaised := e.RelationshipVerified == event.False; isRaised != (len(found) == 1) || isRaised && found[0].Period.From != e.Day() {
				t.Errorf("event %d: %+v", i, found)
			}
		}
	}
}

func TestTheUnexplainedAccessesAreListedUpToALimit(t *testing.T) {
	site := testsite.New(t)
	site.Import("klinikka", look(40, 0, 1), look(5, 0, 2), verified(look(5, 0, 3)))
	analysed(t, site)
	refs, err := finding.Unexplained(t.Context(), site.Store, event.AllTime, 2)
	must(t, err)
	found := site.All(store.Criteria{UnexplainedOnly: true, Refs: refs})
	if len(found) != 2 || found[0].RelationshipVerified == event.True || found[1].RelationshipVerified == event.True {
		t.Errorf("%+v", found)
	}
	if none := site.All(store.Criteria{UnexplainedOnly: true}); len(none) > 0 {
		t.Errorf("with nothing unexplained, the search gave %d events", len(none))
	}
	// A search that shows nothing of a client is not logged under them.
	site.All(store.Criteria{UnexplainedOnly: true, Refs: refs[:1], User: "someone else"})
	site.All(store.Criteria{UnexplainedOnly: true, Refs: refs[:1]})
	searches := site.Own("search")
	if missed, shown := searches[len(searches)-2], searches[len(searches)-1]; missed.ClientHetu != "" || shown.ClientHetu == "" {
		t.Errorf("the searches were logged under %q and %q", missed.ClientHetu, shown.ClientHetu)
	}
	_, err = finding.Unexplained(t.Context(), site.Store, event.AllTime, 1)
	wantFault(t, err, "finding.too_many_unexplained")
}
