package detect

import (
	"cmp"
	"slices"

	"omavalvonta/internal/event"
	"omavalvonta/internal/lists"
)

// Explanation is the ordinary reason for an access. Its letter is stored, and so never changes.
type Explanation byte

// The explanations. An event that uses no client's data has NotAnAccess.
const (
	NotAnAccess    Explanation = 0
	Verified       Explanation = 'v'
	Appointment    Explanation = 'a'
	Visit          Explanation = 'c'
	FollowUp       Explanation = 'f'
	Administrative Explanation = 'd'
	Routine        Explanation = 'r'
	SpecialReason  Explanation = 's'
	Unexplained    Explanation = 'u'
)

// Explanations lists those of an access, in the order in which they are shown.
var Explanations = []Explanation{Verified, Appointment, Visit, FollowUp, Administrative, Routine, SpecialReason, Unexplained}

var explanationNames = map[Explanation]string{
	Verified: "verified", Appointment: "appointment", Visit: "visit", FollowUp: "follow_up",
	Administrative: "administrative", Routine: "routine", SpecialReason: "special_reason", Unexplained: "unexplained",
}

// Name has the label "explanation.<name>".
func (e Explanation) Name() string { return explanationNames[e] }

// visit is a sign that the client was seen on a day.
type visit struct {
	day event.Day
	// by is nil for an appointment with someone unknown.
	by *employee
	// from is nil for an appointment in the list.
	from    *contact
	written bool
}

const (
	// preparation is how long before a visit anyone may prepare it, which reaches over a weekend.
	preparation = 3
	// aftercare is how long after a visit someone who had no part in it may have to deal with it.
	aftercare = 14
)

func (a *analysis) addAppointments(slots []lists.Slot, byKey clientsByKey) {
	a.calendarDays = map[event.Day]bool{}
	for _, slot := range slots {
		day, c := event.DayOf(slot.Start), byKey.named(slot.ClientHetu, slot.Source, slot.ClientID)
		a.calendarDays[day] = true
		c.visits = append(c.visits, visit{day: day, by: a.employees[event.Fold(slot.UserID)]})
	}
}

func (a *analysis) explain() {
	for _, u := range a.users {
		for _, w := range u.workdays {
			w.atDesk = len(w.contacts) > 0 && w.keepsToDesk()
		}
	}
	done := map[*client]bool{}
	for _, c := range a.clients[1:] {
		if !done[c] {
			done[c] = true
			a.explainClient(c)
		}
	}
}

func (a *analysis) explainClient(of *client) {
	for _, c := range of.contacts {
		written := a.anyHas(c.rows, clinical|writes)
		if written || a.anyHas(c.rows, clinical|verified) {
			of.visits = append(of.visits, visit{day: c.workday.day, by: c.workday.user.employee, from: c, written: written})
		}
	}
	slices.SortStableFunc(of.visits, func(a, b visit) int { return cmp.Compare(a.day, b.day) })
	lastCare := map[*employee]event.Day{}
	for _, c := range of.contacts {
		who, day := c.workday.user.employee, c.workday.day
		last, cared := lastCare[who]
		ground, standing := c.ground(cared && day-last <= careBefore)
		// Whoever worked on a visit may follow it up, though only one of them wrote the entry.
		if standing == solid && ground != FollowUp && c.looks > 0 {
			lastCare[who] = day
		}
		a.explainRows(c, ground, standing)
	}
}

func (a *analysis) anyHas(rows []int32, wanted traits) bool {
	return slices.ContainsFunc(rows, func(i int32) bool { return a.rows[i].traits.has(wanted) })
}

// ground is what the client's visits say of a contact.
func (c *contact) ground(tookPartEarlier bool) (Explanation, standing) {
	var listed, seen, ownWord, followed, recent bool
	who, day := c.workday.user.employee, c.workday.day
	for _, v := range within(c.client.visits, day-careBefore, day+careAfter, func(v visit) event.Day { return v.day }) {
		ahead := v.day - day
		switch {
		case ahead < 0:
			// An entry that the source did not let pass as care starts no follow-up.
			followed = followed || v.by == who && (v.from == nil || v.from.standing == solid)
			recent = recent || ahead >= -aftercare
		case ahead > preparation && v.by != who:
		case v.from == nil:
			listed, c.attended = true, true
		case v.by == who && v.from.traits.has(denied) && !v.from.traits.has(verified):
			ownWord, c.attended = true, true
		default:
			seen, c.attended = true, c.attended || v.written
		}
	}
	switch {
	case listed:
		return Appointment, solid
	case seen:
		return Visit, solid
	case followed || tookPartEarlier:
		return FollowUp, solid
	case ownWord:
		return Visit, plausible
	case recent:
		return FollowUp, plausible
	}
	return Unexplained, unexplained
}

// explainRows gives the contact the standing of its worst explained row.
func (a *analysis) explainRows(c *contact, ground Explanation, groundStanding standing) {
	c.standing = solid
	atDesk := c.workday.atDesk || c.workday.user.books
	// Making a booking takes a look at the client's card, whoever makes it.
	served := c.traits.has(scheduling) || c.traits.has(writes) || groundStanding == plausible
	for _, i := range c.rows {
		r, standing := &a.rows[i], solid
		administrative := !r.traits.has(clinical)
		switch {
		case r.traits.has(verified):
			r.why = Verified
		case groundStanding == solid:
			r.why = ground
		case administrative && served:
			r.why = Administrative
		case administrative && atDesk:
			r.why, standing = Administrative, clerical
		case c.traits.has(reasoned):
			r.why, standing = SpecialReason, claimed
		default:
			r.why, standing = ground, groundStanding
		}
		c.standing = min(c.standing, standing)
	}
}
