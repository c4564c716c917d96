package views

import (
	"cmp"
	"slices"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/health"
	"omavalvonta/store"
)

// The calendar's measures, in the units of its viewBox. A column is a week, from Monday down.
const (
	calendarStep   = 16
	calendarCell   = 13
	calendarLeft   = 24
	calendarTop    = 16
	calendarWidth  = calendarLeft + 54*calendarStep
	calendarHeight = calendarTop + 7*calendarStep
)

type calendarDay struct {
	store.DayCount
	X, Y  int
	Class string
}

// calendarOf lays out every day of a year.
func calendarOf(source health.Source, year int, today event.Day) []calendarDay {
	first, last := event.Date(year, time.January, 1), event.Date(year, time.December, 31)
	at, _ := slices.BinarySearchFunc(source.Days, first, func(d store.DayCount, day event.Day) int { return cmp.Compare(d.Day, day) })
	counts, total := map[event.Day]int{}, 0
	for _, day := range source.DaysUpTo(last)[at:] {
		counts[day.Day], total = day.Events, total+day.Events
	}
	var days []calendarDay
	for day := first; day <= last; day++ {
		place := int(day-first) + (int(first.Weekday())+6)%7
		cell := calendarDay{store.DayCount{Day: day, Events: counts[day]}, calendarLeft + place/7*calendarStep, calendarTop + place%7*calendarStep, "none"}
		isSilence := slices.Contains(source.Problems, health.Silent) && int(today-day) < source.QuietDays
		switch {
		case cell.Events > 0 && 4*cell.Events*len(counts) < total: // Under a quarter of the average day.
			cell.Class = "few"
		case cell.Events > 0:
			cell.Class = "usual"
		case day > today || day < source.Days[0].Day:
			cell.Class = "outside"
		case isSilence || slices.ContainsFunc(source.Gaps, func(gap event.Period) bool { return gap.Contains(day) && !source.IsClosure(gap) }):
			cell.Class = "gap"
		}
		days = append(days, cell)
	}
	return days
}
