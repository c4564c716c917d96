package finding

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"omavalvonta/internal/access"
	"omavalvonta/internal/detect"
	"omavalvonta/internal/event"
	"omavalvonta/store"
)

// OfEvent lists the findings that have an event which the caller has read, the weightiest first.
func (d Desk) OfEvent(ctx context.Context, e *event.Event) ([]Finding, error) {
	return d.having(ctx, e.UserKey(), []detect.Mark{detect.MarkOf(e)})
}

// OfClient lists the findings that have an event under any of one client's keys, the weightiest first.
// The look is logged under that client.
func (d Desk) OfClient(ctx context.Context, keys []event.ClientKey) ([]Finding, error) {
	reading, err := d.Store.Read(ctx, d.Actor, store.ReadRequest{Purpose: store.ToListFindings, Criteria: store.Criteria{Period: event.AllTime, People: keys}})
	if err != nil {
		return nil, err
	}
	for _, person := range reading.People {
		keys = slices.Concat(keys, person.Keys)
	}
	return d.withEvent(ctx, event.AllTime, func(_ detect.Signal, m detect.Mark) bool { return slices.Contains(keys, m.Client) })
}

// FirstOfEachUser gives each user's first finding, by name.
func FirstOfEachUser(all []Finding) []Finding {
	firsts := map[event.UserKey]Finding{}
	for _, f := range all {
		if first, seen := firsts[f.User.Key]; !seen || f.ID < first.ID {
			firsts[f.User.Key] = f
		}
	}
	return slices.SortedFunc(maps.Values(firsts), func(a, b Finding) int {
		return cmp.Or(cmp.Compare(event.Fold(a.Label()), event.Fold(b.Label())), cmp.Compare(a.ID, b.ID))
	})
}

// having lists the findings that have any of a user's events, which are in time order.
func (d Desk) having(ctx context.Context, user event.UserKey, marks []detect.Mark) ([]Finding, error) {
	if err := d.Actor.Need(access.Monitor); err != nil {
		return nil, err
	}
	// The time and the client still tell an event that has been imported anew.
	wanted := map[detect.Mark]bool{}
	for _, m := range marks {
		wanted[detect.Mark{Nanos: m.Nanos, Client: m.Client}] = true
	}
	return d.withEvent(ctx, periodOf(marks), func(s detect.Signal, m detect.Mark) bool {
		return s.User.Key == user && wanted[detect.Mark{Nanos: m.Nanos, Client: m.Client}]
	})
}

// withEvent leaves out the lapsed findings.
func (d Desk) withEvent(ctx context.Context, period event.Period, isWanted func(detect.Signal, detect.Mark) bool) (found []Finding, err error) {
	all, err := findingMemo.Get(ctx, d.Store)
	if err != nil {
		return nil, err
	}
	for _, f := range ranked(all, func(f Finding) bool { return f.State != Lapsed && f.Period.Overlaps(period) }) {
		episode, _, err := evidence.Get(ctx, d.Store, f.ID)
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(episode, func(s detect.Signal) bool {
			return slices.ContainsFunc(s.Events, func(m detect.Mark) bool { return isWanted(s, m) })
		}) {
			found = append(found, f)
		}
	}
	return found, nil
}

func periodOf(marks []detect.Mark) event.Period {
	return event.Period{From: event.DayOf(marks[0].Time()), To: event.DayOf(marks[len(marks)-1].Time())}
}
