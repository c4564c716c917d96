package listing

import (
	"bufio"
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"omavalvonta/internal/describe"
	"omavalvonta/internal/event"
)

const (
	// tableBlock rows are measured together. Columns only ever widen between blocks.
	tableBlock = 1000
	// A wider cell is written whole, but pushes only its own row out of line.
	widestAligned = 80
	columnGap     = 2
)

type tableEncoder struct {
	out     *bufio.Writer
	words   describe.Words
	widths  []int
	pending []tableCell
}

type tableCell struct {
	text  string
	width int
}

func newTableEncoder(out *bufio.Writer, w describe.Words) *tableEncoder {
	table := &tableEncoder{out: out, words: w, widths: make([]int, len(WinHIT))}
	for i, column := range WinHIT {
		table.addCell(i, column.Header(w))
	}
	return table
}

func (t *tableEncoder) add(e *event.Event) error {
	for i, column := range WinHIT {
		t.addCell(i, column.Text(t.words, e))
	}
	if len(t.pending) < tableBlock*len(WinHIT) {
		return nil
	}
	return t.finish()
}

func (t *tableEncoder) addCell(column int, text string) {
	text = ForTerminal(text)
	cell := tableCell{text: text, width: terminalWidth(text)}
	if cell.width <= widestAligned {
		t.widths[column] = max(t.widths[column], cell.width)
	}
	t.pending = append(t.pending, cell)
}

func (t *tableEncoder) finish() error {
	for rest := t.pending; len(rest) > 0; rest = rest[len(WinHIT):] {
		line := t.out.AvailableBuffer()
		for i, cell := range rest[:len(WinHIT)] {
			line = append(line, cell.text...)
			for range max(t.widths[i]-cell.width, 0) + columnGap {
				line = append(line, ' ')
			}
		}
		if _, err := t.out.Write(append(bytes.TrimRight(line, " "), '\n')); err != nil {
			return err
		}
	}
	t.pending = t.pending[:0]
	return nil
}

// ForTerminal keeps a source's text from moving the cursor, faking a row or reversing the line.
func ForTerminal(text string) string { return strings.Map(neutralise, text) }

func neutralise(character rune) rune {
	switch {
	case unicode.IsSpace(character):
		return ' '
	case unicode.IsControl(character), character > unicode.MaxLatin1 && unicode.Is(unicode.Bidi_Control, character):
		return utf8.RuneError
	}
	return character
}

func terminalWidth(text string) int {
	columns := 0
	for _, character := range text {
		if character <= unicode.MaxLatin1 {
			columns++
		} else if kind := width.LookupRune(character).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
			columns += 2
		} else if !unicode.In(character, unicode.Mn, unicode.Me, unicode.Cf) {
			columns++
		}
	}
	return columns
}
