package xlsx

import (
	"archive/zip"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// numberFormat is what a cell's style says about the meaning of its number.
type numberFormat struct {
	hasDate, hasClock bool
	// digits is the width of a format such as 00000, by which an id keeps its leading zeros.
	digits int
}

func readNumberFormats(styles *zip.File) ([]numberFormat, error) {
	var formats []numberFormat
	custom, section := map[int]numberFormat{}, ""
	err := eachElement(styles, func(element token) {
		id, _ := strconv.Atoi(attributeOf(element, "numFmtId"))
		switch element.name {
		case "cellXfs", "cellStyleXfs", "dxfs":
			section = element.name
		case "numFmt":
			custom[id] = parseNumberFormat(attributeOf(element, "formatCode"))
		case "xf":
			if section != "cellXfs" {
				return
			}
			format, isCustom := custom[id]
			if !isCustom {
				format = builtInNumberFormat(id)
			}
			formats = append(formats, format)
		}
	})
	return formats, err
}

// builtInNumberFormat follows ECMA-376 part 1, 18.8.30.
func builtInNumberFormat(id int) numberFormat {
	return numberFormat{
		hasDate:  id >= 14 && id <= 17 || id == 22 || id >= 27 && id <= 31 || id == 36 || id >= 50 && id <= 58,
		hasClock: id >= 18 && id <= 22 || id >= 32 && id <= 35 || id >= 45 && id <= 47,
	}
}

// formatLiterals matches what a format shows as it is, and its colours, conditions and locale.
var formatLiterals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]`)

func parseNumberFormat(code string) numberFormat {
	const widestID = 32
	if len(code) <= widestID && strings.Trim(code, "0") == "" {
		return numberFormat{digits: len(code)}
	}
	code = strings.ToLower(code)
	symbols := formatLiterals.ReplaceAllString(code, "")
	return numberFormat{
		hasDate:  strings.ContainsAny(symbols, "yd"),
		hasClock: strings.ContainsAny(symbols, "hs") || strings.Contains(code, "[h"),
	}
}

// show writes a number as text, with no exponent and none of the noise of binary fractions.
func (f numberFormat) show(stored string, date1904 bool) string {
	if f.hasDate || f.hasClock {
		if text, isDate := f.showDate(stored, date1904); isDate {
			return text
		}
	}
	if strings.ContainsAny(stored, ".eE") {
		const excelDigits, longestWrittenOut = 15, 1e21
		number, err := strconv.ParseFloat(stored, 64)
		if err != nil || math.Abs(number) >= longestWrittenOut {
			return stored
		}
		if number != math.Trunc(number) {
			number, _ = strconv.ParseFloat(strconv.FormatFloat(number, 'g', excelDigits, 64), 64)
		}
		stored = strconv.FormatFloat(number, 'f', -1, 64)
	}
	if len(stored) < f.digits && !strings.ContainsAny(stored, "-.") {
		return strings.Repeat("0", f.digits-len(stored)) + stored
	}
	return stored
}

func (f numberFormat) showDate(stored string, date1904 bool) (string, bool) {
	const clock, year10000 = "15:04:05.999", 2958466
	serial, err := strconv.ParseFloat(stored, 64)
	if isDate := err == nil && serial >= 0 && serial < year10000; !isDate {
		return "", false
	}
	layout := time.DateOnly + " " + clock
	switch {
	case serial < 1:
		layout = clock
	case !f.hasClock && serial == math.Trunc(serial):
		layout = time.DateOnly
	}
	return TimeOfSerial(serial, date1904).Format(layout), true
}

// TimeOfSerial gives the date and clock that Excel means by a number, to the millisecond. Excel
// knows no zones, so the result's zone, UTC, means nothing.
func TimeOfSerial(serial float64, date1904 bool) time.Time {
	const day = 24 * 60 * 60 * 1000
	epoch := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	switch {
	case date1904:
		epoch = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	case serial < 60: // Excel counts a 29 February 1900 that never was.
		serial++
	}
	return time.UnixMilli(epoch.UnixMilli() + int64(math.Round(serial*day))).UTC()
}
