package store

import (
	"context"
	"database/sql"
	"sync"

	"omavalvonta/internal/event"
)

// A client's postings over twelve years are few, but lie a month apart in the index. They are fetched
// once for the page and its count together.
type fewPostings struct {
	mutex   sync.Mutex
	fetched bool
	// areFew is false where there were too many to keep.
	areFew bool
	all    []posting
}

const mostPostingsKept = 2000

// clientPostings gives those of the whole period, or false if the reading is not of a few clients' events.
func (r *Reading) clientPostings(ctx context.Context) (all []posting, areFew bool, err error) {
	lookup, few := r.filter.lookup, &r.few
	const mostKeys = 50
	if lookup == nil || lookup.facet != byClient || len(lookup.values) > mostKeys || r.filter.refs != nil {
		return nil, false, nil
	}
	few.mutex.Lock()
	defer few.mutex.Unlock()
	if !few.fetched {
		all, err := collect(stream(ctx, r.store.readers, func(rows *sql.Rows) (p posting, err error) {
			var day int64
			err = rows.Scan(&day, &p.position, &p.events)
			p.day = storedDay(day)
			return p, err
		}, `SELECT day, position, events FROM posting WHERE term IN (SELECT value FROM json_each(?)) AND day BETWEEN ? AND ? AND position <= ? LIMIT ?`,
			r.lookupTerms(r.period), r.period.From, r.period.To, r.LogSize, mostPostingsKept+1))
		if err != nil {
			return nil, false, err
		}
		few.fetched, few.areFew, few.all = true, len(all) <= mostPostingsKept, all
	}
	return few.all, few.areFew, nil
}

// positionsIn lists the batches of the postings that fall in a period.
func positionsIn(period event.Period, postings []posting) (positions []int64) {
	for _, p := range postings {
		if period.Contains(p.day) {
			positions = append(positions, p.position)
		}
	}
	return positions
}
