package detect

import (
	"slices"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/lists"
	"omavalvonta/internal/slicing"
)

// farAbove is how many times the usual a figure must be.
const farAbove = 3

func (a *analysis) weighSpecialReasons(w *workday) {
	const week = 7
	if w.reasons == 0 {
		return
	}
	var recent []*contact
	for _, day := range w.user.workdaysIn(w.day-week+1, w.day) {
		recent = append(recent, slicing.Where(day.contacts, (*contact).restsOnReason)...)
	}
	clients := map[*client]bool{}
	for _, c := range recent {
		clients[c.client] = true
	}
	if len(clients) < a.settings.Limit(SpecialReasonOften) {
		return
	}
	perWeek := func(days []*workday) int {
		const workdaysInWeek = 5
		sum := 0
		for _, day := range days {
			sum += day.reasons
		}
		return (sum*workdaysInWeek + len(days)/2) / max(len(days), 1)
	}
	// Peers come first, or a habit of misuse would be its own excuse. Without any, the user's past must do.
	usual := perWeek(a.peerDays(w))
	usual = max(usual, min(perWeek(w.user.workdaysIn(w.day-habitBefore, w.day-week)), 2*usual+2))
	if len(clients) >= farAbove*usual {
		a.raise(SpecialReasonOften, marked, w, nil, rowsOf(recent), "reason.special_reason_often", count(len(clients)), count(usual))
	}
}

func (a *analysis) weighHours(w *workday) {
	if len(w.contacts) == 0 {
		return
	}
	shifts, usualHours := w.shifts(), w.usualHours()
	hasShift := len(shifts) > 0 && event.DayOf(shifts[len(shifts)-1].Start) == w.day
	isOutside := func(i int32) bool {
		// A day with no shift at all is more often a swap that the list lacks.
		return !a.isOnShift(i, shifts) && (hasShift || !a.rows[i].isIn(usualHours))
	}
	outside := slicing.Where(w.contacts, func(c *contact) bool { return slices.ContainsFunc(c.rows, isOutside) })
	if len(outside) == 0 {
		return
	}
	doubtful := slicing.Where(outside, func(c *contact) bool { return c.standing <= claimed && c.looks > 0 })
	unattended := slicing.Where(outside, func(c *contact) bool { return !c.attended && !c.traits.has(writes) })
	atNight := func(c *contact) bool {
		return slices.ContainsFunc(c.rows, func(i int32) bool { return a.rows[i].isIn(night&^usualHours) && isOutside(i) })
	}
	weight := faint
	switch {
	case slices.ContainsFunc(doubtful, atNight) || len(slicing.Where(unattended, atNight)) >= 3:
		weight, outside = marked, unattended
	case len(doubtful) > 0:
		weight, outside = hint, doubtful
	}
	rows, key := slicing.Where(rowsOf(outside), isOutside), "reason.outside_hours"
	if hasShift {
		key = "reason.outside_shift"
	}
	if len(rows) > 0 {
		a.raise(OutsideHours, weight, w, nil, rows, key, a.clock(rows[0]))
	}
}

// shifts are those that may cover a part of the day.
func (w *workday) shifts() []lists.Slot {
	return within(w.user.employee.shifts, w.day-1, w.day, func(s lists.Slot) event.Day { return event.DayOf(s.Start) })
}

func (a *analysis) isOnShift(row int32, shifts []lists.Slot) bool {
	margin := time.Duration(a.settings.Limit(OutsideHours)) * time.Minute
	return slices.ContainsFunc(shifts, func(s lists.Slot) bool { return covers(s, a.rows[row].time(), margin) })
}

// nightHabit is the reason that joins all of a user's nights into one episode.
const nightHabit = "reason.night_habit"

// weighNightHabit keeps a habit of browsing at night from being its own excuse. Night work has
// colleagues, shifts or visits to show for it.
func (a *analysis) weighNightHabit(w *workday) {
	if w.hours&night == 0 || w.browsed == 0 || w.hours&night&w.usualHours() == 0 {
		return
	}
	alone, colleagueDays := night&w.usualHours(), 0
	for _, u := range a.colleagues(w) {
		days := u.daysAround(w.day)
		alone, colleagueDays = alone&^habitualHours(days), colleagueDays+len(days)
	}
	shifts := w.shifts()
	rows := slicing.Where(rowsOf(w.browsedContacts()), func(i int32) bool { return a.rows[i].isIn(alone) && !a.isOnShift(i, shifts) })
	if len(rows) > 0 && colleagueDays >= fewestForHours {
		a.raise(OutsideHours, marked, w, nil, rows, nightHabit, a.clock(rows[0]))
	}
}

// covers takes a shift with no end to last a long day.
func covers(shift lists.Slot, at time.Time, margin time.Duration) bool {
	end := shift.End
	if end.IsZero() {
		end = shift.Start.Add(10 * time.Hour)
	}
	return !at.Before(shift.Start.Add(-margin)) && !at.After(end.Add(margin))
}

