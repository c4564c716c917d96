package document

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"omavalvonta/internal/slicing"
	"omavalvonta/internal/xlsx"
)

// writeXLSX puts the running text on the first sheet, and each table on a sheet of its own.
func writeXLSX(out io.Writer, d Document) error {
	if err := d.check(); err != nil {
		return err
	}
	if err := writeSheets(xlsx.NewWriter(out), d); err != nil {
		return fmt.Errorf("write workbook: %w", err)
	}
	return nil
}

func writeSheets(book *xlsx.Writer, d Document) error {
	if err := writeTextSheet(book, d); err != nil {
		return err
	}
	heading := d.Title
	for _, block := range d.Blocks {
		switch block := block.(type) {
		case Heading:
			heading = string(block)
		case Table:
			if err := writeTableSheet(book, d, heading, block); err != nil {
				return err
			}
		}
	}
	return book.Close()
}

// sheetTitle heads every sheet, as the letterhead does every page.
func sheetTitle(d Document, title string) []string {
	return slices.DeleteFunc([]string{
		title, d.Subtitle, slicing.JoinFilled(" · ", d.Letterhead.Name, d.Letterhead.Details),
		slicing.JoinFilled(" · ", d.confidentialMark(), d.reference(), d.date()), d.demoMark(),
	}, func(line string) bool { return line == "" })
}

func writeTextSheet(book *xlsx.Writer, d Document) error {
	err := book.StartSheet(xlsx.Layout{Name: d.Title, Title: sheetTitle(d, d.Title), Columns: []xlsx.Heading{
		{Text: d.Lang.T("document.sheet.subject"), Width: 38, Wrap: true}, {Text: d.Lang.T("document.sheet.content"), Width: 95, Wrap: true},
	}})
	if err != nil {
		return err
	}
	for _, block := range d.Blocks {
		for _, pair := range asPairs(d, block) {
			if err := book.WriteRow(xlsx.Text(pair.Label), xlsx.Text(pair.Value)); err != nil {
				return err
			}
		}
	}
	return nil
}

// asPairs is empty for a block that has a meaning only on paper.
func asPairs(d Document, block Block) Pairs {
	switch block := block.(type) {
	case Heading:
		return Pairs{{}, {Label: strings.ToUpper(string(block))}}
	case Paragraph:
		return Pairs{{Value: string(block)}}
	case Notice:
		return Pairs{{d.Lang.T("document.sheet.notice"), string(block)}}
	case Pairs:
		return block
	case Signature:
		return Pairs{{d.Lang.T("document.signature"), slicing.JoinFilled(", ", block.Name, block.Title)}}
	case Table:
		return Pairs{{Value: d.Lang.T("document.sheet.table")}}
	}
	return nil
}

// sheetColumn is the texts of one label in one of a table's columns.
type sheetColumn struct {
	column int
	label  string
}

// sheetColumns splits each column by label, in the order in which the cells have them.
func sheetColumns(table Table) ([]sheetColumn, []xlsx.Heading) {
	const narrowest, widest = 11, 45
	var columns []sheetColumn
	widths := map[sheetColumn]int{}
	for i := range table.Columns {
		first := len(columns)
		for _, row := range table.Rows {
			next := first
			for _, text := range row[i] {
				c := sheetColumn{i, text.Label}
				if _, seen := widths[c]; !seen {
					columns = slices.Insert(columns, next, c)
				}
				next, widths[c] = slices.Index(columns, c)+1, max(widths[c], utf8.RuneCountInString(text.Value))
			}
		}
		if len(columns) == first {
			columns = append(columns, sheetColumn{column: i})
		}
	}
	headings := make([]xlsx.Heading, len(columns))
	for i, c := range columns {
		headings[i] = xlsx.Heading{Text: cmp.Or(c.label, table.Columns[c.column].Title), Width: min(max(widths[c]+2, narrowest), widest), Wrap: true}
	}
	return columns, headings
}

func writeTableSheet(book *xlsx.Writer, d Document, heading string, table Table) error {
	columns, headings := sheetColumns(table)
	if err := book.StartSheet(xlsx.Layout{Name: cmp.Or(table.Name, heading), Title: sheetTitle(d, heading), Columns: headings}); err != nil {
		return err
	}
	values := make([]xlsx.Datum, len(columns))
	for _, row := range table.Rows {
		for i, c := range columns {
			values[i] = datum(row[c.column], c.label)
		}
		if err := book.WriteRow(values...); err != nil {
			return err
		}
	}
	return nil
}

func datum(cell Cell, label string) xlsx.Datum {
	var value string
	var valueType ValueType
	for _, text := range cell {
		if text.Label == label {
			value, valueType = slicing.JoinFilled("\n", value, text.Value), text.Type
		}
	}
	switch valueType {
	case DateValue:
		if date, err := time.Parse("2.1.2006", value); err == nil {
			return xlsx.Date(date)
		}
	case ClockValue:
		if clock, err := time.Parse("15.04.05", value); err == nil {
			return xlsx.Clock(clock)
		}
	}
	return xlsx.Text(value)
}
