package listing

import (
	"bufio"
	"strconv"
	"time"
	"unicode/utf8"

	"omavalvonta/internal/event"
)

// AppendJSON appends the event as one flat JSON object, identifiers included and with no newline.
// An unknown column whose name is taken gets a number, as in "source (2)".
func AppendJSON(dst []byte, e *event.Event) []byte {
	dst = append(dst, '{')
	for _, field := range event.Fields {
		if field.Type == event.TypeTime {
			dst = append(appendKey(dst, field.Name), '"')
			dst = append(e.Time.In(event.Helsinki).AppendFormat(dst, time.RFC3339Nano), '"')
		} else {
			dst = appendField(dst, field, e)
		}
	}
	dst = appendExtras(dst, e.Extras)
	return append(appendField(appendField(dst, event.FieldRemarks, e), event.FieldOriginal, e), '}')
}

func appendField(dst []byte, field *event.Field, e *event.Event) []byte {
	value := field.Get(e)
	if value == "" {
		return dst
	}
	dst = appendKey(dst, field.Name)
	switch {
	case field.Type == event.TypeSwitch && (value == string(event.True) || value == string(event.False)):
		return append(dst, value...)
	case field.Type.Repeats():
		separator := byte('[')
		for _, item := range event.List(value).Items() {
			dst, separator = appendString(append(dst, separator), item), ','
		}
		return append(dst, ']')
	}
	return appendString(dst, value)
}

func appendExtras(dst []byte, extras event.Extras) []byte {
	if extras == "" {
		return dst
	}
	used := map[string]bool{event.FieldRemarks.Name: true, event.FieldOriginal.Name: true}
	for _, extra := range extras.Items() {
		name := extra.Name
		for number := 2; used[name] || event.FieldNamed(name) != nil; number++ {
			name = extra.Name + " (" + strconv.Itoa(number) + ")"
		}
		used[name] = true
		dst = appendString(appendKey(dst, name), extra.Value)
	}
	return dst
}

func appendKey(dst []byte, name string) []byte {
	if dst[len(dst)-1] != '{' {
		dst = append(dst, ',')
	}
	return append(appendString(dst, name), ':')
}

// appendString also escapes what JSON allows but a terminal obeys or a line reader splits at.
func appendString(dst []byte, text string) []byte {
	const hex = "0123456789abcdef"
	dst = append(dst, '"')
	kept := 0
	for at, character := range text {
		if character >= ' ' && character < 0x7f && character != '"' && character != '\\' ||
			character >= 0xa0 && character != '\u2028' && character != '\u2029' && character != utf8.RuneError {
			continue
		}
		dst = append(dst, text[kept:at]...)
		switch character {
		case '"', '\\':
			dst = append(dst, '\\', byte(character))
		case '\n':
			dst = append(dst, '\\', 'n')
		default:
			dst = append(dst, '\\', 'u', hex[character>>12], hex[character>>8&15], hex[character>>4&15], hex[character&15])
		}
		_, size := utf8.DecodeRuneInString(text[at:])
		kept = at + size
	}
	return append(append(dst, text[kept:]...), '"')
}

type jsonEncoder struct{ out *bufio.Writer }

func (j jsonEncoder) add(e *event.Event) error {
	_, err := j.out.Write(append(AppendJSON(j.out.AvailableBuffer(), e), '\n'))
	return err
}

func (jsonEncoder) finish() error { return nil }
