package listing

import (
	"bufio"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"omavalvonta/internal/describe"
	"omavalvonta/internal/event"
	"omavalvonta/internal/xlsx"
)

// csvEncoder writes what Finnish Excel opens right: a byte-order mark, semicolons and CRLF. It does
// its own quoting, since encoding/csv drops a carriage return inside a cell when lines end in CRLF.
type csvEncoder struct {
	out   *bufio.Writer
	words describe.Words
}

func newCSVEncoder(out *bufio.Writer, w describe.Words) (csvEncoder, error) {
	encoder := csvEncoder{out: out, words: w}
	if _, err := out.WriteString("\ufeff"); err != nil {
		return encoder, err
	}
	return encoder, encoder.writeLine(func(i int) string { return fileColumns[i].Header(w) })
}

func (c csvEncoder) add(e *event.Event) error {
	return c.writeLine(func(i int) string {
		if i == clockColumn { // With dots, Excel could take 14.02.31 for a date.
			return e.Time.In(event.Helsinki).Format(time.TimeOnly)
		}
		return fileColumns[i].Text(c.words, e)
	})
}

func (csvEncoder) finish() error { return nil }

func (c csvEncoder) writeLine(cell func(column int) string) error {
	line := c.out.AvailableBuffer()
	for i := range fileColumns {
		if i > 0 {
			line = append(line, ';')
		}
		text := cell(i)
		if startsFormula(text) {
			text = "'" + text
		}
		// Commas and tabs are quoted too, for programs that split at those as well.
		if strings.ContainsAny(text, ";,\t\"\r\n") {
			text = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
		}
		line = append(line, text...)
	}
	_, err := c.out.Write(append(line, "\r\n"...))
	return err
}

// startsFormula reports whether a spreadsheet program might run the text.
func startsFormula(text string) bool {
	visible := strings.TrimLeftFunc(text, func(character rune) bool { return character == ' ' || !unicode.IsPrint(character) })
	first, _ := utf8.DecodeRuneInString(visible)
	return visible != "" && strings.ContainsRune("=+-@＝＋－＠", first)
}

type excelEncoder struct {
	book  *xlsx.Writer
	words describe.Words
	row   []xlsx.Datum
}

func newExcelEncoder(out *bufio.Writer, w describe.Words) (excelEncoder, error) {
	layout := xlsx.Layout{Name: w.Lang.T("listing.sheet")}
	for _, column := range fileColumns {
		layout.Columns = append(layout.Columns, xlsx.Heading{Text: column.Header(w), Width: column.Width})
	}
	book := xlsx.NewWriter(out)
	return excelEncoder{book: book, words: w, row: make([]xlsx.Datum, len(fileColumns))}, book.StartSheet(layout)
}

func (x excelEncoder) add(e *event.Event) error {
	local := e.Time.In(event.Helsinki)
	x.row[dayColumn], x.row[clockColumn] = xlsx.Date(local), xlsx.Clock(local)
	for i := clockColumn + 1; i < len(fileColumns); i++ {
		x.row[i] = xlsx.Text(fileColumns[i].Text(x.words, e))
	}
	return x.book.WriteRow(x.row...)
}

func (x excelEncoder) finish() error { return x.book.Close() }
