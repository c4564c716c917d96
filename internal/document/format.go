package document

import (
	"fmt"
	"io"

	"omavalvonta/internal/event"
)

// Format is a file format, named by its file name extension.
type Format string

// The formats.
const (
	PDF  Format = "pdf"
	HTML Format = "html"
	XLSX Format = "xlsx"
)

// Formats lists every format.
var Formats = []Format{PDF, HTML, XLSX}

// Write renders the document. The same document always gives the same bytes, and the file's metadata
// holds nothing of it but its title, language and time.
func Write(out io.Writer, format Format, d Document) error {
	switch format {
	case PDF:
		return WritePDF(out, d)
	case HTML:
		return writeHTML(out, d)
	case XLSX:
		return writeXLSX(out, d)
	}
	return fmt.Errorf("document: there is no format %q", format)
}

// check refuses, before anything is written, a document of which a part would be lost.
func (d Document) check() error {
	for _, block := range d.Blocks {
		switch block := block.(type) {
		case Heading, Paragraph, Notice, Pairs, Signature, Lines, PageBreak:
		case Table:
			if err := block.check(); err != nil {
				return err
			}
		default:
			return fmt.Errorf("document: cannot render a block of type %T", block)
		}
	}
	return nil
}

func (d Document) reference() string {
	if d.Reference == "" {
		return ""
	}
	return d.Lang.T("document.reference", d.Reference)
}

func (d Document) date() string {
	if d.Created.IsZero() {
		return ""
	}
	return event.DayOf(d.Created).Finnish()
}

func (d Document) confidentialMark() string {
	if !d.Confidential {
		return ""
	}
	return d.Lang.T("document.confidential")
}

func (d Document) demoMark() string {
	if !d.Demo {
		return ""
	}
	return d.Lang.T("document.demo")
}
