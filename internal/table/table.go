// Package table reads a file of rows and cells as people save them: delimited text in any common
// encoding, or an Excel workbook. It knows nothing of what the columns mean.
package table

import (
	"bytes"
	"io"
	"strconv"
	"strings"

	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/xlsx"
)

// The limits of one row.
const (
	MaxRowBytes = 1 << 20
	MaxColumns  = 1000
)

// Options settles what a file may leave open.
type Options struct {
	// Encoding is one of Encodings, or empty to detect it.
	Encoding string
	// UsualEncoding, if set, takes the place of a guess at the code page of a file that is not UTF-8.
	UsualEncoding string
	// Sheet is the one sheet to read, or empty for all. Text has no sheets, and ignores it.
	Sheet string
	// IsHeader recognises a row of column names. It is asked about every row, since a header may
	// follow a title or come again, and it is the surest sign of the separator.
	IsHeader func(cells []string) bool
}

// Row is a row with at least one filled cell. The Row and its slice are reused; its strings stay valid.
type Row struct {
	// Sheet and SheetNumber, which counts from 1, are zero in a text file.
	Sheet       string
	SheetNumber int
	// Line is the row's first line in a text file, or its number in a sheet.
	Line int
	// Cells have been through Clean, and end at the last filled one.
	Cells    []string
	IsHeader bool
	// Flaw is what was amiss in splitting a row of text.
	Flaw Flaw

	raw string
}

// Flaw is a reason to doubt that a row's cells are in their right columns.
type Flaw uint8

// The flaws.
const (
	NoFlaw Flaw = iota
	// TooFewCells is a row that ends before the header does.
	TooFewCells
	// UnclosedQuote is a row in which a quote that opens a cell was read as text.
	UnclosedQuote
	// TooManyCells is a row with filled cells past the header's end.
	TooManyCells
	// RowsInCell is a pair of quotes around what looks like several rows.
	RowsInCell
)

// Raw is the row as the file has it. A sheet's cells are joined by tabs.
func (r *Row) Raw() string {
	if r.SheetNumber > 0 {
		return strings.Join(r.Cells, "\t")
	}
	return r.raw
}

// finish cleans the cells and drops the empty ones at the end.
func (r *Row) finish(isHeader func([]string) bool) error {
	filled := 0
	for i, cell := range r.Cells {
		if r.Cells[i] = Clean(cell); r.Cells[i] != "" {
			filled = i + 1
		}
	}
	if filled > MaxColumns {
		return TooManyColumns(r.Line)
	}
	r.Cells = r.Cells[:filled]
	r.IsHeader = filled > 0 && isHeader(r.Cells)
	return nil
}

// TooManyColumns is the refusal of a row past MaxColumns.
func TooManyColumns(line int) error {
	return fault.New(fault.TooLarge, "table.too_many_columns", strconv.Itoa(line), strconv.Itoa(MaxColumns))
}

// RowTooLong is the refusal of a row past MaxRowBytes.
func RowTooLong(line int) error {
	return fault.New(fault.TooLarge, "table.row_too_long", strconv.Itoa(line), strconv.Itoa(MaxRowBytes>>20))
}

// Rows streams a file's rows.
type Rows interface {
	// Next returns io.EOF after the last row.
	Next() (*Row, error)
	// Offset estimates how many of the file's bytes lie behind.
	Offset() int64
}

// File is an open table. It can be read any number of times, also side by side.
type File struct {
	// Warnings are doubts about the file as a whole. They are complete after one full reading.
	Warnings []i18n.Message

	content  *io.SectionReader
	options  Options
	book     *xlsx.Book
	encoding charset
	start    string
}

// Open tells by its content what a file is, and refuses one that is neither text nor a workbook.
func Open(content *io.SectionReader, options Options) (*File, error) {
	file := &File{content: content, options: options}
	head, err := ReadAt(content, 0, headBytes)
	if err != nil {
		return nil, err
	}
	if bytes.HasPrefix(head, []byte("PK\x03\x04")) {
		return file, file.openBook()
	}
	if err := refuseBySignature(content, head); err != nil {
		return nil, err
	}
	return file, file.openText(head)
}

// IsWorkbook reports whether the file is an Excel workbook and not text.
func (f *File) IsWorkbook() bool { return f.book != nil }

// Date1904 reports whether a date that the file holds as a bare number counts from 1904.
func (f *File) Date1904() bool { return f.book != nil && f.book.Date1904 }

// Rows starts at the first row.
func (f *File) Rows() Rows {
	if f.IsWorkbook() {
		return newSheetRows(f)
	}
	return newDelimitedRows(f)
}
