// Package atna reads the AuditMessage of DICOM PS3.15 and RFC 3881, which IHE's ATNA profile uses.
package atna

import (
	"bytes"
	"context"
	"errors"
	"io"
	"strings"
	"time"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/logfile"
)

// MaxMessageSize is the most bytes in one message.
const MaxMessageSize = 1 << 20

// Detect reports whether a file that starts so holds audit messages. A table or a JSON export that
// merely quotes one does not count.
func Detect(start string) bool {
	start = strings.TrimLeft(start, "\ufeff \t\r\n")
	return (strings.HasPrefix(start, "<") || syslogLine.MatchString(start)) && startTag.MatchString(start)
}

// AsUTF8 reads a message that is not UTF-8 as Windows-1252, which older senders use.
func AsUTF8(message []byte) []byte {
	if utf8.Valid(message) {
		return message
	}
	decoded, _ := charmap.Windows1252.NewDecoder().Bytes(message) // Every byte has a reading.
	return decoded
}

// Parse reads a message, bare or in a syslog line, into one event for each client. The error is a fault.
func Parse(message []byte) ([]event.Event, error) {
	var all []event.Event
	pieces := splitter{window: AsUTF8(message), line: 1}
	for next, err := pieces.next(); err == nil; next, err = pieces.next() {
		events, problem := next.events()
		if problem != nil {
			return nil, problem
		}
		all = append(all, events...)
	}
	if all == nil {
		return nil, fault.New(fault.Invalid, "atna.no_message")
	}
	return all, nil
}

// Read passes every message of a UTF-8 text to the sink, as events or as a rejection. The events
// have no source yet, and progress is for the caller to report, who knows the file's size.
func Read(ctx context.Context, text io.Reader, sink logfile.Sink) (logfile.Summary, error) {
	pieces := splitter{in: text, buffer: make([]byte, 2*MaxMessageSize), line: 1}
	doubts, found := newDoubts(time.Now()), false
	for ctx.Err() == nil {
		next, err := pieces.next()
		switch {
		case errors.Is(err, io.EOF) && !found:
			return logfile.Summary{}, fault.New(fault.Invalid, "atna.no_message")
		case errors.Is(err, io.EOF):
			return logfile.Summary{Format: "atna", Warnings: doubts.messages()}, nil
		case err == nil:
			found, err = true, pass(next, sink, doubts)
		}
		if err != nil {
			return logfile.Summary{}, err
		}
	}
	return logfile.Summary{}, ctx.Err()
}

func pass(p piece, sink logfile.Sink, doubts doubts) error {
	events, problem := p.events()
	if problem != nil {
		return sink.Reject(logfile.Rejection{Line: p.line, Raw: string(bytes.TrimSpace(p.text)), Cause: problem.Message})
	}
	doubts.note(p.line, events)
	for i := range events {
		if err := sink.Event(&events[i]); err != nil {
			return err
		}
	}
	return nil
}

func (p piece) events() ([]event.Event, *fault.Error) {
	if p.problem != nil {
		return nil, p.problem
	}
	// XML makes no difference between line ends, and a copy saved on Windows is the same message.
	original := strings.ReplaceAll(string(p.text), "\r\n", "\n")
	m, problem := decode(original, p.line)
	if problem != nil {
		return nil, problem
	}
	return m.events(original)
}
