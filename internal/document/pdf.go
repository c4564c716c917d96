package document

import (
	"fmt"
	"io"
	"slices"

	"codeberg.org/go-pdf/fpdf"
)

// The measures of an A4 page, in points.
const (
	shortSide = 595.28
	longSide  = 841.89
	leftEdge  = 56.0
	topEdge   = 40.0
)

// paper is the measures that depend on which way the page is turned.
type paper struct {
	orientation                                  string
	pageHeight, rightEdge, bottomEdge, textWidth float64
}

func paperFor(d Document) paper {
	orientation, width, height := "P", shortSide, longSide
	if d.Landscape {
		orientation, width, height = "L", longSide, shortSide
	}
	return paper{orientation: orientation, pageHeight: height, rightEdge: width - 44, bottomEdge: height - 62, textWidth: width - 44 - leftEdge}
}

const fontFamily = "LiberationSans"

// WritePDF renders the document on A4 pages. The same document always gives the same bytes.
func WritePDF(out io.Writer, d Document) error {
	if err := d.check(); err != nil {
		return err
	}
	s := &sheet{pdf: newPDF(d), paper: paperFor(d), document: d}
	s.addPage()
	s.title()
	s.blocks(d.Blocks)
	s.footers()
	if err := s.pdf.Output(out); err != nil {
		return fmt.Errorf("write PDF: %w", err)
	}
	return nil
}

func newPDF(d Document) *fpdf.Fpdf {
	pdf := fpdf.New(paperFor(d).orientation, "pt", "A4", "")
	pdf.SetAutoPageBreak(false, 0)
	pdf.SetCatalogSort(true)
	for _, face := range []*face{regular, bold} {
		// fpdf writes into the font file while it cuts the subset.
		pdf.AddUTF8FontFromBytes(fontFamily, face.fpdfStyle, slices.Clone(face.file))
	}
	pdf.SetTitle(regular.printable(d.Title), true)
	pdf.SetProducer("Omavalvonta", false)
	pdf.SetLang(string(d.Lang))
	pdf.SetCreationDate(d.Created.UTC())
	pdf.SetModificationDate(d.Created.UTC())
	return pdf
}

// sheet is a PDF being written from top to bottom.
type sheet struct {
	pdf *fpdf.Fpdf
	paper
	document Document
	// y is where the next thing goes, from the top of the page, and top where the page's first thing went.
	y, top float64
	// style is the one in force on the page.
	style style
}

func (s *sheet) room() float64 { return s.bottomEdge - s.y }

// reserve turns the page unless the height fits on this one.
func (s *sheet) reserve(height float64) {
	if height > s.room() {
		s.addPage()
	}
}

func (s *sheet) addPage() {
	s.pdf.AddPage()
	s.style = style{}
	s.letterhead()
	s.top = s.y
}

func (s *sheet) write(x, y float64, lines stack) {
	for _, line := range lines {
		if line.style != s.style {
			s.style = line.style
			s.pdf.SetFont(fontFamily, s.style.face.fpdfStyle, s.style.size)
			s.pdf.SetTextColor(s.style.colour.red, s.style.colour.green, s.style.colour.blue)
		}
		s.pdf.Text(x, y+line.style.size, line.text)
		y += line.style.lineHeight()
	}
}

func (s *sheet) writeRight(y float64, lines stack) {
	for i, line := range lines {
		s.write(s.rightEdge-line.style.width(line.text), y, lines[i:i+1])
		y += line.style.lineHeight()
	}
}

func (s *sheet) fill(y, height float64, with colour) {
	s.pdf.SetFillColor(with.red, with.green, with.blue)
	s.pdf.Rect(leftEdge, y, s.textWidth, height, "F")
}

func (s *sheet) rule(y, thickness float64, with colour) {
	s.line(leftEdge, s.rightEdge, y, thickness, with)
}

func (s *sheet) line(from, to, y, thickness float64, with colour) {
	s.pdf.SetDrawColor(with.red, with.green, with.blue)
	s.pdf.SetLineWidth(thickness)
	s.pdf.Line(from, y, to, y)
}
