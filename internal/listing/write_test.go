package listing

import (
	"archive/zip"
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"io"
	"iter"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"pgregory.net/rapid"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
)

func must(t rapid.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func each(events ...*event.Event) iter.Seq2[*event.Event, error] {
	return func(yield func(*event.Event, error) bool) {
		for _, e := range events {
			if !yield(e, nil) {
				return
			}
		}
	}
}

func written(t rapid.TB, format Format, events ...*event.Event) string {
	t.Helper()
	var out strings.Builder
	rows, err := Write(&out, format, finnish, each(events...))
	if err != nil || rows != len(events) {
		t.Fatalf("%s: %d rows, %v", format, rows, err)
	}
	return out.String()
}

// readable is all the text of the output, unpacked where it is a workbook.
func readable(t rapid.TB, format Format, events ...*event.Event) string {
	content := written(t, format, events...)
	if format != XLSX {
		return content
	}
	archive, err := zip.NewReader(strings.NewReader(content), int64(len(content)))
	must(t, err)
	var text bytes.Buffer
	for _, file := range archive.File {
		part, err := file.Open()
		must(t, err)
		_, err = text.ReadFrom(part)
		must(t, err)
	}
	return text.String()
}

func cellsOf(t *testing.T, format Format, events ...*event.Event) [][]string {
	content := written(t, format, events...)
	if format == XLSX {
		book, err := excelize.OpenReader(strings.NewReader(content))
		must(t, err)
		rows, err := book.GetRows("Lokitapahtumat")
		must(t, err)
		return rows
	}
	content, hasMark := strings.CutPrefix(content, "\ufeff")
	if !hasMark || !strings.HasSuffix(content, "\r\n") {
		t.Fatal("no byte-order mark or CRLF")
	}
	reader := csv.NewReader(strings.NewReader(content))
	reader.Comma = ';'
	rows, err := reader.ReadAll()
	must(t, err)
	return rows
}

func TestSpreadsheetsStartWithWinHITsColumns(t *testing.T) {
	for format, clock := range map[Format]string{CSV: "00:30:05", XLSX: "00.30.05"} {
		rows := cellsOf(t, format, sample())
		want := []string{"9.3.2026", clock, "007", "Hoito", "Katselu", "Avaus", "Asiakas", "1001", "Mäki Åke", "Kortti",
			"aino", "PC1", "10.0.0.1", "Aino Öhman", "laillistettu hammaslääkäri"}
		if got := rows[1][:len(want)]; !slices.Equal(got, want) || rows[0][0] != "Päivä" {
			t.Errorf("%s: got %q", format, got)
		}
		if rows := cellsOf(t, format); len(rows) != 1 {
			t.Errorf("%s: an empty result has %d rows", format, len(rows))
		}
	}
}

func TestFilesLoseOnlyTheHetu(t *testing.T) {
	e := event.Event{Time: halfPastMidnight}
	for _, field := range event.StoredFields {
		field.Set(&e, "("+field.Name+")")
	}
	for _, format := range []Format{CSV, XLSX, JSONL} {
		text := readable(t, format, &e)
		for _, field := range event.StoredFields {
			if found := strings.Contains(text, field.Get(&e)); found == (field == event.FieldClientHetu || field == event.FieldOriginal) {
				t.Errorf("%s: %s found: %t", format, field.Name, found)
			}
		}
	}
}

func TestTextStaysText(t *testing.T) {
	for text, inCSV := range map[string]string{
		"=1+1": "'=1+1", "+358": "'+358", "-2": "'-2", "@A1": "'@A1", "\t =1": "'\t =1", "＝1": "'＝1",
		"a;\"b\"\rc\nd": "a;\"b\"\rc\nd", "<script>": "<script>",
	} {
		e := sample()
		e.Details = text
		for format, want := range map[Format]string{CSV: inCSV, XLSX: text} {
			if got := cellsOf(t, format, e)[1][9]; got != want {
				t.Errorf("%s: got %q, want %q", format, got, want)
			}
		}
	}
}

func TestTableIsAlignedAndInert(t *testing.T) {
	hostile := sample()
	hostile.ClientFamilyName, hostile.Details = "Länsman-Ääpälä", "a\x1b[2J\nb\u202e\u009b"
	lines := strings.Split(strings.TrimSuffix(written(t, Table, sample(), hostile), "\n"), "\n")
	if len(lines) != 3 || !strings.Contains(lines[2], "a\ufffd[2J b\ufffd\ufffd") {
		t.Fatalf("got %q", lines)
	}
	lastColumnAt := func(line string) int { return len([]rune(line[:strings.LastIndex(line, " ")])) }
	for _, line := range lines {
		if lastColumnAt(line) != lastColumnAt(lines[0]) {
			t.Errorf("out of line: %q", line)
		}
	}
	if got := terminalWidth("a\u0308李"); got != 3 {
		t.Errorf("width %d", got)
	}
	if got := strings.Count(written(t, Table, slices.Repeat([]*event.Event{sample()}, 2500)...), "\n"); got != 2501 {
		t.Errorf("%d lines", got)
	}
}

func TestAppendJSON(t *testing.T) {
	e := event.Event{
		Time: halfPastMidnight, ClientHetu: "120375X912X", Roles: event.ListOf("a", "b"), Delayed: event.False, Protected: event.True,
		Extras:  event.ExtrasOf(event.Extra{Name: "Huone", Value: "1"}, event.Extra{Name: "Huone", Value: "2"}, event.Extra{Name: "id", Value: "3"}, event.Extra{Name: "remarks", Value: "\xff"}),
		Remarks: event.ListOf(event.RemarkRepeatedHour),
	}
	want := `x{"time":"2026-03-09T00:30:05+02:00","roles":["a","b"],"client_hetu":"120375X912X","delayed":false,"protected":true,` +
		`"Huone":"1","Huone (2)":"2","id (2)":"3","remarks (2)":"\ufffd","remarks":["repeated_hour"]}`
	if got := string(AppendJSON([]byte("x"), &e)); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringN(1, -1, -1).Draw(t, "text")
		var got map[string]string
		must(t, json.Unmarshal(AppendJSON(nil, &event.Event{Time: halfPastMidnight, Details: text}), &got))
		if want := (map[string]string{"time": "2026-03-09T00:30:05+02:00", "details": text}); !reflect.DeepEqual(got, want) {
			t.Fatalf("got %q", got)
		}
	})
}

