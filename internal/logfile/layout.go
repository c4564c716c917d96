package logfile

import (
	"slices"
	"strconv"
	"strings"

	"omavalvonta/internal/event"
)

// layout is what a header row, or the keys of a JSON object, mean together.
type layout struct {
	columns []*column
	// own says that the time and the user go by the product's own field names.
	own bool
	// exported is an object of the product's own export, in which nothing is to be interpreted again.
	exported bool
	winHIT   bool
	// translated says that some column has translations.
	translated bool
	// mayHideAction says that no column is the action, and no profile has settled one that may be.
	mayHideAction bool
}

// layoutOf recognises the headers by themselves.
func layoutOf(header []string, isJSON bool) *layout {
	l := &layout{columns: make([]*column, len(header))}
	seen := map[string]int{}
	for i, name := range header {
		c := columnNamed(name)
		if name == "" {
			c = unnamedColumn(i)
		}
		// The loop passes over a header that is itself numbered so.
		for c.header = c.name; seen[event.Fold(c.header)] > 0; {
			seen[event.Fold(c.name)]++
			c.header = c.name + " #" + strconv.Itoa(seen[event.Fold(c.name)])
		}
		seen[event.Fold(c.header)]++
		l.columns[i] = c
	}
	hasOwn := func(field *event.Field) bool { return slices.Contains(header, field.Name) }
	l.own = hasOwn(event.FieldTime) && slices.ContainsFunc(event.UserFields, hasOwn)
	l.exported = isJSON && l.own && hasOwn(event.FieldKind) && hasOwn(event.FieldSource)
	if l.winHIT = !l.own && l.heads("moduli") && l.heads("tehty") && l.heads("tunnus"); l.winHIT {
		l.nameAsWinHIT()
	}
	l.dropOutranked()
	return l
}

func unnamedColumn(index int) *column {
	name := unnamedPrefix + strconv.Itoa(index+1)
	return &column{name: name, header: name}
}

const unnamedPrefix = "column_"

func (l *layout) has(is func(*column) bool) bool { return slices.ContainsFunc(l.columns, is) }

func (l *layout) heads(key string) bool {
	return l.has(func(c *column) bool { return fold(c.name) == key })
}

func (l *layout) headers() []string {
	headers := make([]string, len(l.columns))
	for i, c := range l.columns {
		headers[i] = c.header
	}
	return headers
}

func (l *layout) nameAsWinHIT() {
	for i, c := range l.columns {
		if target, found := winHITHeaders[fold(c.name)]; found {
			l.columns[i] = c.as(target)
		}
	}
}

// dropOutranked makes an unknown column of wording that a more exact header has taken over. In an
// export every such key was an unknown column to begin with.
func (l *layout) dropOutranked() {
	for i, c := range l.columns {
		outranks := func(other *column) bool {
			return other.wording < c.wording && other.role == c.role && other.field == c.field
		}
		if c.wording != standardWording && (l.exported || l.has(outranks)) {
			l.columns[i] = c.as("")
		}
	}
}

// as gives the column another target.
func (c *column) as(target string) *column {
	changed, _ := columnFor(target)
	changed.name, changed.header = c.name, c.header
	// An export writes an unknown column under its name, which must not then read as a field.
	if usual := columnNamed(c.name); target == "" && usual.role != roleExtra && usual.wording == standardWording {
		changed.name += asGiven
	}
	return changed
}

// isHeader recognises a row that names a time and a user.
func isHeader(cells []string) bool {
	if !mayBeHeader(cells) {
		return false
	}
	l := layoutOf(cells, false)
	return l.has((*column).isTime) && l.has((*column).isUser)
}

// mayBeHeader rules out data, and a title such as "Aika:;kaikki;Käyttäjä:;kaikki".
func mayBeHeader(cells []string) bool {
	if len(cells) < 2 || slices.ContainsFunc(cells, startsWithLongNumber) {
		return false
	}
	labels := 0
	for _, cell := range cells {
		if countDigits(cell) > longestLKT && hasDate(cell) {
			return false
		}
		if strings.HasSuffix(cell, ":") {
			labels++
		}
	}
	return labels < 2 || 3*labels > 2*filledCells(cells)
}

// longestLKT counts digits.
const longestLKT = 3

// startsWithLongNumber is a cheap sign of a date, an id or a hetu, and so of a row that is no header.
func startsWithLongNumber(cell string) bool {
	digits := 0
	for i := 0; i < len(cell) && cell[i] >= '-' && cell[i] <= ':' && digits <= longestLKT; i++ {
		if isDigit(cell[i]) {
			digits++
		}
	}
	return digits > longestLKT
}

func countDigits(text string) (digits int) {
	for i := range len(text) {
		if isDigit(text[i]) {
			digits++
		}
	}
	return digits
}
