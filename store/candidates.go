package store

import (
	"cmp"
	"context"
	"database/sql"
	"iter"
	"math"
	"slices"
	"time"

	"omavalvonta/internal/event"
)

// Order is the order of a result.
type Order int64

// The orders. A time multiplied by its Order ascends in either.
const (
	OldestFirst Order = 1
	NewestFirst Order = -1
)

// A candidate is a batch that may hold matching events.
type candidate struct {
	position int64
	day      event.Day
	// start and end bound the batch's times, in nanoseconds multiplied by the order.
	start, end int64
	events     int
}

// A parcel is the candidates that one query fetches and one goroutine opens.
type parcel struct {
	candidates []candidate
	// horizon is the start of the next parcel: nothing later can come before it.
	horizon int64
}

const (
	// Parcels start small for the sake of a first page, and grow to spare a long pass the queries.
	eventsInFirstParcel, eventsPerParcel = 512, 4096
	batchesPerParcel                     = 64
	// So do the windows: the runs of days whose candidates one query lists.
	batchesInFirstWindow, batchesPerWindow = 32, 1024
)

// parcels yields the candidates in order. A first page costs little however long the period is.
func (r *Reading) parcels(ctx context.Context, period event.Period, order Order) iter.Seq2[parcel, error] {
	return func(yield func(parcel, error) bool) {
		days, size := int64(period.To-period.From+1), eventsInFirstParcel
		for batches := batchesInFirstWindow; period.From <= period.To && !r.filter.impossible; batches = min(2*batches, batchesPerWindow) {
			r.Progress.tell(days-int64(period.To-period.From+1), days)
			window, err := r.nextWindow(ctx, period, order, batches)
			var candidates []candidate
			if err == nil {
				candidates, err = r.candidates(ctx, window, order)
			}
			if err != nil {
				yield(parcel{}, err)
				return
			}
			if order == OldestFirst {
				period.From = window.To + 1
			} else {
				period.To = window.From - 1
			}
			for len(candidates) > 0 {
				var next parcel
				next, candidates = takeParcel(candidates, size)
				if size = min(size+size/4, eventsPerParcel); !yield(next, nil) {
					return
				}
			}
		}
	}
}

// nextWindow is the beginning of the period, in the order given, that holds about so many candidates.
func (r *Reading) nextWindow(ctx context.Context, period event.Period, order Order, batches int) (event.Period, error) {
	if _, areFew, err := r.clientPostings(ctx); r.filter.refs != nil || areFew || err != nil {
		return period, err
	}
	upTo := func(day event.Day) event.Period {
		if day = min(max(day, period.From), period.To); order == OldestFirst {
			return event.Period{From: period.From, To: day}
		}
		return event.Period{From: day, To: period.To}
	}
	start, direction := period.From, ` ASC`
	if order == NewestFirst {
		start, direction = period.To, ` DESC`
	}
	query, args := `SELECT day FROM batch WHERE day BETWEEN ?1 AND ?2 ORDER BY day`+direction, []any{period.From, period.To, batches}
	if r.filter.lookup != nil {
		// Each month of each value is a term to compute.
		months := max(1, maxLookupValues/len(r.filter.lookup.values))
		period = upTo(start + event.Day(30*months*int(order)))
		query = `SELECT day FROM posting WHERE term IN (SELECT value FROM json_each(?4)) AND day BETWEEN ?1 AND ?2 ORDER BY term` + direction + `, day` + direction
		args = []any{period.From, period.To, batches, r.lookupTerms(period)}
	}
	for day, err := range stream(ctx, r.store.readers, scanOne[int64], query+` LIMIT 1 OFFSET ?3`, args...) {
		return upTo(storedDay(day)), err
	}
	return period, nil
}

func takeParcel(candidates []candidate, size int) (next parcel, rest []candidate) {
	count := 0
	for events := 0; count < min(len(candidates), batchesPerParcel) && events < size; count++ {
		events += candidates[count].events
	}
	next = parcel{candidates: candidates[:count], horizon: math.MaxInt64}
	if count < len(candidates) {
		next.horizon = candidates[count].start
	}
	return next, candidates[count:]
}

// inView is the condition on the table batch, over the first day, the last day, the log's size and the source.
func (r *Reading) inView() string {
	return ` day BETWEEN ?1 AND ?2 AND +position <= ?3 AND ?4 IN (0, source)` + r.hidden.excluded() + r.emptied.excluded()
}

func (r *Reading) candidates(ctx context.Context, window event.Period, order Order) ([]candidate, error) {
	const columns = `SELECT position, day, first_second, last_second, events FROM batch `
	inView := r.inView()
	query, args := columns+`WHERE`+inView, []any{window.From, window.To, r.LogSize, r.source}
	postings, areFew, err := r.clientPostings(ctx)
	switch {
	case err != nil:
		return nil, err
	case r.filter.refs != nil || areFew:
		positions := positionsIn(window, postings)
		for ref := range r.filter.refs {
			positions = append(positions, ref.Batch)
		}
		query = columns + `NOT INDEXED WHERE position IN (SELECT value FROM json_each(?5)) AND` + inView
		args = append(args, numberList(positions))
	case r.filter.lookup != nil:
		query = columns + `NOT INDEXED WHERE position IN (SELECT position FROM posting
			WHERE term IN (SELECT value FROM json_each(?5)) AND day BETWEEN ?1 AND ?2) AND` + inView
		args = append(args, r.lookupTerms(window))
	}
	candidates, err := collect(stream(ctx, r.store.readers, func(rows *sql.Rows) (c candidate, err error) {
		var first, last int64
		err = rows.Scan(&c.position, &c.day, &first, &last, &c.events)
		c.start, c.end = first*int64(time.Second), (last+1)*int64(time.Second)-1
		if order == NewestFirst {
			c.start, c.end = -c.end, -c.start
		}
		return c, err
	}, query, args...))
	slices.SortFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.start, b.start) })
	return candidates, err
}

func (r *Reading) lookupTerms(period event.Period) string {
	return numberList(r.store.keys.terms(r.filter.lookup.facet, r.filter.lookup.values, period))
}
