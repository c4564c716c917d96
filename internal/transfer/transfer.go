// Package transfer hands the log over to another system, identifiers included (LK11).
package transfer

import (
	"bufio"
	"context"
	"encoding/json"
	"io"
	"iter"
	"slices"
	"strings"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/listing"
	"omavalvonta/store"
	"omavalvonta/store/plain"
)

// Format is a form of the export. Each has the labels "export.format.<name>" and "export.format_hint.<name>".
type Format string

// The formats.
const (
	JSONL  Format = "jsonl"
	FHIR   Format = "fhir"
	SQLite Format = "sqlite"
)

// Formats lists them all.
var Formats = []Format{JSONL, FHIR, SQLite}

// ParseFormat reads a format's name, or its file's extension.
func ParseFormat(name string) (Format, error) {
	for _, format := range Formats {
		if folded := event.Fold(name); folded == string(format) || folded == format.Extension() {
			return format, nil
		}
	}
	return "", fault.InField("format", "invalid.oneof", "jsonl, fhir, sqlite")
}

// Extension ends the name of a file of the format.
func (f Format) Extension() string {
	if f == FHIR {
		return "ndjson"
	}
	return string(f)
}

// MaxSpooled is the most events in a SQLite file that is not written straight to its place. Past it
// the indexes outgrow SQLite's cache, and every page that they rewrite takes new room in the spool.
const MaxSpooled = 1_000_000

// Request says what is exported. An empty source means all, the product's own entries included.
type Request struct {
	Period event.Period
	Source string
	Format Format
}

// Export is a permitted and logged transfer, ready to be written.
type Export struct {
	// Events is how many the file will hold.
	Events   int
	LoggedAt time.Time
	// Progress, if set, is told the share written, from 0 to 1.
	Progress func(share float64)

	store   *store.Store
	reading *store.Reading
	format  Format
}

// Begin checks the right and logs the export. The events are as their sources gave them (LRY1).
func Begin(ctx context.Context, s *store.Store, actor access.Actor, request Request) (*Export, error) {
	source := strings.TrimSpace(request.Source)
	reading, err := s.Read(ctx, actor, store.ReadRequest{
		Purpose: store.ToTransfer, Criteria: store.Criteria{Period: request.Period, Source: source},
		AsGiven: true, Details: event.Facts("").With("format", string(request.Format)),
	})
	if err != nil {
		return nil, err
	}
	tally, err := reading.Tally(ctx)
	if err == nil && tally.Total == 0 && source != "" {
		err = checkSource(ctx, s, actor, source)
	}
	if err != nil {
		return nil, err
	}
	return &Export{Events: tally.Total, LoggedAt: reading.LoggedAt, store: s, reading: reading, format: request.Format}, nil
}

// checkSource keeps a mistyped name from giving an empty file that passes for a complete one.
func checkSource(ctx context.Context, s *store.Store, actor access.Actor, source string) error {
	known, err := s.Vocabulary(ctx, actor)
	if err != nil || slices.ContainsFunc(known.Sources, func(name string) bool { return event.Fold(name) == event.Fold(source) }) {
		return err
	}
	return fault.InField("source", "export.unknown_source", source, strings.Join(known.Sources, ", "))
}

func (x *Export) events(ctx context.Context) iter.Seq2[*event.Event, error] {
	const progressStep = 1024
	return func(yield func(*event.Event, error) bool) {
		done := 0
		for e, err := range x.reading.Events(ctx, store.OldestFirst) {
			if !yield(e, err) {
				return
			}
			if done++; done%progressStep == 0 && x.Progress != nil {
				x.Progress(float64(done) / float64(max(x.Events, done)))
			}
		}
	}
}

// CheckSize fails if Write would refuse the export.
func (x *Export) CheckSize() error {
	if x.format == SQLite && x.Events > MaxSpooled {
		return fault.New(fault.TooLarge, "export.too_many", i18n.Finnish.Number(MaxSpooled))
	}
	return nil
}

// Write streams the file, the oldest event first. After an error the output is incomplete.
func (x *Export) Write(ctx context.Context, out io.Writer) error {
	if err := x.CheckSize(); err != nil {
		return err
	}
	if x.format == SQLite {
		spool := x.store.NewSpool()
		defer spool.Close()
		return plain.Write(ctx, out, spool, x.events(ctx))
	}
	buffered := bufio.NewWriterSize(out, 64<<10)
	encoder := json.NewEncoder(buffered)
	encoder.SetEscapeHTML(false)
	for e, err := range x.events(ctx) {
		switch {
		case err != nil:
		case x.format == FHIR:
			err = encoder.Encode(auditEventOf(e))
		default:
			_, err = buffered.Write(append(listing.AppendJSON(buffered.AvailableBuffer(), e), '\n'))
		}
		if err != nil {
			return err
		}
	}
	return buffered.Flush()
}

// FillDatabase writes a SQLite export of any size straight into an empty file.
func (x *Export) FillDatabase(ctx context.Context, path string) error {
	return plain.Fill(ctx, path, x.events(ctx))
}
