package finding

import (
	"context"
	"errors"
	"slices"

	"omavalvonta/internal/access"
	"omavalvonta/internal/detect"
	"omavalvonta/internal/disclosure"
	"omavalvonta/internal/event"
	"omavalvonta/internal/lists"
	"omavalvonta/store"
)

// One run's size bounds its memory, and its hold of the write lock.
const (
	eventsPerRun = 600_000
	mostDays     = 500
	fewestDays   = 30
)

// analyseNext judges the latest pending days, and saves the results unless another process got there first.
func analyseNext(ctx context.Context, s *store.Store, p progress) (next progress, overtaken bool, err error) {
	last := len(p.Pending) - 1
	judged, events, err := nextRun(ctx, s, p.Pending[last])
	if err != nil {
		return p, false, err
	}
	rules, err := Rules(ctx, s)
	if err != nil {
		return p, false, err
	}
	result, whole, err := analyse(ctx, s, rules.Tunings, judged, events)
	if err != nil {
		return p, false, err
	}
	result.Signals = slices.DeleteFunc(result.Signals, func(signal detect.Signal) bool { return signal.Day < rules.Since })

	next = p
	next.Run, next.Pending, next.lastTouch = p.Run+1, slices.Clone(p.Pending), 0
	if next.Pending[last].To = judged.From - 1; judged.From == p.Pending[last].From {
		next.Pending = next.Pending[:last]
	}
	if !whole {
		next.Damaged = append(slices.Clone(p.Damaged), judged)
	}
	err = s.Write(ctx, func(tx *store.Tx) error {
		saved, _, err := progresses.Get(tx.Context(), tx, 1)
		if overtaken = saved.Run != p.Run; overtaken || err != nil {
			return err
		}
		next.At = tx.Now()
		return errors.Join(saveDays(tx, judged, result.Days), reconcile(tx, judged, result.Signals, whole),
			tx.ForgetTouches(p.lastTouch), progresses.Put(tx, 1, next))
	})
	return next, overtaken && err == nil, err
}

// nextRun is the end of the period that one run takes, and the number of events that it reads.
func nextRun(ctx context.Context, s *store.Store, pending event.Period) (judged event.Period, events int, err error) {
	coverage, err := s.Coverage(ctx)
	perDay := map[event.Day]int{}
	for _, source := range coverage {
		for _, day := range source.Days {
			perDay[day.Day] += day.Events
		}
	}
	judged = event.Period{From: pending.To, To: pending.To}
	for day := detect.Context(judged).From; day <= detect.Context(judged).To; day++ {
		events += perDay[day]
	}
	for days := 1; judged.From > pending.From && days < mostDays; days++ {
		more := perDay[detect.Context(judged).From-1]
		if days >= fewestDays && more > 0 && events+more > eventsPerRun {
			break
		}
		judged.From, events = judged.From-1, events+more
	}
	return judged, events, err
}

// analyse reports, too, whether every batch could be read.
func analyse(ctx context.Context, s *store.Store, tunings detect.Settings, judged event.Period, events int) (_ detect.Result, whole bool, err error) {
	period := detect.Context(judged)
	period = event.Period{From: max(period.From, event.FirstDay), To: min(period.To, event.LastDay)}
	reading, err := s.Read(ctx, access.System(access.Place{}), store.ReadRequest{Purpose: store.ToAnalyse, Criteria: store.Criteria{Period: period}})
	if err != nil {
		return detect.Result{}, false, err
	}
	var disclosures []event.Event
	const ownEntries = 10_000
	log, whole := detect.NewLog(events+ownEntries), true
	for e, err := range reading.Events(ctx, store.OldestFirst) {
		switch {
		case store.IsIncomplete(err):
			whole = false
		case err != nil:
			return detect.Result{}, false, err
		default:
			if log.Add(e); disclosure.IsOne(e) && judged.Contains(e.Day()) {
				disclosures = append(disclosures, e.Detached())
			}
		}
	}
	var (
		b    detect.Background
		errs [5]error
	)
	b.People, errs[0] = reading.Everyone(ctx)
	b.Staff, errs[1] = s.Staff(ctx)
	b.Clients, errs[2] = s.ListedClients(ctx)
	b.Appointments, errs[3] = lists.Appointments.In(ctx, s, period)
	b.Shifts, errs[4] = lists.Shifts.In(ctx, s, period)
	if err := errors.Join(errs[:]...); err != nil {
		return detect.Result{}, false, err
	}
	result := detect.Analyse(log, b, tunings, judged)
	err = addDisclosures(ctx, s, &result, disclosures, tunings)
	return result, whole, err
}
