package fhir

import (
	"bytes"

	"github.com/tidwall/gjson"
)

// ending is how the search for the end of a JSON value came out.
type ending uint8

const (
	unfinished ending = iota
	complete
	// atEntries stops at a Bundle's entries, which are read one by one.
	atEntries
	malformed
	overlyDeep
)

// framer finds where a JSON value ends. It can go on from one stretch of text to the next.
type framer struct {
	depth             int
	inString, escaped bool
	stopAtEntries     bool
}

func (f *framer) find(text []byte) (size int, how ending) {
	opened := 0
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case f.escaped:
			f.escaped = false
		case f.inString:
			for c != '"' && c != '\\' && c >= ' ' && i+1 < len(text) {
				i++
				c = text[i]
			}
			if c == '\n' || c == '\r' {
				return i, malformed
			}
			if f.escaped, f.inString = c == '\\', c != '"'; f.inString {
				continue
			}
			if f.depth == 0 {
				return i + 1, complete
			}
			if f.depth == 1 && f.stopAtEntries && string(text[opened:i+1]) == `"entry"` && f.opensEntries(text[:opened], text[i+1:]) {
				return opened, atEntries
			}
		case c == '"':
			f.inString, opened = true, i
		case c == '{' || c == '[':
			if f.depth++; f.depth > MaxDepth {
				return i, overlyDeep
			}
		case f.depth == 0 && (c == ',' || c == '}' || c == ']' || c <= ' '):
			if i == 0 {
				return 0, malformed
			}
			return i, complete
		case c == '}' || c == ']':
			if f.depth--; f.depth == 0 {
				return i + 1, complete
			}
		}
	}
	return len(text), unfinished
}

// opensEntries allows for a resourceType that is yet to come, as it is where keys are sorted.
func (f *framer) opensEntries(before, after []byte) bool {
	if !bytes.HasPrefix(bytes.TrimLeft(after, " \t\r\n"), []byte(":")) {
		return false
	}
	f.stopAtEntries = false
	resourceType := gjson.GetBytes(before, "resourceType").Str
	return resourceType == bundle || resourceType == ""
}
