package store

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/slicing"
)

// Coverage is the days on which a source has events. It comes from the batches' clear headers and
// says nothing of any person, so asking for it is not a reading of the log.
type Coverage struct {
	Source string
	// Days lists the days that have events, in order. There is at least one.
	Days []DayCount
	// Last is the time of the latest event, to the second.
	Last time.Time
}

// Coverage lists it for each source but the product's own, by name.
func (s *Store) Coverage(ctx context.Context) ([]Coverage, error) {
	vocabulary, err := s.wholeDirectory().vocabulary(ctx)
	if err != nil {
		return nil, err
	}
	voids, err := voidMemo.Get(ctx, s)
	if err != nil {
		return nil, err
	}
	totals, err := s.dayTotals(ctx, math.MaxInt64)
	if err != nil {
		return nil, err
	}
	days := map[int64][]DayCount{}
	for _, total := range totals {
		days[total.source] = append(days[total.source], total.DayCount)
	}
	var all []Coverage
	for _, name := range vocabulary.Sources {
		number := s.keys.sourceNumber(name)
		if name == event.OwnSource || len(days[number]) == 0 {
			continue
		}
		c := Coverage{Source: name, Days: days[number]}
		var last int64
		err := s.readers.QueryRowContext(ctx, `SELECT max(last_second) FROM batch WHERE day = ? AND source = ?`+voids.excluded(), c.Days[len(c.Days)-1].Day, number).Scan(&last)
		if err != nil {
			return nil, explain(err)
		}
		c.Last = time.Unix(last, 0)
		all = append(all, c)
	}
	return all, nil
}

// Spans gives the days from each source's first event to its last, for the whole log as the reading
// sees it. The product's own entries are no source.
func (r *Reading) Spans(ctx context.Context) (map[string]event.Period, error) {
	vocabulary, err := directory{store: r.store, logSize: r.LogSize}.vocabulary(ctx)
	if err != nil {
		return nil, err
	}
	totals, err := r.store.dayTotals(ctx, r.LogSize)
	spans := map[string]event.Period{}
	for _, name := range vocabulary.Sources {
		number := r.store.keys.sourceNumber(name)
		if days := slicing.Where(totals, func(t dayTotal) bool { return t.source == number }); len(days) > 0 && name != event.OwnSource {
			spans[name] = event.Period{From: days[0].Day, To: days[len(days)-1].Day}
		}
	}
	return spans, err
}

// Gap is a run of days on which a source has no events.
type Gap struct {
	Source string
	Period event.Period
}

// shortestGap is longer than a weekend with the holidays of Christmas or Easter.
const shortestGap = 7

// Gaps lists the parts of the period that the source does not cover: all before its first event and
// after its last, and each week or more between.
func (c Coverage) Gaps(period event.Period) []Gap {
	var gaps []Gap
	add := func(from, to event.Day) {
		if from, to = max(from, period.From), min(to, period.To); from <= to {
			gaps = append(gaps, Gap{Source: c.Source, Period: event.Period{From: from, To: to}})
		}
	}
	add(event.FirstDay, c.Days[0].Day-1)
	for i, next := range c.Days[1:] {
		if previous := c.Days[i].Day; next.Day-previous > shortestGap {
			add(previous+1, next.Day-1)
		}
	}
	add(c.Days[len(c.Days)-1].Day+1, event.LastDay)
	return gaps
}

// Gaps is Coverage.Gaps for every source, up to today.
func (s *Store) Gaps(ctx context.Context, period event.Period) ([]Gap, error) {
	all, err := s.Coverage(ctx)
	emptied, emptiedErr := destructionMemo.Get(ctx, s)
	period.To = min(period.To, event.DayOf(s.Now()))
	var gaps []Gap
	for _, c := range all {
		gaps = slices.Concat(gaps, c.Gaps(period))
	}
	// What a repair wrote off is missing too, however short a time it covers.
	for _, loss := range emptied.losses {
		for _, lost := range loss.Sources {
			if loss.Period.From <= period.To && period.From <= loss.Period.To {
				gaps = append(gaps, Gap{Source: cmp.Or(lost.Source, "?"), Period: loss.Period})
			}
		}
	}
	return gaps, errors.Join(err, emptiedErr)
}
