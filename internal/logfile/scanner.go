package logfile

import "strings"

// scanner is the text that is yet to be read.
type scanner string

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

func (in *scanner) digitsAhead() int {
	text, digits := *in, 0
	for digits < len(text) && isDigit(text[digits]) {
		digits++
	}
	return digits
}

// fixed reads digits that are known to be there.
func (in *scanner) fixed(digits int) int {
	text, number := *in, 0
	for i := range digits {
		number = number*10 + int(text[i]-'0')
	}
	*in = text[digits:]
	return number
}

// number reads up to nine digits.
func (in *scanner) number() (number, digits int) {
	digits = min(in.digitsAhead(), 9)
	return in.fixed(digits), digits
}

// fraction reads decimals as nanoseconds.
func (in *scanner) fraction() int {
	number, digits := in.number()
	for ; digits < 9; digits++ {
		number *= 10
	}
	*in = (*in)[in.digitsAhead():]
	return number
}

// oneOf reads and returns one of the marks, or returns 0.
func (in *scanner) oneOf(marks string) byte {
	for i := 0; *in != "" && i < len(marks); i++ {
		if (*in)[0] == marks[i] {
			*in = (*in)[1:]
			return marks[i]
		}
	}
	return 0
}

// word reads one of the words, in either case.
func (in *scanner) word(words ...string) bool {
	for _, word := range words {
		if len(*in) >= len(word) && strings.EqualFold(string((*in)[:len(word)]), word) {
			*in = (*in)[len(word):]
			return true
		}
	}
	return false
}

func (in *scanner) skipSpaces() {
	for *in != "" && ((*in)[0] == ' ' || (*in)[0] > '~' && in.word("\u00a0", "\u202f")) {
		in.oneOf(" ")
	}
}

// skipConnective passes what stands between a date and its clock.
func (in *scanner) skipConnective() {
	if in.oneOf("Tt_") != 0 {
		return
	}
	in.oneOf(",.")
	if in.skipSpaces(); in.digitsAhead() == 0 && in.word("klo", "kl.", "kl", "at", "- ") {
		in.skipSpaces()
	}
}
