package store

import (
	"maps"
	"slices"

	"omavalvonta/internal/event"
)

// Tally counts the page's own events. For a result of one page, that spares a second pass over the log.
func (p Page) Tally() Tally {
	counts := map[event.Day]int{}
	for i := range p.Events {
		counts[p.Events[i].Day()]++
	}
	tally := Tally{Damage: p.Damage}
	for _, day := range slices.Sorted(maps.Keys(counts)) {
		tally.Days = append(tally.Days, DayCount{Day: day, Events: counts[day]})
		tally.Total += counts[day]
	}
	return tally
}
