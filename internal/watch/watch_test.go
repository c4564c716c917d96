package watch

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/logfile"
	"omavalvonta/internal/testsite"
)

func TestAFileIsImportedOnceWhenItStandsStillAndIsLeftAsItWas(t *testing.T) {
	s, content := newShare(t), header+row(1)+"eilen;hlehto;9\r\n"+row(2)
	s.write("loki.csv", content[:40])
	s.look(settleTime)
	s.append("loki.csv", content[40:])
	s.look(settleTime)
	s.is("loki.csv", Waiting)
	s.holds("")
	s.look(time.Hour)
	s.holds("1 2")

	s.restart()
	s.wait(time.Hour)
	if file := s.file("loki.csv"); file.State != Imported || file.Stored != 2 || file.Rejected != 1 {
		t.Errorf("after a restart: %+v", file)
	}
	if left, err := os.ReadFile(s.path("loki.csv")); err != nil || string(left) != content {
		t.Errorf("the file is now %q, %v", left, err)
	}
	s.write("loki.csv", content)
	s.write("kopio.csv", content)
	s.settle()
	s.is("kopio.csv", Imported)
	s.hasReceipts(1, 1)
}

func TestAGrowingFileAddsItsNewRowsEvenEqualOnesAndSurvivesRotation(t *testing.T) {
	s := newShare(t)
	s.write("app.log", header+row(1))
	s.settle()
	s.append("app.log", row(1)+row(2)[:24])
	s.wait(3 * 24 * time.Hour)
	s.holds("1 1")
	s.is("app.log", Unfinished)

	check(t, os.Rename(s.path("app.log"), s.path("app.log.1")))
	s.append("app.log.1", "7\r\n")
	s.write("app.log", header+row(3))
	s.settle()
	s.holds("1 1 27 3")
	s.hasReceipts(4, 0)
}

func TestAFileThatNeverStandsStillIsImportedAtIntervals(t *testing.T) {
	s := newShare(t)
	s.write("app.log", header)
	for range 12 {
		s.append("app.log", row(1)[:20])
		s.look(time.Minute)
		s.append("app.log", row(1)[20:])
	}
	s.holds(strings.TrimSpace(strings.Repeat("1 ", 11)))
	s.hasReceipts(2, 0)
}

func TestARejectedRowIsKeptOnceHoweverItsFileGrows(t *testing.T) {
	s, bad := newShare(t), "eilen;hlehto;9\r\n"
	s.write("app.log", header+bad+row(1))
	s.settle()
	s.restart()
	s.append("app.log", row(2))
	s.settle()
	s.hasReceipts(2, 1)
	s.append("app.log", bad)
	s.settle()
	s.hasReceipts(3, 2)
	if file := s.file("app.log"); file.Rejected != 2 || file.Stored != 2 {
		t.Errorf("%+v", file)
	}
}

func TestABusyFileLeavesFewReceipts(t *testing.T) {
	s := newShare(t)
	s.write("app.log", header)
	for range 30 {
		s.append("app.log", row(1))
		s.settle()
	}
	s.wait(readEvery)
	s.holds(strings.TrimSpace(strings.Repeat("1 ", 30)))
	s.hasReceipts(readsAtOnce+1, 0)
}

func TestALastRowWithNoLineEnd(t *testing.T) {
	s := newShare(t)
	s.write("export.csv", header+row(1)+strings.TrimSpace(row(2)))
	s.write("short.csv", header+"1.12.2026 10.00;hle")
	buffered := header + strings.TrimSpace(row(3))
	s.write("buffered.csv", strings.Repeat("\n", bufferUnit-len(buffered))+buffered)
	s.settle()
	s.holds("1")
	s.wait(shortPatience)
	s.holds("1 2")
	s.restart()
	s.wait(longPatience)
	s.holds("1 2 3")
	if file := s.file("short.csv"); file.State != Unfinished || !file.HasProblem() {
		t.Errorf("an abandoned row is not pointed out: %+v", file)
	}

	check(t, s.service.ReadAgain(t.Context(), s.Actor, s.folder.ID, s.file("short.csv").ID))
	s.look(0)
	s.holds(" 1 2 3")
	s.is("short.csv", Imported)
}

