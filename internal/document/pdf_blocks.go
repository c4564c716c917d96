package document

import (
	"fmt"
	"slices"
)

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
	// maxKeptTogether is the tallest band that moves whole to the next page. A taller one is split.
	maxKeptTogether = pageHeight / 3
)

// band is stacks side by side. Every block is a run of bands, so that one routine breaks pages.
type band struct {
	stacks []stack
	// lefts is where each stack starts.
	lefts   []float64
	padding float64
	tinted  bool
	ruled   bool
}

func (b band) height() float64 {
	tallest := 0.0
	for _, lines := range b.stacks {
		tallest = max(tallest, lines.height())
	}
	return tallest + 2*b.padding
}

// opening is the room that the band needs in order to start on a page.
func (b band) opening() float64 {
	if height := b.height(); height <= maxKeptTogether {
		return height
	}
	return 4 * bodyStyle.lineHeight()
}

// cut splits the band at the height.
func (b band) cut(height float64) (fitting, rest band) {
	fitting, rest = b, b
	fitting.stacks, rest.stacks = slices.Clone(b.stacks), slices.Clone(b.stacks)
	for i, lines := range b.stacks {
		fitting.stacks[i], rest.stacks[i] = lines.cut(height - 2*b.padding)
	}
	return fitting, rest
}

func textBand(lines stack) band { return band{stacks: []stack{lines}, lefts: []float64{leftEdge}} }

// layout is a block wrapped to the page's width.
type layout struct {
	// header goes before the first band, and repeated at the top of each later page.
	header, repeated []band
	bands            []band
}

func (l layout) opening() float64 {
	total := 0.0
	for _, header := range l.header {
		total += header.height()
	}
	if len(l.bands) > 0 {
		total += l.bands[0].opening()
	}
	return total
}

func layOut(block Block) (layout, error) {
	var bands []band
	switch block := block.(type) {
	case Heading:
		bands = append(bands, textBand(headingStyle.wrap(string(block), textWidth)))
	case Paragraph:
		bands = append(bands, textBand(bodyStyle.wrap(string(block), textWidth)))
	case Notice:
		const inset = 9
		lines := bodyStyle.wrap(string(block), textWidth-2*inset)
		bands = append(bands, band{stacks: []stack{lines}, lefts: []float64{leftEdge + inset}, padding: 7, tinted: true})
	case Pairs:
		for _, pair := range block {
			stacks := []stack{labelStyle.wrap(pair.Label, labelWidth-10), bodyStyle.wrap(pair.Value, textWidth-labelWidth)}
			bands = append(bands, band{stacks: stacks, lefts: []float64{leftEdge, leftEdge + labelWidth}, padding: 1.2})
		}
	case Table:
		return layOutTable(block)
	default:
		return layout{}, fmt.Errorf("document: cannot render a block of type %T", block)
	}
	return layout{bands: bands}, nil
}

func (s *sheet) title() {
	s.y += 4
	s.flow(layout{bands: []band{textBand(slices.Concat(
		titleStyle.wrap(s.document.Title, textWidth),
		subtitleStyle.wrap(s.document.Subtitle, textWidth),
	))}})
	s.y += blockGap
}

func (s *sheet) blocks(blocks []Block) error {
	layouts := make([]layout, len(blocks))
	for i, block := range blocks {
		var err error
		if layouts[i], err = layOut(block); err != nil {
			return err
		}
	}
	for i, block := range blocks {
		gap := blockGap
		if _, isHeading := block.(Heading); isHeading {
			s.y += headingGap
			s.reserve(sectionOpening(blocks[i:], layouts[i:]))
			gap /= 2
		}
		s.flow(layouts[i])
		s.y += gap
	}
	return nil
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

func (s *sheet) flow(l layout) {
	s.reserve(l.opening())
	s.draw(l.header...)
	turnPage := func() {
		s.addPage()
		s.draw(l.repeated...)
	}
	for _, b := range l.bands {
		if b.opening() > s.room() {
			turnPage()
		}
		for b.height() > s.room() {
			var fitting band
			fitting, b = b.cut(s.room())
			fitting.ruled = false
			s.draw(fitting)
			turnPage()
		}
		s.draw(b)
	}
}

func (s *sheet) draw(bands ...band) {
	for _, b := range bands {
		height := b.height()
		if b.tinted {
			s.fill(s.y, height, tint)
		}
		for i, lines := range b.stacks {
			s.write(b.lefts[i], s.y+b.padding, lines)
		}
		s.y += height
		if b.ruled {
			s.rule(s.y, 0.5, hairs)
		}
	}
}
