package watch

import (
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"omavalvonta/internal/intake"
	"omavalvonta/internal/testsite"
	"omavalvonta/store"
)

const (
	source = "Apteekki"
	header = "time;user_id;client_id\r\n"
)

func row(client int) string { return fmt.Sprintf("1.12.2026 10.00;hlehto;%d\r\n", client) }

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// share is a watched folder, and the program that writes to it.
type share struct {
	*testsite.Site
	t       *testing.T
	folder  Folder
	service *Service
}

func newShare(t *testing.T) *share {
	s := &share{Site: testsite.New(t), t: t}
	var err error
	s.folder, err = Add(t.Context(), s.Store, s.Config, s.Actor, Folder{Source: source, Path: `"` + t.TempDir() + `"`})
	check(t, err)
	s.restart()
	return s
}

func (s *share) restart() {
	s.WhileClosed(func() {})
	s.service = NewService(s.Store, slog.New(slog.DiscardHandler))
}

func (s *share) path(name string) string { return filepath.Join(s.folder.Path, name) }

func (s *share) put(name, text string, mode int) {
	file, err := os.OpenFile(s.path(name), os.O_CREATE|os.O_WRONLY|mode, 0o600)
	check(s.t, err)
	_, err = file.WriteString(text)
	check(s.t, err)
	check(s.t, file.Close())
	check(s.t, os.Chtimes(s.path(name), time.Time{}, s.Clock.Now()))
}

func (s *share) write(name, text string)  { s.put(name, text, os.O_TRUNC) }
func (s *share) append(name, text string) { s.put(name, text, os.O_APPEND) }

// look makes one pass, and then lets time go by.
func (s *share) look(then time.Duration) {
	check(s.t, s.service.poll(s.t.Context()))
	s.service.passes.Wait()
	s.Clock.Advance(then)
}

// wait lets a file be seen, and be seen again after so long.
func (s *share) wait(long time.Duration) {
	s.look(long)
	s.look(time.Second)
}

func (s *share) settle() { s.wait(settleTime) }

func (s *share) file(name string) File {
	s.t.Helper()
	status := s.service.Status(s.folder.ID)
	i := slices.IndexFunc(status.Files, func(file File) bool { return file.Name == name })
	if i < 0 {
		s.t.Fatalf("no %s in %+v", name, status)
	}
	return status.Files[i]
}

func (s *share) is(name string, state State) {
	s.t.Helper()
	if file := s.file(name); file.State != state {
		s.t.Errorf("want %s: %+v", state, file)
	}
}

// holds checks the clients of the stored events.
func (s *share) holds(want string) {
	s.t.Helper()
	var clients []string
	for _, e := range s.All(store.Criteria{Source: source}) {
		clients = append(clients, e.ClientID)
	}
	if slices.Sort(clients); strings.Join(clients, " ") != want {
		s.t.Fatalf("the log holds %q, want %q; %+v", clients, want, s.service.Status(s.folder.ID))
	}
}

func (s *share) receipts() (count, rejected int) {
	all, err := intake.Receipts(s.t.Context(), s.Store, 1000)
	check(s.t, err)
	for _, receipt := range all {
		rejected += receipt.Rejected
	}
	return len(all), rejected
}

func (s *share) hasReceipts(wantCount, wantRejected int) {
	s.t.Helper()
	if count, rejected := s.receipts(); count != wantCount || rejected != wantRejected {
		s.t.Errorf("%d receipts with %d rejected rows, want %d and %d", count, rejected, wantCount, wantRejected)
	}
}
