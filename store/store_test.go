package store_test

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/seal"
	"omavalvonta/internal/testsite"
	"omavalvonta/store"
)

func TestOpenRefuses(t *testing.T) {
	for key, spoil := range map[string]func(*testing.T, *testsite.Site){
		"store.newer_schema": func(_ *testing.T, site *testsite.Site) { site.SQL(`PRAGMA user_version = 999`) },
		"store.not_set_up":   func(t *testing.T, site *testsite.Site) { check(t, os.Remove(site.DatabaseFile())) },
		"key.missing":        func(t *testing.T, site *testsite.Site) { check(t, os.Remove(site.Config.KeyFile)) },
		"store.wrong_key": func(t *testing.T, site *testsite.Site) {
			check(t, errors.Join(os.Remove(site.Config.KeyFile), seal.NewKey().Save(site.Config.KeyFile)))
		},
		"store.not_a_database": func(t *testing.T, site *testsite.Site) {
			check(t, os.WriteFile(site.DatabaseFile(), bytes.Repeat([]byte("text"), 2000), 0o600))
		},
	} {
		t.Run(key, func(t *testing.T) {
			site := testsite.New(t)
			check(t, site.Store.Close())
			spoil(t, site)
			before, _ := os.ReadFile(site.DatabaseFile())
			_, err := store.Open(t.Context(), site.Config)
			expectFault(t, err, key)
			if after, _ := os.ReadFile(site.DatabaseFile()); !bytes.Equal(before, after) {
				t.Error("the refused database was changed")
			}
		})
	}
}

func TestCreateRefusesAndLeavesNothing(t *testing.T) {
	existing, folder := testsite.New(t).Config, t.TempDir()
	data, key := filepath.Join(folder, "data"), filepath.Join(folder, "key")
	for fault, config := range map[string]store.Config{
		"store.exists":             {DataFolder: existing.DataFolder, KeyFile: key},
		"key.exists":               {DataFolder: data, KeyFile: existing.KeyFile},
		"store.key_in_data_folder": {DataFolder: data, KeyFile: filepath.Join(data, "sub", "key")},
		"store.folder_unwritable":  {DataFolder: filepath.Join(existing.KeyFile, "data"), KeyFile: key},
		"key.unwritable":           {DataFolder: data, KeyFile: filepath.Join(existing.KeyFile, "key")},
	} {
		_, err := store.Create(t.Context(), config, seal.NewKey(), func(*store.Tx) error { return nil })
		expectFault(t, err, fault)
	}
	failure := errors.New("fill failed")
	_, err := store.Create(t.Context(), store.Config{DataFolder: data, KeyFile: key}, seal.NewKey(), func(*store.Tx) error { return failure })
	left, _ := os.ReadDir(data)
	if _, keyErr := os.Stat(key); !errors.Is(err, failure) || len(left) > 0 || keyErr == nil {
		t.Errorf("error %v, files %v, key %v", err, left, keyErr)
	}
}

func TestOddFolderNames(t *testing.T) {
	names := []string{"Käyttäjän tiedot", "100% #1 & (2) [x]", "a%20b+c;d=e", "O'Brien"}
	if runtime.GOOS != "windows" {
		names = append(names, "what?mode=memory", `back\slash:*`)
	}
	for _, name := range names {
		site := testsite.NewIn(t, filepath.Join(t.TempDir(), name))
		site.Import("a", visits(1, 1)...)
		site.WhileClosed(func() {})
		expectIDs(t, site, store.Criteria{Client: aino}, "e0")
		expectIntact(t, site)
	}
	t.Chdir(t.TempDir())
	expectIntact(t, testsite.NewIn(t, "relative"))
}

