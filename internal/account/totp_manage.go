package account

import (
	"context"
	"slices"
	"time"

	"github.com/pquerna/otp"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/store"
)

// policy is what holds for every account. There is one at most.
type policy struct {
	RequireTOTP bool `json:"require_totp"`
}

var policies = store.NewTable[policy]("login_policy")

func totpRequired(ctx context.Context, v store.View) (bool, error) {
	all, err := policies.All(ctx, v)
	return slices.Contains(all, policy{RequireTOTP: true}), err
}

// RequireTOTP says whether an account without a second factor has no rights until it sets one up.
func RequireTOTP(ctx context.Context, s *store.Store, actor access.Actor, required bool) error {
	if err := actor.Need(access.Admin); err != nil {
		return err
	}
	entry := actor.Entry(event.KindRights, event.ActionAmend, "totp_optional", "")
	if required {
		entry = actor.Entry(event.KindRights, event.ActionAmend, "totp_required", "")
	}
	return s.Write(ctx, func(tx *store.Tx) error {
		if err := tx.Log(entry); err != nil {
			return err
		}
		return policies.Put(tx, 1, policy{RequireTOTP: required})
	})
}

// EnableTOTP takes a key into use once a code shows that the app has it, and ends the actor's sessions.
// The recovery codes that it returns cannot be had again.
func EnableTOTP(ctx context.Context, s *store.Store, actor access.Actor, password string, key *otp.Key, code string) (Account, []string, error) {
	a, err := confirmed(ctx, s, actor, password)
	if err != nil {
		return a, nil, err
	}
	factor := TOTP{Secret: key.Secret()}
	if !factor.spendAppCode(code, s.Now()) {
		return a, nil, fault.InField("code", "totp.first_code_wrong")
	}
	backupCodes := factor.issueBackupCodes()
	enabled, err := update(ctx, s, a.ID, func(_ *store.Tx, latest *Account) (event.Event, error) {
		// Replacing a factor would get round the code that removing one takes.
		if latest.HasTOTP() || latest.Generation != a.Generation {
			return event.Event{}, fault.New(fault.Conflict, "totp.changed_meanwhile")
		}
		latest.setTOTP(factor)
		return actor.Entry(event.KindRights, event.ActionAmend, "totp_enabled", a.facts()), nil
	})
	return enabled, backupCodes, err
}

// RemoveTOTP removes the actor's own second factor, and ends their sessions. It takes both factors.
func RemoveTOTP(ctx context.Context, s *store.Store, actor access.Actor, password, code string) (Account, error) {
	a, err := confirmed(ctx, s, actor, password)
	if err != nil {
		return a, err
	}
	return spendCode(ctx, s, a, code, actor.Place, func(a *Account, _ event.Facts, _ time.Time) event.Event {
		a.setTOTP(TOTP{})
		return actor.Entry(event.KindRights, event.ActionAmend, "totp_removed", a.facts())
	})
}

// ResetTOTP removes the second factor of someone else, who has lost it, and ends their sessions.
func ResetTOTP(ctx context.Context, s *store.Store, actor access.Actor, id int64) error {
	return administer(ctx, s, actor, id, "totp_reset", func(_ *store.Tx, a *Account) (event.Facts, error) {
		if a.Login == actor.Login {
			return "", fault.New(fault.Conflict, "totp.reset_own")
		}
		a.setTOTP(TOTP{})
		return "", nil
	})
}

func confirmed(ctx context.Context, s *store.Store, actor access.Actor, password string) (Account, error) {
	a, err := ByLogin(ctx, s, actor.Login)
	if err != nil {
		return a, err
	}
	if password == "" {
		return a, fault.InField("current_password", "invalid.required")
	}
	return a, confirm(ctx, s, a, actor, password)
}

func (a *Account) setTOTP(factor TOTP) {
	a.TOTP = factor
	a.Generation++
}
