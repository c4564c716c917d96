package intake

import (
	"context"
	"encoding/json"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/logfile"
	"omavalvonta/internal/seal"
	"omavalvonta/store"
)

// Rejected rows are kept whole, sealed, in records of many rows that their import owns.
var rejectedRows = store.NewTable[[]logfile.Rejection]("rejected")

const (
	rejectedBytesPerRecord = 256 << 10
	// SampleSize is how many rejected rows a Result carries.
	SampleSize = 20
)

// rejects holds an import's rejected rows until the import is stored. A wrong file can have millions.
type rejects struct {
	spool  *seal.Spool
	count  int
	sample []logfile.Rejection
}

func (r *rejects) add(rejection logfile.Rejection) error {
	if r.count++; r.count <= SampleSize {
		r.sample = append(r.sample, rejection)
	}
	return json.NewEncoder(r.spool).Encode(rejection)
}

func (r *rejects) keep(ctx context.Context, s *store.Store, importID int64) error {
	// The count ends the loop and not Decoder.More, which takes a failed read for the end.
	decoder := json.NewDecoder(r.spool.Reader())
	for left := r.count; left > 0; {
		var rows []logfile.Rejection
		for start := decoder.InputOffset(); left > 0 && decoder.InputOffset()-start < rejectedBytesPerRecord; left-- {
			rows = append(rows, logfile.Rejection{})
			if err := decoder.Decode(&rows[len(rows)-1]); err != nil {
				return err
			}
		}
		err := s.Write(ctx, func(tx *store.Tx) error {
			id, err := rejectedRows.NextID(tx)
			if err != nil {
				return err
			}
			return rejectedRows.PutOwned(tx, id, importID, rows)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// Rejected returns up to limit of an import's rejected rows, after skipping some. They are log data,
// so looking at them is logged (L4).
func Rejected(ctx context.Context, s *store.Store, actor access.Actor, importID int64, skip, limit int) ([]logfile.Rejection, error) {
	skip, limit = max(skip, 0), max(limit, 0)
	_, err := s.Read(ctx, actor, store.ReadRequest{
		Purpose: store.ToViewRejected, Criteria: store.Criteria{Period: event.AllTime},
		Details: event.Facts("").WithCount("import", int(importID)).WithCount("first_row", skip+1),
	})
	if err != nil {
		return nil, err
	}
	var page []logfile.Rejection
	for rows, err := range rejectedRows.Of(ctx, s, importID) {
		if err != nil {
			return nil, err
		}
		skipped := min(skip, len(rows))
		skip, page = skip-skipped, append(page, rows[skipped:]...)
		if len(page) >= limit {
			return page[:limit], nil
		}
	}
	return page, nil
}
