package integrity

import (
	"context"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/store"
)

// LastNight is when the nightly work last fell due: 3 o'clock in Helsinki. A computer that was off
// then catches up when it is on.
func LastNight(now time.Time) time.Time {
	const hour = 3 * time.Hour
	return event.DayOf(now.Add(-hour)).Start().Add(hour)
}

// VerifyIfDue reports whether the log was intact at its last verification, made now if none was since last night.
func VerifyIfDue(ctx context.Context, s *store.Store) (intact bool, err error) {
	last, _, err := s.LastVerification(ctx)
	if err == nil && isDue(last.At, s.Now()) {
		last, err = s.Verify(ctx, access.System(access.Place{}), nil)
	}
	return last.Intact(), err
}

// A time in the future was written under a wrong clock, and must not put the work off.
func isDue(last, now time.Time) bool { return last.Before(LastNight(now)) || last.After(now) }

// ArchiveIfDue archives to the scheduled folder once a night, and after a failure once an hour.
func ArchiveIfDue(ctx context.Context, s *store.Store) error {
	folders, err := ArchiveFolders(ctx, s)
	if err != nil || folders.Scheduled() == "" || !isDue(folders[0].Archived, s.Now()) || s.Now().Sub(folders[0].Attempted).Abs() < time.Hour {
		return err
	}
	_, err = Archive(ctx, s, access.System(access.Place{}), folders.Scheduled(), nil)
	return err
}
