package logfile

import (
	"errors"
	"io"
	"strconv"

	"omavalvonta/internal/fault"
	"omavalvonta/internal/table"
)

// nesting follows JSON byte by byte, just far enough to tell where a value ends.
type nesting struct {
	depth             int
	inString, escaped bool
}

func (n *nesting) step(c byte) {
	switch {
	case n.escaped:
		n.escaped = false
	case n.inString:
		n.escaped, n.inString = c == '\\', c != '"'
	case c == '"':
		n.inString = true
	case c == '{' || c == '[':
		n.depth++
	case c == '}' || c == ']':
		n.depth--
	}
}

type documentState struct {
	linesPassed int
	last        byte
	inArray     bool
	item        []byte
}

// nextInDocument frames the items of an array, or objects that follow one another, however they
// are divided into lines. Broken structure refuses the file, since no later item can be trusted.
func nextInDocument(j *jsonRecords) error {
	d := &j.document
	d.item = d.item[:0]
	var state nesting
	for line := 0; ; {
		c, err := j.text.ReadByte()
		if errors.Is(err, io.EOF) && (d.inArray || len(d.item) > 0) {
			return brokenDocument(d.linesPassed + 1)
		}
		if err != nil {
			return err
		}
		endsLine := c == '\r' || c == '\n' && d.last != '\r'
		if d.last = c; endsLine {
			d.linesPassed++
		}
		between := state.depth == 0 && !state.inString && d.isBetweenItems(c)
		if len(d.item) == 0 {
			if line = d.linesPassed + 1; between {
				continue
			}
		}
		if !between {
			state.step(c)
			d.item = append(d.item, c)
		}
		switch {
		case state.depth < 0 || state.inString && endsLine:
			return brokenDocument(line)
		case len(d.item) > table.MaxRowBytes:
			return table.RowTooLong(line)
		case between || state.depth == 0 && c == '}' && !state.inString:
			j.object = string(d.item)
			j.record.reset(place{line: line})
			return nil
		}
	}
}

// isBetweenItems recognises white space, commas and the brackets of the outer array.
func (d *documentState) isBetweenItems(c byte) bool {
	if c == '[' && !d.inArray || c == ']' && d.inArray {
		d.inArray = !d.inArray
		return true
	}
	return c == ',' || c <= ' '
}

func brokenDocument(line int) error {
	return fault.New(fault.Invalid, "logfile.broken_json", strconv.Itoa(line))
}
