package atna

import (
	"strconv"
	"strings"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
)

// RemarkZoneAssumed marks a time that had no zone and was read as Helsinki's.
const RemarkZoneAssumed = "zone_assumed"

// wallClock is xs:dateTime with no zone. Parsing accepts a fraction of a second after it.
const wallClock = "2006-01-02T15:04:05"

func setTime(e *event.Event, text string) *fault.Error {
	if text == "" {
		return fault.New(fault.Invalid, "logfile.no_time")
	}
	if !readTime(e, strings.Replace(text, " ", "T", 1)) {
		return fault.New(fault.Invalid, "atna.bad_time", text)
	}
	if !event.AllTime.Contains(e.Day()) {
		return fault.New(fault.Invalid, "logfile.time_out_of_range", text, strconv.Itoa(event.FirstYear), strconv.Itoa(event.LastYear))
	}
	return nil
}

func readTime(e *event.Event, text string) bool {
	for _, zone := range []string{"Z07:00", "Z0700", "Z07"} {
		if instant, err := time.Parse(wallClock+zone, text); err == nil {
			e.Time = instant.In(event.Helsinki)
			return true
		}
	}
	wall, err := time.Parse(wallClock, text)
	if err != nil {
		return false
	}
	instant, remark := event.FromWallClock(wall)
	e.Time, e.Remarks = instant, event.ListOf(RemarkZoneAssumed, remark)
	return true
}
