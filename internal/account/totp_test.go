package account_test

import (
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/pquerna/otp/totp"

	"omavalvonta/internal/access"
	"omavalvonta/internal/account"
	"omavalvonta/internal/event"
	"omavalvonta/internal/seal"
	"omavalvonta/internal/testsite"
)

const wrongCode = "totp.wrong_code"

type enrolled struct {
	*testsite.Site
	t           *testing.T
	secret      string
	backupCodes []string
}

func enrol(t *testing.T) enrolled {
	site := testsite.New(t)
	key, err := account.NewTOTPKey(logIn(t, site, testsite.Login, testsite.Password, ""))
	expect(t, err, "")
	e := enrolled{Site: site, t: t, secret: key.Secret()}
	_, _, err = account.EnableTOTP(t.Context(), site.Store, site.Actor, testsite.Password, key, e.code(time.Hour))
	expect(t, err, "totp.first_code_wrong")
	_, _, err = account.EnableTOTP(t.Context(), site.Store, site.Actor, "guess", key, e.code(0))
	expect(t, err, "account.current_password_wrong")
	_, e.backupCodes, err = account.EnableTOTP(t.Context(), site.Store, site.Actor, testsite.Password, key, e.code(0))
	expect(t, err, "")
	return e
}

func (e enrolled) code(offset time.Duration) string {
	code, err := totp.GenerateCode(e.secret, e.Store.Now().Add(offset))
	expect(e.t, err, "")
	return code
}

func (e enrolled) logIn(code, key string) account.Account {
	e.t.Helper()
	waiting := logIn(e.t, e.Site, testsite.Login, testsite.Password, "")
	if !waiting.AwaitsCode || len(waiting.Actor(place).Rights) > 0 {
		e.t.Fatal("the password alone was enough")
	}
	a, err := account.FinishLogIn(e.t.Context(), e.Store, waiting, code, place)
	expect(e.t, err, key)
	return a
}

func TestACodeWorksOnceAndOnlyNearItsTime(t *testing.T) {
	e := enrol(t)
	e.logIn(e.code(0), wrongCode)
	e.Clock.Advance(10 * time.Minute)
	e.logIn(e.code(-time.Minute), wrongCode)
	e.logIn(e.code(time.Minute), wrongCode)
	for _, offset := range []time.Duration{-30 * time.Second, 0, 30 * time.Second} {
		code := e.code(offset)
		if !e.logIn(code[:3]+" "+code[3:], "").Actor(place).Rights.Has(access.Admin) {
			t.Error("no rights after the code")
		}
		e.logIn(code, wrongCode)
	}
}

func TestARecoveryCodeWorksOnceEvenWhenSentAtOnce(t *testing.T) {
	e := enrol(t)
	if left := len(e.logIn(strings.ToUpper(e.backupCodes[3]), "").TOTP.BackupHashes); left != 9 {
		t.Errorf("%d codes are left", left)
	}
	waiting := logIn(t, e.Site, testsite.Login, testsite.Password, "")
	var (
		accepted atomic.Int32
		sending  sync.WaitGroup
	)
	for range 4 {
		sending.Go(func() {
			if _, err := account.FinishLogIn(t.Context(), e.Store, waiting, e.backupCodes[0], place); err == nil {
				accepted.Add(1)
			}
		})
	}
	sending.Wait()
	if accepted.Load() != 1 {
		t.Errorf("accepted %d times", accepted.Load())
	}
}

func TestWrongCodesLockThoughThePasswordIsRightInBetween(t *testing.T) {
	e := enrol(t)
	waiting := logIn(t, e.Site, testsite.Login, testsite.Password, "")
	// Enrolling left one wrong password in the count.
	for range account.MaxFailedLogins - 1 {
		e.logIn("12345", wrongCode)
	}
	logIn(t, e.Site, testsite.Login, testsite.Password, refused)
	_, err := account.FinishLogIn(t.Context(), e.Store, waiting, e.backupCodes[0], place)
	expect(t, err, wrongCode)
	failed := event.OutcomeFailure
	expectOutcomes(t, e.Site, "totp_refused", failed, failed, failed, failed, event.OutcomeLocked)
	e.Clock.Advance(account.LockTime)
	e.logIn(e.backupCodes[0], "")
}

func TestRemovingTakesACodeAndARequiredFactorGatesRights(t *testing.T) {
	e := enrol(t)
	expect(t, account.RequireTOTP(t.Context(), e.Store, e.Actor, true), "")
	_, err := account.RemoveTOTP(t.Context(), e.Store, e.Actor, testsite.Password, "12345")
	expect(t, err, wrongCode)
	_, err = account.RemoveTOTP(t.Context(), e.Store, e.Actor, testsite.Password, e.backupCodes[0])
	expect(t, err, "")
	if a := logIn(t, e.Site, testsite.Login, testsite.Password, ""); !a.MustSetUpTOTP() || len(a.Actor(place).Rights) > 0 {
		t.Error("rights without the required factor")
	}
	for _, function := range []string{"totp_enabled", "totp_required", "totp_removed"} {
		if len(e.Own(function)) != 1 {
			t.Errorf("%s was not logged once", function)
		}
	}
}

func TestAnotherAdministratorOrTheKeyClearsTheFactor(t *testing.T) {
	for name, clearFactor := range map[string]func(enrolled, int64) error{
		"totp_reset": func(e enrolled, id int64) error {
			expect(t, account.ResetTOTP(t.Context(), e.Store, e.Actor, id), "totp.reset_own")
			return account.ResetTOTP(t.Context(), e.Store, access.Actor{Login: "toinen", Rights: access.Rights{access.Admin}}, id)
		},
		"account_recovered": func(e enrolled, _ int64) error {
			key, err := seal.ParseRecoveryCode(e.RecoveryCode)
			expect(t, err, "")
			return account.Recover(t.Context(), e.Store, key, testsite.Login, testsite.Password, place)
		},
	} {
		e := enrol(t)
		before := e.logIn(e.backupCodes[0], "")
		expect(t, clearFactor(e, before.ID), "")
		after := logIn(t, e.Site, testsite.Login, testsite.Password, "")
		if after.AwaitsCode || after.Generation == before.Generation || len(e.Own(name)) != 1 {
			t.Errorf("%s left the factor or the sessions, or was not logged", name)
		}
	}
}
