package integrity_test

import (
	"os"
	"path/filepath"
	"testing"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/integrity"
	"omavalvonta/internal/seal"
	"omavalvonta/internal/testsite"
	"omavalvonta/store"
	"omavalvonta/store/archive"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func importDay(site *testsite.Site, daysAgo int) event.Day {
	at := testsite.Start.AddDate(0, 0, -daysAgo)
	site.Import("clinic", event.Event{UserID: "anna", ClientID: "1", Time: at})
	return event.DayOf(at)
}

// archivedSite has three events, of which the first day's is returned.
func archivedSite(t *testing.T) (site *testsite.Site, folder string, day event.Day) {
	t.Helper()
	site, folder = testsite.New(t), t.TempDir()
	day = importDay(site, 9)
	importDay(site, 8)
	must(t, integrity.Schedule(t.Context(), site.Store, site.Actor, folder, nil))
	importDay(site, 7)
	site.Clock.Set(testsite.Start.AddDate(0, 0, 1))
	must(t, integrity.ArchiveIfDue(t.Context(), site.Store))
	return site, folder, day
}

func TestRestoreRebuildsTheInstallationAndSaysWhatIsMissing(t *testing.T) {
	site, folder, _ := archivedSite(t)
	importDay(site, 6)
	key, err := seal.LoadKey(site.Config.KeyFile)
	must(t, err)
	if _, err := store.Restore(t.Context(), site.Config, key, folder, access.Place{}, nil); err == nil {
		t.Fatal("existing data was overwritten")
	}
	site.WhileClosed(func() {
		must(t, os.RemoveAll(site.Config.DataFolder))
		restored, err := store.Restore(t.Context(), site.Config, key, folder, access.Place{}, nil)
		if must(t, err); restored.MissingEvents != 1 {
			t.Errorf("restored %+v", restored)
		}
	})
	if found := site.All(store.Criteria{Client: "1", Source: "clinic"}); len(found) != 3 {
		t.Errorf("%d events", len(found))
	}
	if found := site.Verify(); !found.Intact() {
		t.Errorf("%+v", found)
	}
}

func TestThePublicKeyAloneFindsAChangedArchive(t *testing.T) {
	site, folder, _ := archivedSite(t)
	_, err := archive.Check(t.Context(), folder, site.Store.PublicKey(), nil)
	must(t, err)
	if _, err := archive.Check(t.Context(), folder, testsite.New(t).Store.PublicKey(), nil); err == nil {
		t.Error("another installation's key was accepted")
	}
	files, _ := filepath.Glob(filepath.Join(folder, "*", "*.bin"))
	content, err := os.ReadFile(files[0])
	must(t, err)
	content[len(content)/2] ^= 1
	must(t, os.WriteFile(files[0], content, 0o600))
	if _, err := archive.Check(t.Context(), folder, site.Store.PublicKey(), nil); err == nil {
		t.Error("a changed file was accepted")
	}
}

func TestRepairTakesFromTheArchiveOrWritesOff(t *testing.T) {
	for name, tampering := range map[string]string{
		"edited":  `UPDATE batch_content SET sealed = randomblob(99) WHERE position IN (SELECT position FROM batch WHERE day = ?)`,
		"deleted": `DELETE FROM batch WHERE day = ?`,
		"emptied": `DELETE FROM batch_content WHERE position IN (SELECT position FROM batch WHERE day = ?)`,
	} {
		for from, wanted := range map[string]int{"archive": 3, "nowhere": 2} {
			t.Run(name+" from "+from, func(t *testing.T) {
				site, folder, day := archivedSite(t)
				if from == "nowhere" {
					folder = ""
				}
				site.WhileClosed(func() { site.SQL(tampering, day) })
				if intact, err := integrity.VerifyIfDue(t.Context(), site.Store); intact || err != nil {
					t.Fatalf("the nightly verification: intact %v, %v", intact, err)
				}
				_, err := integrity.Repair(t.Context(), site.Store, site.Actor, "a disk failed", folder, nil)
				must(t, err)
				if found := site.Verify(); !found.Intact() {
					t.Errorf("%+v", found)
				}
				if found := site.All(store.Criteria{Client: "1", Source: "clinic"}); len(found) != wanted {
					t.Errorf("%d events, wanted %d", len(found), wanted)
				}
			})
		}
	}
}

func TestAnOlderCopyIsFoundUntilItIsAccepted(t *testing.T) {
	site := testsite.New(t)
	importDay(site, 9)
	var older []byte
	site.WhileClosed(func() { older, _ = os.ReadFile(site.DatabaseFile()) })
	importDay(site, 8)
	site.WhileClosed(func() { must(t, os.WriteFile(site.DatabaseFile(), older, 0o600)) })
	if site.Verify().Intact() {
		t.Fatal("the older copy passed")
	}
	_, err := integrity.Repair(t.Context(), site.Store, site.Actor, "restored on purpose", "", nil)
	must(t, err)
	if found := site.Verify(); !found.Intact() {
		t.Errorf("%+v", found)
	}
}

func TestAnArchiveBesideTheDataIsMarked(t *testing.T) {
	site, _, _ := archivedSite(t)
	if folders, err := integrity.ArchiveFolders(t.Context(), site.Store); err != nil || !folders.Latest().SameDisk {
		t.Errorf("%+v, %v", folders, err)
	}
}
