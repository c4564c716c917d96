package xlsx

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"omavalvonta/internal/fault"
)

// rowsOfBook gives each row as "number:cell|cell".
func rowsOfBook(content []byte) ([]string, error) {
	book, err := OpenBook(io.NewSectionReader(bytes.NewReader(content), 0, int64(len(content))))
	if err != nil {
		return nil, err
	}
	var rows []string
	for _, sheet := range book.Sheets {
		reader, err := book.ReadSheet(sheet)
		for err == nil {
			var number int
			var cells []string
			if number, cells, err = reader.Next(); len(cells) > 0 {
				rows = append(rows, fmt.Sprintf("%d:%s", number, strings.Join(cells, "|")))
			}
		}
		if !errors.Is(err, io.EOF) {
			return nil, err
		}
	}
	return rows, nil
}

func expectBookRows(t *testing.T, book *excelize.File, want ...string) {
	t.Helper()
	content, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	if got, err := rowsOfBook(content.Bytes()); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestReadNumbersByTheirFormat(t *testing.T) {
	for _, c := range []struct {
		number   float64
		builtIn  int
		custom   string
		date1904 bool
		want     string
	}{
		{number: 42013.12513888889, builtIn: 22, want: "2015-01-09 03:00:12"},
		{number: 40551.12513888889, builtIn: 22, date1904: true, want: "2015-01-09 03:00:12"},
		{number: 42013, builtIn: 14, want: "2015-01-09"},
		{number: 42013.5, builtIn: 14, want: "2015-01-09 12:00:00"},
		{number: 42013, custom: `d\.m\.yyyy\ h:mm`, want: "2015-01-09 00:00:00"},
		{number: 0.12514467592592593, custom: "[$-F400]h:mm:ss", want: "03:00:12.5"},
		{number: 1, builtIn: 14, want: "1900-01-01"},
		{number: 12, custom: `[Red]0 "days"`, want: "12"},
		{number: 123, custom: "00000", want: "00123"},
		{number: 0.30000000000000004, want: "0.3"},
		{number: 1.2e14, builtIn: 11, want: "120000000000000"},
	} {
		book, style := excelize.NewFile(), &excelize.Style{NumFmt: c.builtIn}
		if c.custom != "" {
			style.CustomNumFmt = &c.custom
		}
		id, _ := book.NewStyle(style)
		_ = book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &c.date1904})
		_ = book.SetCellFloat("Sheet1", "A1", c.number, -1, 64)
		_ = book.SetCellStyle("Sheet1", "A1", "A1", id)
		expectBookRows(t, book, "1:"+c.want)
	}
}

func TestReadEveryKindOfText(t *testing.T) {
	book := excelize.NewFile()
	_ = book.SetSheetRow("Sheet1", "B3", &[]any{"ä <&>", true, false, "_x005F_x0041_"})
	_ = book.SetCellRichText("Sheet1", "A5", []excelize.RichTextRun{{Text: "Väinö ", Font: &excelize.Font{Bold: true}}, {Text: "Aho"}})
	_, _ = book.NewSheet("Inline")
	stream, _ := book.NewStreamWriter("Inline")
	_ = stream.SetRow("A2", []any{"inline", nil, excelize.Cell{Formula: "1+1", Value: 2}})
	_ = stream.Flush()
	want := []string{"3:|ä <&>|true|false|_x0041_", "5:Väinö Aho", "2:inline||2"}
	_, _ = book.NewSheet("Many")
	for row := 1; row <= 2*textsPerBlock+1; row++ {
		_ = book.SetCellStr("Many", fmt.Sprint("A", row), fmt.Sprint("t", row))
		want = append(want, fmt.Sprintf("%d:t%d", row, row))
	}
	expectBookRows(t, book, want...)
}

