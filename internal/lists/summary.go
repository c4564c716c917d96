package lists

import (
	"context"
	"errors"

	"omavalvonta/internal/event"
	"omavalvonta/store"
)

// Summary is how much the lists hold. A calendar's period is zero if it is empty.
type Summary struct {
	Staff, Clients       int
	Appointments, Shifts event.Period
}

// Summarise opens no record.
func Summarise(ctx context.Context, s *store.Store) (Summary, error) {
	staff, staffErr := store.StaffList.Extent(ctx, s)
	clients, clientErr := store.ClientList.Extent(ctx, s)
	appointments, appointmentErr := Appointments.table.Extent(ctx, s)
	shifts, shiftErr := Shifts.table.Extent(ctx, s)
	days := func(x store.Extent) event.Period {
		return event.Period{From: event.Day(x.FirstID), To: event.Day(x.LastID)}
	}
	return Summary{staff.Records, clients.Records, days(appointments), days(shifts)}, errors.Join(staffErr, clientErr, appointmentErr, shiftErr)
}
