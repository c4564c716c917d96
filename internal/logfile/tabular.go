package logfile

import (
	"errors"
	"io"
	"regexp"
	"slices"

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
	rows   table.Rows
	mapper *mapper
	// layout is nil until the sheet's header is found.
	layout *layout
	// titles holds the first rows above the header, which a printout repeats on every page.
	titles    []string
	hadHeader bool
	// nearest is the most telling refusal, should no header be found.
	nearest error
	record  record
}

func newTableRecords(file *table.File, mapper *mapper) *tableRecords {
	return &tableRecords{rows: file.Rows(), mapper: mapper, nearest: table.Empty()}
}

func (t *tableRecords) offset() int64 { return t.rows.Offset() }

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
			t.layout = nil
		}
		r.reset(place{row.SheetNumber, row.Line})
		if r.sheetName = row.Sheet; r.raw == nil {
			r.raw = row.Raw // The row is the same one throughout.
		}
		switch {
		case row.IsHeader:
			if t.layout, err = t.mapper.layoutOf(row.Cells, false); err != nil {
				return nil, err
			}
			t.hadHeader = true
		case t.layout == nil:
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
	cells := filledCells(row.Cells)
	return cells > 2 && !isWordedAsNote(row) && slices.ContainsFunc(row.Cells, hasDate) &&
		(cells > maxNoteCells || slices.ContainsFunc(row.Cells, hasClock))
}

func (t *tableRecords) explainMissingHeader(row *table.Row) {
	if len(t.titles) == 1 {
		t.nearest = fault.New(fault.Invalid, "logfile.no_header")
	}
	if filledCells(row.Cells) < 2 || !mayBeHeader(row.Cells) {
		return
	}
	switch l := layoutOf(row.Cells, false); {
	case l.has((*column).isTime):
		t.nearest = fault.New(fault.Invalid, "logfile.no_user_column", t.record.String())
	case l.has((*column).isUser):
		t.nearest = fault.New(fault.Invalid, "logfile.no_time_column", t.record.String())
	}
}

func (t *tableRecords) readData(row *table.Row) {
	r, l := &t.record, t.layout
	for r.layout = l; len(l.columns) < len(row.Cells); {
		l.columns = append(l.columns, t.mapper.apply(unnamedColumn(len(l.columns))))
	}
	dated := false
	for i, column := range l.columns {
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
	// Where the columns are not known yet, any of them may be the time.
	anyColumn := t.mapper.surveying && !t.layout.has((*column).isTime) && filledCells(row.Cells) > 2
	isDated := func(v value) bool { return (anyColumn || v.isTime()) && hasDate(v.text) }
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
	return filledCells(row.Cells) <= maxNoteCells && noteWords.MatchString(row.Cells[first])
}

func filledCells(cells []string) int {
	filled := 0
	for _, cell := range cells {
		if cell != "" {
			filled++
		}
	}
	return filled
}
