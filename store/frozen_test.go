package store_test

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/account"
	"omavalvonta/internal/event"
	"omavalvonta/internal/finding"
	"omavalvonta/internal/request"
	"omavalvonta/internal/seal"
	"omavalvonta/internal/testsite"
	"omavalvonta/internal/transfer"
	"omavalvonta/store"
	"omavalvonta/store/archive"
)

// Each folder testdata/format* holds an installation and its archive, as the release that began that
// format wrote them. They are never made again: logs must open for twelve years, and a change that
// fails here would lock users out of theirs.
const (
	frozenLogin, frozenPassword = "valvoja", "kokeilen2demoa"
	// frozenDataFolder is the place that the witness names.
	frozenDataFolder = `"/srv/omavalvonta/data"`
)

// frozen is a copy of one such folder.
type frozen struct {
	*testing.T
	folder string
	config store.Config
}

func eachFrozen(t *testing.T, test func(frozen)) {
	originals, _ := filepath.Glob(filepath.Join("testdata", "format*"))
	if len(originals) == 0 {
		t.Fatal("there is no frozen installation")
	}
	for _, original := range originals {
		t.Run(filepath.Base(original), func(t *testing.T) {
			f := frozen{T: t, folder: t.TempDir()}
			check(t, os.CopyFS(f.folder, os.DirFS(original)))
			f.config = store.Config{DataFolder: f.path("data"), KeyFile: f.path("keys/omavalvonta.key"), Version: "test"}
			frozenAt, err := time.Parse(time.RFC3339, strings.TrimSpace(f.text("time.txt")))
			check(t, err)
			f.config.Now = func() time.Time { return frozenAt.Add(time.Hour) }

			const witness = "keys/omavalvonta.key.checkpoint"
			here, err := json.Marshal(f.config.DataFolder)
			check(t, err)
			check(t, os.WriteFile(f.path(witness), []byte(strings.Replace(f.text(witness), frozenDataFolder, string(here), 1)), 0o600))
			test(f)
		})
	}
}

func (f frozen) path(name string) string { return filepath.Join(f.folder, filepath.FromSlash(name)) }

func (f frozen) text(name string) string {
	content, err := os.ReadFile(f.path(name))
	check(f.T, err)
	return string(content)
}

func (f frozen) open() (*store.Store, access.Actor) {
	s, err := store.Open(f.Context(), f.config)
	check(f.T, err)
	f.Cleanup(func() { _ = s.Close() })
	supervisor, err := account.LogIn(f.Context(), s, frozenLogin, frozenPassword, access.Place{})
	check(f.T, err)
	return s, supervisor.Actor(access.Place{})
}

// expectWhole compares the installation with what its own release read from it.
func (f frozen) expectWhole(s *store.Store, actor access.Actor) {
	f.expectIntact(s, actor)

	export, err := transfer.Begin(f.Context(), s, actor, transfer.Request{Period: event.AllTime, Format: "jsonl"})
	check(f.T, err)
	var exported strings.Builder
	check(f.T, export.Write(f.Context(), &exported))
	now, then := slices.Collect(strings.Lines(exported.String())), slices.Collect(strings.Lines(f.text("events.jsonl")))
	if len(then) == 0 || len(now) < len(then) {
		f.Fatalf("%d of %d events are left", len(now), len(then))
	}
	for i := range then {
		if lost := lostValues(f.T, []byte(then[i]), []byte(now[i])); len(lost) > 0 {
			f.Fatalf("event %d has lost %q", i+1, lost)
		}
	}

	desk := request.Desk{Store: s, Actor: actor}
	report, known, err := desk.Identify(f.Context(), strings.NewReader(f.text("report.pdf")))
	check(f.T, err)
	if !known {
		f.Fatal("an issued report is no longer known")
	}
	issued, err := desk.Download(f.Context(), report.ID)
	check(f.T, err)
	if !bytes.Equal(issued.Content, []byte(f.text("report.pdf"))) {
		f.Error("an issued report has changed")
	}

	check(f.T, finding.CatchUp(f.Context(), s, nil))
	decided, err := finding.Desk{Store: s, Actor: actor}.Get(f.Context(), 1)
	check(f.T, err)
	if decided.State != finding.Misuse || len(decided.Lines) == 0 {
		f.Errorf("the confirmed misuse is %s, with %d events", decided.State, len(decided.Lines))
	}
}

func (f frozen) expectIntact(s *store.Store, actor access.Actor) {
	verification, err := s.Verify(f.Context(), actor, nil)
	check(f.T, err)
	if !verification.Intact() {
		f.Fatalf("%+v", verification)
	}
}

func TestAFrozenInstallationOpensWholeAndGoesOn(t *testing.T) {
	eachFrozen(t, func(f frozen) {
		s, actor := f.open()
		f.expectWhole(s, actor)

		stage := s.NewStage("klinikka")
		defer stage.Close()
		check(f.T, testsite.Events(visits(2, 3)...)(stage.Add))
		_, err := stage.Commit(f.Context(), store.CommitOptions{})
		check(f.T, err)
		f.expectIntact(s, actor)
		_, err = s.Archive(f.Context(), actor, f.path("archive"), nil)
		check(f.T, err)
		compared, err := s.CompareArchive(f.Context(), f.path("archive"), nil)
		check(f.T, err)
		if !compared.Differences.Intact() || compared.Lingering > 0 {
			f.Errorf("the updated archive: %+v", compared)
		}
	})
}

func TestAFrozenArchiveIsRestoredWithTheRecoveryCodeAlone(t *testing.T) {
	eachFrozen(t, func(f frozen) {
		_, err := archive.Check(f.Context(), f.path("archive"), strings.TrimSpace(f.text("public-key.txt")), func(archive.Manifest, archive.Item) error { return nil })
		check(f.T, err)

		key, err := seal.ParseRecoveryCode(f.text("recovery-code.txt"))
		check(f.T, err)
		f.config.DataFolder, f.config.KeyFile = f.path("new/data"), f.path("new/omavalvonta.key")
		_, err = store.Restore(f.Context(), f.config, key, f.path("archive"), access.Place{}, nil)
		check(f.T, err)
		f.expectWhole(f.open())
	})
}
