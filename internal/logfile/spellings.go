package logfile

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"omavalvonta/internal/xlsx"
)

// monthStarts holds how each month's name begins in Finnish, Swedish and English, as fold gives it.
var monthStarts = [12][]string{
	{"tammi", "jan"}, {"helmi", "feb"}, {"maalis", "mar"}, {"huhti", "apr"}, {"touko", "maj", "may"}, {"kesa", "jun"},
	{"heina", "jul"}, {"elo", "aug"}, {"syys", "sep"}, {"loka", "okt", "oct"}, {"marras", "nov"}, {"joulu", "dec"},
}

var namedMonth = regexp.MustCompile(`^(?:\pL+[,.]? )??` + // A weekday.
	`(?:(\d\d?)(?:st|nd|rd|th)?[-./ ]*(\pL+)|(\pL+)\.? (\d\d?)(?:st|nd|rd|th)?)[-.,/ ]+(\d{4}|\d\d)($|[ ,].*)`)

// withoutMonthName rewrites "9. tammikuuta 2015" or "Jan 9, 2015" as 2015-1-9.
func withoutMonthName(text string) (string, bool) {
	const longest = 80
	if len(text) > longest {
		return "", false
	}
	match := namedMonth.FindStringSubmatch(text)
	if match == nil {
		return "", false
	}
	name, day, rest := fold(match[2]+match[3]), match[1]+match[4], match[6]
	year, _ := strconv.Atoi(match[5])
	if len(match[5]) == 2 {
		year = fullYear(year)
	}
	// From December back, so that marraskuu is not taken for March.
	for month, starts := range slices.Backward(monthStarts[:]) {
		if slices.ContainsFunc(starts, func(start string) bool { return strings.HasPrefix(name, start) }) {
			return fmt.Sprintf("%04d-%d-%s%s", year, month+1, day, rest), true
		}
	}
	return "", false
}

var bareNumber = regexp.MustCompile(`^(\d+)(?:[.,](\d+))?$`)

// parseNumber reads a time that is a bare number: an Excel date or clock that has lost its format,
// or Unix time in seconds or milliseconds from 2001 to 2033.
func parseNumber(text string, date1904 bool) (stamp, bool) {
	match := bareNumber.FindStringSubmatch(text)
	if match == nil {
		return stamp{}, false
	}
	whole, decimals := match[1], scanner(match[2])
	count, _ := strconv.ParseInt(whole, 10, 64)
	s := stamp{isNumber: true, hasDate: true, hasClock: true}
	var moment time.Time
	switch {
	case len(whole) == 5 || whole == "0" && decimals != "":
		serial, _ := strconv.ParseFloat(whole+"."+string(decimals), 64)
		// The decimals may have been cut short, so a part of a second means nothing.
		moment = xlsx.TimeOfSerial(serial, date1904).Round(time.Second)
		s.hasDate, s.hasClock = count > 0, decimals != ""
	case len(whole) == 10 && whole[0] == '1':
		moment, s.hasZone = time.Unix(count, int64(decimals.fraction())).UTC(), true
	case len(whole) == 13 && whole[0] == '1':
		moment, s.hasZone = time.UnixMilli(count).UTC(), true
	default:
		return stamp{}, false
	}
	s.year, s.month, s.day = moment.Year(), int(moment.Month()), moment.Day()
	s.hour, s.minute, s.second, s.nanosecond = moment.Hour(), moment.Minute(), moment.Second(), moment.Nanosecond()
	return s, true
}
