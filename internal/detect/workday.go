package detect

import (
	"cmp"
	"slices"

	"omavalvonta/internal/event"
)

// A contact is one user's accesses to one client on one day, routine ones aside.
type contact struct {
	workday *workday
	client  *client
	rows    []int32
	// traits has those of any row.
	traits   traits
	standing standing
	// attended is set where an appointment or an entry in the record shows a visit. A source's
	// word that the relationship exists does not.
	attended bool
	// looks is the number of clinical rows.
	looks int32
}

// standing is how well a contact is explained.
type standing uint8

const (
	unexplained standing = iota
	// claimed has only the user's own special reason.
	claimed
	// plausible would do for a stranger, but not for someone close to the user.
	plausible
	// clerical is the desk's look at administrative data, with nothing booked or saved.
	clerical
	solid
)

// A workday is all that one user did on one day.
type workday struct {
	user     *user
	day      event.Day
	rows     []int32
	contacts []*contact
	// logViews are the clients whose log the user looked at.
	logViews []*client

	accesses, clinicalAccesses int
	atDesk                     bool
	// hours has a bit for each hour of the day in which the user did something.
	hours uint32
	// The day's measures, which are compared with other days'.
	browsed, reasons, fastest, switches int
	occasions                           [deepest + 1]int
}

func (a *analysis) gatherWorkdays() {
	type pair struct {
		user   int32
		client *client
	}
	var today event.Day
	contacts := map[pair]*contact{}
	for index := range a.rows {
		r, i := &a.rows[index], int32(index)
		if r.day != today {
			today = r.day
			clear(contacts)
		}
		u := a.users[r.user]
		if len(u.workdays) == 0 || u.workdays[len(u.workdays)-1].day != today {
			u.workdays = append(u.workdays, &workday{user: u, day: today})
		}
		w, about := u.workdays[len(u.workdays)-1], a.clients[r.client]
		w.rows, w.hours = append(w.rows, i), w.hours|1<<(r.minute/60)
		switch {
		case r.traits.has(routine):
			r.why = Routine
		case r.traits.has(viewsLog) && about != nil && !slices.Contains(w.logViews, about):
			w.logViews = append(w.logViews, about)
		case r.traits.has(access):
			c := contacts[pair{r.user, about}]
			if c == nil {
				c = &contact{workday: w, client: about}
				contacts[pair{r.user, about}], w.contacts, about.contacts = c, append(w.contacts, c), append(about.contacts, c)
			}
			c.add(i, r.traits)
		}
	}
}

func (c *contact) add(row int32, t traits) {
	c.rows, c.traits = append(c.rows, row), c.traits|t
	if c.workday.accesses++; t.has(clinical) {
		c.looks++
		c.workday.clinicalAccesses++
	}
}

// within cuts a list that is in order of day down to a period.
func within[T any](all []T, from, to event.Day, dayOf func(T) event.Day) []T {
	find := func(day event.Day) int {
		at, _ := slices.BinarySearchFunc(all, day, func(item T, day event.Day) int { return cmp.Compare(dayOf(item), day) })
		return at
	}
	return all[find(from):find(to+1)]
}

func (u *user) workdaysIn(from, to event.Day) []*workday {
	return within(u.workdays, from, to, func(w *workday) event.Day { return w.day })
}

// otherDays are the days that show the user's habits.
func (w *workday) otherDays() []*workday {
	return slices.DeleteFunc(slices.Clone(w.user.workdaysIn(w.day-habitBefore, w.day+habitAfter)), func(other *workday) bool { return other == w })
}

// clinicalShare is the share of clinical accesses on the user's other days, and whether there are enough to tell.
func (w *workday) clinicalShare() (share float64, known bool) {
	const enough = 50
	accesses, clinicalAccesses := 0, 0
	for _, other := range w.user.workdaysIn(w.day-habitBefore, w.day+habitAfter) {
		if other != w {
			accesses, clinicalAccesses = accesses+other.accesses, clinicalAccesses+other.clinicalAccesses
		}
	}
	return float64(clinicalAccesses) / float64(max(accesses, 1)), accesses >= enough
}

// keepsToDesk reports whether the user's work is booking or invoicing alone. A nurse who also books does not.
func (w *workday) keepsToDesk() bool {
	share, known := w.clinicalShare()
	if w.user.books {
		return !known || share < 0.15
	}
	return known && share < 0.03
}

func rowsOf(contacts []*contact) (rows []int32) {
	for _, c := range contacts {
		rows = append(rows, c.rows...)
	}
	slices.Sort(rows)
	return rows
}
