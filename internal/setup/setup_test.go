package setup_test

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"omavalvonta/internal/access"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/organisation"
	"omavalvonta/internal/seal"
	"omavalvonta/internal/setup"
	"omavalvonta/internal/testsite"
	"omavalvonta/store"
)

func TestAWrongFormTellsEveryFaultAndMakesNothing(t *testing.T) {
	folder := t.TempDir()
	_, err := setup.Create(t.Context(), store.Config{DataFolder: filepath.Join(folder, "data"), KeyFile: filepath.Join(folder, "key")},
		setup.Form{Organisation: organisation.Organisation{Name: " ", BusinessID: "1234567-2"}, Login: "a b", Password: "short"}, access.Place{})
	var fields []string
	for _, failure := range fault.All(err) {
		fields = append(fields, failure.Field)
	}
	if made, _ := os.ReadDir(folder); len(made) > 0 || !slices.Equal(fields, []string{"organisation", "business_id", "login", "name", "password"}) {
		t.Errorf("made %v, with faults in %v", made, fields)
	}
}

func TestANewInstallation(t *testing.T) {
	site := testsite.New(t)
	if v := site.Verify(); !v.Intact() || !v.Witnessed {
		t.Errorf("%+v", v)
	}
	if key, err := seal.ParseRecoveryCode(site.RecoveryCode); err != nil || !site.Store.HasKey(key) {
		t.Errorf("the recovery code is not the key: %v", err)
	}
	if !slices.Equal(site.Actor.Rights, access.All) || len(site.Own("account_created")) != 1 || len(site.Own("organisation")) != 1 {
		t.Errorf("rights %v, entries %+v", site.Actor.Rights, site.All(store.Criteria{}))
	}
}
