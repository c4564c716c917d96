package store_test

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"omavalvonta/internal/account"
	"omavalvonta/internal/event"
	"omavalvonta/internal/seal"
	"omavalvonta/internal/testsite"
	"omavalvonta/store"
)

// testdata/version1.sqlite is a test site that imported frozenEvents. It is never made again: logs must
// open for twelve years, and a change that fails here would lock users out of theirs.
const frozenCode = "4T9J-PQ61-SWY4-P3ZP-7XM0-3D1J-93W8-J9N9-DAZM-3MW1-FNHK-3P4F-7K5H-6275"

func frozenEvents() []event.Event {
	// Each field holds its own name, which pins the fields' numbers.
	const lastFieldOfVersion1 = 63
	full := event.Event{Time: at(may4, 0).Add(time.Millisecond)}
	for _, field := range event.StoredFields {
		if field.Number <= lastFieldOfVersion1 {
			field.Set(&full, field.Name)
		}
	}
	flagged := seen(4, eero, "", "")
	flagged.Kind, flagged.Outcome, flagged.Protected, flagged.RelationshipVerified = event.KindLogin, event.OutcomeLocked, event.True, event.False
	return []event.Event{full, seen(1, aino, "K7", "Mäkelä Aino"), seen(2, "", "K7", ""), seen(3, "", "", "Öhman Helmi"), flagged}
}

func TestALogOfVersion1StillOpens(t *testing.T) {
	site := testsite.New(t)
	key, err := seal.ParseRecoveryCode(frozenCode)
	check(t, err)
	frozen, err := os.ReadFile(filepath.Join("testdata", "version1.sqlite"))
	check(t, err)
	site.WhileClosed(func() {
		check(t, os.WriteFile(site.DatabaseFile(), frozen, 0o600))
		check(t, os.Remove(site.Config.KeyFile))
		check(t, key.Save(site.Config.KeyFile))
	})
	_, err = account.LogIn(t.Context(), site.Store, testsite.Login, testsite.Password, site.Actor.Place)
	check(t, err)
	expectIntact(t, site)
	expectIDs(t, site, store.Criteria{Client: aino}, "1", "2")
	expectIDs(t, site, store.Criteria{Source: "klinikka"}, ids(frozenEvents())...)
	if again := site.Import("klinikka", frozenEvents()...); again.Stored > 0 {
		t.Errorf("%d events no longer read as they were written", again.Stored)
	}
	if all := site.All(store.Criteria{Source: "klinikka"}); !slices.Equal(all[0].Remarks.Items(), []string{"remarks"}) {
		t.Errorf("the remarks read as %q", all[0].Remarks)
	}
}
