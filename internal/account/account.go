// Package account keeps the personal accounts, checks passwords and logs each attempt and change (L5, L7).
package account

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/store"
)

// Profile is the part of an account that an administrator sets.
type Profile struct {
	Login  string        `json:"login" form:"login" validate:"required,min=2,max=64,login"`
	Name   string        `json:"name" form:"name" validate:"required,max=200,line"`
	Rights access.Rights `json:"rights"`
	// Disabled closes the account. None is deleted, so a login in the log always means one person.
	Disabled bool `json:"disabled,omitempty"`
}

func (p Profile) tidied() Profile {
	p.Login, p.Name, p.Rights = event.Fold(p.Login), strings.TrimSpace(p.Name), p.Rights.Known()
	return p
}

// Account is one person's access to the program.
type Account struct {
	ID int64 `json:"id"`
	Profile
	PasswordHash string `json:"password_hash"`
	// MustChangePassword is set while someone else knows the password.
	MustChangePassword bool `json:"must_change_password,omitempty"`
	// Generation grows when the account's open sessions must end.
	Generation   int       `json:"generation"`
	FailedLogins int       `json:"failed_logins,omitempty"`
	LockedUntil  time.Time `json:"locked_until,omitzero"`
	LastLogin    time.Time `json:"last_login,omitzero"`
	TOTP         TOTP      `json:"totp,omitzero"`
	// TOTPRequired is the installation's rule when the account was read.
	TOTPRequired bool `json:"-"`
	// AwaitsCode marks what LogIn returns when the password was right and FinishLogIn must follow.
	AwaitsCode bool `json:"-"`
}

var records = store.NewTable[Account]("account")

// Actor is the account acting from a place. It has no rights until its password is its own and
// any second factor is set up and given.
func (a Account) Actor(place access.Place) access.Actor {
	actor := access.Actor{Login: a.Login, Name: a.Name, Place: place}
	if !a.Disabled && !a.MustChangePassword && !a.MustSetUpTOTP() && !a.AwaitsCode {
		actor.Rights = a.Rights
	}
	return actor
}

// IsLocked reports whether failed logins keep the account shut at that time.
func (a Account) IsLocked(now time.Time) bool { return now.Before(a.LockedUntil) }

// List returns every account, those in use first.
func List(ctx context.Context, v store.View) ([]Account, error) {
	accounts, err := all(ctx, v)
	closed := func(a Account) int {
		if a.Disabled {
			return 1
		}
		return 0
	}
	slices.SortFunc(accounts, func(a, b Account) int { return cmp.Or(closed(a)-closed(b), cmp.Compare(a.Login, b.Login)) })
	return accounts, err
}

func all(ctx context.Context, v store.View) ([]Account, error) {
	required, err := totpRequired(ctx, v)
	if err != nil {
		return nil, err
	}
	accounts, err := records.All(ctx, v)
	for i := range accounts {
		accounts[i].TOTPRequired = required
	}
	return accounts, err
}

func find(ctx context.Context, v store.View, matches func(Account) bool) (Account, error) {
	accounts, err := all(ctx, v)
	if err != nil {
		return Account{}, err
	}
	if i := slices.IndexFunc(accounts, matches); i >= 0 {
		return accounts[i], nil
	}
	unknown := fault.New(fault.NotFound, "account.unknown")
	unknown.Field = "login"
	return Account{}, unknown
}

// ByID returns an account as it is now.
func ByID(ctx context.Context, v store.View, id int64) (Account, error) {
	return find(ctx, v, func(a Account) bool { return a.ID == id })
}

// ByLogin is ByID for a login in any letter case.
func ByLogin(ctx context.Context, v store.View, login string) (Account, error) {
	return find(ctx, v, func(a Account) bool { return a.Login == event.Fold(login) })
}

// update changes an account and logs the entry that change returns, in one transaction.
func update(ctx context.Context, s *store.Store, id int64, change func(*store.Tx, *Account) (event.Event, error)) (a Account, err error) {
	err = s.Write(ctx, func(tx *store.Tx) error {
		if a, err = ByID(tx.Context(), tx, id); err != nil {
			return err
		}
		entry, err := change(tx, &a)
		if err != nil {
			return err
		}
		if err := tx.Log(entry); err != nil {
			return err
		}
		return records.Put(tx, a.ID, a)
	})
	return a, err
}

func (a Account) facts() event.Facts { return event.Facts("").With("account", a.Login) }
