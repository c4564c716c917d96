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
	// The run of days asked for at once doubles until it gives this many batches.
	batchesPerWindow = 1000
)

// parcels yields the candidates in order. It asks for a day first and then for ever longer runs, so
// that a first page costs little however long the period is.
func (r *Reading) parcels(ctx context.Context, period event.Period, order Order) iter.Seq2[parcel, error] {
	return func(yield func(parcel, error) bool) {
		total := int64(period.To - period.From + 1)
		size := eventsInFirstParcel
		for days := event.Day(1); period.From <= period.To && !r.filter.impossible; {
			r.Progress.tell(total-int64(period.To-period.From+1), total)
			window := period
			if r.filter.refs != nil {
				period.From = period.To + 1
			} else if order == OldestFirst {
				window.To = min(period.To, period.From+days-1)
				period.From = window.To + 1
			} else {
				window.From = max(period.From, period.To-days+1)
				period.To = window.From - 1
			}
			candidates, err := r.candidates(ctx, window, order)
			if err != nil {
				yield(parcel{}, err)
				return
			}
			if len(candidates) < batchesPerWindow {
				days *= 2
			} else {
				days = max(1, days/2)
			}
			for len(candidates) > 0 {
				var next parcel
				next, candidates = takeParcel(candidates, size)
				size = min(size+size/4, eventsPerParcel)
				if !yield(next, nil) {
					return
				}
			}
		}
	}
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
	switch {
	case r.filter.refs != nil:
		var positions []int64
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
