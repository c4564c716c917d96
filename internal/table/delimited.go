package table

import "strings"

// maxRowLines bounds the search for a closing quote. A cell in Excel has at most 254 lines.
const maxRowLines = 500

// delimitedRows splits text as RFC 4180 does, but goes on sensibly where encoding/csv would stop
// or, with lazy quotes, take the rest of the file for one cell.
type delimitedRows struct {
	text      *Text
	separator byte
	isHeader  func([]string) bool

	// ahead holds the row's first line and those read after it; passed counts the lines before them.
	ahead  []string
	passed int
	err    error
	// width counts the cells of the latest header, and named those up to its last filled one.
	width, named int
	row          Row
}

func newDelimitedRows(file *File) *delimitedRows {
	separator, stated := file.detectSeparator()
	rows := &delimitedRows{text: file.Text(), separator: separator, isHeader: file.options.IsHeader}
	if stated && rows.readAhead(1) {
		rows.pass(1)
	}
	return rows
}

func (d *delimitedRows) Offset() int64 { return d.text.Offset() }

// readAhead reports whether ahead can be made to hold so many lines.
func (d *delimitedRows) readAhead(lines int) bool {
	for len(d.ahead) < lines && d.err == nil {
		var line string
		if line, _, d.err = d.text.Line(); d.err == nil {
			d.ahead = append(d.ahead, line)
		}
	}
	return len(d.ahead) >= lines
}

func (d *delimitedRows) pass(lines int) {
	d.ahead = d.ahead[:copy(d.ahead, d.ahead[lines:])]
	d.passed += lines
}

func (d *delimitedRows) Next() (*Row, error) {
	row := &d.row
	for d.readAhead(1) {
		lines := d.split(maxRowLines)
		if lines > 1 && d.looksLikeRows(d.ahead[:lines]) {
			// A well-formed row is never taken apart: text typed into a cell could then pose as a row.
			if row.Flaw = RowsInCell; len(row.Cells) != d.width {
				lines = d.split(1)
			}
		}
		row.Line, row.raw = d.passed+1, strings.Join(d.ahead[:lines], "\n")
		d.pass(lines)
		cells := len(row.Cells)
		if err := row.finish(d.isHeader); err != nil {
			return nil, err
		}
		switch {
		case len(row.Cells) == 0:
			continue
		case row.IsHeader:
			d.width, d.named = cells, len(row.Cells)
		case d.width > 0 && len(row.Cells) > d.width:
			row.Flaw = max(row.Flaw, TooManyCells)
		case cells < d.named:
			row.Flaw = max(row.Flaw, TooFewCells)
		}
		return row, nil
	}
	return nil, d.err
}

// split fills the row's cells, and returns how many lines they took.
func (d *delimitedRows) split(maxLines int) (lines int) {
	row := &d.row
	row.Cells, row.Flaw = row.Cells[:0], NoFlaw
	at := cursor{rest: d.ahead[0], lines: 1, size: len(d.ahead[0])}
	for {
		cell, isQuoted := "", false
		if opening := skipSpaces(at.rest); opening != "" && opening[0] == '"' {
			inside := at
			inside.rest = opening[1:]
			if cell, isQuoted = d.quotedCell(&inside, maxLines); isQuoted {
				at = inside
			}
		}
		if !isQuoted {
			end := strings.IndexByte(at.rest, d.separator)
			if end < 0 {
				end = len(at.rest)
			}
			cell, at.rest = at.rest[:end], at.rest[end:]
			if opening := skipSpaces(cell); opening != "" && opening[0] == '"' && strings.Count(cell, `"`)%2 == 1 {
				row.Flaw = UnclosedQuote
			}
		}
		row.Cells = append(row.Cells, cell)
		if at.rest == "" {
			return at.lines
		}
		at.rest = at.rest[1:]
	}
}

// cursor is a place in a row: what is left of the line, and the lines and bytes taken so far.
type cursor struct {
	rest        string
	lines, size int
}

// quotedCell reads from after an opening quote to the separator or line end that follows the
// closing one. It fails if there is no such quote.
func (d *delimitedRows) quotedCell(at *cursor, maxLines int) (string, bool) {
	var before strings.Builder
	for {
		text, after, found := strings.Cut(at.rest, `"`)
		switch {
		case !found:
			if at.lines == maxLines || at.size > MaxRowBytes || !d.readAhead(at.lines+1) {
				return "", false
			}
			before.WriteString(text)
			before.WriteByte('\n')
			at.rest = d.ahead[at.lines]
			at.lines++
			at.size += len(at.rest)
		case strings.HasPrefix(after, `"`):
			before.WriteString(at.rest[:len(text)+1])
			at.rest = after[1:]
		default:
			if at.rest = after; after != "" && after[0] != d.separator {
				at.rest = strings.TrimLeft(after, " \x00\x1a")
			}
			return before.String() + text, at.rest == "" || at.rest[0] == d.separator
		}
	}
}

func skipSpaces(text string) string {
	for text != "" && text[0] == ' ' {
		text = text[1:]
	}
	return text
}

// looksLikeRows reports whether two of the lines each have most of a row's separators, which the
// lines of one row cannot. A separator before a space is taken for punctuation.
func (d *delimitedRows) looksLikeRows(lines []string) bool {
	separator, rows := string(d.separator), 0
	for _, line := range lines {
		count := strings.Count(line, separator) - strings.Count(line, separator+" ")
		if count > 0 && 3*count >= 2*(d.width-1) {
			rows++
		}
	}
	return d.width > 0 && rows > 1
}
