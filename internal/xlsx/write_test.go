package xlsx

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"reflect"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"
	"pgregory.net/rapid"
)

type writeTester interface {
	Helper()
	Fatalf(format string, args ...any)
}

func mustWrite(t writeTester, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("%v", err)
	}
}

func writtenBytes(t writeTester, maxRows int, layout Layout, rows ...[]Datum) []byte {
	t.Helper()
	var out bytes.Buffer
	book := NewWriter(&out)
	book.maxRows = maxRows
	mustWrite(t, book.StartSheet(layout))
	for _, row := range rows {
		mustWrite(t, book.WriteRow(row...))
	}
	mustWrite(t, book.Close())
	return out.Bytes()
}

// reopened checks that every part is well-formed XML, and opens the workbook with excelize.
func reopened(t writeTester, content []byte) *excelize.File {
	t.Helper()
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	mustWrite(t, err)
	for _, file := range archive.File {
		part, err := file.Open()
		mustWrite(t, err)
		mustWrite(t, xml.NewDecoder(part).Decode(new(struct{})))
	}
	book, err := excelize.OpenReader(bytes.NewReader(content))
	mustWrite(t, err)
	return book
}

func wantWrittenRows(t writeTester, book *excelize.File, sheet string, want [][]string) {
	t.Helper()
	got, err := book.GetRows(sheet)
	mustWrite(t, err)
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("sheet %s holds %q, want %q", sheet, got, want)
	}
}

var oneColumnLayout = Layout{Name: "Loki", Columns: []Heading{{Text: "Data"}}}

func TestWriterLaysOutTypedCells(t *testing.T) {
	at := time.Date(2026, time.March, 9, 0, 30, 5, 0, time.FixedZone("", 2*60*60))
	layout := Layout{Name: "Loki", Title: []string{"Raportti", "Ääkköset & <muut>"}, Columns: []Heading{
		{Text: "Päivä"}, {Text: "Kello"}, {Text: "Hetki"}, {Text: "Määrä"}, {Text: "Tyhjä"}, {Text: "Data", Width: 50, Wrap: true},
	}}
	row := []Datum{Date(at), Clock(at), Text("Yö"), Text("0"), {}, Text("=1+1")}
	content := writtenBytes(t, excelMaxRows, layout, row)
	if !bytes.Equal(content, writtenBytes(t, excelMaxRows, layout, row)) {
		t.Error("the same rows gave other bytes")
	}
	book := reopened(t, content)
	wantWrittenRows(t, book, "Loki", [][]string{
		{"Raportti"}, {"Ääkköset & <muut>"}, nil,
		{"Päivä", "Kello", "Hetki", "Määrä", "Tyhjä", "Data"},
		{"9.3.2026", "00.30.05", "Yö", "0", "", "=1+1"},
	})
	styleOf := func(cell string) *excelize.Style {
		id, _ := book.GetCellStyle("Loki", cell)
		style, err := book.GetStyle(id)
		mustWrite(t, err)
		return style
	}
	serial, _ := book.GetCellValue("Loki", "A5", excelize.Options{RawCellValue: true})
	formula, _ := book.GetCellFormula("Loki", "F5")
	panes, _ := book.GetPanes("Loki")
	width, _ := book.GetColWidth("Loki", "F")
	for claim, holds := range map[string]bool{
		"the date is a number":        serial == "46090",
		"text is no formula":          formula == "" && styleOf("F5").NumFmt == 49,
		"the header is frozen":        panes.Freeze && panes.YSplit == 4,
		"the header is bold":          styleOf("A4").Font.Bold,
		"the column is wide":          width == 50,
		"the column wraps":            styleOf("F5").Alignment.WrapText,
		"the filter covers the table": book.GetDefinedName()[0].RefersTo == "'Loki'!$A$4:$F$5",
	} {
		if !holds {
			t.Errorf("not so: %s", claim)
		}
	}
}

func TestWriterKeepsAnyText(t *testing.T) {
	piece := rapid.OneOf(rapid.String(), rapid.SampledFrom([]string{
		"_x000D_", "_x005F_", "_x", "_", "000D", "\r\n", "\x00", "\x1b", " ", "\t", "\uffff", "]]>", "&amp;", "007", "😀",
	}))
	rapid.Check(t, func(t *rapid.T) {
		text := strings.Join(rapid.SliceOf(piece).Draw(t, "pieces"), "") + " "
		book := reopened(t, writtenBytes(t, excelMaxRows, oneColumnLayout, []Datum{Text(text)}))
		wantWrittenRows(t, book, "Loki", [][]string{{"Data"}, {text}})
	})
}

