package store

import (
	"context"

	"omavalvonta/internal/event"
	"omavalvonta/store/batch"
)

// contents counts the events of one source and day by content. A duplicate has the same time as its
// original, so one day is all that must be looked at, and no index of every event is needed.
type contents map[batch.Fingerprint]int32

// loadContents adds the batches with positions after one and up to another. A damaged batch adds
// nothing, so importing its file again brings its events back.
func (s *Store) loadContents(ctx context.Context, db querier, into contents, source string, day event.Day, after, upTo int64) error {
	for stored, err := range sealedBatches(ctx, db, `day = ? AND source = ? AND +position > ? AND +position <= ?`,
		day, s.keys.sourceNumber(source), after, upTo) {
		if err != nil {
			return err
		}
		if b := s.keys.openBatch(stored); b != nil {
			for row := range b.Len() {
				into[b.Row(row).Fingerprint()]++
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
