package fhir

import (
	"bufio"
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"strconv"
	"strings"

	"omavalvonta/internal/fault"
)

const (
	fhirNamespace = "http://hl7.org/fhir"
	// maxToken bounds what the XML parser holds at once, such as the data of an attachment in a Bundle.
	maxToken = 16 << 20
	// endOfFileMark is what Windows' copy command adds when it joins files.
	endOfFileMark = 0x1a
)

// xmlScanner finds the resources of an XML text. Go's parser knows only XML's five own entities and
// fetches nothing.
type xmlScanner struct {
	decoder *xml.Decoder
	in      *meteredReader
	emit    func(piece) error
	// line is where the latest token starts.
	line, depth, bundles int
	found                bool
	bundleType           string
}

// meteredReader ends a token that grows past maxToken, and tells a failure to read from bad XML.
type meteredReader struct {
	io.Reader
	left int
	err  error
}

func (m *meteredReader) Read(buffer []byte) (int, error) {
	if m.left < 0 {
		return 0, io.ErrShortBuffer
	}
	count, err := m.Reader.Read(buffer)
	if m.left -= count; !errors.Is(err, io.EOF) {
		m.err = err
	}
	for i, c := range buffer[:count] {
		if c == endOfFileMark {
			buffer[i] = ' '
		}
	}
	return count, err
}

func scanXML(text io.Reader, emit func(piece) error) (bundleType string, err error) {
	s := &xmlScanner{in: &meteredReader{Reader: text}, emit: emit}
	s.decoder = xml.NewDecoder(bufio.NewReader(s.in))
	// The text is UTF-8 by now, whatever its declaration says.
	s.decoder.CharsetReader = func(_ string, in io.Reader) (io.Reader, error) { return in, nil }
	if err = s.children(s.outer); errors.Is(err, io.EOF) {
		if err = nil; !s.found {
			err = notResource()
		}
	}
	return s.bundleType, err
}

func (s *xmlScanner) token() (xml.Token, error) {
	s.line, _ = s.decoder.InputPos()
	if s.in.left >= 0 {
		s.in.left = maxToken
	}
	token, err := s.decoder.Token()
	switch token.(type) {
	case xml.StartElement:
		if s.depth++; s.depth > MaxDepth {
			return nil, tooDeep(s.line)
		}
	case xml.EndElement:
		s.depth--
	case xml.Directive:
		return nil, fault.New(fault.Invalid, "fhir.doctype", strconv.Itoa(s.line))
	}
	switch {
	case err == nil || errors.Is(err, io.EOF):
		return token, err
	case s.in.err != nil:
		return nil, s.in.err
	case s.in.left < 0:
		return nil, tooLarge(s.line)
	}
	line, _ := s.decoder.InputPos()
	return nil, fault.New(fault.Invalid, "fhir.broken_xml", strconv.Itoa(line))
}

// children calls read, which must pass the child's end, for each child of the open element.
func (s *xmlScanner) children(read func(xml.StartElement) error) error {
	for {
		token, err := s.token()
		switch element := token.(type) {
		case xml.StartElement:
			err = read(element)
		case xml.EndElement:
			return nil
		}
		if err != nil {
			return err
		}
	}
}

func (s *xmlScanner) skip(xml.StartElement) error { return s.children(s.skip) }

// outer looks for resources through whatever elements wrap them.
func (s *xmlScanner) outer(element xml.StartElement) error {
	switch name := element.Name.Local; {
	case name == bundle:
		s.found = true
		return s.bundle(true)
	case name != auditEvent && (element.Name.Space != fhirNamespace || s.depth == 1 && !isResourceType(name)):
		return s.children(s.outer)
	}
	s.found = true
	p, err := s.resource(element)
	if err != nil {
		return err
	}
	return s.emit(p)
}

func (s *xmlScanner) bundle(isOutermost bool) error {
	s.bundles++
	scope := s.bundles
	return s.children(func(element xml.StartElement) error {
		if element.Name.Local == "entry" {
			return s.entry(scope)
		}
		if element.Name.Local == "type" && isOutermost {
			s.bundleType = attribute(element, "value")
		}
		return s.skip(element)
	})
}

func (s *xmlScanner) entry(scope int) error {
	found, isPiece, fullURL := piece{line: s.line}, true, ""
	read := func(element xml.StartElement) (err error) {
		switch {
		case found.resourceType != "" || !isPiece:
			return fault.New(fault.Invalid, "fhir.misplaced", strconv.Itoa(s.line))
		case element.Name.Local == bundle:
			isPiece = false
			return s.bundle(false)
		}
		found, err = s.resource(element)
		return err
	}
	err := s.children(func(element xml.StartElement) error {
		switch element.Name.Local {
		case "resource":
			return s.children(read)
		case auditEvent:
			return read(element)
		case "fullUrl":
			fullURL = attribute(element, "value")
		}
		return s.skip(element)
	})
	if err != nil || !isPiece {
		return err
	}
	found.scope, found.fullURL = scope, fullURL
	return s.emit(found)
}

func attribute(element xml.StartElement, name string) string {
	for _, one := range element.Attr {
		if one.Name.Local == name {
			return one.Value
		}
	}
	return ""
}

func (s *xmlScanner) resource(root xml.StartElement) (piece, error) {
	p, built := piece{resourceType: root.Name.Local, line: s.line}, xmlResource{scanner: s}
	root.Name.Space = cmp.Or(root.Name.Space, fhirNamespace)
	if err := built.element(root, ""); err != nil {
		return piece{}, err
	}
	if p.text = built.text.String(); len(p.text) > MaxResourceSize {
		return oversize(p.resourceType, p.text, p.line), nil
	}
	p.tree = &built.tree.open[0]
	return p, nil
}

func isResourceType(name string) bool {
	return name != "" && 'A' <= name[0] && name[0] <= 'Z' && !strings.ContainsFunc(name, func(c rune) bool {
		return (c < 'a' || c > 'z') && (c < 'A' || c > 'Z')
	})
}