const burstMinutes = 10

// quickestRun is the most contacts with clinical data that begin within burstMinutes.
func (a *analysis) quickestRun(browsed []*contact) []*contact {
	return densest(slicing.Where(browsed, func(c *contact) bool { return c.looks > 0 }), burstMinutes*time.Minute,
		func(c *contact) int64 { return a.rows[c.rows[0]].nanos })
}

// densest is the longest run of items, which are in time order, that fits in the span.
func densest[T any](items []T, span time.Duration, nanos func(T) int64) (best []T) {
	first := 0
	for last := range items {
		for nanos(items[last])-nanos(items[first]) > int64(span) {
			first++
		}
		if last-first+1 > len(best) {
			best = items[first : last+1]
		}
	}
	return best
}

// needed doubles a limit where most of the contacts have an explanation of some kind.
func needed(limit int, contacts []*contact) int {
	if doubtful := slicing.Where(contacts, func(c *contact) bool { return c.standing <= claimed }); 2*len(doubtful) < len(contacts) {
		return 2 * limit
	}
	return limit
}

func (a *analysis) weighBurst(w *workday) {
	limit := a.settings.Limit(Burst)
	if w.fastest < limit || w.isHabit(func(other *workday) bool { return 3*other.fastest >= 2*w.fastest }) {
		return
	}
	browsed := w.browsedContacts()
	run := a.quickestRun(browsed)
	if len(run) < needed(limit, run) {
		return
	}
	// The run may go on at the same pace on either side of its quickest part.
	start := func(c *contact) int64 { return a.rows[c.rows[0]].nanos }
	first, last := slices.Index(browsed, run[0]), slices.Index(browsed, run[len(run)-1])
	const pause = int64(3 * time.Minute)
	for first > 0 && start(browsed[first])-start(browsed[first-1]) <= pause {
		first--
	}
	for last+1 < len(browsed) && start(browsed[last+1])-start(browsed[last]) <= pause {
		last++
	}
	a.raise(Burst, marked, w, nil, rowsOf(browsed[first:last+1]), "reason.burst", a.clock(run[0].rows[0]), count(len(run)), count(burstMinutes))
}

func (a *analysis) weighVolume(w *workday) {
	limit := a.settings.Limit(Volume)
	if w.browsed < limit {
		return
	}
	browsed := w.browsedContacts()
	if clinicalOnes := slicing.Where(browsed, func(c *contact) bool { return c.looks > 0 }); 2*len(clinicalOnes) < len(browsed) {
		// The desk works through whole lists of clients now and then.
		limit *= 4
	}
	measure := func(other *workday) int { return other.browsed }
	ownDays, peerDays := slicing.Where(w.otherDays(), (*workday).hasContacts), a.peerDays(w)
	ownUsual, peersUsual := usualHigh(ownDays, measure), usualHigh(peerDays, measure)
	const fewestDays = 5
	if len(ownDays)+len(peerDays) >= fewestDays && w.browsed >= max(needed(limit, browsed), farAbove*ownUsual, farAbove*peersUsual) {
		a.raise(Volume, marked, w, nil, rowsOf(browsed), "reason.volume", count(w.browsed), count(ownUsual), count(peersUsual))
	}
}

// weighLogViews watches the watchers (L4), in the sources' own log screens and in this program.
func (a *analysis) weighLogViews(w *workday) {
	views, who := a.having(w.rows, viewsLog), w.user.employee
	if len(views) == 0 {
		return
	}
	odd := night &^ w.usualHours()
	if atNight := slicing.Where(views, func(i int32) bool { return a.rows[i].isIn(odd) }); len(atNight) >= a.settings.Limit(LogBrowsing) {
		a.raise(LogBrowsing, Threshold, w, nil, atNight, "reason.log_at_night", a.clock(atNight[0]), count(len(atNight)))
	}
	for _, about := range w.logViews {
		var rows []int32
		days := slicing.Where(w.user.workdaysIn(w.day-returnDays, w.day), func(day *workday) bool { return slices.Contains(day.logViews, about) })
		for _, day := range days {
			rows = append(rows, slicing.Where(a.having(day.rows, viewsLog), func(i int32) bool { return a.clients[a.rows[i].client] == about })...)
		}
		limit := a.settings.Limit(LogBrowsing)
		if about.employee == nil {
			// Answering a client's request, or looking into a case, takes a few days.
			limit *= 2
		}
		isClose := who.self != nil && (about == who.self || about.guardian == who.self) || sameHome(about.home, who.home)
		switch {
		case len(days) >= limit:
			a.raise(LogBrowsing, marked, w, about, rows, "reason.log_repeated", days[0].day.Finnish(), count(len(days)))
		case about.employee != nil && len(rows) >= 2*limit:
			a.raise(LogBrowsing, Threshold, w, about, rows, "reason.log_colleague", count(len(rows)))
		case isClose:
			a.raise(LogBrowsing, Threshold, w, about, rows, "reason.log_close")
		}
	}
}
