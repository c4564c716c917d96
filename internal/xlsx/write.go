// Package xlsx reads and writes Excel workbooks as streams. The common libraries spill large sheets
// into temporary files in clear, which personal data must never reach; this package uses none.
package xlsx

import (
	"archive/zip"
	"bufio"
	"errors"
	"fmt"
	"io"
	"strconv"
	"time"

	"github.com/klauspost/compress/flate"
)

// Excel's own limits.
const (
	excelMaxRows       = 1 << 20
	excelMaxColumns    = 1 << 14
	excelMaxCellLength = 1<<15 - 1 // in UTF-16 units
	excelMaxNameLength = 31
	// A larger part would need ZIP64, whose streamed form Excel reports as damaged.
	excelMaxSheetBytes = 3 << 30
)

// Layout describes a sheet to be written.
type Layout struct {
	// Name is adjusted to Excel's rules, and numbered if it is taken.
	Name string
	// Title holds the lines above the table, the first of them as a heading. It may be empty.
	Title   []string
	Columns []Heading
}

// Heading describes a column.
type Heading struct {
	Text string
	// Width is in characters. The column is always wide enough for its heading.
	Width int
	// Wrap breaks long text into lines.
	Wrap bool
}

// Writer writes a workbook row by row in constant memory. The same rows give the same bytes.
type Writer struct {
	archive *zip.Writer
	part    *bufio.Writer
	maxRows int

	layout Layout
	sheets []writtenSheet
	row    []byte
}

type writtenSheet struct {
	name                     string
	headerRow, rows, columns int
	bytes                    int64
}

// NewWriter starts a workbook. It is complete only after Close.
func NewWriter(out io.Writer) *Writer {
	archive := zip.NewWriter(out)
	archive.RegisterCompressor(zip.Deflate, func(out io.Writer) (io.WriteCloser, error) {
		return flate.NewWriter(out, 2)
	})
	return &Writer{archive: archive, part: bufio.NewWriterSize(nil, 64<<10), maxRows: excelMaxRows}
}

// StartSheet ends the sheet being written, if any, and begins another.
func (w *Writer) StartSheet(layout Layout) error {
	if len(layout.Columns) == 0 || len(layout.Columns) > excelMaxColumns {
		return fmt.Errorf("xlsx: a sheet cannot have %d columns", len(layout.Columns))
	}
	if err := w.endSheet(); err != nil {
		return err
	}
	if err := w.startPart(worksheetPath(len(w.sheets) + 1)); err != nil {
		return err
	}
	sheet := writtenSheet{name: w.freeSheetName(layout.Name), headerRow: 1, columns: len(layout.Columns)}
	if len(layout.Title) > 0 {
		sheet.headerRow += len(layout.Title) + 1
	}
	sheet.rows = sheet.headerRow
	w.layout, w.sheets = layout, append(w.sheets, sheet)
	_, err := w.part.Write(worksheetStart(layout, sheet.headerRow))
	return err
}

// WriteRow adds a row. A full sheet continues on a new one with the same layout. Text that is too
// long for a cell continues to the right of the table, so that a row stays one row when sorted.
func (w *Writer) WriteRow(values ...Datum) error {
	if len(w.sheets) == 0 || len(values) > len(w.layout.Columns) {
		return errors.New("xlsx: the row does not fit the sheet's columns")
	}
	if sheet := w.current(); sheet.rows >= w.maxRows || sheet.bytes >= excelMaxSheetBytes {
		if err := w.StartSheet(w.layout); err != nil {
			return err
		}
	}
	sheet := w.current()
	sheet.rows++
	row := startRowXML(w.row[:0], sheet.rows)
	var overflow []string
	for column, value := range values {
		heading := &w.layout.Columns[column]
		if len(value.text) > excelMaxCellLength {
			var more []string
			value.text, more = splitLongText(heading.Text, value.text)
			overflow = append(overflow, more...)
		}
		row.add(column, value, heading.Wrap)
	}
	if sheet.columns+len(overflow) > excelMaxColumns {
		return errors.New("xlsx: the row holds more text than a sheet has room for")
	}
	for i, text := range overflow {
		row.add(sheet.columns+i, Text(text), false)
	}
	w.row = row.end()
	sheet.bytes += int64(len(w.row))
	_, err := w.part.Write(w.row)
	return err
}

// Close completes the workbook. It does not close the underlying writer.
func (w *Writer) Close() error {
	if len(w.sheets) == 0 {
		return errors.New("xlsx: a workbook needs a sheet")
	}
	if err := w.endSheet(); err != nil {
		return err
	}
	for _, part := range workbookParts(w.sheets) {
		if err := w.startPart(part.path); err != nil {
			return err
		}
		if err := w.endPart(part.content); err != nil {
			return err
		}
	}
	return w.archive.Close()
}

func (w *Writer) current() *writtenSheet { return &w.sheets[len(w.sheets)-1] }

func (w *Writer) endSheet() error {
	if len(w.sheets) == 0 {
		return nil
	}
	return w.endPart(worksheetEnd(w.current()))
}

func (w *Writer) startPart(path string) error {
	// The earliest date that ZIP can hold, so that the file tells nothing of when it was made.
	modified := time.Date(1980, time.January, 1, 12, 0, 0, 0, time.UTC)
	part, err := w.archive.CreateHeader(&zip.FileHeader{Name: path, Method: zip.Deflate, Modified: modified})
	if err != nil {
		return err
	}
	w.part.Reset(part)
	_, err = w.part.WriteString(`<?xml version="1.0" encoding="UTF-8" standalone="yes"?>` + "\n")
	return err
}

func (w *Writer) endPart(content string) error {
	if _, err := w.part.WriteString(content); err != nil {
		return err
	}
	return w.part.Flush()
}

func worksheetPath(number int) string { return "xl/worksheets/sheet" + strconv.Itoa(number) + ".xml" }
