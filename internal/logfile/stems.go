package logfile

import (
	"slices"
	"strings"
	"unicode"
)

// phrase is text as fold gives it, but with one space before and after every word.
type phrase string

func wordsOf(text string) phrase {
	var words strings.Builder
	words.WriteByte(' ')
	for word := range strings.FieldsFuncSeq(text, func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) }) {
		words.WriteString(fold(word))
		words.WriteByte(' ')
	}
	return phrase(words.String())
}

// stems are parts of words, since Finnish and Swedish inflect and compound them. A space ties a
// stem to the start or end of a word.
type stems []string

func (s stems) in(phrases ...phrase) bool {
	return slices.ContainsFunc(s, func(stem string) bool {
		return slices.ContainsFunc(phrases, func(p phrase) bool { return strings.Contains(string(p), stem) })
	})
}

func hasLetter(text string) bool { return strings.ContainsFunc(text, unicode.IsLetter) }
