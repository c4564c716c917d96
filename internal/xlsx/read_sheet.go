package xlsx

import (
	"strconv"
	"strings"
)

// lastReadableColumn is Excel's column XFD.
const lastReadableColumn = 16384

// SheetReader streams the rows of one sheet.
type SheetReader struct {
	// Merged lists the first rows of the first few cells that span several rows, whose value only
	// the top row has. It is complete once Next has returned io.EOF.
	Merged []int

	book   *Book
	part   *partReader
	number int
	cells  []string
}

// ReadSheet starts at a sheet's first row. Several readers may be open at once.
func (b *Book) ReadSheet(sheet BookSheet) (*SheetReader, error) {
	part, err := openPartReader(sheet.part)
	return &SheetReader{book: b, part: part}, err
}

// Offset is how much of the sheet's Size has been read.
func (s *SheetReader) Offset() int64 { return s.part.offset() }

// Next returns a row's number and its cells up to the last filled one, or io.EOF. The slice is
// reused. Dates are given as 2026-12-20, 14:02:31 or both, and switches as true and false.
func (s *SheetReader) Next() (number int, cells []string, err error) {
	for {
		element, err := s.part.nextElement()
		if err != nil {
			return 0, nil, err
		}
		switch element.name {
		case "row":
			s.number++
			if stated, err := strconv.Atoi(attributeOf(element, "r")); err == nil {
				s.number = stated
			}
			err := s.readCells()
			return s.number, s.cells, err
		case "mergeCell":
			s.noteMerged(attributeOf(element, "ref"))
		}
	}
}

func (s *SheetReader) noteMerged(area string) {
	const enough = 100
	first, last, isArea := strings.Cut(area, ":")
	_, top := splitReference(first)
	if _, bottom := splitReference(last); isArea && top != bottom && len(s.Merged) < enough {
		row, _ := strconv.Atoi(top)
		s.Merged = append(s.Merged, row)
	}
}

func (s *SheetReader) readCells() error {
	s.cells = s.cells[:0]
	column, size := 0, 0
	for outer := s.part.depth - 1; s.part.depth > outer; {
		element, err := s.part.token()
		if err != nil {
			return err
		}
		if element.kind != startTag || element.name != "c" {
			continue
		}
		column++
		if stated, _ := splitReference(attributeOf(element, "r")); stated > 0 {
			column = stated
		}
		text, err := s.readCell(element)
		switch size += len(text); {
		case err != nil:
			return err
		case column > lastReadableColumn:
			return damagedBook()
		case size > maxValueBytes:
			return valueTooLarge()
		case text == "":
			continue
		}
		for len(s.cells) < column {
			s.cells = append(s.cells, "")
		}
		s.cells[column-1] = text
	}
	return nil
}

// splitReference reads a cell's name, such as AB12. The column counts from 1, and is 0 if absent.
func splitReference(reference string) (column int, row string) {
	for reference != "" && reference[0] >= 'A' && reference[0] <= 'Z' && column <= lastReadableColumn {
		column = column*26 + int(reference[0]-'A') + 1
		reference = reference[1:]
	}
	return column, reference
}

func (s *SheetReader) readCell(cell token) (string, error) {
	value, err := s.part.value()
	if err != nil || len(value) == 0 {
		return "", err
	}
	switch attributeOf(cell, "t") {
	case "s":
		index, err := strconv.Atoi(strings.TrimSpace(string(value)))
		text, found := s.book.shared.at(index)
		if err != nil || !found {
			return "", damagedBook()
		}
		return unescapeText(text), nil
	case "b":
		return strconv.FormatBool(string(value) != "0" && string(value) != "false"), nil
	case "", "n":
		var format numberFormat
		if style, _ := strconv.Atoi(attributeOf(cell, "s")); style >= 0 && style < len(s.book.formats) {
			format = s.book.formats[style]
		}
		return format.show(strings.TrimSpace(string(value)), s.book.Date1904), nil
	}
	return unescapeText(string(value)), nil
}
