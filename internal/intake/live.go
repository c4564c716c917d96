package intake

import (
	"context"
	"errors"
	"slices"

	"omavalvonta/internal/event"
	"omavalvonta/internal/logfile"
	"omavalvonta/store"
)

const (
	// maxKeptPerDay keeps a sender that is set up wrongly from filling the disk. The rest are counted.
	maxKeptPerDay = 10_000
	// receiptsSearched is how far back the day's receipt is looked for.
	receiptsSearched = 200
)

// KeepRejected keeps the messages of a live channel that could not be read, under one receipt for
// each source, channel and day.
func KeepRejected(ctx context.Context, s *store.Store, source, channel string, rows []logfile.Rejection) error {
	if len(rows) == 0 {
		return nil
	}
	return s.Write(ctx, func(tx *store.Tx) error {
		latest, err := receipts.Latest(tx.Context(), tx, receiptsSearched)
		if err != nil {
			return err
		}
		r := Receipt{Source: source, Channel: channel, FileName: channel, Started: tx.Now()}
		if i := slices.IndexFunc(latest, func(other Receipt) bool {
			return other.Source == source && other.Channel == channel && event.DayOf(other.Started) == event.DayOf(r.Started)
		}); i >= 0 {
			r = latest[i]
		} else if r.ID, err = receipts.NextID(tx); err != nil {
			return err
		}
		if kept := rows[:min(len(rows), max(0, maxKeptPerDay-r.Rejected))]; len(kept) > 0 {
			id, err := rejectedRows.NextID(tx)
			if err = errors.Join(err, rejectedRows.PutOwned(tx, id, r.ID, kept)); err != nil {
				return err
			}
		}
		r.Read, r.Rejected, r.Finished = r.Read+len(rows), r.Rejected+len(rows), tx.Now()
		return receipts.Put(tx, r.ID, r)
	})
}
