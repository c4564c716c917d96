package table

import (
	"archive/zip"
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"omavalvonta/internal/fault"
)

// readAll returns copies of the rows. A header is a row whose first cell is "h".
func readAll(content string, options Options) (*File, []Row, error) {
	options.IsHeader = func(cells []string) bool { return cells[0] == "h" }
	file, err := Open(io.NewSectionReader(strings.NewReader(content), 0, int64(len(content))), options)
	if err != nil {
		return nil, nil, err
	}
	var all []Row
	for rows := file.Rows(); ; {
		row, err := rows.Next()
		if errors.Is(err, io.EOF) {
			return file, all, nil
		}
		if err != nil {
			return nil, nil, err
		}
		all = append(all, *row)
		all[len(all)-1].Cells = slices.Clone(row.Cells)
	}
}

func warningsOf(file *File) string {
	var keys []string
	for _, warning := range file.Warnings {
		keys = append(keys, warning.Key)
	}
	return strings.Join(keys, " ")
}

func TestQuotes(t *testing.T) {
	flaws := map[Flaw]string{TooFewCells: " few", UnclosedQuote: " unclosed", TooManyCells: " many", RowsInCell: " rows"}
	for body, want := range map[string]string{
		`a; "b;""c""" ;5" d`:                       `2[a/b;"c"/5" d]`,
		`a;"Iso" Matti;c`:                          `2[a/"Iso" Matti/c]`,
		"a;b;\"x; y\n\nz; w; v\"\nd;e;f":           "2[a/b/x; y\n\nz; w; v] 5[d/e/f]",
		"a;\"b;c\nd;e;f":                           `2[a/"b/c] unclosed 3[d/e/f]`,
		"a;\"b;c\nd;\"e\";f":                       `2[a/"b/c] unclosed 3[d/e/f]`,
		"a;\"b;c\nd;e;f\ng;h;5\"":                  `2[a/"b/c] unclosed 3[d/e/f] 4[g/h/5"]`,
		"a;\"b;c\nd;e\";f\ng;h;i":                  "2[a/b;c\nd;e/f] rows 4[g/h/i]",
		"a;b\n\na;b;c;;\r\na;b;c;d\ra;;":           "2[a/b] few 4[a/b/c] 5[a/b/c/d] many 6[a]",
		"a;\"" + strings.Repeat("\n", 600) + `";c`: `2[a/"] unclosed 602["/c] unclosed`,
	} {
		_, rows, err := readAll("h;i;j\n"+body, Options{})
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, row := range rows[1:] {
			got = append(got, fmt.Sprintf("%d[%s]%s", row.Line, strings.Join(row.Cells, "/"), flaws[row.Flaw]))
		}
		if joined := strings.Join(got, " "); joined != want {
			t.Errorf("%q gave %q, want %q", body, joined, want)
		}
	}
}

func TestSeparatorWithoutAHeader(t *testing.T) {
	_, rows, err := readAll("Title, with, commas\na\tb, c\nd\te\nf\tg|x\n", Options{})
	if err != nil || !slices.Equal(rows[1].Cells, []string{"a", "b, c"}) {
		t.Errorf("got %+v, %v", rows, err)
	}
}

func TestEncodings(t *testing.T) {
	padding := strings.Repeat("a;b\r\n", 3*bufferBytes/5)
	for _, c := range []struct{ name, content, encoding, want, warning string }{
		{"windows late in the file", padding + "M\xe4kel\xe4", "", "Mäkelä", ""},
		{"dos late in the file", padding + "Yrj\x94", "", "Yrjö", ""},
		{"finnish quotation marks", "\x94hei\x94 \xc4", "", "”hei” Ä", ""},
		{"utf-8 across buffers", "x" + strings.Repeat("€ä\n", bufferBytes), "", "€ä", ""},
		{"utf-32", "\xff\xfe\x00\x00\xe4\x00\x00\x00", "", "ä", ""},
		{"two exports joined", "Mäkelä\n" + padding + "Åke M\xe4ki", "", "Åke Mäki", "table.mixed_encoding"},
		{"no evidence", "M\x8aki", "", "MŠki", "table.guessed_encoding"},
		{"chosen", "M\x8aki", "Macintosh", "Mäki", ""},
		{"mark outweighs choice", "\ufeffMäki", "cp850", "Mäki", ""},
	} {
		file, rows, err := readAll(c.content, Options{Encoding: c.encoding})
		if err != nil {
			t.Fatalf("%s: %v", c.name, err)
		}
		last := rows[len(rows)-1]
		if last.Cells[0] != c.want || warningsOf(file) != c.warning || last.Line != len(rows) {
			t.Errorf("%s: got %+v and %q", c.name, last, warningsOf(file))
		}
	}
}