func TestAHeldRowIsKeptWhenItsFileGoes(t *testing.T) {
	s := newShare(t)
	s.write("a.csv", header+"1.12.2026 10.00;p\xe4ivi")
	s.write("b.csv", header+"1.12.2026 10.00;pvu")
	s.settle()
	check(t, os.Remove(s.path("a.csv")))
	s.write("b.csv", header+row(1)+row(2))
	s.settle()
	s.holds("1 2")
	kept, err := intake.Rejected(t.Context(), s.Store, s.Actor, 2, 0, 10)
	if err != nil || len(kept) != 2 || kept[0].Raw != "1.12.2026 10.00;päivi" || kept[1].Cause.Args[0] != "b.csv" {
		t.Errorf("kept %+v, %v", kept, err)
	}
}

func TestOnlyTheFoldersOwnFinishedFilesAreTaken(t *testing.T) {
	s := newShare(t)
	check(t, os.Mkdir(s.path("vanhat"), 0o700))
	for _, name := range []string{"~$loki.xlsx", "loki.TMP", "loki.csv.part", ".loki.csv.x1", "Thumbs.db", "vanhat/loki.csv"} {
		s.write(name, header+row(1))
	}
	s.write("tyhjä.csv", "")
	s.settle()
	if status := s.service.Status(s.folder.ID); len(status.Files) > 0 || status.Checked.IsZero() {
		t.Errorf("status %+v", status)
	}
	check(t, os.Rename(s.path("loki.csv.part"), s.path("loki.csv")))
	s.settle()
	s.holds("1")
	if limited := (Folder{Pattern: "Loki*.csv"}); !limited.takes("LOKI-1.CSV") || limited.takes("muu.csv") {
		t.Error("the pattern does not hold")
	}
}

func TestARefusedFileIsTriedAgainOnlyWithReason(t *testing.T) {
	s, odd := newShare(t), "Alfa;Beeta;Gamma\r\n"
	attempts := func(want int) {
		t.Helper()
		if got := len(s.Own("import")); got != want {
			t.Errorf("%d attempts, want %d", got, want)
		}
	}
	s.write("outo.csv", odd+row(1))
	s.settle()
	s.restart()
	s.wait(time.Hour)
	attempts(1)
	if file := s.file("outo.csv"); file.State != Refused || file.Problem.Key != "logfile.no_header" {
		t.Errorf("%+v", file)
	}
	s.append("outo.csv", row(2))
	s.settle()
	attempts(2)
	check(t, s.service.ReadAgain(t.Context(), s.Actor, s.folder.ID, s.file("outo.csv").ID))
	s.settle()
	attempts(3)

	profile := &logfile.Profile{Columns: []logfile.ColumnRule{{Header: "Alfa", Target: "time"}, {Header: "Beeta", Target: "user_id"}, {Header: "Gamma", Target: "client_id"}}}
	_, err := intake.ImportFile(t.Context(), s.Store, s.Actor, testsite.File("malli.csv", odd+row(3)),
		intake.Options{Source: source, Read: logfile.Options{Profile: profile}, SaveProfile: true})
	check(t, err)
	s.look(0)
	s.holds("1 2 3")
	s.is("outo.csv", Imported)
}

