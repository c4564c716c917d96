package document

import "fmt"

const (
	cellPadding = 4.0
	// maxRepeated bounds what each page repeats, so that a page always has room for a row.
	maxRepeated = 80.0
)

var (
	columnStyle = style{bold, 8.5, accent}
	cellStyles  = map[Emphasis]style{
		Plain:  {regular, 8.5, ink},
		Strong: {bold, 8.5, ink},
		Muted:  {regular, 8, grey},
	}
)

func layOutTable(table Table) (layout, error) {
	lefts, widths := measureColumns(table.Columns)
	header := band{lefts: lefts, padding: cellPadding, tinted: true}
	for i, column := range table.Columns {
		header.stacks = append(header.stacks, columnStyle.wrap(column.Title, widths[i]))
	}
	header, _ = header.cut(maxRepeated)
	caption := textBand(marginStyle.wrap(table.Continued, textWidth))
	caption.padding = 2
	caption, _ = caption.cut(maxRepeated)

	rows := make([]band, len(table.Rows))
	for i, row := range table.Rows {
		if len(row) != len(table.Columns) {
			return layout{}, fmt.Errorf("document: row %d has %d cells for %d columns", i+1, len(row), len(table.Columns))
		}
		rows[i] = band{stacks: make([]stack, len(row)), lefts: lefts, padding: cellPadding, ruled: true}
		for column, cell := range row {
			for _, text := range cell {
				rows[i].stacks[column] = append(rows[i].stacks[column], cellStyles[text.Emphasis].wrap(text.Value, widths[column])...)
			}
		}
	}
	return layout{header: []band{header}, repeated: []band{caption, header}, bands: rows}, nil
}

// measureColumns gives the place and width of each column's text.
func measureColumns(columns []Column) (lefts, widths []float64) {
	shares := 0
	for _, column := range columns {
		shares += max(column.Share, 1)
	}
	left := leftEdge
	for _, column := range columns {
		width := textWidth * float64(max(column.Share, 1)) / float64(shares)
		lefts, widths = append(lefts, left+cellPadding), append(widths, width-2*cellPadding)
		left += width
	}
	return lefts, widths
}
