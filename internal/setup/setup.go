// Package setup creates an installation, for the set-up page, the init command and the demo alike.
package setup

import (
	"context"
	"errors"

	"omavalvonta/internal/access"
	"omavalvonta/internal/account"
	"omavalvonta/internal/organisation"
	"omavalvonta/internal/seal"
	"omavalvonta/store"
)

// Form is what set-up asks.
type Form struct {
	Organisation          organisation.Organisation
	Login, Name, Password string
}

// Installation is a newly made installation, open.
type Installation struct {
	Store *store.Store
	// First is the first account, which has every right.
	First        account.Account
	RecoveryCode string
}

// Create checks the whole form before it makes the key and the data folder.
func Create(ctx context.Context, config store.Config, form Form, place access.Place) (Installation, error) {
	org, orgErr := form.Organisation.Checked()
	first, accountErr := account.New(account.Profile{Login: form.Login, Name: form.Name, Rights: access.All}, form.Password)
	if err := errors.Join(orgErr, accountErr); err != nil {
		return Installation{}, err
	}
	key, actor := seal.NewKey(), first.Actor(place)
	s, err := store.Create(ctx, config, key, func(tx *store.Tx) (err error) {
		if first, err = account.Insert(tx, actor, first); err != nil {
			return err
		}
		return organisation.Put(tx, actor, org)
	})
	return Installation{Store: s, First: first, RecoveryCode: key.RecoveryCode()}, err
}
