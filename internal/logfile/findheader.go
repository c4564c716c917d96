package logfile

import (
	"cmp"
	"errors"
	"io"
	"slices"

	"omavalvonta/internal/fault"
)

// candidate is a row of words that may be the header.
type candidate struct {
	cells []string
	// datedBelow and datedNext are 1 where a later row of the sheet, or the very next, has a date.
	datedBelow, datedNext int
}

func (c *candidate) compare(other *candidate) int {
	return cmp.Or(c.datedBelow-other.datedBelow, filledCells(c.cells)-filledCells(other.cells), c.datedNext-other.datedNext)
}

// findHeader finds headers that nothing recognises: the widest row of words above dated rows.
func (in input) findHeader() ([]string, error) {
	file, err := in.openTable(isRowOfWords)
	if err != nil {
		return nil, err
	}
	var best, last *candidate
	var ofSheet []*candidate
	closeSheet := func() {
		for _, c := range ofSheet {
			if best == nil || c.compare(best) > 0 {
				best = c
			}
		}
		ofSheet, last = nil, nil
	}
	for rows, sheet, count := file.Rows(), 0, 0; count <= maxTitleRows || file.IsWorkbook(); count++ {
		row, err := rows.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
		if row.SheetNumber != sheet {
			closeSheet()
			sheet, count = row.SheetNumber, 0
		}
		switch {
		case count > maxTitleRows || ruling.MatchString(row.Raw()):
		case row.IsHeader:
			last = &candidate{cells: slices.Clone(row.Cells)}
			ofSheet = append(ofSheet, last)
		case slices.ContainsFunc(row.Cells, isDateInAnyForm):
			for _, c := range ofSheet {
				c.datedBelow = 1
			}
			if last != nil {
				last.datedNext, last = 1, nil
			}
		default:
			last = nil
		}
	}
	if closeSheet(); best == nil {
		return nil, fault.New(fault.Invalid, "logfile.no_header_row")
	}
	return layoutOf(best.cells, false).headers(), nil
}

// isRowOfWords is also asked about a row split by the wrong separator, so a date may be anywhere in a cell.
func isRowOfWords(cells []string) bool {
	const mostDigits = len("2026")
	return mayBeHeader(cells) && filledCells(cells) > 1 && slices.ContainsFunc(cells, hasLetter) &&
		!slices.ContainsFunc(cells, func(cell string) bool { return countDigits(cell) > mostDigits })
}

func isDateInAnyForm(cell string) bool {
	_, isDate := ParseCellTime(cell, false)
	return isDate
}
