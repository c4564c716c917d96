package xlsx

import (
	"fmt"
	"strconv"
	"time"
	"unicode/utf16"
	"unicode/utf8"
)

// Datum is the content of a cell to be written. The zero value is an empty cell.
type Datum struct {
	format cellLook
	text   string
	number float64
}

// cellLook is a position in the cellXfs of stylesPart.
type cellLook uint8

const (
	lookText cellLook = iota + 1
	lookWrappedText
	lookDate
	lookClock
	lookHeader
	lookTitle
)

// Text is a cell that stays text, whatever it resembles.
func Text(text string) Datum { return Datum{format: lookText, text: text} }

// Date is the calendar date of the time in its own zone, from March 1900 on.
func Date(at time.Time) Datum { return Datum{format: lookDate, number: serialDayOf(at)} }

// Clock is the time of day in the time's own zone, to the second.
func Clock(at time.Time) Datum { return Datum{format: lookClock, number: dayFractionOf(at)} }

func serialDayOf(at time.Time) float64 {
	const serialOf1970 = 25569
	year, month, day := at.Date()
	return float64(time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Unix()/(24*60*60) + serialOf1970)
}

func dayFractionOf(at time.Time) float64 {
	hour, minute, second := at.Clock()
	return float64((hour*60+minute)*60+second) / (24 * 60 * 60)
}

// rowXML builds one row element.
type rowXML struct {
	xml    []byte
	number string
}

func startRowXML(dst []byte, number int) rowXML {
	digits := strconv.Itoa(number)
	return rowXML{xml: append(append(append(dst, `<row r="`...), digits...), `">`...), number: digits}
}

func (r *rowXML) add(column int, value Datum, wrap bool) {
	isText := value.format != lookDate && value.format != lookClock
	if isText && value.text == "" {
		return
	}
	if wrap && isText {
		value.format = lookWrappedText
	}
	xml := append(appendColumnLetters(append(r.xml, `<c r="`...), column), r.number...)
	xml = append(append(xml, `" s="`...), '0'+byte(value.format))
	if !isText {
		r.xml = append(strconv.AppendFloat(append(xml, `"><v>`...), value.number, 'f', -1, 64), `</v></c>`...)
		return
	}
	// Inline strings, as a table of shared ones would have to be held in memory.
	xml = append(xml, `" t="inlineStr"><is><t xml:space="preserve">`...)
	r.xml = append(appendCellText(xml, value.text), `</t></is></c>`...)
}

func (r *rowXML) end() []byte { return append(r.xml, `</row>`...) }

// appendColumnLetters names a column counted from 0: A to Z, then AA.
func appendColumnLetters(dst []byte, column int) []byte {
	if column >= 26 {
		dst = appendColumnLetters(dst, column/26-1)
	}
	return append(dst, byte('A'+column%26))
}

// appendCellText escapes text for XML. What XML cannot carry takes Excel's form _xHHHH_, and an
// underscore that could be read as the start of that form is itself written so.
func appendCellText(dst []byte, text string) []byte {
	kept := 0
	for at, character := range text {
		var escaped string
		switch {
		case character > '_' && character < utf8.RuneError:
			continue
		case character == '&':
			escaped = "&amp;"
		case character == '<':
			escaped = "&lt;"
		case character == '>':
			escaped = "&gt;"
		case character == utf8.RuneError:
			escaped = string(utf8.RuneError)
		case character < ' ' && character != '\t' && character != '\n', character == 0xFFFE, character == 0xFFFF,
			character == '_' && at+1 < len(text) && text[at+1]|0x20 == 'x':
			escaped = fmt.Sprintf("_x%04X_", character)
		default:
			continue
		}
		_, size := utf8.DecodeRuneInString(text[at:])
		dst = append(append(dst, text[kept:at]...), escaped...)
		kept = at + size
	}
	return append(dst, text[kept:]...)
}

// splitLongText cuts text into cells. Each after the first begins with its column's heading and its number.
func splitLongText(heading, text string) (first string, more []string) {
	const longestHeading = 100
	heading, _ = cutToUTF16Length(heading, longestHeading)
	first, rest := cutToUTF16Length(text, excelMaxCellLength)
	for rest != "" {
		label := heading + " (" + strconv.Itoa(len(more)+2) + "): "
		var piece string
		piece, rest = cutToUTF16Length(rest, excelMaxCellLength-len(label))
		more = append(more, label+piece)
	}
	return first, more
}

func cutToUTF16Length(text string, length int) (head, rest string) {
	for at, character := range text {
		if length -= utf16.RuneLen(character); length < 0 {
			return text[:at], text[at:]
		}
	}
	return text, ""
}
