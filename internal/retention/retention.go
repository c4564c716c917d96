// Package retention destroys what has been kept for twelve years (L3), and keeps what is on hold.
package retention

import (
	"context"
	"errors"
	"slices"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/disclosure"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/finding"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/integrity"
	"omavalvonta/internal/lists"
	"omavalvonta/internal/monitoring"
	"omavalvonta/internal/request"
	"omavalvonta/internal/wills"
	"omavalvonta/store"
)

// NeedsConfirmation reports whether more than a month has fallen due at once. A daily run never
// leaves that much, so an old log has been imported or the clock is wrong.
func NeedsConfirmation(due store.Destruction) bool {
	return due.Events > 0 && due.Period.From < due.Cutoff.AddMonths(-1)
}

// Outcome is what a run did.
type Outcome struct {
	Destructions []store.Destruction
	Warnings     []i18n.Message
}

// Events is how many were destroyed.
func (o Outcome) Events() (events int) {
	for _, d := range o.Destructions {
		events += d.Events
	}
	return events
}

// Purge is an administrator's run.
func Purge(ctx context.Context, s *store.Store, actor access.Actor, confirmed bool) (Outcome, error) {
	if err := actor.Need(access.Admin); err != nil {
		return Outcome{}, err
	}
	return run(ctx, s, actor, confirmed)
}

// state is what the daily job last found.
type state struct {
	Ran     time.Time `json:"ran"`
	Waiting bool      `json:"waiting,omitempty"`
}

var states = store.NewTable[state]("retention")

// IsWaiting reports whether the daily job has stopped for confirmation.
func IsWaiting(ctx context.Context, s *store.Store) (bool, error) {
	last, _, err := states.Get(ctx, s, 1)
	return last.Waiting, err
}

// RunIfDue is the daily job.
func RunIfDue(ctx context.Context, s *store.Store) error {
	last, _, err := states.Get(ctx, s, 1)
	if err != nil || integrity.LastNight(last.Ran).Equal(integrity.LastNight(s.Now())) {
		return err
	}
	if _, err = run(ctx, s, access.System(access.Place{}), false); fault.CodeOf(err) == fault.Conflict {
		return s.Write(ctx, func(tx *store.Tx) error { return states.Put(tx, 1, state{Ran: tx.Now(), Waiting: true}) })
	}
	return err
}

func run(ctx context.Context, s *store.Store, actor access.Actor, confirmed bool) (outcome Outcome, err error) {
	due, err := s.Due(ctx)
	if err != nil {
		return outcome, err
	}
	if NeedsConfirmation(due) && !confirmed {
		return outcome, fault.New(fault.Conflict, "retention.needs_confirmation", due.Period.Finnish(), event.DayOf(s.Now()).Finnish())
	}
	before, err := s.Named(ctx)
	if err != nil {
		return outcome, err
	}
	if outcome.Destructions, err = s.Destroy(ctx, actor); err != nil {
		return outcome, err
	}
	if err := expireRecords(ctx, s, due.Cutoff, before); err != nil {
		return outcome, err
	}
	outcome.Warnings, err = integrity.Refresh(ctx, s, actor)
	return outcome, err
}

// expireRecords deletes the personal data that served only what is now gone.
func expireRecords(ctx context.Context, s *store.Store, cutoff event.Day, before store.Named) error {
	after, err := s.Named(ctx)
	if err != nil {
		return err
	}
	err = s.Write(ctx, func(tx *store.Tx) error {
		holds, err := store.Holds.All(tx.Context(), tx)
		if err != nil {
			return err
		}
		expired := store.Expiry{Cutoff: cutoff, Holds: slices.DeleteFunc(holds, func(h store.Hold) bool { return !h.LiftedAt.IsZero() })}
		_, err = store.Holds.DeleteWhere(tx, func(h store.Hold) bool { return !h.LiftedAt.IsZero() && event.DayOf(h.LiftedAt) <= cutoff })
		return errors.Join(err, intake.Expire(tx, expired), lists.Expire(tx, expired, before, after), request.Expire(tx, expired),
			finding.Expire(tx, expired), monitoring.Expire(tx, expired), wills.Expire(tx, expired), disclosure.Expire(tx, expired),
			states.Put(tx, 1, state{Ran: tx.Now()}))
	})
	if err != nil {
		return err
	}
	return s.OverwriteFreed(ctx)
}
