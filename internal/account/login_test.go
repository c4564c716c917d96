package account_test

import (
	"context"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/account"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/testsite"
)

const (
	refused     = "account.login_refused"
	newPassword = "uusi pitkä lause"
)

var place = access.Place{IP: "192.0.2.7"}

// expect takes the key of a fault, or "" for no error.
func expect(t *testing.T, err error, key string) {
	t.Helper()
	if found := fault.As(err); key == "" && err != nil || key != "" && (found == nil || found.Message.Key != key) {
		t.Fatalf("got %v, want %q", err, key)
	}
}

func logIn(t *testing.T, site *testsite.Site, login, password, key string) account.Account {
	t.Helper()
	a, err := account.LogIn(t.Context(), site.Store, login, password, place)
	expect(t, err, key)
	return a
}

func expectOutcomes(t *testing.T, site *testsite.Site, function string, want ...event.Outcome) {
	t.Helper()
	var got []event.Outcome
	for _, e := range site.Own(function) {
		got = append(got, e.Outcome)
	}
	if !slices.Equal(got, want) {
		t.Errorf("logged %v, want %v", got, want)
	}
}

func TestEachAttemptIsLoggedWithItsCause(t *testing.T) {
	site := testsite.New(t)
	logIn(t, site, " VALVOJA ", strings.ReplaceAll(testsite.Password, "ä", "a\u0308"), "")
	logIn(t, site, testsite.Login, "", refused)
	logIn(t, site, "vieras", testsite.Password, refused)
	logIn(t, site, testsite.Password, "", refused)
	hungUp, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := account.LogIn(hungUp, site.Store, testsite.Login, "guess", place)
	expect(t, err, refused)

	expectOutcomes(t, site, "login",
		event.OutcomeSuccess, event.OutcomeWrongPassword, event.OutcomeUnknownUser, event.OutcomeUnknownUser, event.OutcomeWrongPassword)
	if entries := site.Own("login"); entries[2].UserID != "vieras" || entries[2].IP != place.IP || entries[3].UserID != "kol…" {
		t.Errorf("strangers were logged as %+v", entries[2:4])
	}
	expect(t, account.LogOut(t.Context(), site.Store, site.Actor, true), "")
	if entry := site.Own("logout")[0]; entry.Details != "idle=true" || entry.Kind != event.KindLogout {
		t.Errorf("%+v", entry)
	}
}

func TestGuessesSentAtOnceLockForATime(t *testing.T) {
	site := testsite.New(t)
	var guessing sync.WaitGroup
	for range account.MaxFailedLogins + 1 {
		guessing.Go(func() { _, _ = account.LogIn(t.Context(), site.Store, testsite.Login, "guess", place) })
	}
	guessing.Wait()
	site.Clock.Advance(account.LockTime - time.Second)
	logIn(t, site, testsite.Login, testsite.Password, refused)
	site.Clock.Advance(time.Second)
	logIn(t, site, testsite.Login, testsite.Password, "")
	expectOutcomes(t, site, "login", append(slices.Repeat([]event.Outcome{event.OutcomeWrongPassword}, account.MaxFailedLogins),
		event.OutcomeLocked, event.OutcomeLocked, event.OutcomeSuccess)...)
}

func TestASuccessClearsTheCount(t *testing.T) {
	site := testsite.New(t)
	for range account.MaxFailedLogins - 1 {
		logIn(t, site, testsite.Login, "guess", refused)
	}
	logIn(t, site, testsite.Login, testsite.Password, "")
	logIn(t, site, testsite.Login, "guess", refused)
	logIn(t, site, testsite.Login, testsite.Password, "")
}

func TestChangePassword(t *testing.T) {
	site := testsite.New(t)
	change := func(current, password, key string) account.Account {
		t.Helper()
		a, err := account.ChangePassword(t.Context(), site.Store, site.Actor, current, password)
		expect(t, err, key)
		return a
	}
	change(testsite.Password, testsite.Password, "account.password_same")
	change(testsite.Password, "short", "account.password_short")
	for range account.MaxFailedLogins {
		change("guess", newPassword, "account.current_password_wrong")
	}
	change(testsite.Password, newPassword, "account.current_password_wrong")
	expect(t, account.Unlock(t.Context(), site.Store, site.Actor, site.Account.ID), "")
	if a := change(testsite.Password, newPassword, ""); a.Generation == site.Account.Generation {
		t.Error("other sessions stay open")
	}
	logIn(t, site, testsite.Login, testsite.Password, refused)
	logIn(t, site, testsite.Login, newPassword, "")
}

func TestCheckPassword(t *testing.T) {
	const guessable = "account.password_guessable"
	for password, key := range map[string]string{
		newPassword: "", "äöäöäöäöä": "account.password_short", strings.Repeat("ab", 129): "invalid.max",
		"Salasana123!": guessable, "1234567890": guessable, "aaaaaaaaaaaa": guessable, "Matti22026!": guessable, "            ": guessable,
	} {
		expect(t, account.CheckPassword(password, "matti2"), key)
	}
}
