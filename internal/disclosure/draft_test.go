package disclosure_test

import (
	"testing"

	"omavalvonta/internal/access"
	"omavalvonta/internal/disclosure"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/testsite"
	"omavalvonta/internal/wills"
	"omavalvonta/store"
)

func TestABanThatTypedWordsCannotRuleOutIsPutToThePerson(t *testing.T) {
	site := testsite.New(t)
	setWills(site, client, informed, permitted, "ban_health,2026-02-01,given,encounter,E1")
	desk, f := disclosure.Desk{Store: site.Store, Actor: site.Actor}, byHand()
	f.Encounter = "E 1"
	draft, err := desk.Check(t.Context(), f)
	if must(t, err); draft.Verdict.Outcome() != wills.NotCheckable || len(draft.Doubtful.Targets) != 1 {
		t.Errorf("%+v", draft)
	}
	f.RuledOut = true
	draft, err = desk.Check(t.Context(), f)
	if must(t, err); draft.Verdict.Outcome() != wills.Allowed {
		t.Errorf("ruled out: %+v", draft.Verdict)
	}
	f.Encounter = "E1"
	draft, err = desk.Check(t.Context(), f)
	if must(t, err); draft.Verdict.Outcome() != wills.Forbidden {
		t.Errorf("a ban that is met was ruled out: %+v", draft.Verdict)
	}

	desk.Actor.Rights, f.Encounter = access.Rights{access.Release}, ""
	if _, err = desk.Check(t.Context(), f); fault.CodeOf(err) != fault.Forbidden {
		t.Errorf("ruling out what one may not see: %v", err)
	}
	f.RuledOut = false
	draft, err = desk.Check(t.Context(), f)
	if must(t, err); len(draft.Doubtful.Targets) > 0 {
		t.Errorf("shown without the right: %+v", draft.Doubtful)
	}
}

func TestANoticeExpiresWithItsDisclosure(t *testing.T) {
	site := testsite.New(t)
	desk, f := disclosure.Desk{Store: site.Store, Actor: site.Actor}, byHand()
	draft, err := desk.Check(t.Context(), f)
	must(t, err)
	_, err = desk.Save(t.Context(), draft, false)
	must(t, err)
	left := func(cutoff event.Day) int {
		must(t, site.Store.Write(t.Context(), func(tx *store.Tx) error { return disclosure.Expire(tx, store.Expiry{Cutoff: cutoff}) }))
		open, _, err := desk.List(t.Context(), "")
		must(t, err)
		return len(open)
	}
	if before, after := left(event.DayOf(f.At)-1), left(event.DayOf(f.At)); before != 1 || after != 0 {
		t.Errorf("%d notices before the day, and %d after", before, after)
	}
}
