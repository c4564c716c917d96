package synth

import (
	"slices"
	"time"

	"omavalvonta/internal/event"
)

// step is an event before it is written out.
type step struct {
	at int
	// act is the template of the event.
	act *event.Event
	// who is nil where software acts alone.
	who    *Employee
	client *Client
	visit  *visit
	// details replaces the template's.
	details string
	// reason is the special reason typed, if any.
	reason string
	// verified has the source vouch for a relationship although the step belongs to no visit.
	verified bool
	// desk is set for work outside the shift's own session, which brings its own login.
	desk    *workstation
	episode *Episode
}

// routines are the innocent doings of a day. Each adds its steps to the script.
var routines = []func(*script){
	(*script).bookings, (*script).queue, (*script).visits, (*script).followUps, (*script).consultations,
	(*script).invoicing, (*script).pharmacyWork, (*script).administration, (*script).staffChanges, (*script).batchJobs,
	(*script).preparations, (*script).secondOpinions, (*script).laterContacts, (*script).slips, (*script).overtime,
	(*script).notesFromHome, (*script).lastDays, (*script).enquiries, (*script).recalls, (*script).monthEnd,
	(*script).closings, (*script).logChecks,
}

// script composes one day after another, reusing its memory.
type script struct {
	dice
	w   *World
	day event.Day
	// nextWorkday is the clinic's.
	nextWorkday event.Day
	today       *roster
	clients     []*Client
	onDuty      map[*job][]duty
	rosters     map[event.Day]*roster

	steps []step
	order []uint64
	// repeatable is the steps that are a professional's plain look during a visit.
	repeatable []int
}

func newScript(w *World) *script {
	return &script{w: w, onDuty: map[*job][]duty{}, rosters: map[event.Day]*roster{}}
}

func (s *script) compose(day event.Day) {
	s.begin(day)
	for _, routine := range routines {
		routine(s)
	}
	s.steps = append(s.steps, s.w.plantedSteps[day]...)
	s.sessions()

	end := 24*hour - 1
	if day == s.w.Period.To {
		end = int(s.w.until.Sub(day.Start()) / time.Second)
		s.steps = slices.DeleteFunc(s.steps, func(st step) bool { return st.at > end })
	}
	for i := range s.steps {
		if st := &s.steps[i]; st.visit != nil && st.desk == nil && st.episode == nil && (st.act == viewChart || st.act == viewPrescriptions) {
			s.repeatable = append(s.repeatable, i)
		}
	}
	for range s.w.repeats[day-s.w.Period.From] {
		again := step{act: s.w.upkeep}
		if len(s.repeatable) > 0 {
			again = s.steps[oneOf(s.dice, s.repeatable)]
		}
		again.at = min(again.at+s.between(20, 4*minute), end)
		s.add(again)
	}
}

func (s *script) begin(day event.Day) {
	s.dice, s.day, s.clients = s.w.dice(topicScript, int(day)), day, s.w.clientele(day)
	s.steps, s.repeatable = s.steps[:0], s.repeatable[:0]
	for cached := range s.rosters {
		if cached < day-longestLead {
			delete(s.rosters, cached)
		}
	}
	s.today, s.nextWorkday = s.rosterOf(day), nextWorkday(day)
	for job, duties := range s.onDuty {
		s.onDuty[job] = duties[:0]
	}
	for _, d := range s.today.duties {
		if d.who != nil {
			s.onDuty[d.who.job] = append(s.onDuty[d.who.job], d)
		}
	}
}

func (s *script) rosterOf(day event.Day) *roster {
	if s.rosters[day] == nil {
		s.rosters[day] = s.w.roster(day)
	}
	return s.rosters[day]
}

func (s *script) add(st step) { s.steps = append(s.steps, st) }

// then adds the acts one after another, a little apart, and returns the last step.
func (s *script) then(st step, acts ...*event.Event) step {
	for _, act := range acts {
		st.act, st.at = act, st.at+s.between(4, 50)
		s.add(st)
	}
	return st
}

// someone starts a step by anyone on duty in the job. Its who is nil if there is no one.
func (s *script) someone(job *job) step { return oneOf(s.dice, s.onDuty[job]).moment(s.dice) }

func (d duty) moment(roll dice) step {
	if d.who == nil {
		return step{}
	}
	return step{who: d.who, at: roll.between(d.start+5*minute, d.end-30*minute)}
}

// by starts a step by the employee at any time of the shift. Its who is nil if they are not at work.
func (s *script) by(who *Employee) step {
	if who == nil || s.today.duties[who.index].who != who {
		return step{}
	}
	return s.today.duties[who.index].moment(s.dice)
}

// serve turns the step to the client, and reports whether its employee has any business with them today.
func (s *script) serve(st *step, client *Client) bool {
	st.client = client
	return st.who.mayServe(client) && client.canVisit(s.day)
}

// errands gives everyone at work in the job perDay steps at natural volume, each on some client.
func (s *script) errands(perDay float64, job *job, do func(step)) {
	for range s.about(perDay * s.w.load * float64(len(s.onDuty[job]))) {
		if st := s.someone(job); s.serve(&st, oneOf(s.dice, s.clients)) {
			do(st)
		}
	}
}

// earlierVisit is a visit of the last weeks, or nil if the day drawn had none.
func (s *script) earlierVisit() *visit {
	return oneOf(s.dice, s.rosterOf(s.day-event.Day(s.between(1, longestLead))).visits)
}

// glance is the first few things that a professional opens on a client.
func (s *script) glance(st step, most int) step {
	return s.then(st, st.who.place.reading[:s.between(1, most)]...)
}
