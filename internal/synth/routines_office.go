package synth

import (
	"time"

	"omavalvonta/internal/event"
)

// sessions logs in and out everyone who did something during their shift.
func (s *script) sessions() {
	worked := make([]bool, len(s.today.duties))
	for i := range s.steps {
		if st := &s.steps[i]; st.who != nil && st.desk == nil {
			worked[st.who.index] = true
		}
	}
	for i, duty := range s.today.duties {
		if !worked[i] {
			continue
		}
		st := s.then(step{who: duty.who, at: duty.start - s.between(6*minute, 14*minute)}, startProgram)
		switch luck := s.Float64(); {
		case luck < 0.03:
			st = s.then(st, wrongPassword)
		case luck < 0.04:
			st = s.then(st, passwordExpired)
		case luck < 0.047:
			st = s.then(st, unknownUser)
		case luck < 0.049:
			st = s.then(st, wrongPassword, wrongPassword, wrongPassword, lockedOut)
		}
		s.then(st, login)
		s.add(step{who: duty.who, at: duty.end + s.IntN(10*minute), act: logout})
	}
}

// longestSession is the most steps that sessions adds for one person.
const longestSession = 7

func (s *script) administration() {
	for _, chore := range []struct {
		perDay float64
		act    *event.Event
	}{{0.8, planWeek}, {0.8, approveHours}, {0.3, viewStaff}, {0.08, changeSetting}, {0.1, viewLog}} {
		for range s.about(chore.perDay * s.w.scale) {
			st := s.someone(manager)
			if st.who == nil {
				return
			}
			if chore.act == changeSetting {
				st.details = oneOf(s.dice, settingNames)
			} else if chore.act != viewLog {
				st.details = "Työntekijä " + oneOf(s.dice, s.w.posts).holder(s.day).UserID
			}
			s.then(st, chore.act)
		}
	}
}

// staffChanges records arrivals, new titles and departures. With no manager at work, software does.
func (s *script) staffChanges() {
	for _, employee := range s.w.Staff {
		var acts []*event.Event
		switch s.day {
		case employee.StartedOn:
			acts = []*event.Event{addStaff, grantRights}
		case employee.licensedOn:
			acts = []*event.Event{amendTitle}
		case employee.EndedOn + 1:
			if !employee.keepsAccess {
				acts = []*event.Event{revokeRights}
			}
		}
		if len(acts) == 0 || employee.place != clinic || !s.chance(10*s.w.scale) {
			continue
		}
		st := s.someone(manager)
		st.at, st.details = max(st.at, 6*hour), "Työntekijä "+employee.UserID
		s.then(st, acts...)
	}
}

func (s *script) batchJobs() {
	for _, v := range s.rosterOf(s.day + 1).visits {
		if v.lead >= 14 && v.client.since <= s.day {
			s.add(step{at: 12*hour + s.IntN(20), act: remind, client: v.client, visit: v})
		}
	}
	if !s.chance(s.w.scale) {
		return
	}
	s.then(step{at: hour + 30*minute}, checkDatabase)
	if weekday := s.day.Weekday(); weekday != time.Saturday && weekday != time.Sunday {
		s.then(step{at: 23 * hour}, reportVisits, settleClaims)
	}
}
