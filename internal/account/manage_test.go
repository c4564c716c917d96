package account_test

import (
	"slices"
	"strings"
	"testing"

	"omavalvonta/internal/access"
	"omavalvonta/internal/account"
	"omavalvonta/internal/event"
	"omavalvonta/internal/seal"
	"omavalvonta/internal/testsite"
	"omavalvonta/store"
)

func create(t *testing.T, site *testsite.Site, rights ...access.Right) (account.Account, string) {
	t.Helper()
	a, password, err := account.Create(t.Context(), site.Store, site.Actor, account.Profile{Login: " Eero ", Name: "Eero Esimerkki", Rights: rights})
	expect(t, err, "")
	return a, password
}

func TestAFirstPasswordGivesNoRights(t *testing.T) {
	site := testsite.New(t)
	_, first := create(t, site, access.Monitor, "root", access.Monitor)
	a := logIn(t, site, "eero", first, "")
	if rights := a.Actor(place).Rights; len(rights) > 0 {
		t.Errorf("has %v", rights)
	}
	a, err := account.ChangePassword(t.Context(), site.Store, a.Actor(place), "", newPassword)
	expect(t, err, "")
	if rights := a.Actor(place).Rights; !slices.Equal(rights, access.Rights{access.Monitor}) {
		t.Errorf("has %v", rights)
	}
	reset, err := account.ResetPassword(t.Context(), site.Store, site.Actor, a.ID)
	expect(t, err, "")
	logIn(t, site, "eero", newPassword, refused)
	if after := logIn(t, site, "eero", reset, ""); !after.MustChangePassword || after.Generation == a.Generation {
		t.Errorf("after a reset: %+v", after)
	}
	expectOutcomes(t, site, "login", event.OutcomePasswordExpired, event.OutcomeWrongPassword, event.OutcomePasswordExpired)
	for _, password := range []string{first, reset, newPassword} {
		if found := site.All(store.Criteria{Text: password}); len(found) > 0 {
			t.Errorf("a password is in the log: %+v", found)
		}
	}
	_, _, err = account.Create(t.Context(), site.Store, site.Actor, account.Profile{Login: "EERO", Name: "Toinen Eero"})
	expect(t, err, "account.login_taken")
}

func TestAClosedAccountStaysClosed(t *testing.T) {
	site := testsite.New(t)
	a, first := create(t, site, access.Monitor)
	expect(t, account.Edit(t.Context(), site.Store, site.Actor, a.ID, account.Profile{Login: "other", Name: a.Name, Disabled: true}), "")
	logIn(t, site, "eero", first, refused)
	_, err := account.ChangePassword(t.Context(), site.Store, a.Actor(place), "", newPassword)
	expect(t, err, refused)
	all, err := account.List(t.Context(), site.Store)
	expect(t, err, "")
	if len(all) != 2 || all[1].Login != "eero" || all[1].Generation == a.Generation {
		t.Errorf("%+v", all)
	}
	if entry := site.Own("account_changed")[0]; !strings.HasSuffix(entry.Details, "rights_before=monitor; rights=none; disabled=true") {
		t.Errorf("%+v", entry)
	}
}

func TestTheLastAdministratorStays(t *testing.T) {
	site := testsite.New(t)
	edit := func(a account.Account, disabled bool, rights ...access.Right) error {
		return account.Edit(t.Context(), site.Store, site.Actor, a.ID, account.Profile{Name: a.Name, Rights: rights, Disabled: disabled})
	}
	expect(t, edit(site.Account, false, access.Monitor), "account.last_administrator")
	expect(t, edit(site.Account, true, access.Admin), "account.last_administrator")
	second, _ := create(t, site, access.Admin)
	expect(t, edit(site.Account, false, access.Monitor), "")
	expect(t, edit(second, true, access.Admin), "account.last_administrator")
	expect(t, edit(account.Account{ID: 99}, false), "account.unknown")
}

func TestOnlyAnAdministratorManages(t *testing.T) {
	site, ctx := testsite.New(t), t.Context()
	actor := access.Actor{Login: "x", Rights: access.Rights{access.Monitor, access.Release, access.Wills}}
	_, _, createErr := account.Create(ctx, site.Store, actor, account.Profile{Login: "eero", Name: "Eero"})
	_, resetErr := account.ResetPassword(ctx, site.Store, actor, site.Account.ID)
	for _, err := range []error{
		createErr, resetErr, account.Unlock(ctx, site.Store, actor, site.Account.ID),
		account.Edit(ctx, site.Store, actor, site.Account.ID, site.Account.Profile),
	} {
		expect(t, err, "access.needs.admin")
	}
}

func TestRecovery(t *testing.T) {
	site := testsite.New(t)
	create(t, site, access.Monitor)
	for range account.MaxFailedLogins {
		logIn(t, site, testsite.Login, "forgotten", refused)
	}
	key, err := seal.ParseRecoveryCode(site.RecoveryCode)
	expect(t, err, "")
	attempt := func(key *seal.Key, login string) error {
		return account.Recover(t.Context(), site.Store, key, login, newPassword, place)
	}
	expect(t, attempt(seal.NewKey(), testsite.Login), "account.wrong_recovery_code")
	expect(t, attempt(key, "nobody"), "account.unknown")
	expect(t, attempt(key, "eero"), "account.recover_not_administrator")
	expect(t, attempt(key, testsite.Login), "")
	logIn(t, site, testsite.Login, newPassword, "")
	expectOutcomes(t, site, "account_recovered", event.OutcomeFailure, event.OutcomeFailure, event.OutcomeFailure, event.OutcomeSuccess)
}
