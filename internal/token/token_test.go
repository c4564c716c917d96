package token_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/testsite"
	"omavalvonta/internal/token"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

var sender = access.Place{IP: "192.0.2.7"}

func TestATokenAdmitsUntilAnyProcessRevokesIt(t *testing.T) {
	site, ctx := testsite.New(t), t.Context()
	made, secret, err := token.Create(ctx, site.Store, site.Actor, " Apteekki ", "kassa")
	check(t, err)
	_, other, err := token.Create(ctx, site.Store, site.Actor, "APTEEKKI", "")
	check(t, err)
	gate := token.NewGate(site.Store)
	_, err = gate.Admit(ctx, secret, sender)
	check(t, err)

	for range 2 {
		check(t, token.Revoke(ctx, site.Open(), site.Actor, made.ID))
	}
	for _, wrong := range []string{secret, "", made.Hash, other + "x"} {
		if _, err := gate.Admit(ctx, wrong, sender); !errors.Is(err, token.ErrRefused) {
			t.Errorf("%q: %v", wrong, err)
		}
	}
	if admitted, err := gate.Admit(ctx, other, sender); err != nil || admitted.Source != "Apteekki" {
		t.Errorf("the other token: %+v, %v", admitted, err)
	}
	created, revoked, refused := site.Own("token_created"), site.Own("token_revoked"), site.Own("token_refused")
	if len(created) != 2 || len(revoked) != 1 || len(refused) != 4 {
		t.Fatalf("logged %d, %d and %d", len(created), len(revoked), len(refused))
	}
	if e := refused[0]; e.Details != "token=1; source=Apteekki; name=kassa; attempts=1" || e.IP != sender.IP || e.Outcome != event.OutcomeFailure {
		t.Errorf("the revoked token's use: %+v", e)
	}
	all, err := token.List(ctx, site.Store, site.Actor)
	check(t, err)
	if kept := fmt.Sprint(all, created, revoked, refused); strings.Contains(kept, secret) || strings.Contains(kept, other) {
		t.Error("a secret was kept")
	}
}

func TestOnlyAnAdministratorManagesTokens(t *testing.T) {
	site, ctx := testsite.New(t), t.Context()
	made, _, err := token.Create(ctx, site.Store, site.Actor, "Apteekki", "")
	check(t, err)
	others := access.Actor{Login: "muu", Rights: access.Rights{access.Monitor, access.Release, access.Wills}}
	_, _, createErr := token.Create(ctx, site.Store, others, "Apteekki", "")
	_, listErr := token.List(ctx, site.Store, others)
	for _, err := range []error{createErr, listErr, token.Revoke(ctx, site.Store, others, made.ID)} {
		if fault.CodeOf(err) != fault.Forbidden {
			t.Errorf("got %v", err)
		}
	}
	if _, _, err := token.Create(ctx, site.Store, site.Actor, "Omavalvonta", ""); fault.CodeOf(err) != fault.Invalid {
		t.Errorf("a token for the product's own entries: %v", err)
	}
}

func TestUseIsNotedOnceAMinute(t *testing.T) {
	site, ctx := testsite.New(t), t.Context()
	made, secret, err := token.Create(ctx, site.Store, site.Actor, "Apteekki", "")
	check(t, err)
	gate := token.NewGate(site.Store)
	for _, step := range []struct{ at, noted time.Duration }{{0, 0}, {59 * time.Second, 0}, {61 * time.Second, 61 * time.Second}} {
		site.Clock.Set(testsite.Start.Add(step.at))
		_, err := gate.Admit(ctx, secret, sender)
		check(t, err)
		got, err := token.ByID(ctx, site.Store, site.Actor, made.ID)
		if check(t, err); !got.LastUsed.Equal(testsite.Start.Add(step.noted)) {
			t.Errorf("at %v: last used %v", step.at, got.LastUsed)
		}
	}
}

func TestBadTokensAreCountedWithoutFloodingTheLog(t *testing.T) {
	site := testsite.New(t)
	gate := token.NewGate(site.Store)
	for i := range 1001 {
		if i == 1000 {
			site.Clock.Advance(11 * time.Minute)
		}
		if _, err := gate.Admit(t.Context(), fmt.Sprint("omv_", i), sender); !errors.Is(err, token.ErrRefused) {
			t.Fatal(err)
		}
	}
	if logged := site.Own("token_refused"); len(logged) != 6 || logged[5].Details != "attempts=996" {
		t.Errorf("%d entries: %+v", len(logged), logged[len(logged)-1])
	}
}
