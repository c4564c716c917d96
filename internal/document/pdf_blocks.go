package document

import "slices"

var (
	titleStyle    = style{bold, 19, ink}
	subtitleStyle = style{regular, 11, grey}
	headingStyle  = style{bold, 11.5, accent}
	bodyStyle     = style{regular, 10, ink}
	labelStyle    = style{regular, 10, grey}
)

const (
	blockGap   = 7.0
	headingGap = 10.0
	labelWidth = 158.0
	// maxProseWidth keeps a line short enough to read on a turned page.
	maxProseWidth = 620.0
	// handwriting is the height of a line to write on.
	handwriting = 24.0
)

func (s *sheet) layOut(block Block) layout {
	width := min(s.textWidth, maxProseWidth)
	var bands []band
	switch block := block.(type) {
	case Heading:
		bands = append(bands, textBand(headingStyle.wrap(string(block), width)))
	case Paragraph:
		bands = append(bands, textBand(bodyStyle.wrap(string(block), width)))
	case Notice:
		const inset = 9
		lines := bodyStyle.wrap(string(block), s.textWidth-2*inset)
		bands = append(bands, band{stacks: []stack{lines}, lefts: []float64{leftEdge + inset}, padding: 7, tinted: true})
	case Pairs:
		for _, pair := range block {
			stacks := []stack{labelStyle.wrap(pair.Label, labelWidth-10), bodyStyle.wrap(pair.Value, s.textWidth-labelWidth)}
			bands = append(bands, band{stacks: stacks, lefts: []float64{leftEdge, leftEdge + labelWidth}, padding: 1.2})
		}
	case Signature:
		bands = append(bands, s.signature(block))
	case Lines:
		return layout{count: int(block), band: func(int) band { return band{padding: handwriting / 2, ruled: true} }}
	case Table:
		return s.layOutTable(block)
	}
	return layoutOf(bands...)
}

func (s *sheet) signature(signer Signature) band {
	const width, gap = 215, 40
	lang := s.document.Lang
	return band{
		stacks: []stack{
			marginStyle.wrap(lang.T("document.place_and_date"), width),
			slices.Concat(marginStyle.wrap(lang.T("document.signature"), width), bodyStyle.wrap(signer.Name, width), labelStyle.wrap(signer.Title, width)),
		},
		lefts: []float64{leftEdge, leftEdge + width + gap}, padding: 1.5 * handwriting, blankWidth: width,
	}
}

func (s *sheet) title() {
	s.y += 4
	s.flow(layoutOf(textBand(slices.Concat(
		titleStyle.wrap(s.document.Title, s.textWidth),
		subtitleStyle.wrap(s.document.Subtitle, s.textWidth),
	))))
	s.y += blockGap
}

func (s *sheet) blocks(blocks []Block) {
	layouts := make([]layout, len(blocks))
	for i, block := range blocks {
		layouts[i] = s.layOut(block)
	}
	for i, block := range blocks {
		gap := blockGap
		switch block.(type) {
		case PageBreak:
			if s.y > s.top && i < len(blocks)-1 {
				s.addPage()
			}
			continue
		case Heading:
			if s.y > s.top {
				s.y += headingGap
				s.reserve(sectionOpening(blocks[i:], layouts[i:]))
			}
			gap /= 2
		}
		s.flow(layouts[i])
		s.y += gap
	}
}

// sectionOpening keeps a heading with the next block, and an introduction with its table's first row.
func sectionOpening(blocks []Block, layouts []layout) float64 {
	kept := min(2, len(blocks))
	if len(blocks) > 2 {
		_, introduces := blocks[1].(Paragraph)
		if _, isTable := blocks[2].(Table); introduces && isTable {
			kept++
		}
	}
	total := 0.0
	for _, l := range layouts[:kept] {
		total += l.opening() + blockGap
	}
	return total
}
