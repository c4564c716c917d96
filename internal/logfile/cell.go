package logfile

import (
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/table"
)

// These read single cells of other tables, such as the lists, in the spellings that a log may use.

// CellText is empty for what systems write for no value, and reads the id 12.0 as 12.
func CellText(text string) string {
	if isPlaceholder(text) {
		return ""
	}
	return wholeNumber(text)
}

// CellSwitch reads yes and no.
func CellSwitch(text string) (value event.Switch, readable bool) {
	stored, readable := switchWords().find(text)
	return event.Switch(stored), readable || text == ""
}

// CellTime is a cell's date, with or without a time of day.
type CellTime struct {
	stamp stamp
}

// ParseCellTime needs at least a date.
func ParseCellTime(text string, date1904 bool) (CellTime, bool) {
	s, ok := parseStamp(text)
	if !ok {
		s, ok = parseNumber(text, date1904)
	}
	return CellTime{s}, ok && s.hasDate
}

// Proves is the order of day and month that the cell alone settles, such as 31/01/2026 does.
func (c CellTime) Proves() DateOrder {
	switch s := c.stamp; {
	case s.eitherOrder && s.day > 12:
		return DayFirst
	case s.eitherOrder && s.month > 12:
		return MonthFirst
	}
	return DetectOrder
}

// NeedsOrder reports whether the cell reads as two different dates.
func (c CellTime) NeedsOrder() bool {
	return c.stamp.eitherOrder && c.stamp.day != c.stamp.month && c.Proves() == DetectOrder
}

// In is the instant, in Helsinki unless the cell names a zone, and whether the calendar has it.
func (c CellTime) In(order DateOrder) (time.Time, bool) {
	s := c.stamp
	if s.eitherOrder && order == MonthFirst {
		s.day, s.month = s.month, s.day
	}
	zone := event.Helsinki
	if s.hasZone {
		zone = time.FixedZone("", s.offset)
	}
	_, exists := s.wallClock()
	return time.Date(s.year, time.Month(s.month), s.day, s.hour, s.minute, s.second, s.nanosecond, zone), exists
}

// HeaderKey is the same for every spelling of a header.
func HeaderKey(name string) string { return fold(name) }

// IsJSON reports whether a file holds JSON Lines or a JSON array, and not a table.
func IsJSON(file *table.File) bool {
	return !file.IsWorkbook() && (jsonDocumentStart.MatchString(file.Start()) || jsonLinesStart.MatchString(file.Start()))
}
