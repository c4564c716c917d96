package xlsx

import (
	"archive/zip"
	"errors"
	"html"
	"io"
	"strings"
)

type tokenKind uint8

const (
	startTag tokenKind = iota + 1
	endTag
	characters
)

// token is a piece of XML. Its strings stay valid.
type token struct {
	kind tokenKind
	// name has no prefix.
	name string
	// text is the characters, or a start tag's attributes as written.
	text string
}

// partReader streams the XML of one part. It stands in for encoding/xml, which spent nine tenths of
// an import's time allocating. It keeps no stack of open elements, so nesting costs no memory, and it
// knows no DTD; the zip checksum is what exposes damage.
type partReader struct {
	content io.Reader
	// window is what has been read and not yet used.
	window string
	read   int64
	ended  bool
	buffer []byte

	depth int
	// selfClosed is the name of an empty element whose end is the next token.
	selfClosed string
	text       []byte
}

const windowSize = 64 << 10

func openPartReader(part *zip.File) (*partReader, error) {
	content, err := part.Open()
	if err != nil {
		return nil, asReadFault(err)
	}
	return &partReader{content: content}, nil
}

func (p *partReader) offset() int64 { return p.read - int64(len(p.window)) }

// token returns io.EOF only at the end of a complete document.
func (p *partReader) token() (token, error) {
	for {
		next, size := token{kind: endTag, name: p.selfClosed}, 0
		if p.selfClosed != "" {
			p.selfClosed = ""
		} else if next, size = p.cut(); size == 0 {
			if err := p.fill(); err != nil {
				return token{}, err
			}
			continue
		}
		p.window = p.window[size:]
		switch next.kind {
		case startTag:
			p.depth++
		case endTag:
			p.depth--
		case characters:
		default:
			continue
		}
		if p.depth < 0 || next.kind != characters && next.name == "" {
			return token{}, damagedBook()
		}
		return next, nil
	}
}

// fill reads more, and stops a token that would fill the memory.
func (p *partReader) fill() error {
	switch {
	case p.ended && p.depth == 0 && !strings.Contains(p.window, "<"):
		return io.EOF
	case p.ended:
		return damagedBook()
	case len(p.window) > maxValueBytes:
		return valueTooLarge()
	}
	kept := len(p.window)
	p.buffer = append(append(p.buffer[:0], p.window...), make([]byte, windowSize)...)
	for size := kept; ; {
		n, err := p.content.Read(p.buffer[size:])
		if size, p.ended = size+n, errors.Is(err, io.EOF); err != nil && !p.ended {
			return asReadFault(err)
		}
		if p.ended || size == len(p.buffer) {
			p.window, p.read = string(p.buffer[:size]), p.read+int64(size-kept)
			return nil
		}
	}
}

// cut finds the token at the start of the window. The size is 0 if the window ends before the token
// does, and the kind is 0 for a comment or an instruction.
func (p *partReader) cut() (next token, size int) {
	w := p.window
	if len(w) < 2 {
		return token{}, 0
	}
	if w[0] != '<' {
		size = max(strings.IndexByte(w, '<'), 0)
		return token{kind: characters, text: html.UnescapeString(w[:size])}, size
	}
	if w[1] == '!' || w[1] == '?' {
		return cutSpecial(w)
	}
	end := tagEnd(w)
	if end < 0 {
		return token{}, 0
	}
	inside, empty := strings.CutSuffix(w[1:end], "/")
	next.kind = startTag
	if inside != "" && inside[0] == '/' {
		next.kind, inside = endTag, inside[1:]
	}
	nameEnd, nameStart := 0, 0
	for ; nameEnd < len(inside) && inside[nameEnd] > ' '; nameEnd++ {
		if inside[nameEnd] == ':' {
			nameStart = nameEnd + 1
		}
	}
	if next.name, next.text = inside[nameStart:nameEnd], inside[nameEnd:]; empty {
		p.selfClosed = next.name
	}
	return next, end + 1
}

// tagEnd finds the ">" that is not inside an attribute's quotes.
func tagEnd(w string) int {
	var quote byte
	for i := 1; i < len(w); i++ {
		switch c := w[i]; {
		case c == quote && quote != 0:
			quote = 0
		case quote != 0:
		case c == '>':
			return i
		case c == '"' || c == '\'':
			quote = c
		}
	}
	return -1
}

func cutSpecial(w string) (next token, size int) {
	opening, closing := "<", ">"
	switch {
	case strings.HasPrefix(w, "<![CDATA["):
		opening, closing, next.kind = "<![CDATA[", "]]>", characters
	case strings.HasPrefix(w, "<!--"):
		opening, closing = "<!--", "-->"
	case w[1] == '?':
		opening, closing = "<?", "?>"
	}
	text, _, found := strings.Cut(w[len(opening):], closing)
	if !found {
		return token{}, 0
	}
	next.text = text
	return next, len(opening) + len(text) + len(closing)
}

// attributeOf finds an attribute by its name without a prefix.
func attributeOf(element token, name string) string {
	for rest := element.text; ; {
		key, after, found := strings.Cut(rest, "=")
		if after = strings.TrimLeft(after, " \t\r\n"); !found || after == "" {
			return ""
		}
		var value string
		value, rest, _ = strings.Cut(after[1:], after[:1])
		if key = strings.TrimSpace(key); key[strings.IndexByte(key, ':')+1:] == name {
			return html.UnescapeString(value)
		}
	}
}
