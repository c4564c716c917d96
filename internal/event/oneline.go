package event

import (
	"strings"
	"unicode"
)

// OneLine leaves single spaces between the words of a text. It copies nothing where that is so already.
func OneLine(text string) string {
	if strings.Contains(text, "  ") || strings.ContainsFunc(text, func(c rune) bool { return c != ' ' && unicode.IsSpace(c) }) {
		return strings.Join(strings.Fields(text), " ")
	}
	return strings.TrimSpace(text)
}
