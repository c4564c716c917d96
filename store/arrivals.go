package store

import (
	"context"
	"database/sql"
	"time"

	"omavalvonta/internal/event"
)

// Arrival is a batch that came by no import: a source's live events, or the product's own entries.
type Arrival struct {
	Own bool
	// Last is the time of its latest event, to the second.
	Last time.Time
}

// Arrivals lists, among the log's latest batches, the source's and the product's own in the order in
// which they were stored. The own entries are stamped by this machine, so they say when the others came.
// Like Coverage, it is not a reading of the log.
func (s *Store) Arrivals(ctx context.Context, source string, batches int) ([]Arrival, error) {
	own := s.keys.sourceNumber(event.OwnSource)
	return collect(stream(ctx, s.readers, func(rows *sql.Rows) (Arrival, error) {
		var number, last int64
		err := rows.Scan(&number, &last)
		return Arrival{number == own, time.Unix(last, 0)}, err
	}, `SELECT source, last_second FROM batch WHERE position > (SELECT max(position) FROM batch) - ? AND import = 0 AND source IN (?, ?) ORDER BY position`,
		batches, own, s.keys.sourceNumber(source)))
}
