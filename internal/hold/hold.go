// Package hold keeps events past their twelve years, for a case that needs them.
package hold

import (
	"context"
	"errors"
	"slices"
	"strings"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/validate"
	"omavalvonta/store"
)

type typedHold struct {
	Client string `form:"client" validate:"max=200,line"`
	User   string `form:"user" validate:"max=200,line"`
	Reason string `form:"reason" validate:"required,max=1000"`
}

// Place puts a hold on a client, a user, a period or what they have in common, and logs it. It refuses
// one that covers no event, which would be a typing error that no one notices for twelve years.
func Place(ctx context.Context, s *store.Store, actor access.Actor, hold store.Hold) (store.Hold, error) {
	hold.Client, hold.User = strings.Trim(hold.Client, "* "), strings.Trim(hold.User, "* ")
	if err := validate.Struct(typedHold{hold.Client, hold.User, strings.TrimSpace(hold.Reason)}); err != nil {
		return hold, err
	}
	if hold.Client == "" && hold.User == "" && hold.Period == event.AllTime {
		return hold, fault.New(fault.Invalid, "retention.hold_needs_subject")
	}
	reading, err := s.Read(ctx, actor, store.ReadRequest{Purpose: store.ToHold, Criteria: hold.Criteria()})
	if err != nil {
		return hold, err
	}
	page, err := reading.Page(ctx, store.PageRequest{Size: 1})
	switch {
	case err != nil:
		return hold, err
	case len(reading.People) > 1:
		return hold, fault.InField("client", "retention.several_clients")
	case len(page.Events) == 0 || hold.Client != "" && len(reading.People) == 0:
		return hold, fault.New(fault.Invalid, "retention.hold_covers_nothing")
	case len(reading.People) == 1:
		hold.People = reading.People[0].Keys
	}
	return hold, s.Write(ctx, func(tx *store.Tx) (err error) {
		if hold.ID, err = store.Holds.NextID(tx); err != nil {
			return err
		}
		hold.By, hold.At = actor.Name, tx.Now()
		return save(tx, actor.Entry(event.KindSettings, event.ActionHold, "hold_placed", ""), hold, hold.Reason)
	})
}

// Lift ends a hold. Its events go at the next run, if they are due.
func Lift(ctx context.Context, s *store.Store, actor access.Actor, id int64, reason string) error {
	if err := errors.Join(actor.Need(access.Monitor), validate.Struct(typedHold{Reason: strings.TrimSpace(reason)})); err != nil {
		return err
	}
	return s.Write(ctx, func(tx *store.Tx) error {
		hold, found, err := store.Holds.Get(tx.Context(), tx, id)
		if err != nil || !found || !hold.LiftedAt.IsZero() {
			return err
		}
		hold.LiftedAt, hold.LiftedBy, hold.LiftReason = tx.Now(), actor.Name, reason
		return save(tx, actor.Entry(event.KindSettings, event.ActionUnhold, "hold_lifted", ""), hold, reason)
	})
}

func save(tx *store.Tx, entry event.Event, hold store.Hold, reason string) error {
	criteria := hold.Criteria()
	criteria.IncludeVoided = false
	entry.Query, entry.Details = string(criteria.Facts()), string(event.Facts("").With("reason", reason))
	return errors.Join(store.Holds.Put(tx, hold.ID, hold), tx.Log(entry))
}

// List lists them, the newest first. They name clients, so looking at them is logged.
func List(ctx context.Context, s *store.Store, actor access.Actor) ([]store.Hold, error) {
	holds, err := store.Holds.All(ctx, s)
	if err != nil || len(holds) == 0 {
		return nil, err
	}
	if _, err := s.Read(ctx, actor, store.ReadRequest{Purpose: store.ToHold, Criteria: store.Criteria{Period: event.AllTime}}); err != nil {
		return nil, err
	}
	slices.Reverse(holds)
	return holds, nil
}
