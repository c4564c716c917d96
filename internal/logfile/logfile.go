// Package logfile turns a log file, as a person or a system saved it, into events.
package logfile

import (
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
)

// DateOrder says how to read a date such as 03/04/2026.
type DateOrder string

// The orders. With DetectOrder the file must settle the matter itself.
const (
	DetectOrder DateOrder = ""
	DayFirst    DateOrder = "dmy"
	MonthFirst  DateOrder = "mdy"
)

// Options says whose file is read, and settles what its content may leave open.
type Options struct {
	Source    string
	DateOrder DateOrder
	// Encoding is one of table.Encodings, or empty to detect it.
	Encoding string
	// Sheet is the one sheet of a workbook to read, or empty for all of them.
	Sheet string
	// Profile is the source's, or nil. With one, a file whose layout has changed is refused as a
	// fault.Conflict. The three settings above outrank the profile's.
	Profile *Profile
	// Now is what a time in the future is measured against. Zero means the clock.
	Now time.Time
}

// Rejection is a row that could not become an event.
type Rejection struct {
	Line  int          `json:"line"`
	Sheet string       `json:"sheet,omitempty"`
	Raw   string       `json:"raw"`
	Cause i18n.Message `json:"cause"`
}

// Sink receives a file's rows in their order. An error from it ends the reading.
type Sink interface {
	// Event must copy what it keeps: e is reused after the call returns. Its strings stay valid.
	Event(e *event.Event) error
	Reject(r Rejection) error
	// Progress is called now and then, with bytes of the file.
	Progress(done, total int64)
}

// Summary is what there is to say of a file as a whole.
type Summary struct {
	// Format is "csv", "xlsx", "jsonl" or "json".
	Format string
	// Warnings has one message for each kind of doubt. None holds a cell's content.
	Warnings []i18n.Message
}
