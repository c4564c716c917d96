package document

import "fmt"

// Table has a header, which is repeated on each page, and rows with a cell for each column.
type Table struct {
	// Name is a short name for the table's sheet in a workbook. The default is the heading above it.
	Name string
	// Continued stands above the header on later pages, to say which table this is.
	Continued string
	Columns   []Column
	Rows      []Row
	// Groups holds subheadings by the index of the row that each stands above. A workbook leaves
	// them out so that it can be sorted, and so a row must be complete without its subheading.
	Groups map[int]string
}

// Column is a title and a share of the table's width, relative to the other columns.
type Column struct {
	Title string
	Share int
}

// Row is the cells of one row.
type Row []Cell

// TextRow is a row of plain cells.
func TextRow(values ...string) Row {
	row := make(Row, len(values))
	for i, value := range values {
		row[i] = Cell{{Value: value}}
	}
	return row
}

// Cell is a stack of texts.
type Cell []Text

// Text starts on a line of its own.
type Text struct {
	// Label says which fact this is. A workbook gives each label a column of its own.
	Label    string
	Value    string
	Emphasis Emphasis
	// Labelled prints the label before the value.
	Labelled bool
	Type     ValueType
}

// Emphasis is how much a Text stands out.
type Emphasis uint8

// The degrees of emphasis.
const (
	Plain Emphasis = iota
	Strong
	Muted
)

// ValueType lets a workbook hold a date or a time of day as one, so that it sorts.
type ValueType uint8

// The types. A date is written as 20.12.2026, and a time of day as 14.05.00.
const (
	TextValue ValueType = iota
	DateValue
	ClockValue
)

func (t Text) printed() string {
	if t.Labelled {
		return t.Label + ": " + t.Value
	}
	return t.Value
}

func (t Table) check() error {
	for i, row := range t.Rows {
		if len(row) != len(t.Columns) {
			return fmt.Errorf("document: row %d has %d cells for %d columns", i+1, len(row), len(t.Columns))
		}
	}
	return nil
}

// portions is each column's part of the table's width, from 0 to 1.
func (t Table) portions() []float64 {
	shares := 0
	for _, column := range t.Columns {
		shares += max(column.Share, 1)
	}
	portions := make([]float64, len(t.Columns))
	for i, column := range t.Columns {
		portions[i] = float64(max(column.Share, 1)) / float64(shares)
	}
	return portions
}
