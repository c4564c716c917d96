package disclosure

import (
	"context"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/wills"
	"omavalvonta/store"
)

// Logged is a disclosure in the log, and how it is judged now.
type Logged struct {
	event.Event
	Judged Judged
}

// MostLogged is how many InLog gives.
const MostLogged = 300

// InLog gives the period's disclosures, the newest first, and whether there were more. An outcome, if
// given, keeps only those that have it.
func (d Desk) InLog(ctx context.Context, period event.Period, outcome wills.Outcome) (all []Logged, more bool, err error) {
	return d.logged(ctx, store.Criteria{Period: period, DisclosuresOnly: true}, outcome)
}

func (d Desk) logged(ctx context.Context, criteria store.Criteria, outcome wills.Outcome) (all []Logged, more bool, err error) {
	reading, err := d.Store.Read(ctx, d.Actor, store.ReadRequest{Purpose: store.ToListDisclosures, Criteria: criteria})
	if err != nil {
		return nil, false, err
	}
	judge, err := NewJudge(ctx, d.Store)
	if err != nil {
		return nil, false, err
	}
	for e, err := range reading.Events(ctx, store.NewestFirst) {
		switch {
		case err != nil:
			return all, false, err
		case !IsOne(e):
			continue
		}
		judged, err := judge.Event(ctx, e)
		switch {
		case err != nil:
			return nil, false, err
		case outcome != "" && judged.Verdict.Outcome() != outcome:
			continue
		case len(all) == MostLogged:
			return all, true, nil
		}
		all = append(all, Logged{e.Detached(), judged})
	}
	return all, false, nil
}

// At gives the disclosure at a place in the log, for a notice to start from.
func (d Desk) At(ctx context.Context, ref event.Ref) (Logged, error) {
	found, _, err := d.logged(ctx, store.Criteria{Period: event.AllTime, Refs: []event.Ref{ref}}, "")
	if err != nil {
		return Logged{}, err
	}
	if len(found) == 0 {
		return Logged{}, fault.New(fault.NotFound, "notice.no_such_event")
	}
	if facts := &found[0].Judged.Facts; facts.Hetu == "" {
		// The event may have only a client id, which the log links to a hetu.
		client, err := d.Store.Person(ctx, found[0].ClientKey())
		facts.Hetu = client.Hetu
		return found[0], err
	}
	return found[0], nil
}