func TestAMissingFolderAndAFailingLogAreShownAndRecoveredFrom(t *testing.T) {
	s := newShare(t)
	s.write("a.csv", header+row(1))
	s.settle()
	away := filepath.Join(t.TempDir(), "away")
	check(t, os.Rename(s.folder.Path, away))
	s.settle()
	if status := s.service.Status(s.folder.ID); status.Problem.Key != "watch.folder_missing" {
		t.Errorf("status %+v", status)
	}
	check(t, os.Rename(away, s.folder.Path))
	s.write("b.csv", header+row(2))
	s.SQL(`CREATE TRIGGER full BEFORE INSERT ON batch BEGIN SELECT RAISE(ABORT, 'disk full'); END`)
	s.settle()
	s.is("b.csv", Failing)
	db := s.Database()
	defer db.Close()
	_, err := db.Exec(`DROP TRIGGER full`)
	check(t, err)
	s.look(0)
	s.holds("1 2")
	s.hasReceipts(2, 0)

	check(t, Remove(t.Context(), s.Store, s.Actor, s.folder.ID))
	s.write("c.csv", header+row(3))
	s.settle()
	s.holds("1 2")
	if len(s.Own("folder_added")) != 1 || len(s.Own("folder_removed")) != 1 || !s.Verify().Intact() {
		t.Error("the changes were not logged, or the log is damaged")
	}
}

func TestFoldersThatCannotBeWatched(t *testing.T) {
	s := newShare(t)
	for want, folder := range map[string]Folder{
		"invalid.required":      {},
		"watch.not_absolute":    {Path: "lokit"},
		"watch.folder_missing":  {Path: s.path("puuttuu")},
		"watch.own_folder":      {Path: filepath.Dir(s.Config.KeyFile)},
		"watch.already_watched": {Path: s.folder.Path + string(filepath.Separator), Pattern: "*.csv"},
		"watch.bad_pattern":     {Path: t.TempDir(), Pattern: "["},
	} {
		folder.Source = "Toinen"
		if _, err := Add(t.Context(), s.Store, s.Config, s.Actor, folder); fault.As(err) == nil || fault.As(err).Message.Key != want || fault.As(err).Field == "" {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	monitor := access.System(access.Place{})
	_, addErr := Add(t.Context(), s.Store, s.Config, monitor, Folder{Source: source, Path: t.TempDir()})
	for _, err := range []error{addErr, Remove(t.Context(), s.Store, monitor, s.folder.ID), s.service.ReadAgain(t.Context(), monitor, s.folder.ID, 1)} {
		if fault.CodeOf(err) != fault.Forbidden {
			t.Errorf("without the right: %v", err)
		}
	}
}

func TestAVoidedFileComesBackOnlyOnRequest(t *testing.T) {
	s := newShare(t)
	byHand, err := intake.ImportFile(t.Context(), s.Store, s.Actor, testsite.File("a.csv", header+row(1)), intake.Options{Source: source})
	check(t, err)
	check(t, intake.Void(t.Context(), s.Store, s.Actor, byHand.ID, "Koulutusympäristö"))
	s.write("a.csv", header+row(1))
	s.write("b.csv", header+row(2))
	s.settle()
	s.is("a.csv", Voided)
	s.holds("2")

	check(t, intake.Void(t.Context(), s.Store, s.Actor, byHand.ID+1, "Väärä lähde"))
	s.settle()
	if file := s.file("b.csv"); file.State != Voided || file.Stored != 0 {
		t.Errorf("after voiding: %+v", file)
	}
	check(t, s.service.ReadAgain(t.Context(), s.Actor, s.folder.ID, s.file("b.csv").ID))
	s.settle()
	s.restart()
	s.settle()
	if file := s.file("b.csv"); file.State != Imported || file.Stored != 1 {
		t.Errorf("after reading again: %+v", file)
	}
	s.is("a.csv", Voided)
	s.holds("2")
}

func TestARefusedFileCountsAgainstItsSourceWhileItIsThere(t *testing.T) {
	s := newShare(t)
	expect := func(want int) {
		t.Helper()
		s.settle()
		if refused, err := RefusedFiles(t.Context(), s.Store); err != nil || refused[source] != want {
			t.Errorf("%v, %v, want %d", refused, err, want)
		}
	}
	s.write("a.csv", "a;b\r\n1;2\r\n")
	expect(1)
	check(t, os.Remove(s.path("a.csv")))
	expect(0)
}
