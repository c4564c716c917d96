package account

import (
	"cmp"
	"context"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/seal"
	"omavalvonta/store"
)

// Recover sets an administrator's password, and clears their second factor, for someone who holds the
// installation's key, as a sole administrator has no one else to ask.
// It grants no right, and is logged whether or not it succeeds.
func Recover(ctx context.Context, s *store.Store, key *seal.Key, login, password string, place access.Place) error {
	entry := access.System(place).Entry(event.KindRights, event.ActionAmend, "account_recovered", event.Facts("").With("account", safeToLog(login)))
	refuse := func(refusal error) error {
		entry.Outcome = event.OutcomeFailure
		return cmp.Or(s.Log(context.WithoutCancel(ctx), entry), refusal)
	}
	if !s.HasKey(key) {
		return refuse(fault.InField("code", "account.wrong_recovery_code"))
	}
	a, err := ByLogin(ctx, s, login)
	if err != nil {
		return refuse(err)
	}
	entry.Details = string(a.facts())
	if a.Disabled || !a.Rights.Has(access.Admin) {
		return refuse(fault.InField("login", "account.recover_not_administrator"))
	}
	if err := CheckPassword(password, a.Login); err != nil {
		return err
	}
	hash := hashPassword(password)
	_, err = update(ctx, s, a.ID, func(_ *store.Tx, a *Account) (event.Event, error) {
		entry.Details = string(a.facts().WithFlag("totp_cleared", a.HasTOTP()))
		a.setPassword(hash, false)
		a.setTOTP(TOTP{})
		return entry, nil
	})
	return err
}
