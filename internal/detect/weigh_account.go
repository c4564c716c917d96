package detect

import (
	"maps"
	"slices"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/slicing"
	"omavalvonta/store"
)

func (a *analysis) weighEmployment(w *workday) {
	who := w.user.employee
	if !who.hasLeftBy(w.day) {
		return
	}
	if len(a.having(w.rows, loginFailed)) == len(w.rows) {
		a.raise(AfterEmployment, Threshold, w, nil, w.rows, "reason.after_employment_tried", who.endedOn.Finnish())
		return
	}
	a.raise(AfterEmployment, grave, w, nil, w.rows, "reason.after_employment", who.endedOn.Finnish())
}

// findListed accepts whatever a source may call an employee by.
func (a *analysis) findListed(staff []store.Employee) {
	known := map[string]bool{}
	for _, e := range staff {
		for _, id := range append(e.IDs(), event.Fold(e.Hetu), event.Fold(e.RegisterNumber)) {
			known[id] = id != ""
		}
	}
	a.listed = map[*user]bool{}
	for _, u := range a.users {
		a.listed[u] = known[event.Fold(u.ID)] || slices.ContainsFunc(staff, func(e store.Employee) bool { return event.SameName(e.Name, u.Name) })
	}
}

// weighUnlisted raises an account on its first day only, and only where the list has most of the others.
func (a *analysis) weighUnlisted(w *workday) {
	if a.listed[w.user] || !w.hasContacts() || w.contacts[0].traits.has(own) ||
		slices.ContainsFunc(w.user.workdaysIn(w.day-habitBefore, w.day-1), (*workday).hasContacts) {
		return
	}
	others := a.colleagues(w)
	listed := slicing.Where(others, func(u *user) bool { return a.listed[u] })
	if len(listed) >= 2 && 4*len(listed) >= 3*len(others) {
		a.raise(UnlistedAccount, Threshold, w, nil, rowsOf(w.contacts), "reason.unlisted_account", count(len(listed)), count(len(others)))
	}
}

const loginMinutes = 30

func (a *analysis) nanos(row int32) int64 { return a.rows[row].nanos }

func (a *analysis) weighFailedLogins(w *workday) {
	limit := a.settings.Limit(FailedLogins)
	run := densest(a.having(w.rows, loginFailed), loginMinutes*time.Minute, a.nanos)
	if len(run) < limit {
		return
	}
	last := &a.rows[run[len(run)-1]]
	gotIn := slicing.Where(a.having(w.rows, loginSucceeded), func(i int32) bool {
		r := &a.rows[i]
		return r.device == last.device && r.nanos >= last.nanos && r.nanos-last.nanos <= int64(2*time.Hour)
	})
	args := []string{a.clock(run[0]), count(len(run))}
	switch {
	case len(gotIn) == 0:
		a.raise(FailedLogins, marked, w, nil, run, "reason.failed_logins", args...)
	case a.isOwnDesk(w, last.device) && last.isIn(w.usualHours()) && len(run) < limit+3:
		// A forgotten password.
	default:
		a.raise(FailedLogins, strong, w, nil, append(slices.Clone(run), gotIn[0]), "reason.failed_logins_then_in", args...)
	}
}

func (a *analysis) isOwnDesk(w *workday, device int32) bool {
	return w.isHabit(func(other *workday) bool {
		return slices.ContainsFunc(other.rows, func(i int32) bool { return a.rows[i].device == device && !a.rows[i].traits.has(loginFailed) })
	})
}

// weighWorkstations notices one workstation trying many accounts, a few times each.
func (a *analysis) weighWorkstations() {
	type place struct {
		day    event.Day
		device int32
	}
	failures := map[place][]int32{}
	for i := range a.rows {
		if r := &a.rows[i]; r.traits.has(loginFailed) && r.device != 0 && a.judged.Contains(r.day) {
			failures[place{r.day, r.device}] = append(failures[place{r.day, r.device}], int32(i))
		}
	}
	for _, rows := range slices.SortedFunc(maps.Values(failures), func(a, b []int32) int { return int(a[0] - b[0]) }) {
		run, accounts := densest(rows, loginMinutes*time.Minute, a.nanos), map[int32]bool{}
		for _, i := range run {
			accounts[a.rows[i].user] = true
		}
		if first := &a.rows[run[0]]; len(accounts) >= a.settings.Limit(FailedLogins) {
			w := a.users[first.user].workdaysIn(first.day, first.day)[0]
			a.raise(FailedLogins, marked, w, nil, run, "reason.failed_logins_many_accounts", a.clock(run[0]), count(len(accounts)))
		}
	}
}

// alternation finds the half hour in which the account most often moves to another workstation and
// another client quicker than a person could, and gives its rows and the number of moves.
func (a *analysis) alternation(w *workday) (rows []int32, switches int) {
	const tooQuick = int64(3 * time.Minute)
	type move struct{ from, to int32 }
	var moves []move
	previous := int32(-1)
	for _, i := range w.rows {
		r := &a.rows[i]
		if !r.traits.has(access) || r.traits.has(routine) || r.device == 0 {
			continue
		}
		if previous >= 0 {
			if p := &a.rows[previous]; p.device != r.device && p.client != r.client && r.nanos-p.nanos <= tooQuick {
				moves = append(moves, move{previous, i})
			}
		}
		previous = i
	}
	moves = densest(moves, 30*time.Minute, func(m move) int64 { return a.nanos(m.to) })
	if len(moves) == 0 {
		return nil, 0
	}
	return w.rows[slices.Index(w.rows, moves[0].from) : slices.Index(w.rows, moves[len(moves)-1].to)+1], len(moves)
}

func (a *analysis) weighSharedAccount(w *workday) {
	limit := a.settings.Limit(TwoWorkstations)
	if w.switches < max(2, limit/2) {
		return
	}
	rows, switches := a.alternation(w)
	desks := map[int32]bool{}
	for _, i := range rows {
		desks[a.rows[i].device] = true
	}
	// Someone who works two rooms does so at the same two desks.
	atOwnDesks := !slices.ContainsFunc(slices.Collect(maps.Keys(desks)), func(device int32) bool { return !a.isOwnDesk(w, device) })
	if switches < limit && (atOwnDesks || len(w.otherDays()) < 8) || atOwnDesks && w.isHabit(func(other *workday) bool { return 3*other.switches >= 2*switches }) {
		return
	}
	a.raise(TwoWorkstations, marked, w, nil, rows, "reason.two_workstations", a.clock(rows[0]), a.clock(rows[len(rows)-1]), count(switches))
}
