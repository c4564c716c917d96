package account

import (
	"cmp"
	"context"
	"strconv"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/store"
)

var errWrongCode = &fault.Error{
	Code: fault.Forbidden, Field: "code",
	Message: i18n.M("totp.wrong_code", strconv.Itoa(MaxFailedLogins), strconv.Itoa(int(LockTime.Minutes()))),
}

// FinishLogIn takes the code, from the app or a recovery code, for an account that LogIn returned
// with AwaitsCode. It logs the attempt with its outcome (L7).
func FinishLogIn(ctx context.Context, s *store.Store, waiting Account, code string, place access.Place) (Account, error) {
	if !waiting.AwaitsCode {
		return Account{}, errRefused
	}
	return spendCode(ctx, s, waiting, code, place, func(a *Account, facts event.Facts, now time.Time) event.Event {
		entry := loginEntry(a.Actor(place), a.admit(now))
		entry.Details = string(facts)
		return entry
	})
}

// spendCode checks a code and uses it up in one transaction, so that two requests cannot share one.
// A wrong code counts towards the lock. For a right one, accepted makes its change and says what to log.
func spendCode(ctx context.Context, s *store.Store, known Account, code string, place access.Place,
	accepted func(*Account, event.Facts, time.Time) event.Event) (Account, error) {
	if bareCode(code) == "" {
		return Account{}, fault.InField("code", "invalid.required")
	}
	var refusal error
	a, err := update(context.WithoutCancel(ctx), s, known.ID, func(tx *store.Tx, a *Account) (event.Event, error) {
		now, outcome := tx.Now(), event.OutcomeFailure
		switch {
		case a.Disabled || a.IsLocked(now) || a.Generation != known.Generation:
			outcome = event.OutcomeLocked
		case a.TOTP.spendAppCode(code, now):
			return accepted(a, event.Facts("").WithFlag("totp", true), now), nil
		case a.TOTP.spendBackupCode(code):
			return accepted(a, event.Facts("").WithCount("backup_codes_left", len(a.TOTP.BackupHashes)), now), nil
		default:
			a.countFailure(now)
		}
		refusal = errWrongCode
		entry := a.Actor(place).Entry(event.KindLogin, "", "totp_refused", "")
		entry.Outcome = outcome
		return entry, nil
	})
	if err = cmp.Or(err, refusal); err != nil {
		return Account{}, err
	}
	return a, nil
}
