package event

import (
	"slices"
	"strings"
	"unicode"

	"omavalvonta/internal/slicing"
)

// Words splits a name or an address into its folded words.
func Words(text string) []string {
	return strings.FieldsFunc(Fold(text), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// Mentions reports whether the text holds any of the folded parts of words.
func Mentions(text string, parts ...string) bool {
	text = Fold(text)
	return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(text, part) })
}

// SameName reports whether two names have the same Words in any order.
func SameName(a, b string) bool {
	first, second := Words(a), Words(b)
	return len(first) > 1 && slicing.ContainsAll(first, second) && slicing.ContainsAll(second, first)
}

// IsNameOf compares Words. It takes the name in either order, and with only some of the given names.
func IsNameOf(name, familyName, givenNames []string) bool {
	return len(familyName) > 0 && len(name) > len(familyName) && slicing.ContainsAll(name, familyName) && slicing.ContainsAll(slices.Concat(familyName, givenNames), name)
}
