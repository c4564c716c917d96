package scrub

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"

	"omavalvonta/internal/hetu"
)

// span is a range of bytes in a text.
type span struct{ start, end int }

// word is a run of letters or a run of digits.
type word struct {
	span
	// folded is the word in lower case.
	folded string
}

// text is a normalised value, with its hetus already masked, and its words.
type text struct {
	value string
	words []word
}

func parse(raw string) text { return split(hetu.Redact(normalise(raw), Mark)) }

func split(value string) text {
	t := text{value: value}
	start, previous := 0, other
	for at, character := range value + " " {
		if class := classOf(character); class != previous {
			if previous != other {
				t.words = append(t.words, word{span{start, at}, fold(value[start:at])})
			}
			start, previous = at, class
		}
	}
	return t
}

func wordsOf(raw string) []string {
	return strings.FieldsFunc(fold(normalise(raw)), func(character rune) bool { return classOf(character) != letter })
}

// fold goes through upper case, so that letters with two lower-case forms meet.
func fold(value string) string { return strings.Map(foldRune, value) }

func foldRune(character rune) rune { return unicode.ToLower(unicode.ToUpper(character)) }

// normalise gives one form to texts that look alike. Above all it drops invisible characters, which
// would hide an identifier from the search but not from the reader.
func normalise(raw string) string {
	visible := strings.Map(func(character rune) rune {
		switch {
		case unicode.IsSpace(character) || unicode.IsControl(character):
			return ' '
		case character < utf8.RuneSelf:
			return character
		case unicode.In(character, unicode.Cf, unicode.Variation_Selector, unicode.Other_Default_Ignorable_Code_Point):
			return -1
		case unicode.Is(unicode.Pd, character) && character != '–':
			return '-'
		}
		return character
	}, raw)
	return strings.Join(strings.Fields(norm.NFC.String(width.Fold.String(visible))), " ")
}

type class uint8

const (
	other class = iota
	letter
	digit
)

func classOf(character rune) class {
	switch {
	case unicode.IsLetter(character):
		return letter
	case unicode.IsDigit(character):
		return digit
	}
	return other
}

func isNumber(value string) bool { return strings.Trim(value, "0123456789") == "" }

func isInitial(word string) bool { return utf8.RuneCountInString(word) == 1 }

func (t text) at(s span) string { return t.value[s.start:s.end] }

// gap is what stands between a word and the next.
func (t text) gap(i int) string { return t.value[t.words[i].end:t.words[i+1].start] }

// neighbours are the characters on each side of a span. The text's ends read as spaces.
func (t text) neighbours(s span) (before, after rune) {
	before, after = ' ', ' '
	if s.start > 0 {
		before, _ = utf8.DecodeLastRuneInString(t.value[:s.start])
	}
	if s.end < len(t.value) {
		after, _ = utf8.DecodeRuneInString(t.value[s.end:])
	}
	return before, after
}

// standsApart reports whether the span is set off as a word of a name is, and not as part of an account's.
func (t text) standsApart(s span) bool {
	before, after := t.neighbours(s)
	return strings.ContainsRune(" ,-'’(", before) && strings.ContainsRune(" ,-'’.:;)", after) && (before != '(' || after != ')')
}

func (t text) masked(found ...[]span) string {
	// Masking digits can leave those beside them in the shape of a hetu.
	return hetu.Redact(replaced(t.value, slices.Concat(found...)), Mark)
}

// replaced puts the mark in place of the spans, one for each run that touches or overlaps.
func replaced(value string, spans []span) string {
	slices.SortFunc(spans, func(a, b span) int { return a.start - b.start })
	var result strings.Builder
	kept := 0
	for i, s := range spans {
		if i == 0 || s.start > kept {
			result.WriteString(value[kept:s.start])
			result.WriteString(Mark)
		}
		kept = max(kept, s.end)
	}
	return result.String() + value[kept:]
}
