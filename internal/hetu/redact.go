package hetu

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Redact replaces every hetu in the text with the mark, in any letter case and even inside a longer
// word. A code with a wrong check character goes too, since it still tells who is meant. So does a
// valid code typed with spaces, with another dash or a slash, or with no century sign.
func Redact(text, mark string) string {
	var redacted strings.Builder
	kept := 0
	for at := 0; at+length-1 <= len(text); at++ {
		if !isDigit(text[at]) {
			continue
		}
		if size := sizeOfCodeAt(text, at); size > 0 {
			// A number just before a code can pass for one that overlaps it. Both go under one mark.
			if at >= kept {
				redacted.WriteString(text[kept:at])
				redacted.WriteString(mark)
			}
			kept = max(kept, at+size)
		}
	}
	if kept == 0 {
		return text
	}
	return redacted.String() + text[kept:]
}

// sizeOfCodeAt is the length in bytes of the hetu that starts at the offset, or 0.
func sizeOfCodeAt(text string, start int) int {
	date := number(text[start : start+6])
	if date < 0 {
		return 0
	}
	at, hasSign := skipSign(text, start+6)
	if at+4 > len(text) {
		return 0
	}
	individual, check := number(text[at:at+3]), byte(unicode.ToUpper(rune(text[at+3])))
	if individual < 0 || !isAlphanumeric(check) {
		return 0
	}
	end := at + 4
	day, month := date/10000, date/100%100
	datePossible := day >= 1 && day <= 31 && month >= 1 && month <= 12
	checks := check == checkCharacter(date, individual)
	standsAlone := (start == 0 || !isDigit(text[start-1])) && (end == len(text) || !isDigit(text[end]))

	// Without a sign, ten digits are more often another number, so they must pass every test.
	if hasSign && (datePossible && (checks || standsAlone) || standsAlone && !isDigit(check)) ||
		datePossible && standsAlone && (checks || !isDigit(check)) {
		return end - start
	}
	return 0
}

// skipSign passes the century sign, or what stands for it, and the spaces around it.
func skipSign(text string, at int) (next int, hasSign bool) {
	const maxRunes = 5
	for range maxRunes {
		character, size := utf8.DecodeRuneInString(text[at:])
		isSign := character < utf8.RuneSelf && century(byte(unicode.ToUpper(character))) != 0 ||
			character == '/' || isDash(character)
		switch {
		case isSign && !hasSign:
			hasSign = true
		case !unicode.IsSpace(character) && !unicode.Is(unicode.Cf, character):
			return at, hasSign
		}
		at += size
	}
	return at, hasSign
}

func isAlphanumeric(character byte) bool {
	return isDigit(character) || character >= 'A' && character <= 'Z'
}

// EndCut ends a text that was cut short. Its last word goes, as half a hetu would escape Redact.
func EndCut(text string) string {
	return strings.TrimRightFunc(text, func(c rune) bool { return unicode.IsLetter(c) || unicode.IsDigit(c) || c == '-' || c == '+' }) + "…"
}
