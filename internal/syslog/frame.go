package syslog

import (
	"bytes"
	"iter"
	"regexp"
	"strconv"

	"omavalvonta/internal/atna"
)

const (
	maxFrameSize = atna.MaxMessageSize
	// keptOfOversize is how much of a message past the limit its rejection shows.
	keptOfOversize = 4 << 10
	// longestStart covers the longest text that the expressions for a frame's start need.
	longestStart  = 300
	betweenFrames = " \t\r\n\x00"
	byteOrderMark = "\ufeff"
)

var (
	// count is RFC 5425's length. Without the bracket it could as well be a line that starts with a number.
	count      = regexp.MustCompile(`^([1-9]\d{0,8}) (?:\x{feff})?[<{\[]`)
	frameStart = regexp.MustCompile(`^(?:\d{1,9} )?<\d{1,3}>`)
	// leftover is the end of a message whose sender counted characters for bytes, and the next one's start.
	leftover = regexp.MustCompile(`^([^\n]{0,255}?[^\d\n])\d{1,9} <\d{1,3}>1 `)
	// header is RFC 5424's with its structured data, or the older kind up to its tag.
	header = regexp.MustCompile(`^<\d{1,3}>(?:1 (?:\S+ ){5}(?:-|(?:\[(?:[^\]"]|"(?:[^"\\]|\\.)*")*\])+)|[^<{\n]*)`)
	// root is the first element of an XML text, after any declaration.
	root = regexp.MustCompile(`^(?:<\?[^>]*>\s*)*<([A-Za-z_][\w.:-]*)`)
)

// body is a message without its syslog header.
func body(message []byte) []byte {
	return bytes.Trim(message[len(header.Find(message)):], betweenFrames+byteOrderMark)
}

type frame struct {
	text     []byte
	oversize bool
}

// framer cuts a stream into messages, each counted (RFC 5425) or ended by a newline (RFC 6587).
// The usual parsers end a message at its first newline, which would cut multi-line XML to pieces.
type framer struct {
	buffer []byte
	// searched is how far the buffer's frame is known to go on, and lineStart where its last line starts.
	searched, lineStart int
	// closer is what the last line of a multi-line frame holds, once that is known.
	closer []byte
	// The rest of an oversize message is passed over: a number of bytes, or lines until the next header.
	skipBytes  int
	skipLines  bool
	wasCounted bool
}

func (f *framer) isPartial() bool { return len(f.buffer) > 0 }

// feed yields the frames that the chunk completes, and at the end whatever is left.
func (f *framer) feed(chunk []byte, atEnd bool) iter.Seq[frame] {
	f.buffer = append(f.buffer, chunk...)
	return func(yield func(frame) bool) {
		for {
			next, found := f.next(atEnd)
			if !found || len(next.text) > 0 && !yield(next) {
				return
			}
		}
	}
}

func (f *framer) next(atEnd bool) (frame, bool) {
	skipped := min(f.skipBytes, len(f.buffer))
	f.skipBytes, f.buffer = f.skipBytes-skipped, f.buffer[skipped:]
	if f.searched == 0 || f.lineStart == 0 && len(f.buffer) < longestStart {
		f.buffer, f.searched = bytes.TrimLeft(f.buffer, betweenFrames+byteOrderMark), 0
	}
	if len(f.buffer) == 0 {
		f.buffer = nil // An idle connection holds no memory.
		return frame{}, false
	}
	start := f.buffer[:min(len(f.buffer), longestStart)]
	if match := count.FindSubmatch(start); match != nil {
		size, _ := strconv.Atoi(string(match[1]))
		return f.counted(len(match[1])+1, size, atEnd)
	}
	if f.wasCounted && !frameStart.Match(start) {
		if match := leftover.FindSubmatch(start); match != nil {
			return f.take(0, len(match[1])), true
		}
	}
	return f.lines(atEnd)
}

func (f *framer) take(from, to int) frame {
	taken := frame{text: bytes.Trim(f.buffer[from:to], betweenFrames+byteOrderMark)}
	*f = framer{buffer: f.buffer[to:], wasCounted: from > 0}
	return taken
}

func (f *framer) counted(from, size int, atEnd bool) (frame, bool) {
	needed := size
	if size > maxFrameSize {
		needed = keptOfOversize
	}
	if len(f.buffer) < from+needed && !atEnd {
		return frame{}, false
	}
	taken := f.take(from, min(len(f.buffer), from+needed))
	f.skipBytes, taken.oversize = size-needed, size > needed
	return taken, true
}

// lines ends a frame with the line that closes its XML or JSON, or before the next header if none does.
func (f *framer) lines(atEnd bool) (frame, bool) {
	limit := min(len(f.buffer), maxFrameSize+1)
	for {
		if f.lineStart > 0 && frameStart.Match(f.buffer[f.lineStart:min(len(f.buffer), f.lineStart+longestStart)]) {
			return f.takeLines(f.lineStart), true
		}
		distance := bytes.IndexByte(f.buffer[f.searched:limit], '\n')
		if distance < 0 {
			break
		}
		if f.searched += distance + 1; f.isLastLine() {
			return f.takeLines(f.searched), true
		}
		f.lineStart = f.searched
	}
	switch f.searched = limit; {
	case limit > maxFrameSize:
		// The last bytes stay, since the next header may start among them.
		taken := f.takeLines(limit - longestStart)
		if f.skipLines = true; len(taken.text) > 0 {
			taken = frame{text: taken.text[:min(len(taken.text), keptOfOversize)], oversize: true}
		}
		return taken, true
	case atEnd:
		return f.takeLines(limit), true
	}
	return frame{}, false
}

func (f *framer) takeLines(to int) frame {
	isRest := f.isRestOfOversize()
	if taken := f.take(0, to); !isRest {
		return taken
	}
	return frame{}
}

func (f *framer) isRestOfOversize() bool { return f.skipLines && !frameStart.Match(f.buffer) }

func (f *framer) isLastLine() bool {
	if f.isRestOfOversize() {
		return false
	}
	if f.closer == nil {
		text := body(f.buffer[:f.searched])
		match := root.FindSubmatch(text)
		switch {
		case match != nil:
			f.closer = append([]byte("</"), match[1]...)
		case string(text) == "{":
			f.closer = []byte("\n}")
		default:
			// A header or a declaration may have a line of its own.
			return f.searched > keptOfOversize || len(text) > 0 && !bytes.HasPrefix(text, []byte("<?"))
		}
	}
	return bytes.Contains(f.buffer[max(0, f.lineStart-1):f.searched], f.closer)
}
