package store

import (
	"context"
	"database/sql"
	"maps"
	"slices"
	"sync"
	"time"

	"omavalvonta/internal/event"
)

// DaySpan is when a source's first and last events of one day took place, to the second.
type DaySpan struct{ First, Last time.Time }

// spanCache spares the home page a pass over every batch of a log that arrives live.
type spanCache struct {
	mutex    sync.Mutex
	bySource map[int64]*sourceSpans
}

// sourceSpans has one source's days from a day on, up to a position in the log.
type sourceSpans struct {
	basis basis
	from  event.Day
	upTo  int64
	days  map[event.Day]secondsSpan
}

type secondsSpan struct {
	day         event.Day
	first, last int64
}

// DaySpans lists the days of the period on which the source has events, in order. Like Coverage, it is
// not a reading of the log.
func (s *Store) DaySpans(ctx context.Context, source string, period event.Period) ([]DaySpan, error) {
	cache, number := &s.spanCache, s.keys.sourceNumber(source)
	cache.mutex.Lock()
	defer cache.mutex.Unlock()
	current, _, err := s.loadHead(ctx, s.readers)
	if err != nil {
		return nil, err
	}
	known := cache.bySource[number]
	if known == nil || known.basis != current.basis() || known.upTo > current.Tree.Size || period.From < known.from {
		if cache.bySource == nil {
			cache.bySource = map[int64]*sourceSpans{}
		}
		known = &sourceSpans{basis: current.basis(), from: period.From, days: map[event.Day]secondsSpan{}}
		cache.bySource[number] = known
	}
	// Whoever waits here next needs the same, so a caller's hanging up does not end it.
	if err := known.catchUp(context.WithoutCancel(ctx), s, current, number); err != nil {
		return nil, err
	}
	var spans []DaySpan
	for _, day := range slices.Sorted(maps.Keys(known.days)) {
		if span := known.days[day]; period.Contains(day) {
			spans = append(spans, DaySpan{time.Unix(span.first, 0), time.Unix(span.last, 0)})
		}
	}
	return spans, nil
}

func (known *sourceSpans) catchUp(ctx context.Context, s *Store, current head, source int64) error {
	voids, err := voidMemo.at(ctx, s, current)
	if err != nil {
		return err
	}
	for span, err := range stream(ctx, s.readers, func(rows *sql.Rows) (span secondsSpan, err error) {
		err = rows.Scan(&span.day, &span.first, &span.last)
		return span, err
	}, `SELECT day, min(first_second), max(last_second) FROM `+batchesAfter(known.upTo)+`
		WHERE position > ? AND position <= ? AND day >= ? AND source = ?`+voids.excluded()+` GROUP BY day`,
		known.upTo, current.Tree.Size, known.from, source) {
		if err != nil {
			return err
		}
		if earlier, has := known.days[span.day]; has {
			span.first, span.last = min(span.first, earlier.first), max(span.last, earlier.last)
		}
		known.days[span.day] = span
	}
	known.upTo = current.Tree.Size
	return nil
}
