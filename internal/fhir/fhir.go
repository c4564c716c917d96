// Package fhir reads FHIR AuditEvent resources, R4 and R5, in JSON and XML.
package fhir

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"strconv"

	"omavalvonta/internal/atna"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/logfile"
)

const (
	// MaxResourceSize is the most bytes in one AuditEvent. A Bundle or an array may be of any size.
	MaxResourceSize = 1 << 20
	// MaxDepth is the deepest nesting of a resource, and of Bundles in one another.
	MaxDepth = 64
	// maxEntries bounds what Parse holds in memory. Read has no such limit.
	maxEntries = 50_000
)

const (
	auditEvent = "AuditEvent"
	bundle     = "Bundle"
)

// Parsed is the content of one message.
type Parsed struct {
	// BundleType is the type of the outermost Bundle, such as "batch". It is empty for anything else.
	BundleType string
	// Entries has one item for each resource or Bundle entry, in order. A nested Bundle gives its own entries.
	Entries []Entry
}

// Entry is one resource. One that is not an AuditEvent has neither events nor a rejection.
type Entry struct {
	// ResourceType is empty for a Bundle entry with no resource.
	ResourceType string
	// Line is where the resource starts.
	Line int
	// Events has one event for each client. They have no source yet.
	Events    []event.Event
	Rejection *logfile.Rejection
}

// piece is a resource as it was found, or with a problem, text that should have been one.
type piece struct {
	resourceType, fullURL string
	line                  int
	// scope numbers the Bundle that the resource is in. It is 0 outside any.
	scope int
	text  string
	// tree is set by a reader that has built it already. Otherwise text is JSON.
	tree    *node
	problem *fault.Error
}

// Parse reads a resource, an array or a Bundle. The error is a fault, for a message that is not FHIR at all.
func Parse(data []byte) (Parsed, error) {
	var pieces []piece
	collect := func(p piece) error {
		if pieces = append(pieces, p); len(pieces) > maxEntries {
			return fault.New(fault.TooLarge, "fhir.too_many_entries", strconv.Itoa(maxEntries))
		}
		return nil
	}
	var parsed Parsed
	var err error
	if data = atna.AsUTF8(data); isXML(data) {
		parsed.BundleType, err = scanXML(bytes.NewReader(data), collect)
	} else {
		parsed.BundleType, err = scanJSON(&window{text: data, line: 1}, collect)
	}
	if err != nil {
		return Parsed{}, err
	}
	if len(pieces) == 1 && pieces[0].scope == 0 && pieces[0].problem != nil {
		return Parsed{}, pieces[0].problem
	}
	var known directory
	for _, p := range pieces {
		if err := known.add(p); err != nil {
			return Parsed{}, err
		}
	}
	for _, p := range pieces {
		parsed.Entries = append(parsed.Entries, p.entry(&known))
	}
	return parsed, nil
}

// Read streams a UTF-8 text of any size to visit. It opens the text twice, because a reference may
// lead to a resource further on.
func Read(ctx context.Context, open func() io.Reader, visit func(Entry) error) error {
	scan := func(take func(piece) error) (err error) {
		emit := func(p piece) error {
			if err := ctx.Err(); err != nil {
				return err
			}
			return take(p)
		}
		text := bufio.NewReader(open())
		start, err := text.Peek(text.Size())
		switch {
		case err != nil && !errors.Is(err, io.EOF):
		case isXML(start):
			_, err = scanXML(text, emit)
		default:
			_, err = scanJSON(newWindow(text), emit)
		}
		return err
	}
	var known directory
	if err := scan(known.add); err != nil {
		return err
	}
	return scan(func(p piece) error { return visit(p.entry(&known)) })
}

func (p piece) entry(known *directory) Entry {
	entry, problem := Entry{ResourceType: p.resourceType, Line: p.line}, p.problem
	if problem == nil && p.resourceType == auditEvent {
		root, original := p.decode()
		entry.Events, problem = newAudit(root, known, p.scope).events(original)
	}
	if problem != nil {
		entry.Rejection = &logfile.Rejection{Line: p.line, Raw: p.text, Cause: problem.Message}
	}
	return entry
}

// decode also gives the resource's text in a form that does not depend on its layout.
func (p piece) decode() (root *node, compact string) {
	if p.tree != nil {
		return p.tree, p.text
	}
	compact = compactJSON(p.text)
	return jsonTree(compact), compact
}

// oversize is a resource past the limit, known by its start. Only one that may be an event is a loss.
func oversize(resourceType, start string, line int) piece {
	const kept = 4 << 10
	p := piece{resourceType: resourceType, line: line, text: cutAt(start, kept), tree: &node{}}
	if resourceType == auditEvent || resourceType == "" {
		p.problem = tooLarge(line)
	}
	return p
}

func tooLarge(line int) *fault.Error {
	return fault.New(fault.TooLarge, "fhir.too_large", strconv.Itoa(line), strconv.Itoa(MaxResourceSize>>20))
}

func tooDeep(line int) *fault.Error {
	return fault.New(fault.TooLarge, "fhir.too_deep", strconv.Itoa(line), strconv.Itoa(MaxDepth))
}

func notResource() *fault.Error { return fault.New(fault.Invalid, "fhir.not_resource") }
