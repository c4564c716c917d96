package api

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"net/http"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/logfile"
	"omavalvonta/store"
)

// summary is what `import --json` prints, and the lines that were rejected.
type summary struct {
	intake.Counts
	Warnings   []string       `json:"warnings"`
	Rejections []rejectedLine `json:"rejections,omitempty"`
}

type rejectedLine struct {
	Line  int    `json:"line"`
	Cause string `json:"cause"`
}

type failure struct {
	Error string `json:"error"`
}

// message is what one request brought. It is a logfile.Sink.
type message struct {
	events   []event.Event
	rejected []logfile.Rejection
}

func (m *message) Event(e *event.Event) error {
	m.events = append(m.events, *e)
	return m.checkSize()
}

func (m *message) Reject(r logfile.Rejection) error {
	m.rejected = append(m.rejected, r)
	return m.checkSize()
}

func (*message) Progress(_, _ int64) {}

func (m *message) checkSize() error {
	if len(m.events)+len(m.rejected) > maxEvents {
		return errTooManyEvents
	}
	return nil
}

var errNotJSON = fault.New(fault.Invalid, "api.not_json")

func (x *exchange) takeEvents(body []byte) error {
	var m message
	read, err := x.readJSON(body, &m)
	if err != nil {
		return x.keepUnreadable(body, err)
	}
	appended, err := x.keep(m)
	if err != nil {
		return err
	}
	answer := summary{Counts: intake.Counts{Read: len(m.events) + len(m.rejected), Rejected: len(m.rejected)}, Warnings: []string{}}
	answer.Stored = countNew(appended)
	answer.Duplicate = len(appended) - answer.Stored
	for _, warning := range read.Warnings {
		answer.Warnings = append(answer.Warnings, x.lang.Say(warning))
	}
	for _, row := range m.rejected {
		answer.Rejections = append(answer.Rejections, rejectedLine{row.Line, x.lang.Say(row.Cause)})
	}
	status := http.StatusOK
	if len(m.events) == 0 && len(m.rejected) > 0 {
		status = http.StatusUnprocessableEntity
	}
	x.sendJSON(status, "application/json", answer)
	return nil
}

// readJSON refuses a table, which could be misread without the source's profile.
func (x *exchange) readJSON(body []byte, into *message) (logfile.Summary, error) {
	if isWorkbook := bytes.HasPrefix(body, []byte("PK")); isWorkbook || !bytes.ContainsAny(body, "{[") {
		return logfile.Summary{}, errNotJSON
	}
	content := io.NewSectionReader(bytes.NewReader(body), 0, int64(len(body)))
	read, err := logfile.Read(x.r.Context(), content, logfile.Options{Source: x.source, Now: x.store.Now()}, into)
	if err == nil && !strings.HasPrefix(read.Format, "json") {
		err = errNotJSON
	}
	return read, err
}

func countNew(appended []store.Appended) (count int) {
	for _, a := range appended {
		if !a.Duplicate {
			count++
		}
	}
	return count
}

// keep finishes even if the sender hangs up, since some never wait for an answer.
func (x *exchange) keep(m message) ([]store.Appended, error) {
	ctx := context.WithoutCancel(x.r.Context())
	appended, err := x.store.Append(ctx, x.source, m.events)
	if err != nil {
		return nil, err
	}
	return appended, intake.KeepRejected(ctx, x.store, x.source, channel, m.rejected)
}

// keepUnreadable keeps the start of a body that a fault refused whole, so that the loss shows among
// the source's rejected rows even if the sender ignores the answer. It returns the cause.
func (x *exchange) keepUnreadable(body []byte, cause error) error {
	r, isSendersFault := refusalOf(cause)
	if !isSendersFault {
		return cause
	}
	start := strings.ToValidUTF8(string(body[:min(len(body), smallBodySize)]), "\ufffd")
	if _, err := x.keep(message{rejected: []logfile.Rejection{{Line: 1, Raw: start, Cause: r.message}}}); err != nil {
		return err
	}
	return cause
}

func (x *exchange) sendJSON(status int, contentType string, answer any) {
	x.w.Header().Set("Content-Type", contentType+"; charset=utf-8")
	x.w.WriteHeader(status)
	_ = json.NewEncoder(x.w).Encode(answer) // The sender has gone, and will send again.
}
