package document

import "slices"

// maxKeptTogether is the tallest band that moves whole to the next page. A taller one is split.
const maxKeptTogether = shortSide / 3

// band is stacks side by side. Every block is a run of bands, so that one routine breaks pages.
type band struct {
	stacks []stack
	// lefts is where each stack starts.
	lefts   []float64
	padding float64
	tinted  bool
	ruled   bool
	// blankWidth, if set, puts a line of that width to write on above each stack.
	blankWidth float64
	// subheading is the band that opens a group of rows. It stays with this one.
	subheading *band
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
	height := b.height()
	if height > maxKeptTogether {
		height = 4 * bodyStyle.lineHeight()
	}
	if b.subheading != nil {
		height += b.subheading.height()
	}
	return height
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
	// band wraps one of count bands when it is needed, so that a long table is never held wrapped.
	band  func(i int) band
	count int
}

func layoutOf(bands ...band) layout {
	return layout{band: func(i int) band { return bands[i] }, count: len(bands)}
}

func (l layout) opening() float64 {
	total := 0.0
	for _, header := range l.header {
		total += header.height()
	}
	if l.count > 0 {
		total += l.band(0).opening()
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
	for i := range l.count {
		b := l.band(i)
		if b.opening() > s.room() {
			turnPage()
		}
		if b.subheading != nil {
			s.draw(*b.subheading)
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
			if b.blankWidth > 0 {
				s.line(b.lefts[i], b.lefts[i]+b.blankWidth, s.y+b.padding-2, 0.5, grey)
			}
		}
		s.y += height
		if b.ruled {
			s.rule(s.y, 0.5, hairs)
		}
	}
}
