package synth

import (
	"cmp"
	"slices"

	"omavalvonta/internal/event"
	"omavalvonta/internal/slicing"
)

// The routines here are honest work that can look like misuse, in the clinic and the pharmacy alike.

// secondOpinions has a colleague look at the client during a visit. The source links only some to it.
func (s *script) secondOpinions() {
	for range s.about(0.035 * float64(len(s.today.visits))) {
		v, senior := oneOf(s.dice, s.today.visits), dentist
		if v.host.place == pharmacy {
			if senior = headChemist; s.chance(0.6) {
				continue
			}
		}
		duty := oneOf(s.dice, s.onDuty[senior])
		st := step{who: duty.who, at: s.between(v.start, (v.start+v.end)/2)}
		if st.who == v.host || st.at < duty.start || st.at > duty.end || !s.serve(&st, v.client) {
			continue
		}
		if luck := s.Float64(); luck < 0.5 {
			st.visit = v
		} else if luck < 0.65 {
			st.reason = "Kollegan pyytämä konsultaatio"
		}
		s.glance(st, 3)
	}
}

// laterContacts are calls and results, days to weeks after a visit. The source may have closed it by then.
func (s *script) laterContacts() {
	for range s.about(0.08 * float64(len(s.today.visits))) {
		v := s.earlierVisit()
		if v == nil || v.host.place == pharmacy && s.chance(0.75) {
			continue
		}
		st := s.by(oneOf(s.dice, []*Employee{v.host, v.host, cmp.Or(v.assistant, v.host)}))
		if !s.serve(&st, v.client) {
			continue
		}
		if s.chance(0.65) {
			st.visit = v
		}
		if st = s.glance(st, 3); st.who.job == dentist && s.chance(0.6) {
			s.then(st, oneOf(s.dice, []*event.Event{viewDelayed, amendEntry}))
		}
	}
}

// slips open the client with the next hetu for a few seconds, and then the right one.
func (s *script) slips() {
	for range s.about(0.005 * float64(len(s.today.visits))) {
		v := oneOf(s.dice, s.today.visits)
		right, _ := slices.BinarySearchFunc(s.w.byHetu, v.client.Hetu, func(c *Client, code string) int { return cmp.Compare(c.Hetu, code) })
		st := step{who: v.host, at: v.start - s.IntN(minute)}
		if !s.serve(&st, s.w.byHetu[(right+1)%len(s.w.byHetu)]) {
			continue
		}
		opening := []*event.Event{viewPrescriptions}
		if v.host.place == clinic {
			opening = []*event.Event{searchByHetu, oneOf(s.dice, []*event.Event{openCard, viewChart})}
		}
		for range 2 {
			for _, act := range opening {
				st.act, st.at = act, st.at+s.between(3, 15)
				s.add(st)
			}
			st.client, st.visit = v.client, v
		}
	}
}

// overtime finishes some of the day's work after the shift's end.
func (s *script) overtime() {
	for _, duty := range s.today.duties {
		if duty.who != nil && s.chance(0.06) {
			s.finish(step{who: duty.who, at: duty.end + s.between(5*minute, 50*minute)}, s.someVisits(duty.who, s.day, 6), 6*minute)
		}
	}
}

// notesFromHome has a dentist finish the day's notes in the evening.
func (s *script) notesFromHome() {
	for _, duty := range s.onDuty[dentist] {
		if !s.chance(0.04) {
			continue
		}
		if visits := s.someVisits(duty.who, s.day, 5); len(visits) > 0 {
			st := s.then(step{at: s.between(19*hour, 22*hour+30*minute), who: duty.who, desk: remoteDesk}, login)
			s.then(s.finish(st, visits, 6*minute), logout)
		}
	}
}

// lastDays has a leaver tidy up the last weeks' entries, into the evening if need be.
func (s *script) lastDays() {
	for _, duty := range s.today.duties {
		if duty.who == nil || duty.who.EndedOn == 0 || duty.who.EndedOn >= s.nextWorkday {
			continue
		}
		st := step{who: duty.who, at: duty.end - hour}
		for day := s.day - 14; day < s.day; day++ {
			st = s.finish(st, s.someVisits(duty.who, day, 3), 2*minute)
		}
	}
}

// someVisits is up to most of the visits in which the employee took part on the day.
func (s *script) someVisits(who *Employee, day event.Day, most int) []*visit {
	visits := slicing.Where(s.rosterOf(day).visits, func(v *visit) bool { return (v.host == who || v.assistant == who) && v.client.canVisit(s.day) })
	return visits[max(len(visits)-s.between(1, most), 0):]
}

// finish completes the visits' entries, and returns the moment after, with no client.
func (s *script) finish(st step, visits []*visit, longestPause int) step {
	acts := []*event.Event{viewChart, amendEntry, signEntry}
	if st.who.place == pharmacy {
		acts = []*event.Event{viewDispensings, signDispensing}
	} else if st.who.job == nurse {
		acts = []*event.Event{viewChart, amendStatus}
	}
	for _, v := range visits {
		st.client, st.visit, st.at = v.client, v, st.at+s.IntN(longestPause)
		st = s.then(st, acts...)
	}
	st.client, st.visit = nil, nil
	return st
}
