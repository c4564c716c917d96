// Package hetu recognises the Finnish personal identity code (henkilötunnus).
package hetu

import (
	"fmt"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

const (
	length          = 11
	checkCharacters = "0123456789ABCDEFHJKLMNPRSTUVWXY"
)

// Normalise trims and upper-cases a code. The century sign stays: it is part of the identity. A code
// pasted from a letter or a page may have another dash for its hyphen, or invisible characters.
func Normalise(code string) string {
	return strings.TrimSpace(strings.Map(func(character rune) rune {
		switch {
		case character < utf8.RuneSelf:
		case isDash(character):
			return '-'
		case unicode.Is(unicode.Cf, character):
			return -1
		}
		return unicode.ToUpper(character)
	}, code))
}

func isDash(character rune) bool { return character == '−' || unicode.Is(unicode.Pd, character) }

// Valid reports whether the code has a real date, a known century sign and the right check
// character. Temporary codes (individual number 900-999) are valid.
func Valid(code string) bool {
	code = Normalise(code)
	if _, ok := BirthDate(code); !ok {
		return false
	}
	individual := number(code[7:10])
	return individual >= 2 && code[10] == checkCharacter(number(code[:6]), individual)
}

// Shaped reports whether the text was evidently meant as a hetu, valid or not.
func Shaped(code string) bool {
	code = Normalise(code)
	return len(code) == length && number(code[:6]) >= 0 && number(code[7:10]) >= 0 && !isDigit(code[6])
}

// BirthDate reads the date from a code, whatever its check character.
func BirthDate(code string) (time.Time, bool) {
	code = Normalise(code)
	if !Shaped(code) || century(code[6]) == 0 {
		return time.Time{}, false
	}
	day, month, year := number(code[:2]), time.Month(number(code[2:4])), century(code[6])+number(code[4:6])
	born := time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
	return born, born.Day() == day && born.Month() == month
}

// Synthetic builds a valid code in the 900 series, which the population register gives to no one.
// The serial is taken modulo 100.
func Synthetic(born time.Time, serial int) string {
	date, individual := born.Format("020106"), 900+serial%100
	sign := 'A'
	switch {
	case born.Year() < 1900:
		sign = '+'
	case born.Year() < 2000:
		sign = '-'
	}
	return fmt.Sprintf("%s%c%03d%c", date, sign, individual, checkCharacter(number(date), individual))
}

func checkCharacter(date, individual int) byte {
	return checkCharacters[(date*1000+individual)%len(checkCharacters)]
}

func century(sign byte) int {
	switch sign {
	case '+':
		return 1800
	case '-', 'Y', 'X', 'W', 'V', 'U':
		return 1900
	case 'A', 'B', 'C', 'D', 'E', 'F':
		return 2000
	}
	return 0
}

// number returns -1 unless the text is all digits.
func number(digits string) int {
	value := 0
	for i := range len(digits) {
		if !isDigit(digits[i]) {
			return -1
		}
		value = value*10 + int(digits[i]-'0')
	}
	return value
}

func isDigit(character byte) bool { return character >= '0' && character <= '9' }
