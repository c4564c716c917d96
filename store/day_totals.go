package store

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"slices"
	"sync"
)

// dayTotal is the number of a source's events in force on one day.
type dayTotal struct {
	source int64
	DayCount
}

// dayCache keeps the totals up to a position. A log that arrives live has a batch for each event, and
// summing those anew would slow every page.
type dayCache struct {
	mutex  sync.Mutex
	basis  basis
	upTo   int64
	totals []dayTotal
}

// dayTotals gives them by day and source, as they were at a size of the log. They must not be changed.
func (s *Store) dayTotals(ctx context.Context, logSize int64) ([]dayTotal, error) {
	cache := &s.dayCache
	cache.mutex.Lock()
	defer cache.mutex.Unlock()
	current, _, err := s.loadHead(ctx, s.readers)
	if err != nil {
		return nil, err
	}
	if cache.basis != current.basis() || cache.upTo > current.Tree.Size {
		cache.basis, cache.upTo, cache.totals = current.basis(), 0, nil
	}
	// Whoever waits here next needs the same, so a caller's hanging up does not end it.
	gained, err := s.sumDays(context.WithoutCancel(ctx), current, cache.upTo)
	if err != nil {
		return nil, err
	}
	cache.upTo, cache.totals = current.Tree.Size, addTotals(cache.totals, gained, 1)
	later, err := s.sumDays(ctx, current, logSize)
	return addTotals(cache.totals, later, -1), err
}

// sumDays sums the batches after a position.
func (s *Store) sumDays(ctx context.Context, current head, after int64) ([]dayTotal, error) {
	if after >= current.Tree.Size {
		return nil, nil
	}
	voids, voidErr := voidMemo.at(ctx, s, current)
	emptied, err := destructionMemo.at(ctx, s, current)
	if err = errors.Join(voidErr, err); err != nil {
		return nil, err
	}
	return collect(stream(ctx, s.readers, func(rows *sql.Rows) (total dayTotal, err error) {
		err = rows.Scan(&total.source, &total.Day, &total.Events)
		return total, err
	}, `SELECT source, day, sum(events) FROM `+batchesAfter(after)+` WHERE position > ? AND position <= ?`+voids.excluded()+emptied.excluded()+
		` GROUP BY day, source ORDER BY day, source`, after, current.Tree.Size))
}

// batchesAfter names the table for a query by day: the whole log is quickest by its index, and its end by position.
func batchesAfter(position int64) string {
	if position == 0 {
		return `batch INDEXED BY batch_by_day`
	}
	return `batch NOT INDEXED`
}

// addTotals leaves both lists as they are.
func addTotals(totals, changes []dayTotal, sign int) []dayTotal {
	if len(changes) == 0 {
		return totals
	}
	sum := make([]dayTotal, 0, len(totals)+len(changes))
	for _, change := range changes {
		at, found := slices.BinarySearchFunc(totals, change, func(a, b dayTotal) int {
			return cmp.Or(cmp.Compare(a.Day, b.Day), cmp.Compare(a.source, b.source))
		})
		sum, totals, change.Events = append(sum, totals[:at]...), totals[at:], sign*change.Events
		if found {
			change.Events, totals = change.Events+totals[0].Events, totals[1:]
		}
		if change.Events != 0 {
			sum = append(sum, change)
		}
	}
	return append(sum, totals...)
}
