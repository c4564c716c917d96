package synth

import (
	"time"

	"omavalvonta/internal/event"
)

func (s *script) administration() {
	for _, chore := range []struct {
		perDay float64
		act    *event.Event
	}{{0.8, planWeek}, {0.8, approveHours}, {0.3, viewStaff}, {0.08, changeSetting}} {
		for range s.about(chore.perDay * s.w.scale) {
			st := s.someone(manager)
			if st.who == nil {
				return
			}
			if chore.act == changeSetting {
				st.details = oneOf(s.dice, settingNames)
			} else {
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
	s.then(step{at: hour + 30*minute}, s.w.upkeep)
	if weekday := s.day.Weekday(); weekday != time.Saturday && weekday != time.Sunday {
		s.then(step{at: 23 * hour}, s.w.nightlyReports...)
	}
}

// logChecks is the supervisor's weekly look at the logins, and at who has seen a few recent clients.
func (s *script) logChecks() {
	if s.day.Weekday() != time.Monday {
		return
	}
	for _, job := range []*job{manager, owner} {
		st := s.someone(job)
		if st.who == nil || !s.chance(s.w.scale) {
			continue
		}
		st = s.then(st, viewLog)
		for range s.between(1, 6) {
			if v := s.earlierVisit(); v != nil && v.host.place == job.place && s.serve(&st, v.client) {
				st.at += s.IntN(3 * minute)
				st = s.then(st, searchLog)
			}
		}
	}
}

// recalls has reception work through a list of clients who are due for a check-up.
func (s *script) recalls() {
	for _, duty := range s.onDuty[receptionist] {
		if !s.chance(0.08) {
			continue
		}
		st := duty.moment(s.dice)
		for range s.about(float64(s.between(25, 70)) * s.w.load) {
			if s.serve(&st, oneOf(s.dice, s.clients)) {
				st = s.then(st, openCard, recall)
			}
		}
	}
}

// monthEnd has the month's clients billed on its last working day.
func (s *script) monthEnd() {
	if s.nextWorkday.FirstOfMonth() == s.day.FirstOfMonth() {
		return
	}
	for _, run := range []struct {
		job     *job
		clients int
		acts    []*event.Event
	}{{clerk, 160, []*event.Event{viewInvoice, invoice}}, {technician, 70, []*event.Event{viewAccount, billAccount}}} {
		for _, duty := range s.onDuty[run.job] {
			st := step{who: duty.who, at: duty.start + s.between(10*minute, 3*hour)}
			for range s.about(float64(s.between(run.clients/2, run.clients)) * s.w.load) {
				if v := s.earlierVisit(); v != nil && v.host.place == run.job.place && s.serve(&st, v.client) {
					st = s.then(st, run.acts...)
				}
			}
		}
	}
}

// closings settles the affairs of those who died in the last weeks.
func (s *script) closings() {
	for _, client := range s.w.closings[s.day] {
		for _, task := range closingTasks {
			if st := s.someone(task.job); st.who.mayServe(client) && s.chance(task.share*min(1, 10*s.w.scale)) {
				st.client = client
				s.then(st, task.acts...)
			}
		}
	}
}

var closingTasks = []struct {
	job   *job
	share float64
	acts  []*event.Event
}{
	{receptionist, 0.8, []*event.Event{searchByHetu, amendCard}},
	{clerk, 0.4, []*event.Event{viewInvoice, invoice}},
	{dentist, 0.25, []*event.Event{viewChart, amendEntry}},
	{technician, 0.5, []*event.Event{viewAccount, amendAccount}},
	{pharmacist, 0.25, []*event.Event{viewPrescriptions, amendAccount}},
}
