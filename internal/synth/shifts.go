package synth

import (
	"time"

	"omavalvonta/internal/event"
)

// Shift is a row of the shifts list.
type Shift struct {
	UserID     string
	Start, End time.Time
}

// Shifts lists the day's shifts as they were planned. Swaps and overtime never reach the list.
func (w *World) Shifts(day event.Day) []Shift {
	var shifts []Shift
	midnight := day.Start()
	for _, d := range w.duties(day) {
		if d.who != nil && d.planned != 0 {
			shifts = append(shifts, Shift{UserID: d.who.UserID, Start: instant(midnight, d.planned), End: instant(midnight, d.planned+d.end-d.start)})
		}
	}
	return shifts
}

// duty is a shift as it is worked.
type duty struct {
	who        *Employee
	start, end int
	// planned is the start in the shifts list, or zero where the list lacks the shift.
	planned  int
	twoRooms bool
}

// duties has the clinic open on weekdays, and the pharmacy on Saturdays too.
func (w *World) duties(day event.Day) []duty {
	duties := make([]duty, len(w.posts))
	weekday := day.Weekday()
	if weekday == time.Sunday || isHoliday(day) || day < w.Period.From {
		return duties
	}
	year, _, _ := day.Date()
	for i, p := range w.posts {
		turn := weekOf(day) + p.crew
		start, swapped, length := (8+turn%2*2)*hour, (10-turn%2*2)*hour, 8*hour
		if weekday == time.Saturday {
			if start, swapped, length = 9*hour, 9*hour, 6*hour; p.job != pharmacist || turn%2 == 0 {
				continue
			}
		}
		if absent := w.hash(topicAbsence, int(day), i)%40 == 0; absent || w.onVacation(p.crew, year, day) {
			continue
		}
		planned := start
		switch w.hash(topicSwap, int(day), p.crew) % 150 {
		case 0, 1:
			start = swapped
		case 2:
			planned = 0
		}
		duties[i] = duty{who: p.holder(day), start: start, end: start + length, planned: planned, twoRooms: p.secondDesk != nil && weekday%2 == 0}
	}
	return duties
}

// deskAt has those with two rooms change over just before each visit.
func (d duty) deskAt(at int) *workstation {
	if d.twoRooms && at < d.end && (at-d.start-13*minute)/visitLength%2 == 1 {
		return d.who.secondDesk
	}
	return d.who.desk
}

// longestSession is the most steps that sessions adds for one person.
const longestSession = 10

// sessions logs in and out everyone who did something during their shift.
func (s *script) sessions() {
	last := make([]int, len(s.today.duties))
	for i := range s.steps {
		if st := &s.steps[i]; st.who != nil && st.desk == nil {
			last[st.who.index] = max(last[st.who.index], st.at)
		}
	}
	for i, duty := range s.today.duties {
		if last[i] == 0 {
			continue
		}
		st := s.then(step{who: duty.who, at: duty.start - s.between(6*minute, 14*minute)}, startProgram)
		st = s.then(s.fumble(st), login)
		leaving := step{who: duty.who, at: max(duty.end, last[i]+5*minute) + s.IntN(10*minute), act: logout}
		if s.add(leaving); duty.twoRooms {
			st.desk, leaving.desk = duty.who.secondDesk, duty.who.secondDesk
			s.then(st, login)
			s.then(leaving, logout)
		}
	}
}

// fumble is the failures before a morning's login. They are likeliest on the first day after a vacation.
func (s *script) fumble(st step) step {
	year, _, _ := s.day.Date()
	switch luck := s.Float64(); {
	case luck < 0.35 && s.day.Weekday() == time.Monday && s.w.onVacation(st.who.crew, year, s.day-1):
		for range s.between(2, 5) {
			st = s.then(st, wrongPassword)
		}
	case luck < 0.03:
		st = s.then(st, wrongPassword)
	case luck < 0.04:
		st = s.then(st, passwordExpired)
	case luck < 0.047:
		st = s.then(st, unknownUser)
	case luck < 0.049:
		st = s.then(st, wrongPassword, wrongPassword, wrongPassword, lockedOut)
	}
	return st
}