func TestErrorsReachTheCaller(t *testing.T) {
	refused := errors.New("refused")
	reader, closed := io.Pipe()
	must(t, reader.Close())
	for _, name := range formatNames {
		format, err := ParseFormat(strings.ToUpper(name))
		must(t, err)
		var out bytes.Buffer
		_, err = Write(&out, format, finnish, func(yield func(*event.Event, error) bool) { yield(nil, refused) })
		if !errors.Is(err, refused) || out.Len() > 0 {
			t.Errorf("%s: a refused read gave %v and %d bytes", name, err, out.Len())
		}
		if _, err := Write(closed, format, finnish, each(sample())); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("%s: a failed write gave %v", name, err)
		}
	}
	if _, err := ParseFormat("pdf"); fault.CodeOf(err) != fault.Invalid {
		t.Errorf("pdf gave %v", err)
	}
}

func BenchmarkWrite(b *testing.B) {
	for _, name := range formatNames {
		b.Run(name, func(b *testing.B) {
			events := slices.Repeat([]*event.Event{sample()}, 10_000)
			for b.Loop() {
				_, err := Write(io.Discard, Format(name), finnish, each(events...))
				must(b, err)
			}
			b.ReportMetric(float64(b.N*len(events))/b.Elapsed().Seconds(), "rows/s")
		})
	}
}
