package table

import (
	"bufio"
	"cmp"
	"regexp"
	"strings"
)

const (
	separators = ";,\t|"
	sampleRows = 200
)

// separatorLine is Excel's way to state the separator. Excel pads it when it saves the file again.
var separatorLine = regexp.MustCompile(`^(?i)"?sep=([\t -~])"?[;,\t ]*$`)

// detectSeparator takes the separator that the file states, or that brings out the widest header, or else
// the one that splits the most rows into the same number of cells.
func (f *File) detectSeparator() (separator byte, stated bool) {
	if match := separatorLine.FindStringSubmatch(f.start[:lineEnd([]byte(f.start))]); match != nil {
		return match[1][0], true
	}
	var best separatorFit
	separator = separators[0]
	for _, candidate := range []byte(separators) {
		if fit := f.trySeparator(candidate); fit.beats(best) {
			best, separator = fit, candidate
		}
	}
	return separator, false
}

type separatorFit struct{ headerCells, evenRows, cells int }

func (a separatorFit) beats(b separatorFit) bool {
	return cmp.Or(a.headerCells-b.headerCells, a.evenRows-b.evenRows, a.cells-b.cells) > 0
}

func (f *File) trySeparator(separator byte) separatorFit {
	text := &Text{Reader: bufio.NewReader(strings.NewReader(f.start))}
	rows := &delimitedRows{text: text, separator: separator, isHeader: f.options.IsHeader}
	var best separatorFit
	rowsByCells := map[int]int{}
	for range sampleRows {
		row, err := rows.Next()
		if err != nil {
			break
		}
		cells := len(row.Cells)
		rowsByCells[cells]++
		fit := separatorFit{evenRows: rowsByCells[cells], cells: cells}
		if row.IsHeader {
			fit = separatorFit{headerCells: cells}
		}
		if cells > 1 && fit.beats(best) || row.IsHeader && best.headerCells == 0 {
			best = fit
		}
	}
	return best
}
