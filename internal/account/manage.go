package account

import (
	"context"
	"errors"
	"slices"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/validate"
	"omavalvonta/store"
)

// New makes an account, not yet stored, whose owner has chosen the password.
func New(profile Profile, password string) (Account, error) {
	profile = profile.tidied()
	if err := errors.Join(validate.Struct(profile), CheckPassword(password, profile.Login)); err != nil {
		return Account{}, err
	}
	return Account{Profile: profile, PasswordHash: hashPassword(password)}, nil
}

// Insert stores a new account and logs it (L5).
func Insert(tx *store.Tx, actor access.Actor, a Account) (Account, error) {
	_, err := ByLogin(tx.Context(), tx, a.Login)
	if err == nil {
		return a, fault.InField("login", "account.login_taken")
	}
	if fault.CodeOf(err) != fault.NotFound {
		return a, err
	}
	if a.ID, err = records.NextID(tx); err != nil {
		return a, err
	}
	facts := a.facts().With("name", a.Name).With("rights", a.Rights.String())
	if err := tx.Log(actor.Entry(event.KindRights, event.ActionOriginate, "account_created", facts)); err != nil {
		return a, err
	}
	return a, records.Put(tx, a.ID, a)
}

// Create adds an account, and returns the first password that its owner must change.
func Create(ctx context.Context, s *store.Store, actor access.Actor, profile Profile) (a Account, password string, err error) {
	if err := actor.Need(access.Admin); err != nil {
		return a, "", err
	}
	password = firstPassword()
	if a, err = New(profile, password); err != nil {
		return a, "", err
	}
	a.MustChangePassword = true
	err = s.Write(ctx, func(tx *store.Tx) error {
		a, err = Insert(tx, actor, a)
		return err
	})
	return a, password, err
}

// Edit changes an account's name, rights and state. The login stays.
func Edit(ctx context.Context, s *store.Store, actor access.Actor, id int64, profile Profile) error {
	return administer(ctx, s, actor, id, "account_changed", func(tx *store.Tx, a *Account) (event.Facts, error) {
		profile.Login = a.Login
		profile = profile.tidied()
		if err := validate.Struct(profile); err != nil {
			return "", err
		}
		if err := keepAnAdministrator(tx, a.ID, profile); err != nil {
			return "", err
		}
		facts := event.Facts("").With("name", profile.Name).With("rights_before", a.Rights.String()).
			With("rights", profile.Rights.String()).WithFlag("disabled", profile.Disabled).WithFlag("enabled", a.Disabled && !profile.Disabled)
		if a.Profile = profile; a.Disabled {
			a.Generation++
		}
		return facts, nil
	})
}

func keepAnAdministrator(tx *store.Tx, changed int64, profile Profile) error {
	administers := func(p Profile) bool { return !p.Disabled && p.Rights.Has(access.Admin) }
	accounts, err := records.All(tx.Context(), tx)
	if err != nil || administers(profile) ||
		slices.ContainsFunc(accounts, func(a Account) bool { return a.ID != changed && administers(a.Profile) }) {
		return err
	}
	return fault.InField("rights", "account.last_administrator")
}

// ResetPassword gives an account a new first password, which also unlocks it and ends its sessions.
func ResetPassword(ctx context.Context, s *store.Store, actor access.Actor, id int64) (password string, err error) {
	password = firstPassword()
	hash := hashPassword(password)
	return password, administer(ctx, s, actor, id, "password_reset", func(_ *store.Tx, a *Account) (event.Facts, error) {
		a.setPassword(hash, true)
		return "", nil
	})
}

// Unlock ends a lock before its time.
func Unlock(ctx context.Context, s *store.Store, actor access.Actor, id int64) error {
	return administer(ctx, s, actor, id, "account_unlocked", func(_ *store.Tx, a *Account) (event.Facts, error) {
		a.FailedLogins, a.LockedUntil = 0, time.Time{}
		return "", nil
	})
}

func administer(ctx context.Context, s *store.Store, actor access.Actor, id int64, function string,
	change func(*store.Tx, *Account) (event.Facts, error)) error {
	if err := actor.Need(access.Admin); err != nil {
		return err
	}
	_, err := update(ctx, s, id, func(tx *store.Tx, a *Account) (event.Event, error) {
		facts, err := change(tx, a)
		return actor.Entry(event.KindRights, event.ActionAmend, function, a.facts().And(facts)), err
	})
	return err
}
