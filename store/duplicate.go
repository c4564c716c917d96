package store

import (
	"context"

	"omavalvonta/internal/event"
	"omavalvonta/store/batch"
)

// contents counts the events of one source and day by content. A duplicate has the same time as its
// original, so one day is all that must be looked at, and no index of every event is needed.
type contents map[batch.Fingerprint]int32

// eachStored visits the events of the batches with positions after one and up to another. A damaged
// or voided batch has none, so importing its file again brings its events back.
func (s *Store) eachStored(ctx context.Context, db querier, scope sourceDay, voids voidSet, after, upTo int64,
	visit func(batch.Fingerprint, event.Ref)) error {
	// A "+" keeps SQLite off an index: the whole day is found by its day, and a few new batches by position.
	where := `day = ? AND source = ? AND +position > ? AND +position <= ?`
	if after > 0 {
		where = `+day = ? AND source = ? AND position > ? AND position <= ?`
	}
	for stored, err := range sealedBatches(ctx, db, where+voids.excluded(), scope.day, s.keys.sourceNumber(scope.source), after, upTo) {
		if err != nil {
			return err
		}
		if b := s.keys.openBatch(stored); b != nil {
			for row := range b.Len() {
				visit(b.Row(row).Fingerprint(), event.Ref{Batch: stored.position, Row: row})
			}
		}
	}
	return nil
}

// take reports whether the row is already stored. Equal rows with an id are one event. Equal rows
// without one are separate events, so each stored copy answers for one row only.
func (c contents) take(row batch.Row) bool {
	fingerprint := row.Fingerprint()
	copies := c[fingerprint]
	switch {
	case row.HasID() && copies == 0:
		c[fingerprint] = 1
	case !row.HasID() && copies > 0:
		c[fingerprint]--
	}
	return copies > 0
}