func TestNothingPersonalIsInClear(t *testing.T) {
	site := testsite.New(t)
	e := seen(1, aino, "ASIAKAS-77", "Hämäläinen Annikki")
	e.ID, e.UserID, e.UserName, e.Device, e.Description = "TAPAHTUMA-1", "lkoskinen", "Liisa Koskinen", "HUONE-22", "Juurihoito"
	site.Import("hammasklinikka", e)
	site.All(store.Criteria{Client: aino, User: e.UserID})
	site.Verify()

	search := func() {
		entries, err := os.ReadDir(site.Config.DataFolder)
		check(t, err)
		paths := []string{site.Config.KeyFile + ".checkpoint"}
		for _, entry := range entries {
			paths = append(paths, filepath.Join(site.Config.DataFolder, entry.Name()))
		}
		var all []byte
		for _, path := range paths {
			content, err := os.ReadFile(path)
			check(t, err)
			all = append(all, bytes.ToLower(content)...)
		}
		if !bytes.Contains(all, []byte("batch_content")) {
			t.Fatal("the search does not reach the database")
		}
		for _, secret := range []string{
			aino, aino[:6], e.ClientID, e.ClientFamilyName, e.ClientGivenNames, e.ID, e.UserID, "Koskinen", e.Device, e.Description,
			"hammasklinikka", testsite.Login, "Vieno", "argon2", site.RecoveryCode,
		} {
			if bytes.Contains(all, []byte(strings.ToLower(secret))) {
				t.Errorf("%q is in clear", secret)
			}
		}
	}
	search()
	site.WhileClosed(search)
}

func TestRecords(t *testing.T) {
	site, ctx, notes := testsite.New(t), t.Context(), store.Table[string]{Class: "note"}
	check(t, site.Store.Write(ctx, func(tx *store.Tx) error {
		return errors.Join(notes.Put(tx, 1, "old"), notes.Put(tx, 1, "one"), notes.PutOwned(tx, 2, 7, "two"),
			notes.PutOwned(tx, 3, 7, "three"), notes.Delete(tx, 3), notes.Delete(tx, 99))
	}))
	failure := errors.New("changed my mind")
	err := site.Store.Write(ctx, func(tx *store.Tx) error {
		return errors.Join(notes.Put(tx, 1, "lost"), tx.Log(event.Event{Function: "lost"}), failure)
	})
	if !errors.Is(err, failure) || len(site.Own("lost")) > 0 {
		t.Errorf("a failed write gave %v, or kept its entry", err)
	}
	all, err := notes.All(ctx, site.Store)
	check(t, err)
	latest, err := notes.Latest(ctx, site.Store, 1)
	check(t, err)
	for owned, err := range notes.Of(ctx, site.Store, 7) {
		check(t, err)
		latest = append(latest, owned)
	}
	if !slices.Equal(all, []string{"one", "two"}) || !slices.Equal(latest, []string{"two", "two"}) {
		t.Errorf("all %v, latest and owned %v", all, latest)
	}
	expectIntact(t, site)

	site.SQL(`UPDATE record SET id = 5 WHERE class = 'note' AND id = 1`)
	_, _, err = notes.Get(ctx, site.Store, 5)
	expectFault(t, err, "store.records_damaged")
}

func TestVerificationBesideOtherProcesses(t *testing.T) {
	const writers, each = 3, 15
	site := testsite.New(t)
	var running sync.WaitGroup
	for range writers {
		s := site.Open()
		running.Go(func() {
			for range each {
				if err := s.Log(t.Context(), site.Actor.Entry(event.KindLogin, "", "login", "")); err != nil {
					t.Error(err)
				}
			}
		})
	}
	for range 5 {
		expectIntact(t, site)
	}
	running.Wait()
	if got := len(site.Own("login")); got != writers*each {
		t.Errorf("%d entries were kept", got)
	}
	expectIntact(t, site)
}

func TestAWriteWaitsForAnotherProcess(t *testing.T) {
	site := testsite.New(t)
	other, locked := site.Open(), make(chan struct{})
	var holding sync.WaitGroup
	defer holding.Wait()
	holding.Go(func() {
		err := other.Write(t.Context(), func(tx *store.Tx) error {
			close(locked)
			time.Sleep(100 * time.Millisecond)
			return tx.Log(site.Actor.Entry(event.KindLogin, "", "login", ""))
		})
		if err != nil {
			t.Error(err)
		}
	})
	<-locked
	check(t, site.Store.Log(t.Context(), site.Actor.Entry(event.KindLogin, "", "login", "")))
	if got := len(site.Own("login")); got != 2 {
		t.Errorf("%d entries were kept", got)
	}
}
