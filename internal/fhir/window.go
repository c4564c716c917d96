package fhir

import (
	"bytes"
	"errors"
	"io"
)

// window is the unread part of a text. It always holds more than a whole resource, or all that is
// left, so that no result depends on how reads fall.
type window struct {
	// in is nil once text holds all that is left.
	in           io.Reader
	buffer, text []byte
	line         int
	afterCR      bool
	// err is a failure to read, after which the text seems to end.
	err error
}

func newWindow(in io.Reader) *window {
	w := &window{in: in, line: 1}
	w.advance(0)
	return w
}

// advance passes bytes, counting lines that end in LF, CR or both. Earlier slices of text become invalid.
func (w *window) advance(size int) {
	if passed := w.text[:size]; size > 0 {
		w.line += bytes.Count(passed, []byte("\n"))
		if returns := bytes.Count(passed, []byte("\r")); returns > 0 {
			w.line += returns - bytes.Count(passed, []byte("\r\n"))
		}
		if w.afterCR && passed[0] == '\n' {
			w.line--
		}
		w.text, w.afterCR = w.text[size:], passed[size-1] == '\r'
	}
	if w.in == nil || len(w.text) > MaxResourceSize {
		return
	}
	filled := copy(w.buffer, w.text)
	for w.in != nil && filled < 2*MaxResourceSize {
		// The buffer starts small, since most texts are one message.
		if filled == len(w.buffer) {
			w.buffer = append(w.buffer, make([]byte, max(filled, 8<<10))...)
		}
		count, err := w.in.Read(w.buffer[filled:])
		if filled += count; err != nil {
			if w.in = nil; !errors.Is(err, io.EOF) {
				w.err = err
			}
		}
	}
	w.text = w.buffer[:filled]
}

// head is as much as one resource may take, and whether there is more.
func (w *window) head() (text []byte, more bool) {
	return w.text[:min(len(w.text), MaxResourceSize)], len(w.text) > MaxResourceSize
}

// next passes white space and commas, and returns the byte after them, or 0 at the end. Files joined
// end to end have byte-order marks in the middle.
func (w *window) next() byte {
	for len(w.text) > 0 {
		blank := 0
		for blank < len(w.text) && (w.text[blank] <= ' ' || w.text[blank] == ',') {
			blank++
		}
		if blank == 0 && bytes.HasPrefix(w.text, []byte(byteOrderMark)) {
			blank = len(byteOrderMark)
		}
		if blank == 0 {
			return w.text[0]
		}
		w.advance(blank)
	}
	return 0
}

// passToObjectLine passes at least one byte, up to the next line that starts an object. It returns
// the first of what it passed.
func (w *window) passToObjectLine() (passed string) {
	for first := true; ; first = false {
		text, more := w.head()
		end := 1
		for end < len(text) && (text[end-1] != '\n' && text[end-1] != '\r' ||
			!bytes.HasPrefix(bytes.TrimPrefix(w.text[end:], []byte(byteOrderMark)), []byte("{"))) {
			end++
		}
		if first {
			passed = string(bytes.TrimSpace(text[:end]))
		}
		if end < len(text) || !more {
			w.advance(end)
			return passed
		}
		w.advance(end - 1)
	}
}