// bookOfParts packs a workbook by hand, for what no writer would produce.
func bookOfParts(method uint16, sheet, shared string) []byte {
	var content bytes.Buffer
	archive := zip.NewWriter(&content)
	for _, part := range [][2]string{
		{"_rels/.rels", `<Relationships><Relationship Type="x/officeDocument" Target="/xl/Book.xml"/></Relationships>`},
		{"xl/book.xml", `<workbook><sheet name="a" r:id="1"/></workbook>`},
		{"xl/_rels/book.xml.rels", `<Relationships><Relationship Id="1" Type="x/worksheet" Target="a.xml"/>` +
			`<Relationship Id="2" Type="x/sharedStrings" Target="b.xml"/></Relationships>`},
		{"xl/a.xml", sheet}, {"xl/b.xml", shared},
	} {
		writer, _ := archive.CreateHeader(&zip.FileHeader{Name: part[0], Method: method})
		_, _ = io.WriteString(writer, part[1])
	}
	_ = archive.Close()
	return content.Bytes()
}

const (
	sparseSheet  = `<x:worksheet><x:row><x:c t="s"><x:v>0</x:v></x:c><x:c/><x:c><x:v>1.5E3</x:v></x:c></x:row></x:worksheet>`
	guidedShared = `<sst><si><t>a_x000A_b</t><rPh><t>guide</t></rPh></si></sst>`
)

func TestReadWithoutReferences(t *testing.T) {
	if got, err := rowsOfBook(bookOfParts(zip.Store, sparseSheet, guidedShared)); err != nil || !slices.Equal(got, []string{"1:a\nb||1500"}) {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestReadRefusesDamageAndExcess(t *testing.T) {
	long := strings.Repeat("x", maxValueBytes/2+1)
	for i, c := range []struct {
		content []byte
		want    string
	}{
		{bookOfParts(zip.Store, "<worksheet><row><c><v>1</v></c></row>", ""), "table.damaged_workbook"},
		{bookOfParts(zip.Store, sparseSheet, ""), "table.damaged_workbook"},
		{bookOfParts(zip.Store, `<row><c r="ZZZZZZ1"><v>1</v></c></row>`, ""), "table.damaged_workbook"},
		{bytes.Replace(bookOfParts(zip.Store, sparseSheet, guidedShared), []byte("1.5E3"), []byte("2.5E3"), 1), "table.damaged_workbook"},
		{bookOfParts(zip.Deflate, strings.Repeat("<row/>", alwaysUnpackBytes/5), ""), "table.unpacks_too_large"},
		{bookOfParts(zip.Store, `<row a="`+long+long+long+`"/>`, ""), "table.cell_too_large"},
		{bookOfParts(zip.Store, "", "<si><t>"+long+"</t><t>"+long+"</t></si>"), "table.cell_too_large"},
		{bookOfParts(zip.Store, "<row>"+strings.Repeat(`<c t="s"><v>0</v></c>`, 2)+"</row>", "<si><t>"+long+"</t></si>"), "table.cell_too_large"},
	} {
		if _, err := rowsOfBook(c.content); fault.As(err) == nil || err.Error() != c.want {
			t.Errorf("case %d gave %v, want %s", i, err, c.want)
		}
	}
}

func FuzzReadParts(f *testing.F) {
	f.Add(sparseSheet, guidedShared)
	f.Add(`<a><row r="2"><c r="B2" t="inlineStr" s="1"><is><t>x</t></is></c></row><mergeCell ref="A1:A2"/></a>`, "")
	f.Fuzz(func(t *testing.T, sheet, shared string) {
		if _, err := rowsOfBook(bookOfParts(zip.Store, sheet, shared)); err != nil && fault.As(err) == nil {
			t.Fatal(err)
		}
	})
}

// The tokens must not depend on where the reader's windows happen to end.
func TestReadXMLAsOtherToolsWriteIt(t *testing.T) {
	const row = `<x:row><!-- <c> --><x:c t = 'inlineStr' note="a>b"><x:is><x:t>A &amp; B&#228;<![CDATA[<&>]]></x:t></x:is></x:c><x:c/><x:c t="b"><x:v>1</x:v></x:c></x:row >` + "\n"
	const count = 3 * windowSize / len(row)
	rows, err := rowsOfBook(bookOfParts(zip.Deflate, `<?xml version="1.0"?><x:worksheet>`+strings.Repeat(row, count)+`</x:worksheet>`+"\n", ""))
	if err != nil || len(rows) != count {
		t.Fatalf("%d rows, %v", len(rows), err)
	}
	for _, got := range rows {
		if !strings.HasSuffix(got, "A & Bä<&>||true") {
			t.Fatalf("got %q", got)
		}
	}
}
