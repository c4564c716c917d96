package document

const (
	cellPadding = 4.0
	// maxRepeated bounds what each page repeats, so that a page always has room for a row.
	maxRepeated = 80.0
)

var (
	columnStyle = style{bold, 8.5, accent}
	groupStyle  = style{bold, 9, accent}
	cellStyles  = map[Emphasis]style{
		Plain:  {regular, 8.5, ink},
		Strong: {bold, 8.5, ink},
		Muted:  {regular, 8, grey},
	}
)

func (s *sheet) layOutTable(table Table) layout {
	var lefts, widths []float64
	left := leftEdge
	for _, portion := range table.portions() {
		lefts, widths = append(lefts, left+cellPadding), append(widths, portion*s.textWidth-2*cellPadding)
		left += portion * s.textWidth
	}
	header := band{lefts: lefts, padding: cellPadding, tinted: true}
	for i, column := range table.Columns {
		header.stacks = append(header.stacks, columnStyle.wrap(column.Title, widths[i]))
	}
	header, _ = header.cut(maxRepeated)
	caption := textBand(marginStyle.wrap(table.Continued, s.textWidth))
	caption.padding = 2
	caption, _ = caption.cut(maxRepeated)

	row := func(i int) band {
		b := band{stacks: make([]stack, len(lefts)), lefts: lefts, padding: cellPadding, ruled: true}
		for column, cell := range table.Rows[i] {
			for _, text := range cell {
				b.stacks[column] = append(b.stacks[column], cellStyles[text.Emphasis].wrap(text.printed(), widths[column])...)
			}
		}
		if title, opensGroup := table.Groups[i]; opensGroup {
			lines, _ := groupStyle.wrap(title, s.textWidth-2*cellPadding).cut(maxRepeated)
			b.subheading = &band{stacks: []stack{lines}, lefts: lefts, padding: cellPadding + 1, ruled: true}
		}
		return b
	}
	return layout{header: []band{header}, repeated: []band{caption, header}, band: row, count: len(table.Rows)}
}
