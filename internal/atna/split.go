package atna

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"strconv"

	"omavalvonta/internal/fault"
)

const messageName = `(?:[\w.-]{1,40}:)?AuditMessage`

var (
	startTag = regexp.MustCompile(`<` + messageName + `[\s>/]`)
	// mark is markup that bears on where a message starts or ends.
	mark = regexp.MustCompile(`^<(?:(` + messageName + `[\s>/])|(/` + messageName + `\s{0,20}>)|(!--)|(!\[CDATA\[))`)
	// syslogLine is a line as it is sent, or as a syslog server writes it to a file.
	syslogLine = regexp.MustCompile(`^(?:(?:\d+ )?<\d{1,3}>|\d{4}-\d\d-\d\dT\d|[A-Z][a-z]{2} [ \d]\d \d\d:)`)
	// remains are the parts of a message whose start tag is damaged or missing.
	remains = regexp.MustCompile(`[</:](?:EventIdentification|ActiveParticipant|AuditMessage)[\s>]`)
)

// The kinds of mark, by their groups in the expression.
const (
	noMark = iota
	startMark
	endMark
	commentMark
	cdataMark
)

const (
	longestMark = 80
	// keptOfOversize is how much of a message past the limit its rejection shows.
	keptOfOversize = 4 << 10
)

// piece is a message, or with a problem, text that should have been one.
type piece struct {
	text    []byte
	line    int
	problem *fault.Error
}

// splitter finds messages by their tags alone. An XML parser over the whole file would stop at the
// first syslog header or broken message.
type splitter struct {
	// in is nil once the window holds the rest of the text.
	in             io.Reader
	buffer, window []byte
	// line and offset are the place of the window's start.
	line   int
	offset int64
	// plainUntil ends the stretch where an unclosed comment has been found, so that it is searched once.
	plainUntil int64
	// inOversize is set while the rest of a refused message goes by.
	inOversize bool
	ready      []piece
}

// next returns a piece that is valid until the next call, or io.EOF.
func (s *splitter) next() (piece, error) {
	for len(s.ready) == 0 {
		if err := s.fill(); err != nil {
			return piece{}, err
		}
		s.step()
	}
	first := s.ready[0]
	s.ready = s.ready[1:]
	return first, nil
}

// fill keeps more than a whole message in the window, so that no result depends on how reads fall.
func (s *splitter) fill() error {
	if s.in != nil && len(s.window) <= MaxMessageSize {
		size := copy(s.buffer, s.window)
		for s.in != nil && size < len(s.buffer) {
			count, err := s.in.Read(s.buffer[size:])
			if size += count; errors.Is(err, io.EOF) {
				s.in = nil
			} else if err != nil {
				return err
			}
		}
		s.window = s.buffer[:size]
	}
	if len(s.window) == 0 {
		return io.EOF
	}
	return nil
}

func (s *splitter) step() {
	text := s.window[:min(len(s.window), MaxMessageSize)]
	isCut := len(text) < len(s.window)
	var size int
	if kind, _ := markAt(text); kind == startMark {
		size = s.takeMessage(text, isCut)
	} else {
		size = s.takeGap(text, isCut)
	}
	s.line += bytes.Count(text[:size], []byte("\n"))
	s.window, s.offset = s.window[size:], s.offset+int64(size)
}

func (s *splitter) takeMessage(text []byte, isCut bool) int {
	kind, from, to := s.findTag(text, 1, true)
	found := piece{text: text[:from], line: s.line, problem: fault.New(fault.Invalid, "atna.unfinished")}
	if s.inOversize = kind == noMark && isCut; s.inOversize {
		found.text, from = text[:keptOfOversize], len(text)-longestMark
		found.problem = fault.New(fault.TooLarge, "atna.too_large", strconv.Itoa(MaxMessageSize>>20))
	} else if kind == endMark {
		found.text, found.problem, from = text[:to], nil, to
	}
	s.ready = append(s.ready, found)
	return from
}

// takeGap passes over what stands between messages, and rejects what there looks like a lost event.
func (s *splitter) takeGap(text []byte, isCut bool) int {
	kind, from, to := s.findTag(text, 0, false)
	switch {
	case kind == commentMark && from == 0:
		return to
	case kind == endMark:
		from = to
	case kind == noMark && isCut:
		if from = bytes.LastIndexByte(text, '\n') + 1; from < len(text)/2 {
			from = len(text) - longestMark
		}
	}
	gap := text[:from]
	switch {
	case s.inOversize:
		s.inOversize = kind != endMark
	case kind == endMark || remains.Match(gap):
		blank := gap[:len(gap)-len(bytes.TrimLeft(gap, " \t\r\n"))]
		s.ready = append(s.ready, piece{gap, s.line + bytes.Count(blank, []byte("\n")), fault.New(fault.Invalid, "atna.no_start")})
	default:
		s.rejectOtherLines(gap, kind != noMark)
	}
	return from
}

// rejectOtherLines rejects the syslog lines that carry no message.
func (s *splitter) rejectOtherLines(gap []byte, beforeMessage bool) {
	number := s.line
	for line := range bytes.Lines(gap) {
		if syslogLine.Match(bytes.TrimPrefix(line, []byte("\ufeff"))) {
			s.ready = append(s.ready, piece{line, number, fault.New(fault.Invalid, "atna.other_line")})
		}
		number++
	}
	if beforeMessage && len(s.ready) > 0 {
		s.ready = s.ready[:len(s.ready)-1] // The last is that message's own header.
	}
}

// findTag finds the next start or end tag, or between messages a comment. Inside a message, comments
// and CDATA are text: what a user typed there must not pass for another message.
func (s *splitter) findTag(text []byte, from int, inMessage bool) (kind, start, end int) {
	for {
		distance := bytes.IndexByte(text[from:], '<')
		if distance < 0 {
			return noMark, len(text), len(text)
		}
		start = from + distance
		kind, size := markAt(text[start:])
		switch from = start + max(size, 1); {
		case kind == startMark || kind == endMark:
			return kind, start, from
		case kind == cdataMark && inMessage:
			from, _ = s.skipTo(text, from, "]]>")
		case kind == commentMark:
			var closed bool
			if from, closed = s.skipTo(text, from, "-->"); closed && !inMessage {
				return kind, start, from
			}
		}
	}
}

func (s *splitter) skipTo(text []byte, from int, closer string) (after int, found bool) {
	if s.offset+int64(from) >= s.plainUntil {
		if distance := bytes.Index(text[from:], []byte(closer)); distance >= 0 {
			return from + distance + len(closer), true
		}
		s.plainUntil = s.offset + int64(len(text))
	}
	return from, false
}

func markAt(text []byte) (kind, size int) {
	groups := mark.FindSubmatchIndex(text[:min(len(text), longestMark)])
	for kind := startMark; groups != nil && kind <= cdataMark; kind++ {
		if groups[2*kind] >= 0 {
			return kind, groups[1]
		}
	}
	return noMark, 0
}
