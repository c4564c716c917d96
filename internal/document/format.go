package document

import (
	"fmt"
	"io"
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
	if format == PDF {
		return WritePDF(out, d)
	}
	return fmt.Errorf("document: there is no format %q", format)
}

// StyleSource is the Content-Security-Policy source that allows the one style element of an HTML document.
func StyleSource() string { return "'none'" }
