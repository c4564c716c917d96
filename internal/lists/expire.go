package lists

import (
	"errors"
	"slices"

	"omavalvonta/internal/event"
	"omavalvonta/store"
)

// Expire deletes the calendars' days that are due, and the clients whom the log named before a
// destruction and no longer does. An employee goes twelve years after leaving.
func Expire(tx *store.Tx, expiry store.Expiry, before, after store.Named) error {
	held := func(day int64) bool { return !expiry.Due(event.Day(day)) }
	_, clientErr := store.ClientList.DeleteWhere(tx, func(c store.ListedClient) bool {
		named := func(n store.Named) bool { return n.Client(c.Hetu, c.Source, c.ID) || n.Client(c.FormerHetu, "", "") }
		return named(before) && !named(after)
	})
	_, staffErr := store.StaffList.DeleteWhere(tx, func(e store.Employee) bool {
		return e.EndedOn != 0 && expiry.Due(e.EndedOn) && !slices.ContainsFunc(e.IDs(), after.User)
	})
	next := int64(expiry.Cutoff) + 1
	return errors.Join(clientErr, staffErr, Appointments.table.DeleteBefore(tx, next, held), Shifts.table.DeleteBefore(tx, next, held))
}
