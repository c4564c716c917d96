package request

import (
	"errors"

	"omavalvonta/internal/event"
	"omavalvonta/store"
)

// Expire deletes the requests that were answered, and the files that were issued, twelve years ago.
func Expire(tx *store.Tx, expiry store.Expiry) error {
	requestIDs, requestErr := requests.DeleteWhere(tx, func(r Request) bool {
		return !r.Answered.At.IsZero() && expiry.Due(event.DayOf(r.Answered.At), r.ClientKeys()...)
	})
	fileIDs, fileErr := files.DeleteWhere(tx, func(f File) bool { return expiry.Due(event.DayOf(f.Issued.At), f.Client.Keys...) })
	return errors.Join(requestErr, fileErr, deadlines.DeleteEach(tx, requestIDs), contents.DeleteEach(tx, fileIDs))
}
