package synth

import (
	"fmt"
	"slices"

	"omavalvonta/internal/event"
)

// bookings makes the appointments of the coming weeks, and cancels some of tomorrow's.
func (s *script) bookings() {
	for _, lead := range slices.Compact(slices.Clone(bookingLeads)) {
		coming := s.rosterOf(s.day + lead)
		for _, v := range slices.Concat(coming.visits, coming.cancelled) {
			if v.lead == lead && v.client.since <= s.day {
				s.atReception(v, book, bookOnline, fmt.Sprintf("%s klo %d.%02d, %s", v.day.Finnish(), v.start/hour, v.start%hour/minute, v.host.desk.name))
			}
		}
	}
	for _, v := range s.rosterOf(s.day + 1).cancelled {
		s.atReception(v, cancel, cancelOnline, oneOf(s.dice, cancellationCauses))
	}
}

// atReception has the client ring the desk, or else use the web.
func (s *script) atReception(v *visit, byPhone, online *event.Event, details string) {
	st, act := s.someone(receptionist), byPhone
	if st.client = v.client; !st.who.mayServe(v.client) || s.chance(0.25) {
		st.who, st.at, act = nil, s.between(7*hour, 22*hour), online
	} else {
		st = s.then(st, oneOf(s.dice, []*event.Event{openCard, openCard, searchByHetu}))
	}
	st.details = details
	s.then(st, act)
}

func (s *script) queue() {
	s.errands(0.9, receptionist, func(st step) { s.then(st, openCard, joinQueue) })
	s.errands(0.6, receptionist, func(st step) { s.then(st, callQueued) })
	s.errands(0.6, receptionist, func(st step) { s.then(st, searchByHetu, amendCard) })
}

func (s *script) visits() {
	for _, v := range s.today.visits {
		if v.host.place == clinic {
			s.arrival(v)
			s.treatment(v)
		}
	}
}

func (s *script) arrival(v *visit) {
	st := step{at: v.start - s.between(3*minute, 12*minute), client: v.client, visit: v}
	desk := oneOf(s.dice, s.onDuty[receptionist])
	if v.encounter == "" {
		return
	}
	if !desk.who.mayServe(v.client) || st.at < desk.start || v.start > desk.end {
		s.then(st, selfCheckIn)
		return
	}
	st.who = desk.who
	if st = s.then(st, checkIn); s.chance(0.04) {
		s.then(st, inform)
	}
}

func (s *script) treatment(v *visit) {
	st := step{client: v.client, visit: v}
	if v.encounter == "" && s.chance(0.5) {
		st.reason = "Päivystyspotilas"
	}
	by := func(who *Employee, fromMinute, toMinute int, acts ...*event.Event) {
		st.who, st.at = who, v.start+s.between(fromMinute*minute, toMinute*minute)
		s.then(st, acts...)
	}
	if v.assistant != nil {
		by(v.assistant, -4, 0, viewHistory)
		by(v.assistant, 8, 25, amendStatus)
	}
	if v.walkIn {
		by(v.host, -2, 3, searchByHetu, viewChart, viewHistory, viewImages)
	} else {
		by(v.host, -2, 3, viewChart)
	}
	if v.host.job == dentist {
		for _, extra := range dentistsExtras {
			if s.chance(extra.share) && (extra.acts[0] != prescribe || !v.host.restricted) {
				by(v.host, 4, 30, extra.acts...)
			}
		}
		st.details = oneOf(s.dice, procedures)
	} else {
		st.details = "Hammaskiven poisto"
	}
	by(v.host, 34, 42, writeEntry, signEntry)
}

// dentistsExtras is what a share of visits also involves.
var dentistsExtras = []struct {
	share float64
	acts  []*event.Event
}{
	{0.2, []*event.Event{takeImage, viewImages}},
	{0.07, []*event.Event{prescribe}},
	{0.06, []*event.Event{receive, viewReceived}},
	{0.01, []*event.Event{receive, viewProtected}},
	{0.02, []*event.Event{refer}},
	{0.012, []*event.Event{printStatement, discloseStatement}},
	{0.015, []*event.Event{viewDelayed}},
}

// followUps has dentists return to last week's patients.
func (s *script) followUps() {
	for _, v := range s.rosterOf(s.day - 7).visits {
		if duty := s.today.duties[v.host.index]; v.host.job == dentist && duty.who == v.host && s.chance(0.1) {
			st := duty.moment(s.dice)
			st.client, st.visit = v.client, v
			s.then(st, viewChart, oneOf(s.dice, []*event.Event{amendEntry, viewImages, viewDelayed}))
		}
	}
}

// consultations are looks with no appointment, for which a special reason is given.
func (s *script) consultations() {
	consult := func(st step) {
		st.reason = oneOf(s.dice, st.who.place.reasons)
		s.glance(st, 3)
	}
	s.errands(0.25, dentist, consult)
	s.errands(0.06, nurse, consult)
	s.errands(0.06, hygienist, consult)
	s.errands(0.2, pharmacist, consult)
}

// preparations has every other crew read through the next day's patients, some of whom then cancel.
func (s *script) preparations() {
	next := s.rosterOf(s.nextWorkday)
	for _, duty := range s.today.duties {
		who := duty.who
		if who == nil || who.job != dentist && who.job != hygienist || who.crew%2 == 1 || !s.chance(0.6) {
			continue
		}
		st, linked := step{who: who, at: duty.end - s.between(20*minute, 90*minute)}, s.chance(0.7)
		if who.job == dentist && s.chance(0.5) {
			st.who = s.today.duties[who.index+1].who
		}
		for _, planned := range [][]*visit{next.visits, next.cancelled} {
			for _, v := range planned {
				if v.host == who && !v.walkIn && s.serve(&st, v.client) {
					st.verified = linked
					st = s.glance(st, 2)
				}
			}
		}
	}
}

// invoicing bills last week's visits; a batch job stands in for the clerk.
func (s *script) invoicing() {
	for _, v := range s.rosterOf(s.day - 7).visits {
		if v.host.place != clinic || s.chance(0.5) {
			continue
		}
		st, act := s.someone(clerk), invoice
		if !st.who.mayServe(v.client) {
			st, act = step{at: 5*hour + s.IntN(minute)}, autoInvoice
		}
		st.client, st.visit = v.client, v
		s.then(st, act)
	}
	s.errands(1, clerk, func(st step) { s.then(st, viewInvoice) })
}
