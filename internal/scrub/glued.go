package scrub

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// foldedText is a text in lower case, with the way back, since folding can change a letter's length.
type foldedText struct {
	value string
	// offsets gives the place in the original of each byte, and of the end.
	offsets []int
}

func foldText(original string) foldedText {
	f := foldedText{value: fold(original), offsets: make([]int, 0, len(original)+1)}
	for at, character := range original {
		for range utf8.RuneLen(foldRune(character)) {
			f.offsets = append(f.offsets, at)
		}
	}
	f.offsets = append(f.offsets, len(original))
	return f
}

// substrings finds known strings anywhere, inside a word too. It holds them folded, by their first bytes.
type substrings map[string][]string

const shortestSubstring = 3

func (index substrings) add(key string) {
	if len(key) >= shortestSubstring {
		index[key[:shortestSubstring]] = append(index[key[:shortestSubstring]], key)
	}
}

func (index substrings) find(value string) []span {
	var found []span
	f := foldText(value)
	for at := 0; at+shortestSubstring <= len(f.value); at++ {
		for _, key := range index[f.value[at:at+shortestSubstring]] {
			if strings.HasPrefix(f.value[at:], key) {
				found = append(found, span{f.offsets[at], f.offsets[at+len(key)]})
			}
		}
	}
	return found
}

// The fewest letters with which a login inside a word is no coincidence: in prose, where "matti" is in
// "ammatti" and "laine" in "suomalainen", and in an id or a search term.
const (
	distinctiveInProse = 6
	distinctiveInCode  = 4
)

// findGlued finds identifiers written together with other letters, as in "kirjasimvirtanen".
func (s *Scrubber) findGlued(t text, among identifiers, distinctive int) []span {
	var found []span
	for _, at := range among.glued.find(t.value) {
		key, whole := fold(t.at(at)), t.wholeWords(at)
		if whole == at || t.cutsNumber(at) {
			continue
		}
		word := fold(t.at(whole))
		isWord := ordinary.hasFormOf(word) || s.staff.words.hasFormOf(word) || s.shown.words.hasFormOf(word) || s.clients.words.hasFormOf(word)
		isLong := utf8.RuneCountInString(key) >= distinctive || len(key) >= distinctiveInCode && !isNameLike(key)
		if t.isSetOffByCase(at) || isLong && !isWord && !compoundParts[key] {
			found = append(found, at)
		}
	}
	return found
}

// wholeWords widens a span over the letters that run on from its ends.
func (t text) wholeWords(at span) span {
	isLetter := func(character rune) bool { return classOf(character) == letter }
	first, last := t.ends(at)
	if isLetter(first) {
		at.start = len(strings.TrimRightFunc(t.value[:at.start], isLetter))
	}
	if isLetter(last) {
		at.end = len(t.value) - len(strings.TrimLeftFunc(t.value[at.end:], isLetter))
	}
	return at
}

func (t text) ends(at span) (first, last rune) {
	first, _ = utf8.DecodeRuneInString(t.at(at))
	last, _ = utf8.DecodeLastRuneInString(t.at(at))
	return first, last
}

func (t text) cutsNumber(at span) bool {
	before, after := t.neighbours(at)
	first, last := t.ends(at)
	return classOf(before) == digit && classOf(first) == digit || classOf(last) == digit && classOf(after) == digit
}

// isSetOffByCase reports whether a capital marks each joint, as in "avasiPekkaKoneelta".
func (t text) isSetOffByCase(at span) bool {
	isJoint := func(left, right rune) bool {
		return classOf(left) != letter || classOf(right) != letter || unicode.IsLower(left) && unicode.IsUpper(right)
	}
	before, after := t.neighbours(at)
	first, last := t.ends(at)
	return isJoint(before, first) && isJoint(last, after)
}
