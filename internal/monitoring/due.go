package monitoring

import (
	"context"
	"errors"
	"slices"

	"omavalvonta/internal/event"
	"omavalvonta/internal/finding"
	"omavalvonta/store"
)

// LastMonth is the period that a record is usually made of.
func LastMonth(today event.Day) event.Period {
	return event.Period{From: today.FirstOfMonth().AddMonths(-1), To: today.FirstOfMonth() - 1}
}

// IsDue reports whether last month has events, and no signed record reaches its end.
func IsDue(ctx context.Context, s *store.Store) (bool, error) {
	const recent = 24
	month := LastMonth(event.DayOf(s.Now()))
	days, dayErr := finding.Figures(ctx, s, month)
	latest, err := records.Latest(ctx, s, recent)
	return len(days) > 0 && !slices.ContainsFunc(latest, func(r Record) bool { return r.Period.Contains(month.To) }), errors.Join(dayErr, err)
}

// AnySigned reports whether a record has ever been signed.
func AnySigned(ctx context.Context, s *store.Store) (bool, error) {
	extent, err := records.Extent(ctx, s)
	return extent.Records > 0, err
}
