package event

import (
	"time"
	_ "time/tzdata" // Windows has no zone database.
)

// Helsinki is the zone of every day and every time shown, whatever the machine's own.
var Helsinki = mustLoadZone("Europe/Helsinki")

func mustLoadZone(name string) *time.Location {
	zone, err := time.LoadLocation(name)
	if err != nil {
		panic(err)
	}
	return zone
}

// The years that an event's time may fall in.
const (
	FirstYear = 1970
	LastYear  = 2199
)

const secondsPerDay = 24 * 60 * 60

// Day is a calendar day in Helsinki, counted from 1 January 1970.
type Day int32

// FirstDay and LastDay bound every event.
var (
	FirstDay = Date(FirstYear, time.January, 1)
	LastDay  = Date(LastYear, time.December, 31)
)

// Date is the day with the given calendar date. Values out of range carry over, as in time.Date.
func Date(year int, month time.Month, day int) Day {
	return Day(time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Unix() / secondsPerDay)
}

// DayOf is the Helsinki day of an instant.
func DayOf(instant time.Time) Day { return Date(instant.In(Helsinki).Date()) }

// ParseDay reads 2026-12-20 or 20.12.2026.
func ParseDay(text string) (Day, bool) {
	for _, layout := range []string{time.DateOnly, "2.1.2006"} {
		if date, err := time.Parse(layout, text); err == nil {
			return Date(date.Date()), true
		}
	}
	return 0, false
}

func (d Day) utc() time.Time { return time.Unix(int64(d)*secondsPerDay, 0).UTC() }

// Date returns the calendar date.
func (d Day) Date() (year int, month time.Month, day int) { return d.utc().Date() }

// Weekday returns the day of the week.
func (d Day) Weekday() time.Weekday { return d.utc().Weekday() }

// Start is the first instant of the day.
func (d Day) Start() time.Time {
	year, month, day := d.Date()
	return time.Date(year, month, day, 0, 0, 0, 0, Helsinki)
}

// AddMonths moves by whole months. A date that the target month lacks becomes its last day.
func (d Day) AddMonths(months int) Day {
	year, month, day := d.Date()
	target := month + time.Month(months)
	return min(Date(year, target, day), Date(year, target+1, 0))
}

// FirstOfMonth is the first day of the day's month.
func (d Day) FirstOfMonth() Day {
	year, month, _ := d.Date()
	return Date(year, month, 1)
}

// String gives the ISO form, for files and commands.
func (d Day) String() string { return d.utc().Format(time.DateOnly) }

// Finnish gives the form shown to people, in every language.
func (d Day) Finnish() string { return d.utc().Format("2.1.2006") }

// Clock is the Helsinki time of day as shown to people.
func Clock(instant time.Time) string { return instant.In(Helsinki).Format("15.04.05") }

// Moment is the Helsinki date and time, to the minute, as shown to people.
func Moment(instant time.Time) string { return instant.In(Helsinki).Format("2.1.2006 15.04") }

// Period is a run of days, both ends included.
type Period struct {
	From Day `json:"from"`
	To   Day `json:"to"`
}

// AllTime holds every event.
var AllTime = Period{From: FirstDay, To: LastDay}

// Contains reports whether the day is in the period.
func (p Period) Contains(day Day) bool { return p.From <= day && day <= p.To }

// Finnish gives the form shown to people.
func (p Period) Finnish() string {
	if p.From == p.To {
		return p.From.Finnish()
	}
	return p.From.Finnish() + "–" + p.To.Finnish()
}

// FinnishOrEmpty is Finnish for a day that is zero when it is not known.
func (d Day) FinnishOrEmpty() string {
	if d == 0 {
		return ""
	}
	return d.Finnish()
}

// Overlaps reports whether the periods share a day.
func (p Period) Overlaps(other Period) bool { return p.From <= other.To && other.From <= p.To }

// EndOfMinute is the last instant of a minute that was typed.
func EndOfMinute(minute time.Time) time.Time { return minute.Add(time.Minute - time.Nanosecond) }
