package synth

import (
	"time"

	"omavalvonta/internal/event"
)

// Times of day are seconds from midnight. Clocks change only on Sundays, when no one is at work.
const (
	minute = 60
	hour   = 60 * minute
)

func instant(midnight time.Time, second int) time.Time {
	return midnight.Add(time.Duration(second) * time.Second)
}

// isHoliday knows Finland's public holidays, with Midsummer Eve and Christmas Eve.
func isHoliday(day event.Day) bool {
	year, month, date := day.Date()
	switch int(day - easter(year)) {
	case -2, 0, 1, 39:
		return true
	}
	weekday := day.Weekday()
	switch month {
	case time.January:
		return date == 1 || date == 6
	case time.May:
		return date == 1
	case time.June:
		return weekday == time.Friday && date >= 19 && date <= 25 || weekday == time.Saturday && date >= 20 && date <= 26
	case time.October, time.November:
		allSaints := event.Date(year, time.October, 31)
		return weekday == time.Saturday && day >= allSaints && day < allSaints+7
	case time.December:
		return date == 6 || date >= 24 && date <= 26
	}
	return false
}

// nextWorkday is the first later day on which the clinic is open.
func nextWorkday(day event.Day) event.Day {
	for {
		day++
		if weekday := day.Weekday(); weekday != time.Saturday && weekday != time.Sunday && !isHoliday(day) {
			return day
		}
	}
}

// easter follows the anonymous Gregorian algorithm.
func easter(year int) event.Day {
	golden, century, rest := year%19, year/100, year%100
	moon := (19*golden + century - century/4 - (century-(century+8)/25+1)/3 + 15) % 30
	sunday := (32 + 2*(century%4) + 2*(rest/4) - moon - rest%4) % 7
	return event.Date(year, time.March, 22+moon+sunday-7*((golden+11*moon+22*sunday)/451))
}

// weekOf counts weeks that start on Monday.
func weekOf(day event.Day) int { return int(day+3) / 7 }

// onVacation gives each crew four weeks in summer and one in winter, staggered between crews.
func (w *World) onVacation(crew, year int, day event.Day) bool {
	turn := (crew + int(w.hash(topicVacation, year, 0)%3)) % 3
	summer := weekOf(day) - weekOf(event.Date(year, time.June, 8)) - 3*turn
	winter := weekOf(day) - weekOf(event.Date(year, time.February, 20)) - turn
	return summer >= 0 && summer < 4 || winter == 0
}
