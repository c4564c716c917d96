// Package i18n holds every text that a user sees, in Finnish, Swedish and English.
//
// A catalogue is a TOML file on one subject, with the three languages side by side so that none is
// forgotten. {1}, {2}... stand for arguments. "one|other" gives the two forms of a counted text,
// which is the plural rule of all three languages.
package i18n

import (
	"slices"
	"strconv"
	"strings"
)

// Lang is a language, and translates into it. The zero value reads as Finnish.
type Lang string

// The languages.
const (
	Finnish Lang = "fi"
	Swedish Lang = "sv"
	English Lang = "en"
)

// Langs lists the languages, the default first.
var Langs = []Lang{Finnish, Swedish, English}

// ParseLang reads a language code. It gives Finnish and false for one that is not offered.
func ParseLang(code string) (Lang, bool) {
	if lang := Lang(strings.ToLower(code)); slices.Contains(Langs, lang) {
		return lang, true
	}
	return Finnish, false
}

// Message is a text yet to be translated. It can be stored.
type Message struct {
	Key  string   `json:"key"`
	Args []string `json:"args,omitempty"`
	// Parts are further arguments, after the Args, that are translated too.
	Parts []Message `json:"parts,omitempty"`
}

// With adds Parts.
func (m Message) With(parts ...Message) Message {
	m.Parts = slices.Concat(m.Parts, parts)
	return m
}

// M makes a Message.
func M(key string, args ...string) Message { return Message{Key: key, Args: args} }

// T translates a key. A missing key shows as itself; the catalogue test keeps that from shipping.
func (l Lang) T(key string, args ...string) string {
	text, found := l.Lookup(key)
	if !found {
		return key
	}
	return fill(text, args)
}

// N translates a counted text. The count is argument {1}.
func (l Lang) N(key string, count int, args ...string) string {
	text, found := l.Lookup(key)
	if !found {
		return key
	}
	if one, other, hasForms := strings.Cut(text, "|"); hasForms {
		text = other
		if count == 1 {
			text = one
		}
	}
	return fill(text, append([]string{l.Number(count)}, args...))
}

// Say translates a Message.
func (l Lang) Say(message Message) string {
	args := slices.Clip(message.Args)
	for _, part := range message.Parts {
		args = append(args, l.Say(part))
	}
	return l.T(message.Key, args...)
}

// Lookup returns a text with its placeholders unfilled, and whether the key exists.
func (l Lang) Lookup(key string) (string, bool) {
	text, found := catalogue()[key]
	switch l {
	case Swedish:
		return text.sv, found
	case English:
		return text.en, found
	default:
		return text.fi, found
	}
}

// Number writes a count with its thousands grouped.
func (l Lang) Number(count int) string {
	separator := "\u00a0"
	if l == English {
		separator = ","
	}
	digits := strconv.Itoa(count)
	for at := len(digits) - 3; at > 0 && digits[at-1] != '-'; at -= 3 {
		digits = digits[:at] + separator + digits[at:]
	}
	return digits
}

// Percent writes a share to one decimal. It rounds down, so that only the whole is 100.
func (l Lang) Percent(part, whole int) string {
	tenths := part * 1000 / max(whole, 1)
	if l == English {
		return strconv.Itoa(tenths/10) + "." + strconv.Itoa(tenths%10) + "%"
	}
	return strconv.Itoa(tenths/10) + "," + strconv.Itoa(tenths%10) + "\u00a0%"
}

// fill replaces in one pass, so that braces inside an argument stay text.
func fill(text string, args []string) string {
	if len(args) == 0 {
		return text
	}
	var filled strings.Builder
	for {
		before, rest, _ := strings.Cut(text, "{")
		digits, after, closed := strings.Cut(rest, "}")
		if !closed {
			return filled.String() + text
		}
		if number, _ := strconv.Atoi(digits); number >= 1 && number <= len(args) {
			filled.WriteString(before + args[number-1])
			text = after
		} else {
			filled.WriteString(before + "{")
			text = rest
		}
	}
}
