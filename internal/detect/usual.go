package detect

import (
	"math/bits"
	"slices"

	"omavalvonta/internal/event"
	"omavalvonta/internal/slicing"
)

// source is one system's log. What is unusual depends on how much of it can be explained at all.
type source struct {
	days map[event.Day]*tally
}

// deepest is where counting a contact's looks stops.
const deepest = 6

// tally counts the contacts with clinical data.
type tally struct {
	contacts, unexplained int
	// occasions counts the unexplained ones that have at least so many looks, but only two of one
	// user's day: one person's spree must not make another's look ordinary.
	occasions [deepest + 1]int
}

func (t *tally) add(other tally) {
	t.contacts, t.unexplained = t.contacts+other.contacts, t.unexplained+other.unexplained
	for depth, count := range other.occasions {
		t.occasions[depth] += count
	}
}

// habits is a source's tally over the span of days that it has around one.
type habits struct {
	tally
	span int
}

func (s *source) around(day event.Day) (h habits) {
	first := day
	for d := day - habitBefore; d <= day+habitAfter; d++ {
		if found := s.days[d]; found != nil {
			first = min(first, d)
			h.add(*found)
			h.span = int(d-first) + 1
		}
	}
	return h
}

// isTelling reports whether so much is explained that the lack of an explanation means something.
func (t tally) isTelling() bool {
	const fewest, oneIn = 100, 8
	return t.contacts >= fewest && t.unexplained*oneIn <= t.contacts
}

// measure gives each day the figures that other days are compared with.
func (a *analysis) measure() {
	for _, u := range a.users {
		for _, w := range u.workdays {
			if len(w.contacts) > 0 {
				w.countInSource()
			}
			browsed := w.browsedContacts()
			w.browsed, w.reasons = len(browsed), len(slicing.Where(w.contacts, (*contact).restsOnReason))
			w.fastest = len(a.quickestRun(browsed))
			_, w.switches = a.alternation(w)
		}
	}
}

func (w *workday) countInSource() {
	var own tally
	for _, c := range w.contacts {
		if c.looks == 0 {
			continue
		}
		if own.contacts++; c.standing == unexplained {
			own.unexplained++
			for depth := 1; depth <= min(int(c.looks), deepest); depth++ {
				own.occasions[depth] = min(own.occasions[depth]+1, 2)
			}
		}
	}
	days := w.user.source.days
	if days[w.day] == nil {
		days[w.day] = &tally{}
	}
	days[w.day].add(own)
	w.occasions = own.occasions
}

// browsedContacts are those in which the user only read, with no visit near.
func (w *workday) browsedContacts() []*contact {
	return slicing.Where(w.contacts, func(c *contact) bool { return !c.attended && !c.traits.has(writes) && !c.traits.has(scheduling) })
}

func (c *contact) restsOnReason() bool { return c.traits.has(reasoned) && !c.attended }

// usualHigh is the value that nine days in ten stay within. A wrongdoer's few other bad days do not raise it.
func usualHigh(days []*workday, measure func(*workday) int) int {
	if len(days) == 0 {
		return 0
	}
	values := make([]int, len(days))
	for i, w := range days {
		values[i] = measure(w)
	}
	slices.Sort(values)
	return values[(len(values)-1)*9/10]
}

func (w *workday) hasContacts() bool { return len(w.contacts) > 0 }

// daysAround are those on which the user had clients, of the days that show what is usual on that one.
func (u *user) daysAround(day event.Day) []*workday {
	return slicing.Where(u.workdaysIn(day-habitBefore, day+habitAfter), (*workday).hasContacts)
}

// colleagues are the other people who had clients in the same system around that day.
func (a *analysis) colleagues(w *workday) []*user {
	return slicing.Where(a.users, func(u *user) bool {
		return u != w.user && u.source == w.user.source && !u.isSoftware &&
			slices.ContainsFunc(u.workdaysIn(w.day-habitBefore, w.day+habitAfter), (*workday).hasContacts)
	})
}

// peerDays are the workdays of those who do the same job in the same system or, failing any, of all its users.
func (a *analysis) peerDays(w *workday) []*workday {
	var sameJob, everyone []*workday
	for _, u := range a.colleagues(w) {
		days := u.daysAround(w.day)
		if everyone = append(everyone, days...); u.profession == w.user.profession {
			sameJob = append(sameJob, days...)
		}
	}
	if len(sameJob) == 0 {
		return everyone
	}
	return sameJob
}

// isHabit reports whether the user does so on three or more other days.
func (w *workday) isHabit(holds func(*workday) bool) bool {
	return len(slicing.Where(w.otherDays(), holds)) >= 3
}

// usualHours has a bit for each hour in or beside which the user works on a tenth of their days, and on
// two at least. With few days to go by, it is all but the night.
func (w *workday) usualHours() (hours uint32) {
	others := w.otherDays()
	if len(others) < fewestForHours {
		hours = ^night
	}
	return hours | habitualHours(others)
}

const fewestForHours = 8

func habitualHours(workdays []*workday) (hours uint32) {
	var days [24]int
	for _, other := range workdays {
		for rest := other.hours; rest != 0; rest &= rest - 1 {
			days[bits.TrailingZeros32(rest)]++
		}
	}
	for hour, count := range days {
		if count >= max(2, len(workdays)/10) {
			hours |= 1<<((hour+23)%24) | 1<<hour | 1<<((hour+1)%24)
		}
	}
	return hours
}

// night is from 23 to 5 o'clock.
const night uint32 = 1<<23 | 1<<5 - 1

func (r *row) isIn(hours uint32) bool { return hours&(1<<(r.minute/60)) != 0 }