func TestClean(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{" a b ", "a b"}, {"\u00a0ä\u200b", "ä"}, {"a\u0308", "ä"}, {"a\r\nb\rc\n", "a\nb\nc"}, {"a\xa4", "a\ufffd"}, {"\t\x00", ""},
	} {
		if got := Clean(c.text); got != c.want {
			t.Errorf("Clean(%q) = %q", c.text, got)
		}
	}
}

func workbook(t *testing.T, edit func(*excelize.File), options ...excelize.Options) string {
	t.Helper()
	book := excelize.NewFile()
	edit(book)
	var content bytes.Buffer
	if err := book.Write(&content, options...); err != nil {
		t.Fatal(err)
	}
	return content.String()
}

func archive(names ...string) string {
	var content bytes.Buffer
	writer := zip.NewWriter(&content)
	for _, name := range names {
		_, _ = writer.Create(name)
	}
	_ = writer.Close()
	return content.String()
}

func TestRefusals(t *testing.T) {
	noise := make([]byte, 2000)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise)
	plain := workbook(t, func(*excelize.File) {})
	for _, c := range []struct {
		content string
		options Options
		want    string
	}{
		{content: "", want: "table.empty"},
		{content: "\ufeff \r\n", want: "table.empty"},
		{content: string(noise), want: "table.not_a_table"},
		{content: "%PDF-1.7", want: "table.pdf"},
		{content: "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + strings.Repeat("\x00", 1000), want: "table.other_spreadsheet"},
		{content: workbook(t, func(*excelize.File) {}, excelize.Options{Password: "x"}), want: "table.password"},
		{content: archive("mimetype", "content.xml"), want: "table.other_spreadsheet"},
		{content: archive("loki.csv"), want: "table.archive"},
		{content: "\x1f\x8b\x08", want: "table.archive"},
		{content: "<html>\n<table>", want: "table.markup"},
		{content: plain[:len(plain)/2], want: "table.damaged_workbook"},
		{content: plain, options: Options{Sheet: "Muu"}, want: "table.no_such_sheet"},
		{content: "a", options: Options{Encoding: "ebcdic"}, want: "table.unknown_encoding"},
		{content: "h;i\n" + strings.Repeat("x", MaxRowBytes+1), want: "table.row_too_long"},
		{content: "h;i\n" + strings.Repeat("x;", MaxColumns+1), want: "table.too_many_columns"},
	} {
		if _, _, err := readAll(c.content, c.options); fault.As(err) == nil || err.Error() != c.want {
			t.Errorf("%.20q gave %v, want %s", c.content, err, c.want)
		}
	}
}

func TestCellsMergedAcrossDataRowsAreWarnedOf(t *testing.T) {
	for top, want := range map[int]string{1: "", 4: "table.merged_cells"} {
		file, _, err := readAll(workbook(t, func(book *excelize.File) {
			_ = book.SetCellStr("Sheet1", "A3", "h")
			_ = book.MergeCell("Sheet1", fmt.Sprint("B", top), fmt.Sprint("B", top+1))
		}), Options{})
		if err != nil || warningsOf(file) != want {
			t.Errorf("merged from row %d: %+v, %v", top, file, err)
		}
	}
}

// FuzzDelimited checks that well-formed text reads as encoding/csv reads it.
func FuzzDelimited(f *testing.F) {
	f.Add("a;\"b\"\"\n;c\";d\n\ne;f")
	f.Add("h;i\n\"a;b\nc;d\xe4")
	f.Fuzz(func(t *testing.T, body string) {
		_, rows, err := readAll("sep=;\n"+body, Options{})
		if err != nil && fault.As(err) == nil {
			t.Fatal(err)
		}
		reference := csv.NewReader(strings.NewReader(body))
		reference.Comma, reference.FieldsPerRecord = ';', -1
		records, malformed := reference.ReadAll()
		// A header brings in the guard against swallowed rows.
		if err != nil || malformed != nil || !utf8.ValidString(body) || strings.ContainsAny(body, "h\r\x00\ufeff") ||
			strings.Count(body, "\n") >= maxRowLines {
			return
		}
		var want [][]string
		for _, record := range records {
			row := Row{Cells: record}
			if _ = row.finish(func([]string) bool { return false }); len(row.Cells) > 0 {
				want = append(want, row.Cells)
			}
		}
		if !slices.EqualFunc(rows, want, func(row Row, cells []string) bool { return slices.Equal(row.Cells, cells) }) {
			t.Fatalf("got %+v, want %q", rows, want)
		}
	})
}
