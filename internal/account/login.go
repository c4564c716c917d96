package account

import (
	"cmp"
	"context"
	"strconv"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/store"
)

// So many wrong passwords or codes in a row lock an account for so long.
const (
	MaxFailedLogins = 5
	LockTime        = 15 * time.Minute
)

// One answer serves every refusal, so that it does not tell which accounts exist. The log has the cause.
var errRefused = fault.New(fault.Forbidden, "account.login_refused", strconv.Itoa(MaxFailedLogins), strconv.Itoa(int(LockTime.Minutes())))

// LogIn checks a password and logs the attempt with its outcome (L7). An account that must change
// its password, or that AwaitsCode, is returned too, but its Actor has no rights.
func LogIn(ctx context.Context, s *store.Store, login, password string, place access.Place) (Account, error) {
	// Hanging up must not keep an attempt out of the log, or out of the count.
	ctx = context.WithoutCancel(ctx)
	claimed, err := ByLogin(ctx, s, login)
	if err != nil && fault.CodeOf(err) != fault.NotFound {
		return Account{}, err
	}
	matches := passwordMatches(claimed.PasswordHash, password)
	if err != nil {
		stranger := access.Actor{Login: safeToLog(login), Place: place}
		return Account{}, cmp.Or(s.Log(ctx, loginEntry(stranger, event.OutcomeUnknownUser)), error(errRefused))
	}

	var outcome event.Outcome
	// The lock is judged inside the transaction, so guesses sent at once are counted one by one.
	a, err := update(ctx, s, claimed.ID, func(tx *store.Tx, a *Account) (event.Event, error) {
		outcome = a.attempt(matches && a.PasswordHash == claimed.PasswordHash, tx.Now())
		if outcome == event.OutcomeSuccess && a.HasTOTP() {
			return a.Actor(place).Entry(event.KindApplication, event.ActionAccess, "totp_asked", ""), nil
		}
		return loginEntry(a.Actor(place), outcome), nil
	})
	if err != nil {
		return Account{}, err
	}
	if outcome != event.OutcomeSuccess && outcome != event.OutcomePasswordExpired {
		return Account{}, errRefused
	}
	a.AwaitsCode = a.HasTOTP()
	return a, nil
}

func (a *Account) attempt(passwordMatches bool, now time.Time) event.Outcome {
	switch {
	case a.Disabled || a.IsLocked(now):
		return event.OutcomeLocked
	case !passwordMatches:
		a.countFailure(now)
		return event.OutcomeWrongPassword
	case a.HasTOTP():
		// The count stays, or whoever has the password could guess codes without end.
		return event.OutcomeSuccess
	}
	return a.admit(now)
}

func (a *Account) admit(now time.Time) event.Outcome {
	a.FailedLogins, a.LastLogin = 0, now
	if a.MustChangePassword {
		return event.OutcomePasswordExpired
	}
	return event.OutcomeSuccess
}

func (a *Account) countFailure(now time.Time) {
	if a.FailedLogins++; a.FailedLogins >= MaxFailedLogins {
		a.FailedLogins, a.LockedUntil = 0, now.Add(LockTime)
	}
}

func loginEntry(actor access.Actor, outcome event.Outcome) event.Event {
	entry := actor.Entry(event.KindLogin, "", "login", "")
	entry.Outcome = outcome
	return entry
}

// safeToLog shortens a text long enough to be a password typed into the wrong field, which would
// otherwise stay in the log for twelve years.
func safeToLog(typed string) string {
	letters := []rune(event.Fold(typed))
	if len(letters) >= MinPasswordLength {
		return string(letters[:3]) + "…"
	}
	return cmp.Or(string(letters), "?")
}

// LogOut logs the end of a session, and whether it was left idle.
func LogOut(ctx context.Context, s *store.Store, actor access.Actor, idle bool) error {
	return s.Log(ctx, actor.Entry(event.KindLogout, "", "logout", event.Facts("").WithFlag("idle", idle)))
}

// ChangePassword sets the actor's own password and ends their other sessions. The current password is
// not asked again straight after logging in with a first one.
func ChangePassword(ctx context.Context, s *store.Store, actor access.Actor, current, password string) (Account, error) {
	a, err := ByLogin(ctx, s, actor.Login)
	if err != nil {
		return a, err
	}
	if !a.MustChangePassword {
		if err := confirm(ctx, s, a, actor, current); err != nil {
			return a, err
		}
	}
	if err := CheckPassword(password, a.Login); err != nil {
		return a, err
	}
	if passwordMatches(a.PasswordHash, password) {
		return a, fault.InField("password", "account.password_same")
	}
	hash := hashPassword(password)
	return update(ctx, s, a.ID, func(_ *store.Tx, latest *Account) (event.Event, error) {
		// An administrator may have closed or reset the account meanwhile, and that must stand.
		if latest.Disabled || latest.Generation != a.Generation {
			return event.Event{}, errRefused
		}
		latest.setPassword(hash, false)
		return actor.Entry(event.KindRights, event.ActionAmend, "password_changed", a.facts()), nil
	})
}

// confirm asks someone already logged in for their password. Wrong ones count towards the lock, or an
// unattended screen would allow endless guesses.
func confirm(ctx context.Context, s *store.Store, a Account, actor access.Actor, password string) error {
	if !a.IsLocked(s.Now()) && passwordMatches(a.PasswordHash, password) {
		return nil
	}
	_, err := update(context.WithoutCancel(ctx), s, a.ID, func(tx *store.Tx, a *Account) (event.Event, error) {
		return loginEntry(actor, a.attempt(false, tx.Now())), nil
	})
	return cmp.Or(err, error(fault.InField("current_password", "account.current_password_wrong")))
}

func (a *Account) setPassword(hash string, mustChange bool) {
	a.PasswordHash, a.MustChangePassword = hash, mustChange
	a.FailedLogins, a.LockedUntil = 0, time.Time{}
	a.Generation++
}
