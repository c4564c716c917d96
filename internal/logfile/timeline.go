package logfile

import (
	"strconv"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
)

// timeline gives each record its instant. What one row leaves open, it settles by reading the whole
// file once more, which most files never need.
type timeline struct {
	open     func() records
	date1904 bool
	// inUTC says that a time with no zone is not Helsinki's.
	inUTC bool
	// chosen is the user's order of day and month; proofs is nil until the file has to show it.
	chosen DateOrder
	proofs *orderProofs
	// isSaved says that chosen comes from a profile, and so was not chosen for this file.
	isSaved bool
	zone    localZone
	// changes is nil until a row falls in an hour when the clocks changed.
	changes *clockChanges
}

// moment is a record's time, or the cause of its having none.
type moment struct {
	instant       time.Time
	cause         i18n.Message
	remark, doubt string
	// used are the values that the time was read from.
	used [2]*value
}

func (t *timeline) momentOf(r *record) (moment, error) {
	var m moment
	s, at, err := t.read(r, &m)
	if err != nil || m.cause.Key != "" {
		return m, err
	}
	switch {
	case !s.hasClock:
		m.remark, m.doubt = RemarkNoClock, "logfile.warning.no_clock"
	case s.isNumber:
		m.doubt = "logfile.warning.time_as_number"
	}
	unix := at.unix
	if at.hour != plainHour {
		if t.changes == nil {
			if t.changes, err = t.surveyClockChanges(); err != nil {
				return m, err
			}
		}
		unix = t.changes.settle(r.ordinal, at, &m)
	}
	m.instant = time.Unix(unix, int64(s.nanosecond)).In(event.Helsinki)
	return m, nil
}

// read goes as far as one record allows. It sets m.used, and m.cause if the record has no time.
func (t *timeline) read(r *record, m *moment) (stamp, reading, error) {
	s, ok := t.stampOf(r, &m.used)
	if m.used[0] == nil {
		m.cause = i18n.M("logfile.no_time")
		return s, reading{}, nil
	}
	if ok && !t.settleOrder(&s) {
		return s, reading{}, t.proofs.refusal(r.place, m.used[0].text)
	}
	wall, exists := s.wallClock()
	if ok && !exists && t.isSaved && s.eitherOrder && s.month > 12 && s.day <= 12 {
		// The file's other dates would be misread, with no sign of it.
		return s, reading{}, fault.New(fault.Conflict, "logfile.layout.date_order", r.String(), quote(m.used))
	}
	if !ok || !exists {
		m.cause = i18n.M("logfile.bad_time", quote(m.used))
		return s, reading{}, nil
	}
	at := reading{unix: wall.Unix() - int64(s.offset)}
	if !s.hasZone && (!t.inUTC || !s.hasClock) {
		at = t.zone.read(at.unix)
	}
	if at.unix < firstUnix || at.unix >= endUnix {
		m.cause = i18n.M("logfile.time_out_of_range", quote(m.used), strconv.Itoa(event.FirstYear), strconv.Itoa(event.LastYear))
	}
	return s, at, nil
}

var firstUnix, endUnix = event.FirstDay.Start().Unix(), (event.LastDay + 1).Start().Unix()

// quote gives a time's text for a message.
func quote(used [2]*value) string {
	if used[1] != nil {
		return excerpt(used[0].text + " " + used[1].text)
	}
	return excerpt(used[0].text)
}

// stampOf reads the time from one column, or from a date and a clock. "Time" may head either the
// whole or the clock, so the values decide.
func (t *timeline) stampOf(r *record, used *[2]*value) (stamp, bool) {
	var whole, date, clock *value
	for i := range r.values {
		switch v := &r.values[i]; {
		case v.role == roleField || v.text == "":
		case v.role == roleTime && (whole == nil || v.ownName && !whole.ownName):
			whole = v
		case v.role == roleDate && date == nil:
			date = v
		case v.role == roleClock && clock == nil:
			clock = v
		}
	}
	if whole != nil {
		s, ok := t.parse(whole.text)
		switch {
		case date != nil && (!s.hasDate || s.shortYear && !s.hasClock || s.year < event.FirstYear):
			clock = whole
		case clock != nil && ok && s.hasDate && s.isMidnight():
			date = whole
		default:
			used[0] = whole
			return s, ok && s.hasDate && !isBareClock(&s)
		}
	}
	if date == nil {
		date, clock = clock, nil
	}
	if *used = [2]*value{date, clock}; date == nil {
		return stamp{}, false
	}
	s, ok := t.parse(date.text)
	if ok = ok && s.hasDate; clock == nil {
		return s, ok && !isBareClock(&s)
	}
	c, clockOK := t.parseClock(clock.text)
	s.hour, s.minute, s.second, s.nanosecond, s.hasClock = c.hour, c.minute, c.second, c.nanosecond, true
	if s.isNumber = s.isNumber || c.isNumber; c.hasZone {
		s.offset, s.hasZone = c.offset, true
	}
	return s, ok && clockOK
}

// isBareClock reports whether a lone value such as 10.11.12 could as well be a time of day.
func isBareClock(s *stamp) bool { return s.shortYear && !s.hasClock && !s.eitherOrder }

func (s *stamp) isMidnight() bool { return s.hour == 0 && s.minute == 0 && s.second == 0 && !s.hasZone }

func (t *timeline) parse(text string) (stamp, bool) {
	if s, ok := parseStamp(text); ok {
		return s, true
	}
	return parseNumber(text, t.date1904)
}

// parseClock reads 10.11.12 as a clock, and passes over the date that some systems put before one.
func (t *timeline) parseClock(text string) (stamp, bool) {
	var s stamp
	if in := scanner(text); s.readClock(&in) && s.readZone(&in) {
		return s, true
	}
	s, ok := t.parse(text)
	return s, ok && s.hasClock
}