func TestWriterReplacesBrokenUTF8(t *testing.T) {
	book := reopened(t, writtenBytes(t, excelMaxRows, oneColumnLayout, []Datum{Text("M\xe4ki")}))
	wantWrittenRows(t, book, "Loki", [][]string{{"Data"}, {"M\ufffdki"}})
}

func TestWriterContinuesLongTextToTheRight(t *testing.T) {
	text := strings.Repeat("ä😀", 30_000)
	layout := Layout{Name: "Loki", Columns: []Heading{{Text: "Data"}, {Text: "Kone"}}}
	rows, err := reopened(t, writtenBytes(t, excelMaxRows, layout, []Datum{Text(text), Text("PC1")})).GetRows("Loki")
	mustWrite(t, err)
	row := rows[1]
	if len(rows) != 2 || len(row) != 4 || row[1] != "PC1" {
		t.Fatalf("%d rows, %d cells", len(rows), len(row))
	}
	if row[0]+strings.TrimPrefix(row[2], "Data (2): ")+strings.TrimPrefix(row[3], "Data (3): ") != text {
		t.Error("the pieces do not add up to the text")
	}
	for _, cell := range row {
		if length := len(utf16.Encode([]rune(cell))); length > 32767 {
			t.Errorf("a cell of %d characters", length)
		}
	}
}

func TestWriterContinuesOnFurtherSheets(t *testing.T) {
	var rows [][]Datum
	for i := range 6 {
		rows = append(rows, []Datum{Text(strconv.Itoa(i))})
	}
	book := reopened(t, writtenBytes(t, 3, oneColumnLayout, rows...))
	if got := book.GetSheetList(); !reflect.DeepEqual(got, []string{"Loki", "Loki (2)", "Loki (3)"}) {
		t.Fatalf("sheets %q", got)
	}
	for i, sheet := range book.GetSheetList() {
		wantWrittenRows(t, book, sheet, [][]string{{"Data"}, {strconv.Itoa(2 * i)}, {strconv.Itoa(2*i + 1)}})
	}
}

func TestWriterAdjustsSheetNames(t *testing.T) {
	long := strings.Repeat("ä", 40)
	var out bytes.Buffer
	book := NewWriter(&out)
	for _, name := range []string{"1/2: <a&b>?", "loki", "LOKI", "", "History", long, long} {
		mustWrite(t, book.StartSheet(Layout{Name: name, Columns: oneColumnLayout.Columns}))
	}
	mustWrite(t, book.Close())
	want := []string{"1 2  <a&b>", "loki", "LOKI (2)", "1", "History (2)", long[:2*31], long[:2*27] + " (2)"}
	if got := reopened(t, out.Bytes()).GetSheetList(); !reflect.DeepEqual(got, want) {
		t.Errorf("sheets %q, want %q", got, want)
	}
}

func TestWriterNamesColumnsAsExcelDoes(t *testing.T) {
	for column := range excelMaxColumns {
		want, _ := excelize.ColumnNumberToName(column + 1)
		if got := string(appendColumnLetters(nil, column)); got != want {
			t.Fatalf("column %d is %s, want %s", column, got, want)
		}
	}
}

func TestWriterReportsMisuseAndFailedWrites(t *testing.T) {
	reader, closed := io.Pipe()
	mustWrite(t, reader.Close())
	book := NewWriter(closed)
	if book.WriteRow(Text("a")) == nil || book.Close() == nil || book.StartSheet(Layout{}) == nil {
		t.Error("a workbook with no sheet was accepted")
	}
	mustWrite(t, book.StartSheet(oneColumnLayout))
	if book.WriteRow(Text("a"), Text("b")) == nil {
		t.Error("a row wider than the sheet was accepted")
	}
	if err := book.Close(); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("Close gave %v", err)
	}
}

// BenchmarkWriter writes rows of 13 cells. The heap in use must not grow with their number.
func BenchmarkWriter(b *testing.B) {
	layout := Layout{Name: "Loki", Columns: make([]Heading, 13)}
	row := make([]Datum, len(layout.Columns))
	for i := range row {
		row[i] = Text("Asiakaskortin avaaminen " + strconv.Itoa(i))
	}
	book, at := NewWriter(io.Discard), time.Unix(1_800_000_000, 0)
	mustWrite(b, book.StartSheet(layout))
	for b.Loop() {
		at = at.Add(17 * time.Second)
		row[0], row[1] = Date(at), Clock(at)
		if err := book.WriteRow(row...); err != nil {
			b.Fatal(err)
		}
	}
	var memory runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&memory)
	mustWrite(b, book.Close())
	b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "rows/s")
	b.ReportMetric(float64(memory.HeapInuse)/1e6, "heap-MB")
}
