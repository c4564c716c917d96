package table

import (
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/xlsx"
)

func (f *File) openBook() (err error) {
	if f.book, err = xlsx.OpenBook(f.content); err != nil || slices.ContainsFunc(f.book.Sheets, f.wants) {
		return err
	}
	var names []string
	for _, sheet := range f.book.Sheets {
		names = append(names, sheet.Name)
	}
	return fault.InField("sheet", "table.no_such_sheet", f.options.Sheet, strings.Join(names, ", "))
}

func (f *File) wants(sheet xlsx.BookSheet) bool {
	return f.options.Sheet == "" || strings.EqualFold(Clean(sheet.Name), Clean(f.options.Sheet))
}

// sheetRows reads the wanted sheets one after another.
type sheetRows struct {
	file *File
	// sheet is nil between sheets.
	sheet *xlsx.SheetReader
	// passed and total are sizes of the sheets' XML.
	passed, total int64
	// firstData is the row after the sheet's first header, or 0 before one is found.
	firstData int
	row       Row
}

func newSheetRows(file *File) *sheetRows {
	rows := &sheetRows{file: file}
	for _, sheet := range file.book.Sheets {
		if file.wants(sheet) {
			rows.total += sheet.Size
		}
	}
	return rows
}

func (s *sheetRows) Offset() int64 {
	done := s.passed
	if s.sheet != nil {
		done += s.sheet.Offset()
	}
	return int64(float64(s.file.content.Size()) * float64(done) / float64(max(s.total, 1)))
}

func (s *sheetRows) Next() (*Row, error) {
	row := &s.row
	for {
		if err := s.ensureSheet(); err != nil {
			return nil, err
		}
		var err error
		if row.Line, row.Cells, err = s.sheet.Next(); errors.Is(err, io.EOF) {
			s.leaveSheet()
			continue
		}
		if err == nil {
			err = row.finish(s.file.options.IsHeader)
		}
		if row.IsHeader && s.firstData == 0 {
			s.firstData = row.Line + 1
		}
		if err != nil || len(row.Cells) > 0 {
			return row, err
		}
	}
}

func (s *sheetRows) ensureSheet() (err error) {
	for s.sheet == nil {
		if s.row.SheetNumber == len(s.file.book.Sheets) {
			return io.EOF
		}
		next := s.file.book.Sheets[s.row.SheetNumber]
		s.row = Row{Sheet: next.Name, SheetNumber: s.row.SheetNumber + 1}
		if s.file.wants(next) {
			s.sheet, err = s.file.book.ReadSheet(next)
		}
	}
	return err
}

// leaveSheet warns of cells merged across data rows, since all but the top one read as empty.
func (s *sheetRows) leaveSheet() {
	if i := slices.IndexFunc(s.sheet.Merged, func(row int) bool { return row >= s.firstData }); i >= 0 && s.firstData > 0 {
		warning := i18n.M("table.merged_cells", strconv.Itoa(s.row.SheetNumber), strconv.Itoa(s.sheet.Merged[i]))
		if !slices.ContainsFunc(s.file.Warnings, func(given i18n.Message) bool { return given.Key == warning.Key }) {
			s.file.Warnings = append(s.file.Warnings, warning)
		}
	}
	s.passed += s.sheet.Offset()
	s.sheet, s.firstData = nil, 0
}
