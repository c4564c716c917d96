package logfile

import (
	"bytes"
	"context"
	"encoding/csv"
	"encoding/json"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
)

// result is a Sink that keeps everything.
type result struct {
	Summary
	events   []event.Event
	rejected []Rejection
	progress []int64
}

func (r *result) Event(e *event.Event) error { r.events = append(r.events, *e); return nil }

func (r *result) Reject(rejection Rejection) error {
	r.rejected = append(r.rejected, rejection)
	return nil
}

func (r *result) Progress(done, _ int64) { r.progress = append(r.progress, done) }

func (r *result) column(field *event.Field) []string {
	var values []string
	for i := range r.events {
		values = append(values, field.Get(&r.events[i]))
	}
	return values
}

// warned lists the warnings by the last part of their keys.
func (r *result) warned() []string {
	var keys []string
	for _, warning := range r.Warnings {
		keys = append(keys, strings.TrimPrefix(warning.Key, "logfile.warning."))
	}
	return keys
}

var testOptions = Options{Source: "clinic", Now: time.Date(2027, 1, 1, 0, 0, 0, 0, time.UTC)}

func section(content string) *io.SectionReader {
	return io.NewSectionReader(strings.NewReader(content), 0, int64(len(content)))
}

func tryRead(content string, options Options) (*result, error) {
	got := &result{}
	var err error
	got.Summary, err = Read(context.Background(), section(content), options, got)
	return got, err
}

type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

func read(t failer, content string) *result {
	t.Helper()
	return readBy(t, nil, content)
}

func withProfile(profile *Profile) Options {
	options := testOptions
	options.Profile = profile
	return options
}

func inspect(t failer, profile *Profile, content string) Inspection {
	t.Helper()
	inspection, err := Inspect(context.Background(), section(content), withProfile(profile))
	if err != nil {
		t.Fatalf("not inspected: %v", err)
	}
	return inspection
}

// expectRefusal checks the key of the refusal, and its arguments if any are given.
func expectRefusal(t failer, profile *Profile, content, key string, args ...string) *fault.Error {
	t.Helper()
	_, err := tryRead(content, withProfile(profile))
	refusal := fault.As(err)
	if refusal == nil || refusal.Message.Key != key {
		t.Fatalf("%.80q gave %v, want %s", content, err, key)
	}
	if expectComplete(t, refusal.Message); args != nil {
		expect(t, key, refusal.Message.Args, args...)
	}
	return refusal
}

// filled lists an event's fields as name=value, but for its time, source and usual kind.
func filled(e event.Event) string {
	var pairs []string
	for _, field := range event.Fields {
		if value := field.Get(&e); value != "" && field != event.FieldTime && field != event.FieldSource && value != string(event.KindData) {
			pairs = append(pairs, field.Name+"="+value)
		}
	}
	for _, extra := range e.Extras.Items() {
		pairs = append(pairs, "+"+extra.Name+"="+extra.Value)
	}
	return strings.Join(pairs, "; ")
}

func (r *result) filled() []string {
	var events []string
	for _, e := range r.events {
		events = append(events, filled(e))
	}
	return events
}

func readBy(t failer, profile *Profile, content string) *result {
	t.Helper()
	got, err := tryRead(content, withProfile(profile))
	if err != nil {
		t.Fatalf("refused: %v", err)
	}
	for _, warning := range got.Warnings {
		expectComplete(t, warning)
	}
	for _, rejection := range got.rejected {
		expectComplete(t, rejection.Cause)
	}
	return got
}

// expectComplete checks that a message exists and has been given its arguments.
func expectComplete(t failer, message i18n.Message) {
	t.Helper()
	for _, lang := range i18n.Langs {
		blank := lang.T(message.Key, make([]string, len(message.Args))...)
		if blank == message.Key || strings.Contains(blank, "{") {
			t.Fatalf("message %v reads %q", message, blank)
		}
	}
}

func expect[T comparable](t failer, what string, got []T, want ...T) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Fatalf("%s:\n got %+v\nwant %+v", what, got, want)
	}
}

func lines(rows ...string) string { return strings.Join(rows, "\n") + "\n" }

func asCSV(rows [][]string, separator rune) string {
	var text strings.Builder
	writer := csv.NewWriter(&text)
	writer.Comma = separator
	_ = writer.WriteAll(rows)
	return text.String()
}

// asWorkbook writes each table to a sheet of its own.
func asWorkbook[Cell any](t failer, sheets ...[][]Cell) string {
	t.Helper()
	book := excelize.NewFile()
	for i, rows := range sheets {
		name := "Sheet" + string(rune('1'+i))
		_, _ = book.NewSheet(name)
		for j, row := range rows {
			cell, _ := excelize.CoordinatesToCellName(1, j+1)
			if err := book.SetSheetRow(name, cell, &row); err != nil {
				t.Fatalf("%v", err)
			}
		}
	}
	var content bytes.Buffer
	if err := book.Write(&content); err != nil {
		t.Fatalf("%v", err)
	}
	return content.String()
}

// exported writes events as an export in JSON Lines does.
func exported(events []event.Event) string {
	var text strings.Builder
	for i := range events {
		object := map[string]any{}
		for _, field := range append(slices.Clone(event.Fields), event.FieldRemarks, event.FieldOriginal) {
			switch text := field.Get(&events[i]); {
			case text == "":
			case field.Type == event.TypeSwitch:
				object[field.Name] = text == string(event.True)
			case field.Type.Repeats():
				object[field.Name] = event.List(text).Items()
			default:
				object[field.Name] = text
			}
		}
		for _, extra := range events[i].Extras.Items() {
			object[extra.Name] = extra.Value
		}
		_ = json.NewEncoder(&text).Encode(object)
	}
	return text.String()
}

// expectRoundTrip checks that an export of the events imports again without loss.
func expectRoundTrip(t *testing.T, got *result) {
	t.Helper()
	expect(t, "events after export", read(t, exported(got.events)).events, got.events...)
}
