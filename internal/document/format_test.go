package document_test

import (
	"bytes"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"omavalvonta/internal/document"
	"omavalvonta/internal/document/doctest"
)

func TestEveryFormatHasEveryTextAndTheSameBytesEachTime(t *testing.T) {
	d := letter(document.Heading("Otsikko"), document.Paragraph("Kappale"), document.Notice("Huomautus"), document.Lines(3),
		document.Pairs{{Label: "Nimi", Value: "Áilu Жанна"}}, document.PageBreak{}, table("=1+1 <b>&"), document.Signature{Name: "Vieno", Title: "johtaja"})
	for _, format := range document.Formats {
		file := doctest.Render(t, format, d)
		if !bytes.Equal(file, doctest.Render(t, format, d)) {
			t.Errorf("%s: the bytes differ", format)
		}
		contents := doctest.Contents(t, format, file)
		for _, want := range []string{
			"Example Oy", "CONFIDENTIAL", "DEMO", "Reference 2026-17", "20.12.2026", "Otsikko", "Kappale", "Huomautus", "Áilu Жанна", "=1+1 <b>&", "Vieno", "johtaja",
		} {
			if !strings.Contains(contents, want) {
				t.Errorf("%s lacks %q", format, want)
			}
		}
	}
}

func TestEveryFormatReportsErrors(t *testing.T) {
	ragged := table("a")
	ragged.Columns = ragged.Columns[:1]
	reader, writer := io.Pipe()
	reader.Close()
	for _, format := range document.Formats {
		if document.Write(io.Discard, format, letter(ragged)) == nil {
			t.Errorf("%s: a cell with no column was dropped silently", format)
		}
		if err := document.Write(writer, format, letter()); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("%s: got %v", format, err)
		}
	}
	if document.Write(io.Discard, "docx", letter()) == nil {
		t.Error("an unknown format was accepted")
	}
}

func TestHTMLIsSelfContainedAndTextStaysText(t *testing.T) {
	const hostile = `</td></title><script src="x">` + "\u202e"
	rows := table(hostile)
	rows.Columns[0].Title, rows.Groups = hostile, map[int]string{0: hostile}
	d := letter(document.Heading(hostile), document.Pairs{{Label: hostile, Value: hostile}}, rows, document.Signature{Name: hostile})
	d.Title, d.Letterhead.Name, d.Reference = hostile, hostile, hostile
	page := string(doctest.Render(t, document.HTML, d))
	if found := regexp.MustCompile(`<script|<link|<img|url\(|@import| style=|\x{202e}`).FindString(page); found != "" {
		t.Errorf("the page has %q", found)
	}
	styles := regexp.MustCompile(`(?s)<style>(.*?)</style>`).FindAllStringSubmatch(page, -1)
	hash := sha256.Sum256([]byte(styles[0][1]))
	if want := "'sha256-" + base64.StdEncoding.EncodeToString(hash[:]) + "'"; len(styles) != 1 || document.StyleSource() != want {
		t.Errorf("%d style elements; the source is %s, want %s", len(styles), document.StyleSource(), want)
	}
}

func TestWorkbookHasOneFactInEachCell(t *testing.T) {
	day := document.Text{Value: "9.3.2026", Type: document.DateValue}
	name, title := document.Text{Label: "Name", Value: "=A1"}, document.Text{Label: "Title", Value: "nurse", Labelled: true}
	file := doctest.Render(t, document.XLSX, letter(document.Table{
		Name: "Rows", Columns: []document.Column{{Title: "Day"}, {Title: "Who"}}, Groups: map[int]string{0: "Monday"},
		Rows: []document.Row{{{day}, {title}}, {{day}, {name, title}}},
	}))
	book, err := excelize.OpenReader(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := book.GetRows("Rows", excelize.Options{RawCellValue: true})
	want := [][]string{{"Day", "Name", "Title"}, {"46090", "", "nurse"}, {"46090", "=A1", "nurse"}}
	if err != nil || !slices.EqualFunc(rows[max(0, len(rows)-3):], want, slices.Equal) {
		t.Errorf("got %q, %v", rows, err)
	}
}

func TestPagesTurnAndBreak(t *testing.T) {
	d := letter(document.Paragraph("one"), document.PageBreak{}, document.PageBreak{}, document.Paragraph("two"), document.Lines(25), document.PageBreak{})
	d.Landscape = true
	pdf := doctest.PDF(t, d)
	if pages := doctest.Pages(t, pdf); len(pages) != 3 || !strings.Contains(pages[1], "two") || !strings.Contains(pages[2], "Page 3 of 3") {
		t.Errorf("got %q", pages)
	}
	if info := doctest.Info(t, pdf); !strings.Contains(info, "841.89 x 595.28") {
		t.Error(info)
	}
}

func TestSubheadingStaysWithItsRow(t *testing.T) {
	rows := table(numbered(0, 200)...)
	rows.Groups = map[int]string{}
	for i := 0; i < len(rows.Rows); i += 2 {
		rows.Groups[i] = "Group"
	}
	if got := strings.Count(doctest.Text(t, doctest.PDF(t, letter(rows))), "Group row"); got != len(rows.Groups) {
		t.Errorf("%d of %d subheadings stand above a row", got, len(rows.Groups))
	}
}
