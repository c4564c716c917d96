package fhir

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"omavalvonta/internal/atna"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/logfile"
)

// moment is a time with the doubts about it.
type moment struct {
	instant time.Time
	remarks []string
}

func (m moment) hasClock() bool { return !slices.Contains(m.remarks, logfile.RemarkNoClock) }

// setTime prefers when the use occurred to when it was recorded, and a time of day to a bare date.
func (a *audit) setTime(e *event.Event) *fault.Error {
	recorded := a.root.text("recorded")
	occurred := cmp.Or(a.root.text("occurredDateTime"), a.root.text("occurredPeriod", "start"), a.root.text("period", "start"))
	ended := cmp.Or(a.root.text("occurredPeriod", "end"), a.root.text("period", "end"))
	var best moment
	var chosen, outOfRange string
	for _, text := range []string{occurred, recorded, ended} {
		switch found, ok := parseTime(text); {
		case !ok:
		case !event.AllTime.Contains(event.DayOf(found.instant)):
			outOfRange = text
		case chosen == "" || found.hasClock() && !best.hasClock():
			best, chosen = found, text
		}
	}
	switch given := cmp.Or(occurred, recorded, ended); {
	case given == "":
		return fault.New(fault.Invalid, "fhir.no_time")
	case chosen == "" && outOfRange != "":
		return fault.New(fault.Invalid, "logfile.time_out_of_range", outOfRange, strconv.Itoa(event.FirstYear), strconv.Itoa(event.LastYear))
	case chosen == "":
		return fault.New(fault.Invalid, "fhir.bad_time", given)
	}
	e.Time, e.Remarks = best.instant.In(event.Helsinki), event.ListOf(best.remarks...)
	if recorded != chosen {
		a.note("recorded", recorded)
	}
	if occurred != chosen {
		a.note("occurred", occurred)
	}
	return nil
}

func parseTime(text string) (moment, bool) {
	const secondsAt = len("2006-01-02T15:04")
	if len(text) <= len(time.DateOnly) {
		day, ok := event.ParseDay(text)
		return moment{day.Start(), []string{logfile.RemarkNoClock}}, ok
	}
	text = strings.ToUpper(strings.Replace(text, " ", "T", 1))
	if len(text) > secondsAt && strings.HasPrefix(text[secondsAt:], ":60") {
		text = text[:secondsAt] + ":59" + text[secondsAt+3:] // FHIR allows a leap second.
	}
	for _, clock := range []string{"2006-01-02T15:04:05", "2006-01-02T15:04"} {
		for _, zone := range []string{"Z07:00", "Z0700", "Z07"} {
			if instant, err := time.Parse(clock+zone, text); err == nil {
				return moment{instant: instant}, true
			}
		}
		if wall, err := time.Parse(clock, text); err == nil {
			instant, remark := event.FromWallClock(wall)
			return moment{instant, []string{atna.RemarkZoneAssumed, remark}}, true
		}
	}
	return moment{}, false
}
