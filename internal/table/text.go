package table

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strings"

	"omavalvonta/internal/fault"
)

const (
	bufferBytes = 64 << 10
	startBytes  = 128 << 10
)

// bufferFor is small for a small file, as live intake reads thousands a second.
func bufferFor(file *io.SectionReader) int { return int(min(file.Size()+headBytes, bufferBytes)) }

func (f *File) openText(head []byte) (err error) {
	if f.encoding, err = f.chooseEncoding(head); err != nil {
		return err
	}
	start, err := io.ReadAll(io.LimitReader(f.Text(), startBytes))
	if err != nil {
		return err
	}
	f.start = string(start)
	if len(start) < startBytes && Clean(f.start) == "" {
		return Empty()
	}
	return refuseByText(f.start)
}

// Empty is the refusal of a file with nothing in it.
func Empty() error { return fault.New(fault.Invalid, "table.empty") }

// Start is the beginning of a text file, decoded, by which to tell its format.
func (f *File) Start() string { return f.start }

// Text is a text file decoded to UTF-8, without its byte-order mark.
type Text struct {
	*bufio.Reader
	file *io.SectionReader
	line int
	long []byte
}

// Text starts at the first character. It serves formats other than tables too.
func (f *File) Text() *Text {
	file := io.NewSectionReader(f.content, 0, f.content.Size())
	var decoded io.Reader = file
	if f.encoding != nil {
		decoded = f.encoding.NewDecoder().Reader(file)
	}
	text := &Text{Reader: bufio.NewReaderSize(decoded, bufferFor(file)), file: file}
	text.skip(utf8Mark)
	return text
}

// skip passes the prefix if it comes next. A failure to read shows again at the next reading.
func (t *Text) skip(prefix string) {
	if next, _ := t.Peek(len(prefix)); string(next) == prefix {
		_, _ = t.Discard(len(prefix))
	}
}

// Offset is how many of the file's bytes have been read.
func (t *Text) Offset() int64 {
	offset, _ := t.file.Seek(0, io.SeekCurrent)
	return offset
}

// Line returns the next line and its number, or io.EOF. A line ends in LF, CR or both.
func (t *Text) Line() (line string, number int, err error) {
	t.line++
	t.long = t.long[:0]
	for {
		if _, err := t.Peek(1); err != nil {
			if errors.Is(err, io.EOF) && len(t.long) > 0 {
				return strings.TrimPrefix(string(t.long), utf8Mark), t.line, nil
			}
			return "", t.line, err
		}
		// A short window keeps the search for an LF cheap in a file that has only CRs.
		const window = 2048
		chunk, _ := t.Peek(min(t.Buffered(), window))
		end := lineEnd(chunk)
		if len(t.long)+end > MaxRowBytes {
			return "", t.line, RowTooLong(t.line)
		}
		if end == len(chunk) {
			t.long = append(t.long, chunk...)
			_, _ = t.Discard(end)
			continue
		}
		line = string(t.long) + string(chunk[:end])
		_, _ = t.Discard(end + 1)
		if chunk[end] == '\r' {
			t.skip("\n")
		}
		// Files joined end to end have a mark in the middle.
		return strings.TrimPrefix(line, utf8Mark), t.line, nil
	}
}

// lineEnd is the index of the first CR or LF, or the length if there is none.
func lineEnd(chunk []byte) int {
	if end := bytes.IndexByte(chunk, '\n'); end >= 0 {
		chunk = chunk[:end]
	}
	if end := bytes.IndexByte(chunk, '\r'); end >= 0 {
		return end
	}
	return len(chunk)
}
