package table

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

var unixLineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// Clean gives text the one form that it has whatever file it came in: trimmed, valid UTF-8,
// composed (NFC), and with \n between lines.
func Clean(text string) string {
	if text == "" {
		return ""
	}
	// No character before U+0300, whose first byte this is, changes in composing.
	const firstCombining = 0xcc
	ascii := true
	for i := range len(text) {
		if c := text[i]; c-' ' >= utf8.RuneSelf-' ' {
			if c == '\r' || c >= firstCombining {
				return cleanFully(text)
			}
			ascii = false
		}
	}
	switch {
	case ascii && text[0] != ' ' && text[len(text)-1] != ' ':
		return text
	case utf8.ValidString(text):
		return strings.TrimFunc(text, isBlank)
	}
	return cleanFully(text)
}

func cleanFully(text string) string {
	text = unixLineEnds.Replace(strings.ToValidUTF8(text, string(utf8.RuneError)))
	return norm.NFC.String(strings.TrimFunc(text, isBlank))
}

// isBlank also takes in what cannot be seen: padding, the end-of-file mark of DOS, and the
// byte-order and direction marks that come with joining files and pasting text.
func isBlank(character rune) bool {
	switch character {
	case 0, '\x1a', '\ufeff', '\u200b', '\u200e', '\u200f', '\u2060', '\u202a', '\u202c':
		return true
	}
	return unicode.IsSpace(character)
}
