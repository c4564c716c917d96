package document

import (
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/unicode/norm"
)

// missingGlyph stands for a character that the font lacks, so that the reader sees that one was there.
const missingGlyph = '□'

// face is one weight of Liberation Sans, which covers Latin with every Sámi letter, Greek and Cyrillic.
type face struct {
	fpdfStyle string
	file      []byte
	// widths holds the advance of each character that the face has, as a share of the font size.
	widths func() map[rune]float64
}

var (
	regular = newFace("", liberationsansregular.TTF)
	bold    = newFace("B", liberationsansbold.TTF)
)

func newFace(fpdfStyle string, file []byte) *face {
	return &face{fpdfStyle, file, sync.OnceValue(func() map[rune]float64 { return readWidths(file) })}
}

// readWidths stops at U+FFFF, past which fpdf cannot write. The fonts are part of the binary, so a
// fault in one is a programming error.
func readWidths(file []byte) map[rune]float64 {
	const em, lastWritable = 1000, 0xFFFF
	parsed, err := sfnt.Parse(file)
	if err != nil {
		panic(err)
	}
	widths := map[rune]float64{}
	var buffer sfnt.Buffer
	for character := ' '; character <= lastWritable; character++ {
		glyph, err := parsed.GlyphIndex(&buffer, character)
		if err != nil || glyph == 0 {
			continue
		}
		if advance, err := parsed.GlyphAdvance(&buffer, glyph, fixed.I(em), font.HintingNone); err == nil {
			widths[character] = float64(advance.Round()) / em
		}
	}
	return widths
}

// printable leaves only newlines and characters that the face can draw.
func (f *face) printable(text string) string {
	widths := f.widths()
	return strings.Map(func(character rune) rune {
		_, drawable := widths[character]
		switch {
		case character == '\n' || character == '\u00a0':
			return character
		case unicode.IsSpace(character) || unicode.IsControl(character):
			return ' '
		case character >= '\u00ad' && unicode.In(character, unicode.Cf, unicode.Variation_Selector):
			return -1
		case drawable:
			return character
		case unicode.Is(unicode.Pd, character):
			return '-'
		}
		return missingGlyph
	}, norm.NFC.String(text))
}

type colour struct{ red, green, blue int }

// The greys stay legible in a photocopy.
var (
	ink     = colour{20, 24, 28}
	grey    = colour{84, 92, 100}
	accent  = colour{22, 66, 104}
	warning = colour{160, 32, 28}
	hairs   = colour{188, 196, 204}
	tint    = colour{234, 240, 245}
)

// style is a face with a size in points and a colour.
type style struct {
	face   *face
	size   float64
	colour colour
}

func (s style) lineHeight() float64 { return s.size * 1.3 }

func (s style) width(text string) float64 {
	widths, total := s.face.widths(), 0.0
	for _, character := range text {
		total += widths[character]
	}
	return total * s.size
}

// line is printable text that fits the width it was wrapped to.
type line struct {
	text  string
	style style
}

// stack is lines, one under another.
type stack []line

func (lines stack) height() float64 {
	total := 0.0
	for _, line := range lines {
		total += line.style.lineHeight()
	}
	return total
}

// cut splits the stack after the last line that fits the height.
func (lines stack) cut(height float64) (fitting, rest stack) {
	for i, line := range lines {
		if height -= line.style.lineHeight(); height < 0 {
			return lines[:i], lines[i:]
		}
	}
	return lines, nil
}

// wrap breaks a text into lines. An empty text has none.
func (s style) wrap(text string, width float64) stack {
	var lines stack
	for rest := range strings.Lines(s.face.printable(text)) {
		rest = strings.Trim(rest, " \n")
		for {
			end := s.lineEnd(rest, width)
			lines = append(lines, line{strings.TrimRight(rest[:end], " "), s})
			if rest = strings.TrimLeft(rest[end:], " "); rest == "" {
				break
			}
		}
	}
	return lines
}

// lineEnd prefers a space, then a hyphen or slash. A word wider than the line is cut where it must be.
func (s style) lineEnd(text string, width float64) int {
	widths, room := s.face.widths(), width/s.size
	var space, joint int
	for at, character := range text {
		if character == ' ' {
			space = at
		}
		if room -= widths[character]; room < 0 && at > 0 {
			switch {
			case space > 0:
				return space
			case joint > 0:
				return joint
			}
			return at
		}
		if character == '-' || character == '/' {
			joint = at + 1
		}
	}
	return len(text)
}
