// Package testsite gives a test a real installation in temporary folders.
package testsite

import (
	"database/sql"
	"io"
	"net/url"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/account"
	"omavalvonta/internal/event"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/organisation"
	"omavalvonta/internal/setup"
	"omavalvonta/store"
)

// The first account, which has every right.
const (
	Login    = "valvoja"
	Name     = "Vieno Valvoja"
	Password = "kolme kovaa kiveä"
)

// Organisation is the site's keeper.
var Organisation = organisation.Organisation{
	Name: "Hammasklinikka Esimerkki Oy", BusinessID: "1234567-1", ContactName: Name, ContactDetails: "tietosuoja@klinikka.example",
}

// Start is where a new site's clock stands.
var Start = time.Date(2026, time.December, 18, 12, 0, 0, 0, event.Helsinki)

// Clock stands still until it is moved. It is safe for concurrent use.
type Clock struct{ nanos atomic.Int64 }

// Now is the clock's time.
func (c *Clock) Now() time.Time { return time.Unix(0, c.nanos.Load()).In(event.Helsinki) }

// Set moves the clock to a time.
func (c *Clock) Set(now time.Time) { c.nanos.Store(now.UnixNano()) }

// Advance moves the clock forward.
func (c *Clock) Advance(by time.Duration) { c.nanos.Add(int64(by)) }

// Site is an open installation. Its methods fail the test on any error.
type Site struct {
	Store  *store.Store
	Config store.Config
	// Actor and Account are the first account.
	Actor        access.Actor
	Account      account.Account
	RecoveryCode string
	Clock        *Clock

	t testing.TB
}

// New makes a site that is closed and removed when the test ends.
func New(t testing.TB) *Site {
	t.Helper()
	return NewIn(t, t.TempDir())
}

// NewIn is New with the data and the key under the given folder.
func NewIn(t testing.TB, folder string) *Site {
	t.Helper()
	site := &Site{t: t, Clock: &Clock{}}
	site.Clock.Set(Start)
	site.Config = store.Config{
		DataFolder: filepath.Join(folder, "data"), KeyFile: filepath.Join(folder, "key", "omavalvonta.key"),
		Version: "test", Now: site.Clock.Now,
	}
	place := access.Place{IP: "127.0.0.1"}
	made, err := setup.Create(t.Context(), site.Config, setup.Form{Organisation: Organisation, Login: Login, Name: Name, Password: Password}, place)
	site.check(err)
	site.Store, site.Account, site.Actor, site.RecoveryCode = made.Store, made.First, made.First.Actor(place), made.RecoveryCode
	t.Cleanup(func() { _ = site.Store.Close() })
	return site
}

func (s *Site) check(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}

// Open opens the installation once more, as another process would.
func (s *Site) Open() *store.Store {
	s.t.Helper()
	opened, err := store.Open(s.t.Context(), s.Config)
	s.check(err)
	s.t.Cleanup(func() { _ = opened.Close() })
	return opened
}

// WhileClosed closes the store, runs change on the files and opens a new Store.
func (s *Site) WhileClosed(change func()) {
	s.t.Helper()
	s.check(s.Store.Close())
	change()
	s.Store = s.Open()
}

// Events is the argument of intake.ImportEvents that gives these events.
func Events(events ...event.Event) func(add func(*event.Event) error) error {
	return func(add func(*event.Event) error) error {
		for _, e := range events {
			if err := add(&e); err != nil {
				return err
			}
		}
		return nil
	}
}

// Import imports events into a source.
func (s *Site) Import(source string, events ...event.Event) intake.Result {
	s.t.Helper()
	result, err := intake.ImportEvents(s.t.Context(), s.Store, s.Actor, "test", intake.Options{Source: source}, Events(events...))
	s.check(err)
	return result
}

// Read starts a search. A zero period means all time.
func (s *Site) Read(criteria store.Criteria) *store.Reading {
	s.t.Helper()
	if criteria.Period == (event.Period{}) {
		criteria.Period = event.AllTime
	}
	reading, err := s.Store.Read(s.t.Context(), s.Actor, store.ReadRequest{Purpose: store.ToSearch, Criteria: criteria})
	s.check(err)
	return reading
}

// All is the whole result of a search, the oldest first. Like any search, it leaves an entry in the log.
func (s *Site) All(criteria store.Criteria) []event.Event {
	s.t.Helper()
	var all []event.Event
	for e, err := range s.Read(criteria).Events(s.t.Context(), store.OldestFirst) {
		s.check(err)
		all = append(all, *e)
	}
	return all
}

// Own lists the product's own entries of one function, such as "login", the oldest first.
func (s *Site) Own(function string) []event.Event {
	s.t.Helper()
	var own []event.Event
	for _, e := range s.All(store.Criteria{Source: event.OwnSource}) {
		if e.Function == function {
			own = append(own, e)
		}
	}
	return own
}

// Verify checks the installation.
func (s *Site) Verify() store.Verification {
	s.t.Helper()
	verification, err := s.Store.Verify(s.t.Context(), s.Actor, nil)
	s.check(err)
	return verification
}

// DatabaseFile is the path of the SQLite file.
func (s *Site) DatabaseFile() string { return filepath.Join(s.Config.DataFolder, "omavalvonta.db") }

// Database opens the file past the store. The caller closes it.
func (s *Site) Database() *sql.DB {
	s.t.Helper()
	db, err := sql.Open("sqlite", "file:"+url.PathEscape(filepath.ToSlash(s.DatabaseFile()))+"?_pragma=busy_timeout(10000)&_pragma=synchronous(OFF)")
	s.check(err)
	db.SetMaxOpenConns(1)
	return db
}

// SQL changes the database as someone with access to the file would: it drops the triggers, runs the
// statements and puts the triggers back.
func (s *Site) SQL(query string, args ...any) {
	s.t.Helper()
	db := s.Database()
	defer db.Close()
	var drop, restore string
	s.check(db.QueryRow(`SELECT coalesce(group_concat('DROP TRIGGER ' || name, ';'), ''), coalesce(group_concat(sql, ';'), '')
		FROM sqlite_schema WHERE type = 'trigger'`).Scan(&drop, &restore))
	_, err := db.Exec(drop)
	s.check(err)
	_, err = db.Exec(query, args...)
	s.check(err)
	_, err = db.Exec(restore)
	s.check(err)
}

// File is a file with the given content.
func File(name, content string) intake.File {
	return intake.File{Name: name, Content: io.NewSectionReader(strings.NewReader(content), 0, int64(len(content)))}
}

// ImportList imports a list, such as lists.New gives, from the text of a file.
func (s *Site) ImportList(list intake.List, source, content string) intake.Result {
	s.t.Helper()
	result, err := intake.ImportList(s.t.Context(), s.Store, s.Actor, list, File("list.csv", content), intake.Options{Source: source})
	s.check(err)
	return result
}
