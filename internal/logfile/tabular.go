package logfile

import (
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"

	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/table"
)

const (
	// maxTitleRows is how far down a text file its header is looked for.
	maxTitleRows = 100
	// maxNoteCells is how many cells a title or footer is expected to fill.
	maxNoteCells = 4
)

// tableRecords names a table's cells by the header above them.
type tableRecords struct {
	rows table.Rows
	// columns is nil until the sheet's header is found.
	columns []*column
	// titles holds the first rows above the header, which a printout repeats on every page.
	titles    []string
	hadHeader bool
	// nearest is the most telling refusal, should no header be found.
	nearest error
	record  record
}

func newTableRecords(file *table.File) *tableRecords {
	return &tableRecords{rows: file.Rows(), nearest: table.Empty()}
}

func (t *tableRecords) offset() int64 { return t.rows.Offset() }

// isHeader recognises a row that names a time and a user.
func isHeader(cells []string) bool {
	if len(cells) < 2 || slices.ContainsFunc(cells, startsWithLongNumber) {
		return false
	}
	columns := columnsOf(cells)
	return slices.ContainsFunc(columns, (*column).isTime) && slices.ContainsFunc(columns, (*column).isUser)
}

// startsWithLongNumber is a cheap sign of a date, an id or a hetu, and so of a row that is no header.
func startsWithLongNumber(cell string) bool {
	const longestLKT = 3
	digits := 0
	for i := 0; i < len(cell) && cell[i] >= '-' && cell[i] <= ':' && digits <= longestLKT; i++ {
		if isDigit(cell[i]) {
			digits++
		}
	}
	return digits > longestLKT
}

func columnsOf(header []string) []*column {
	columns := make([]*column, len(header))
	for i, name := range header {
		if columns[i] = columnNamed(name); name == "" {
			columns[i] = unnamedColumn(i)
		}
	}
	return columns
}

func unnamedColumn(index int) *column { return &column{name: "column_" + strconv.Itoa(index+1)} }

func (t *tableRecords) next() (*record, error) {
	for {
		row, err := t.rows.Next()
		if errors.Is(err, io.EOF) && !t.hadHeader {
			return nil, t.nearest
		}
		if err != nil {
			return nil, err
		}
		r := &t.record
		if row.SheetNumber != r.sheet {
			t.columns = nil
		}
		r.reset(place{row.SheetNumber, row.Line})
		if r.sheetName = row.Sheet; r.raw == nil {
			r.raw = row.Raw // The row is the same one throughout.
		}
		switch {
		case row.IsHeader:
			t.columns, t.hadHeader = columnsOf(row.Cells), true
		case t.columns == nil:
			return r, t.readTitle(row)
		default:
			t.readData(row)
			return r, nil
		}
	}
}

// readTitle takes a row that has no header above it.
func (t *tableRecords) readTitle(row *table.Row) error {
	if len(t.titles) < maxTitleRows {
		t.titles = append(t.titles, row.Raw())
		t.explainMissingHeader(row)
	} else if row.SheetNumber == 0 {
		return t.nearest
	}
	t.record.isNote = !looksLikeEvent(row)
	t.record.cause = i18n.M("logfile.above_header")
	return nil
}

// looksLikeEvent tells a row that has lost its header from a title, which may well name a date.
func looksLikeEvent(row *table.Row) bool {
	hasClock := func(cell string) bool { s, ok := parseStamp(cell); return ok && s.hasClock }
	cells := filledCells(row)
	return cells > 2 && !isWordedAsNote(row) && slices.ContainsFunc(row.Cells, hasDate) &&
		(cells > maxNoteCells || slices.ContainsFunc(row.Cells, hasClock))
}

func (t *tableRecords) explainMissingHeader(row *table.Row) {
	if len(t.titles) == 1 {
		t.nearest = fault.New(fault.Invalid, "logfile.no_header")
	}
	if filledCells(row) < 2 || slices.ContainsFunc(row.Cells, startsWithLongNumber) {
		return
	}
	switch columns := columnsOf(row.Cells); {
	case slices.ContainsFunc(columns, (*column).isTime):
		t.nearest = fault.New(fault.Invalid, "logfile.no_user_column", t.record.String())
	case slices.ContainsFunc(columns, (*column).isUser):
		t.nearest = fault.New(fault.Invalid, "logfile.no_time_column", t.record.String())
	}
}

func (t *tableRecords) readData(row *table.Row) {
	r := &t.record
	for len(t.columns) < len(row.Cells) {
		t.columns = append(t.columns, unnamedColumn(len(t.columns)))
	}
	dated := false
	for i, column := range t.columns {
		cell := value{column: column}
		if i < len(row.Cells) {
			cell.text = row.Cells[i]
		}
		r.values = append(r.values, cell)
		dated = dated || column.isTime() && startsWithLongNumber(cell.text)
	}
	r.isNote = !dated && t.isNote(row)
	switch row.Flaw {
	case table.TooFewCells:
		r.doubt = "logfile.warning.short_row"
	case table.UnclosedQuote:
		r.doubt = "logfile.warning.unclosed_quote"
	case table.TooManyCells:
		r.cause = i18n.M("logfile.too_many_cells")
	case table.RowsInCell:
		r.cause = i18n.M("logfile.rows_in_cell")
	}
}

// isNote recognises a footer. It is strict, since a footer that is missed is merely rejected.
func (t *tableRecords) isNote(row *table.Row) bool {
	isDated := func(v value) bool { return v.isTime() && hasDate(v.text) }
	if slices.ContainsFunc(t.record.values, isDated) {
		return false
	}
	return slices.Contains(t.titles, row.Raw()) || ruling.MatchString(row.Raw()) || isWordedAsNote(row)
}

var (
	ruling    = regexp.MustCompile(`^[-=_*+;,|\s]+$`)
	noteWords = regexp.MustCompile(`(?i)^(#|[-=*( ]*(\d[\d\s]* )?(` +
		`yhteensä|yht|summa|rivejä|riviä|tapahtumia|tapahtumaa|sivu|tulostettu|luotu|raportti|raportin|loppu|` +
		`totalt|sammanlagt|antal|rader|händelser|sida|utskriven|skapad|rapport|slut|` +
		`(grand |sub)?totals?|sum|count|rows?|records?|events|page|printed|generated|exported|created|report|end` +
		`)($|[\s:.,)]))`)
)

func isWordedAsNote(row *table.Row) bool {
	first := slices.IndexFunc(row.Cells, func(cell string) bool { return cell != "" })
	return filledCells(row) <= maxNoteCells && noteWords.MatchString(row.Cells[first])
}

func filledCells(row *table.Row) int {
	filled := 0
	for _, cell := range row.Cells {
		if cell != "" {
			filled++
		}
	}
	return filled
}
