package fhir

import (
	"strconv"

	"github.com/tidwall/gjson"

	"omavalvonta/internal/fault"
)

// jsonScanner finds the resources of a JSON text: one after another, in arrays and in Bundles.
type jsonScanner struct {
	*window
	emit       func(piece) error
	bundles    int
	bundleType string
}

// scanJSON refuses a broken array or Bundle, since nothing after the break can be trusted. Outside
// them, as in NDJSON, broken text is one more piece.
func scanJSON(w *window, emit func(piece) error) (bundleType string, err error) {
	s := &jsonScanner{window: w, emit: emit}
	if s.next() == 0 {
		err = notResource()
	}
	for err == nil && s.next() != 0 {
		if s.text[0] == '[' {
			err = s.inside('[', ']', s.item)
		} else {
			err = s.loose()
		}
	}
	if s.err != nil {
		err = s.err
	}
	return s.bundleType, err
}

func (s *jsonScanner) broken() *fault.Error {
	return fault.New(fault.Invalid, "fhir.broken_json", strconv.Itoa(s.line))
}

// loose reads a resource that stands outside any array.
func (s *jsonScanner) loose() error {
	text, more := s.head()
	size, how := (&framer{stopAtEntries: true}).find(text)
	found := piece{line: s.line, problem: s.broken()}
	switch {
	case text[0] != '{':
	case how == atEntries:
		return s.bundle(0)
	case how == complete:
		if whole := s.pieceOf(text[:size], 0); whole.problem == nil || gjson.Valid(whole.text) {
			s.advance(size)
			return s.emitUnlessEmptyBundle(whole)
		}
	}
	// A limit that was met only in the lines after a cut one is not the cause.
	switch found.text = s.passToObjectLine(); {
	case how == overlyDeep && size < len(found.text):
		found.problem = tooDeep(found.line)
	case how == unfinished && more && len(found.text) > MaxResourceSize/2:
		found = oversize(gjson.Get(found.text, "resourceType").Str, found.text, found.line)
	}
	return s.emit(found)
}

// inside calls read for each member of an object or item of an array.
func (s *jsonScanner) inside(opener, closer byte, read func() error) error {
	if s.next() != opener {
		return s.broken()
	}
	for s.advance(1); s.next() != closer; {
		if err := read(); err != nil {
			return err
		}
	}
	s.advance(1)
	return nil
}

// members calls read at the value of each member of an object.
func (s *jsonScanner) members(read func(name string) error) error {
	return s.inside('{', '}', func() error {
		var name string
		if s.next() != '"' {
			return s.broken()
		}
		if err := s.value(&name); err != nil {
			return err
		}
		if s.next() != ':' {
			return s.broken()
		}
		s.advance(1)
		s.next()
		return read(name)
	})
}

// value passes a value of any size. If it is a string, into may keep it.
func (s *jsonScanner) value(into *string) error {
	var f framer
	for first := true; ; first = false {
		text, more := s.head()
		size, how := f.find(text)
		if first && how == complete && into != nil {
			*into = gjson.ParseBytes(text[:size]).Str
		}
		switch s.advance(size); {
		case how == complete:
			return nil
		case how == overlyDeep:
			return tooDeep(s.line)
		case how == malformed || !more:
			return s.broken()
		}
	}
}

func (s *jsonScanner) item() error {
	found, isPiece, err := s.resource(0, 0)
	if err != nil || !isPiece {
		return err
	}
	return s.emitUnlessEmptyBundle(found)
}

// resource reads a resource inside an array or an entry. A Bundle emits its own entries, and is no piece.
func (s *jsonScanner) resource(scope, depth int) (found piece, isPiece bool, err error) {
	text, _ := s.head()
	size, how := (&framer{stopAtEntries: len(text) > 0 && text[0] == '{'}).find(text)
	switch how {
	case atEntries:
		return piece{}, false, s.bundle(depth)
	case complete:
		found = s.pieceOf(text[:size], scope)
		s.advance(size)
		return found, true, nil
	}
	found = oversize(gjson.GetBytes(text, "resourceType").Str, string(text), s.line)
	found.scope = scope
	return found, true, s.value(nil)
}

func (s *jsonScanner) pieceOf(text []byte, scope int) piece {
	p := piece{line: s.line, scope: scope, text: string(text)}
	if !gjson.Valid(p.text) {
		p.problem = s.broken()
	} else if p.resourceType = gjson.Get(p.text, "resourceType").Str; p.resourceType == "" {
		p.problem = notResource()
	}
	return p
}

func (s *jsonScanner) emitUnlessEmptyBundle(p piece) error {
	if p.resourceType == bundle && p.scope == 0 {
		s.bundleType = gjson.Get(p.text, "type").Str
		return nil
	}
	return s.emit(p)
}

func (s *jsonScanner) bundle(depth int) error {
	if depth > MaxDepth {
		return tooDeep(s.line)
	}
	s.bundles++
	scope, line := s.bundles, s.line
	var resourceType string
	err := s.members(func(name string) error {
		switch {
		case name == "entry" && s.next() == '[':
			return s.inside('[', ']', func() error { return s.entry(scope, depth) })
		case name == "entry" && s.next() == '{':
			return s.entry(scope, depth)
		case name == "type" && depth == 0:
			return s.value(&s.bundleType)
		case name == "resourceType":
			return s.value(&resourceType)
		}
		return s.value(nil)
	})
	if err == nil && resourceType == "" {
		return s.emit(piece{line: line, problem: notResource()})
	}
	return err
}

func (s *jsonScanner) entry(scope, depth int) error {
	found, isPiece := piece{line: s.line, scope: scope}, true
	var fullURL, misplaced string
	err := s.members(func(name string) (err error) {
		switch {
		case name == "resource" && (found.text != "" || !isPiece):
			return s.broken() // The first would be lost.
		case name == "resource":
			found, isPiece, err = s.resource(scope, depth+1)
			return err
		case name == "fullUrl":
			return s.value(&fullURL)
		case name == "resourceType":
			return s.value(&misplaced)
		}
		return s.value(nil)
	})
	switch {
	case err != nil || !isPiece:
		return err
	case misplaced != "" && found.text == "":
		return fault.New(fault.Invalid, "fhir.misplaced", strconv.Itoa(found.line))
	}
	found.fullURL = fullURL
	return s.emit(found)
}
