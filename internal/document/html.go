package document

import (
	"bufio"
	"crypto/sha256"
	_ "embed" // for the style sheet
	"encoding/base64"
	"fmt"
	"html"
	"io"
	"strings"
	"unicode"
)

//go:embed page.css
var styleFile string

// styleSheet has plain line ends, as a browser hashes it, however the source was checked out.
var styleSheet = strings.ReplaceAll(styleFile, "\r", "")

// StyleSource is the Content-Security-Policy source that allows the one style element of an HTML document.
func StyleSource() string {
	hash := sha256.Sum256([]byte(styleSheet))
	return "'sha256-" + base64.StdEncoding.EncodeToString(hash[:]) + "'"
}

// page is an HTML document being written. The buffer keeps the first error until it is flushed.
type page struct {
	out      *bufio.Writer
	document Document
}

func writeHTML(out io.Writer, d Document) error {
	if err := d.check(); err != nil {
		return err
	}
	p := page{bufio.NewWriter(out), d}
	p.head()
	p.letterhead()
	p.markup("<main>\n")
	p.element("h1", "", d.Title)
	p.element("p", "subtitle", d.Subtitle)
	for _, block := range d.Blocks {
		p.block(block)
		p.markup("\n")
	}
	p.markup("</main></div></body></html>\n")
	if err := p.out.Flush(); err != nil {
		return fmt.Errorf("write HTML: %w", err)
	}
	return nil
}

// markup writes its parts as they are. A text of the document must pass escape first.
func (p page) markup(parts ...string) {
	for _, part := range parts {
		_, _ = p.out.WriteString(part)
	}
}

// element writes nothing for an empty text.
func (p page) element(tag, class, text string) {
	switch {
	case text == "":
	case class == "":
		p.markup("<", tag, ">", escape(text), "</", tag, ">")
	default:
		p.markup("<", tag, ` class="`, class, `">`, escape(text), "</", tag, ">")
	}
}

// escape also drops the controls of direction, with which one text could reorder those after it.
func escape(text string) string {
	return html.EscapeString(strings.Map(func(character rune) rune {
		switch {
		case character != '\n' && unicode.IsControl(character):
			return ' '
		case character > unicode.MaxLatin1 && unicode.Is(unicode.Bidi_Control, character):
			return -1
		}
		return character
	}, text))
}

// head has a policy of its own, since a saved file comes with no headers.
func (p page) head() {
	p.markup("<!DOCTYPE html>\n", `<html lang="`, escape(string(p.document.Lang)), `"><head><meta charset="utf-8">`,
		`<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src `, StyleSource(), `">`,
		`<meta name="viewport" content="width=device-width, initial-scale=1">`,
		"<title>", escape(p.document.Title), "</title>\n<style>", styleSheet, "</style></head>\n<body")
	if p.document.Landscape {
		p.markup(` class="wide"`)
	}
	p.markup(`><div class="sheet">`)
}

func (p page) letterhead() {
	d := p.document
	p.markup(`<header><div class="letterhead"><div>`)
	p.element("p", "sender", d.Letterhead.Name)
	p.element("p", "", d.Letterhead.Details)
	p.element("p", "mark", d.demoMark())
	p.markup("</div><div>")
	p.element("p", "mark", d.confidentialMark())
	p.element("p", "", d.date())
	p.element("p", "", d.reference())
	p.markup("</div></div></header>\n")
}

func (p page) block(block Block) {
	switch block := block.(type) {
	case Heading:
		p.element("h2", "", string(block))
	case Paragraph:
		p.element("p", "", string(block))
	case Notice:
		p.element("p", "notice", string(block))
	case Pairs:
		p.markup("<dl>")
		for _, pair := range block {
			p.markup("<div><dt>", escape(pair.Label), "</dt><dd>", escape(pair.Value), "</dd></div>")
		}
		p.markup("</dl>")
	case Signature:
		p.markup(`<div class="signature"><div>`)
		p.element("small", "", p.document.Lang.T("document.place_and_date"))
		p.markup("</div><div>")
		p.element("small", "", p.document.Lang.T("document.signature"))
		p.element("p", "", block.Name)
		p.element("p", "", block.Title)
		p.markup("</div></div>")
	case Lines:
		p.markup(`<div class="lines">`, strings.Repeat("<div></div>", max(int(block), 0)), "</div>")
	case PageBreak:
		p.markup("<hr>")
	case Table:
		p.table(block)
	}
}

var emphasisTags = map[Emphasis]string{Plain: "span", Strong: "strong", Muted: "small"}

func (p page) table(table Table) {
	p.markup(`<table class="rows"><colgroup>`)
	for _, portion := range table.portions() {
		// The policy allows no style attribute.
		p.markup(fmt.Sprintf(`<col width="%.1f%%">`, 100*portion))
	}
	p.markup("</colgroup><thead><tr>")
	for _, column := range table.Columns {
		p.markup(`<th scope="col">`, escape(column.Title), "</th>")
	}
	p.markup("</tr></thead><tbody>\n")
	for i, row := range table.Rows {
		if title, opensGroup := table.Groups[i]; opensGroup {
			if i > 0 {
				p.markup("</tbody><tbody>")
			}
			p.markup(fmt.Sprintf(`<tr class="group"><th scope="rowgroup" colspan="%d">`, len(row)), escape(title), "</th></tr>\n")
		}
		p.markup("<tr>")
		for _, cell := range row {
			p.markup("<td>")
			for _, text := range cell {
				p.element(emphasisTags[text.Emphasis], "", text.printed())
				p.markup(" ")
			}
			p.markup("</td>")
		}
		p.markup("</tr>\n")
	}
	p.markup("</tbody></table>")
}
