package intake

import (
	"omavalvonta/internal/event"
	"omavalvonta/store"
)

// Expire deletes the rejected rows of the imports that are due, and what may be personal in their
// receipts. The counts and the hash stay, since batches refer to an import by its id.
func Expire(tx *store.Tx, expiry store.Expiry) error {
	all, err := receipts.All(tx.Context(), tx)
	if err != nil {
		return err
	}
	var ids []int64
	for _, r := range all {
		last := event.DayOf(r.Started)
		if r.Period != (event.Period{}) {
			last = r.Period.To
		}
		if r.Expired || !expiry.Due(last) {
			continue
		}
		r.Expired, r.FileName, r.Warnings, r.Headers = true, "–", nil, nil
		if ids = append(ids, r.ID); err == nil {
			err = receipts.Put(tx, r.ID, r)
		}
	}
	if err != nil {
		return err
	}
	return rejectedRows.DeleteOwned(tx, ids)
}
