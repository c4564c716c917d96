package watch

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"regexp"
	"slices"

	"omavalvonta/internal/table"
)

const (
	// endingWindow is longer than any row or message that can be imported.
	endingWindow = 2 << 20
	// A quote that stays open for more lines than this is a stray one.
	maxCellLines = 50
	// blanks includes padding and the end mark of DOS.
	blanks     = " \t\r\n\x00\x1a"
	separators = ";,\t|"
)

// ending says how much of a file is surely written.
type ending struct {
	// whole is the size of that part.
	whole int64
	// isShort is set if the rest is a table's row that lacks cells or a closing quote.
	isShort bool
}

var (
	jsonStart    = regexp.MustCompile(`^\s*(\{|\[\s*[{\]]|\[\s*$)`)
	markupStart  = regexp.MustCompile(`^\s*<|<(\w+:)?AuditMessage\b`)
	messageStart = regexp.MustCompile(`<(\w+:)?AuditMessage\b`)
	messageEnd   = regexp.MustCompile(`</(\w+:)?AuditMessage\s*>`)
)

// endingOf leaves a workbook or another document to its reader, which refuses one that is cut short.
func endingOf(content *io.SectionReader) (ending, error) {
	const headSize = 4096
	head, err := table.ReadAt(content, 0, headSize)
	if err != nil || bytes.HasPrefix(head, []byte("PK\x03\x04")) {
		return ending{whole: content.Size()}, err
	}
	u := unitsOf(head)
	from := max(u.markSize, (content.Size()/u.size-endingWindow)*u.size)
	window, err := table.ReadAt(content, from, content.Size()-from)
	if err != nil {
		return ending{}, err
	}
	start, text := u.narrow(head[u.markSize:]), u.narrow(window)
	var found ending
	var cut int
	switch {
	case jsonStart.Match(start):
		cut = cutJSON(text)
	case markupStart.Match(start):
		cut = cutMarkup(text)
	case bytes.IndexByte(bytes.TrimRight(start, blanks), 0) >= 0:
		cut = len(text) // It is not text, and will be refused as it is.
	default:
		cut, found.isShort = cutTable(text)
	}
	found.whole = from + int64(cut)*u.size
	switch isHalfUnit := int64(len(window))%u.size != 0; {
	case len(bytes.Trim(text[cut:], blanks)) == 0 && !isHalfUnit, cut == 0 && from > u.markSize:
		return ending{whole: content.Size()}, nil
	case cut == 0:
		found.whole = 0
	}
	return found, nil
}

// units is as much of an encoding as finding a row's end takes. Of a character in ASCII, the byte at
// low is the character and the rest are zero.
type units struct{ size, low, markSize int64 }

func unitsOf(head []byte) units {
	switch start := string(head[:min(len(head), 4)]) + "????"; {
	case start[:3] == "\ufeff":
		return units{1, 0, 3}
	case start[:4] == "\xff\xfe\x00\x00":
		return units{4, 0, 4}
	case start[:4] == "\x00\x00\xfe\xff":
		return units{4, 3, 4}
	case start[:2] == "\xff\xfe":
		return units{2, 0, 2}
	case start[:2] == "\xfe\xff":
		return units{2, 1, 2}
	case start[0] != 0 && start[1] == 0:
		return units{2, 0, 0}
	case start[0] == 0 && start[1] != 0:
		return units{2, 1, 0}
	}
	return units{1, 0, 0}
}

// narrow gives one byte for each unit, with a letter in place of whatever does not fit in one.
func (u units) narrow(text []byte) []byte {
	if u.size == 1 {
		return text
	}
	narrowed := make([]byte, 0, int64(len(text))/u.size)
	for ; int64(len(text)) >= u.size; text = text[u.size:] {
		character := text[u.low]
		for i, b := range text[:u.size] {
			if b != 0 && int64(i) != u.low {
				character = 'x'
			}
		}
		narrowed = append(narrowed, character)
	}
	return narrowed
}

func lastLineStart(text []byte) int { return bytes.LastIndexAny(text, "\r\n") + 1 }

// cutJSON holds back a last line that opens an object and does not finish it.
func cutJSON(text []byte) int {
	start := lastLineStart(text)
	line := bytes.Trim(text[start:], blanks)
	err := json.NewDecoder(bytes.NewReader(line)).Decode(new(json.RawMessage))
	if bytes.HasPrefix(line, []byte("{")) && errors.Is(err, io.ErrUnexpectedEOF) {
		return start
	}
	return len(text)
}

// cutMarkup holds back an audit message that has begun, which may take many lines.
func cutMarkup(text []byte) int {
	after := 0
	if ends := messageEnd.FindAllIndex(text, -1); len(ends) > 0 {
		after = ends[len(ends)-1][1]
	}
	rest := bytes.TrimRight(text[after:], blanks)
	isClosed := bytes.HasSuffix(rest, []byte(">")) && bytes.Contains(rest, []byte("</"))
	if messageStart.Match(rest) || !isClosed && lastLineStart(text[after:]) < len(rest) {
		return after
	}
	return len(text)
}

// cutTable finds the last line end outside a quoted cell, and compares what follows with the row before.
func cutTable(text []byte) (cut int, isShort bool) {
	var (
		// cells counts each separator in the row at hand, and before those of the previous row.
		cells, before       [len(separators)]int
		quoted, mayOpen     = false, true
		quotedLines, filled = 0, false
	)
	for i, c := range text {
		separator := bytes.IndexByte([]byte(separators), c)
		isLineEnd := c == '\n' || c == '\r' && (i+1 == len(text) || text[i+1] != '\n')
		if quoted && isLineEnd {
			quotedLines++
			quoted = quotedLines < maxCellLines
		}
		switch {
		case c == '"' && (quoted || mayOpen):
			// A doubled quote closes the cell and opens it again.
			quoted, mayOpen, filled = !quoted, true, true
		case quoted:
		case isLineEnd:
			if filled {
				before = cells
			}
			cut, cells, mayOpen, quotedLines, filled = i+1, [len(separators)]int{}, true, 0, false
		case separator >= 0:
			cells[separator]++
			mayOpen, filled = true, true
		case c != ' ' && c != '\r':
			mayOpen, filled = false, true
		}
	}
	usual := slices.Index(before[:], slices.Max(before[:]))
	return cut, quoted || cells[usual] < before[usual]
}
