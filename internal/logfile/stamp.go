package logfile

import "time"

// stamp is a date, a time of day or both, as written.
type stamp struct {
	year, month, day                 int
	hour, minute, second, nanosecond int
	// offset is the zone's, in seconds east of UTC.
	offset                     int
	hasDate, hasClock, hasZone bool
	// yearLast is a date in numbers that has been read day first.
	yearLast bool
	// eitherOrder is such a date with slashes or dashes, which Americans write month first.
	eitherOrder bool
	shortYear   bool
	// isNumber is a count of days or seconds, whose meaning is an assumption.
	isNumber bool
}

// wallClock returns the date and clock as if in UTC, and whether the calendar has that date.
func (s *stamp) wallClock() (time.Time, bool) {
	date := time.Date(s.year, time.Month(s.month), s.day, 0, 0, 0, 0, time.UTC)
	seconds := time.Duration((s.hour*60+s.minute)*60+s.second) * time.Second
	return date.Add(seconds + time.Duration(s.nanosecond)), s.month >= 1 && s.month <= 12 && date.Day() == s.day
}

func hasDate(text string) bool {
	s, ok := parseStamp(text)
	return ok && s.hasDate
}

// parseStamp reads the spellings listed in docs/import-files.md. It is written by hand because
// trying layouts with time.Parse would take most of an import's time.
func parseStamp(text string) (stamp, bool) {
	var s stamp
	in := scanner(text)
	if s.readDate(&in) {
		if in.skipConnective(); in == "" || s.readClock(&in) && s.readZone(&in) {
			return s, true
		}
	}
	s, in = stamp{}, scanner(text)
	if in.skipConnective(); s.readClock(&in) && s.readZone(&in) {
		return s, true
	}
	if numeric, found := withoutMonthName(text); found {
		return parseStamp(numeric)
	}
	return stamp{}, false
}

func (s *stamp) readDate(in *scanner) bool {
	s.hasDate = true
	if digits := in.digitsAhead(); digits == 8 || digits == 12 || digits == 14 {
		s.year, s.month, s.day = in.fixed(4), in.fixed(2), in.fixed(2)
		return true
	}
	first, firstDigits := in.number()
	mark := in.oneOf("-./")
	in.skipSpaces()
	second, secondDigits := in.number()
	if mark == 0 || firstDigits == 0 || secondDigits == 0 || secondDigits > 2 || in.oneOf("-./") != mark {
		return false
	}
	in.skipSpaces()
	third, thirdDigits := in.number()
	if firstDigits == 4 {
		s.year, s.month, s.day = first, second, third
		return thirdDigits == 1 || thirdDigits == 2
	}
	s.day, s.month, s.year = first, second, third
	s.yearLast, s.eitherOrder = true, mark != '.'
	// 26-04-03 could as well begin with its year.
	if s.shortYear = thirdDigits == 2 && mark != '-'; s.shortYear {
		s.year = fullYear(third)
	}
	return firstDigits <= 2 && (thirdDigits == 4 || s.shortYear)
}

func fullYear(year int) int {
	if year >= 70 {
		return 1900 + year
	}
	return 2000 + year
}

func (s *stamp) readClock(in *scanner) bool {
	s.hasClock = true
	hasSeconds := false
	switch digits := in.digitsAhead(); digits {
	case 4, 6:
		s.hour, s.minute = in.fixed(2), in.fixed(2)
		if hasSeconds = digits == 6; hasSeconds {
			s.second = in.fixed(2)
		}
	case 1, 2:
		s.hour = in.fixed(digits)
		if in.oneOf(":.") == 0 || in.digitsAhead() != 2 {
			return false
		}
		s.minute = in.fixed(2)
		if hasSeconds = in.oneOf(":.") != 0; hasSeconds {
			if in.digitsAhead() != 2 {
				return false
			}
			s.second = in.fixed(2)
		}
	default:
		return false
	}
	if hasSeconds && in.oneOf(".,:") != 0 {
		s.nanosecond = in.fraction()
	}
	if *in != "" && (*in)[0] != '+' && !s.readHalfOfDay(in) {
		return false
	}
	endOfDay := s.hour == 24 && s.minute == 0 && s.second == 0
	return (s.hour < 24 || endOfDay) && s.minute < 60 && s.second <= 60
}

func (s *stamp) readHalfOfDay(in *scanner) bool {
	hour := s.hour
	switch in.skipSpaces(); {
	case in.word("am", "a.m.", "ap.", "fm"):
		s.hour = hour % 12
	case in.word("pm", "p.m.", "ip.", "em"):
		s.hour = hour%12 + 12
	default:
		return true
	}
	return hour <= 12
}

// readZone reads the rest of the text, which must be a zone or nothing.
func (s *stamp) readZone(in *scanner) bool {
	const hour = 60 * 60
	if in.skipSpaces(); *in == "" {
		return true
	}
	s.hasZone = true
	if (*in)[0] != '+' {
		switch {
		case in.word("Z", "UTC", "GMT"):
		case in.word("EEST"):
			s.offset = 3 * hour
			return *in == ""
		case in.word("EET"):
			s.offset = 2 * hour
			return *in == ""
		}
	}
	if sign := in.oneOf("+-"); sign != 0 {
		hours, digits := in.number()
		minutes := 0
		if digits == 4 {
			hours, minutes = hours/100, hours%100
		} else if in.oneOf(":.") != 0 {
			minutes, _ = in.number()
		}
		if s.offset = hours*hour + minutes*60; sign == '-' {
			s.offset = -s.offset
		}
		if digits == 0 || hours > 14 || minutes > 59 {
			return false
		}
		// A name after the offset adds nothing.
		in.skipSpaces()
		in.word("EEST", "EET", "UTC", "[Europe/Helsinki]")
	}
	return *in == ""
}
