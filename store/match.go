package store

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"omavalvonta/internal/event"
)

// matchesPattern compares folded texts; a "*" in the pattern stands for any characters.
func matchesPattern(pattern, text string) bool {
	head, rest, hasStar := strings.Cut(pattern, "*")
	if !hasStar {
		return pattern == text
	}
	text, matches := strings.CutPrefix(text, head)
	for matches {
		var part string
		if part, rest, hasStar = strings.Cut(rest, "*"); !hasStar {
			return strings.HasSuffix(text, part)
		}
		_, text, matches = strings.Cut(text, part)
	}
	return false
}

func nameWords(name string) []string {
	return strings.FieldsFunc(name, func(r rune) bool { return unicode.IsSpace(r) || r == ',' || r == '-' })
}

// letterSet has a bit for each byte of a text. Comparing two rules out most names without a look at them.
type letterSet uint64

func lettersOf(text string) (set letterSet) {
	for i := range len(text) {
		set |= 1 << (text[i] % 64)
	}
	return set
}

// nameMatcher finds a name from the beginnings of its words, in any order: "virt mat" finds
// "Matti Virtanen".
type nameMatcher []string

func newNameMatcher(folded string) nameMatcher {
	words := nameWords(folded)
	for i := range words {
		words[i] += "*"
	}
	return words
}

// letters are those that every matching name has.
func (m nameMatcher) letters() letterSet {
	return lettersOf(strings.ReplaceAll(strings.Join(m, ""), "*", ""))
}

func (m nameMatcher) matches(foldedName string) bool {
	// Nearly every name fails this quick test, and need not be split.
	for _, pattern := range m {
		if start, _, _ := strings.Cut(pattern, "*"); !strings.Contains(foldedName, start) {
			return false
		}
	}
	words := nameWords(foldedName)
	for _, pattern := range m {
		if !slices.ContainsFunc(words, func(word string) bool { return matchesPattern(pattern, word) }) {
			return false
		}
	}
	return len(m) > 0
}

// containsFolded looks for a folded text. Most values are short and in ASCII, and folding those by
// hand saves an allocation for each value in the log.
func containsFolded(value, folded string) bool {
	var lower [128]byte
	if len(value) > len(lower) {
		return strings.Contains(event.Fold(value), folded)
	}
	for i := range len(value) {
		letter := value[i]
		if letter >= utf8.RuneSelf {
			return strings.Contains(event.Fold(value), folded)
		}
		if 'A' <= letter && letter <= 'Z' {
			letter += 'a' - 'A'
		}
		lower[i] = letter
	}
	return bytes.Contains(lower[:len(value)], []byte(folded))
}
