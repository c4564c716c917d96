package synth

import (
	"slices"

	"omavalvonta/internal/event"
	"omavalvonta/internal/slicing"
)

// plot is an episode being drafted, one day after another.
type plot struct {
	dice
	w      *World
	day    event.Day
	duties []duty

	steps []datedStep
	// targets are kept from visiting around the episode, and visits are kept from being called off.
	targets    []*Client
	visits     []*visit
	needsLists bool
}

type datedStep struct {
	step
	day event.Day
}

func (p *plot) turnTo(day event.Day) { p.day, p.duties = day, p.w.duties(day) }

// onDuty is someone at work whose job meets the condition. Its who is nil if there is no one.
func (p *plot) onDuty(meets func(*job) bool) duty {
	return oneOf(p.dice, slicing.Where(p.duties, func(d duty) bool { return d.who != nil && meets(d.who.job) }))
}

// clinician starts a step by anyone at work in clinical data, and anyone also by booking staff.
func (p *plot) clinician() step { return p.onDuty((*job).treats).moment(p.dice) }

func (p *plot) anyone() step {
	return p.onDuty(func(j *job) bool { return !j.supervises() }).moment(p.dice)
}

// onDays calls do on this and later working days of the employee, at most longestGap days apart
// unless a day off intervenes.
func (p *plot) onDays(who *Employee, count, longestGap int, do func(step)) {
	const patience = 10
	for missed := 0; count > 0; {
		gap := 1
		if duty := p.duties[who.index]; duty.who == who {
			do(duty.moment(p.dice))
			count, missed, gap = count-1, 0, p.between(1, longestGap)
		} else if missed++; missed > patience {
			p.steps = nil
			return
		}
		p.turnTo(p.day + event.Day(gap))
	}
}

// stranger is a living client with no tie to the employee, and nothing else to draw attention.
func (p *plot) stranger(who *Employee) *Client {
	for clients := p.w.clientele(p.day); ; {
		c := oneOf(p.dice, clients)
		if who.mayServe(c) && c.surname != who.self.surname && !c.Watched && (c.DiedOn == 0 || c.DiedOn > p.day+quietDays) &&
			!slices.ContainsFunc(p.w.Staff, func(e *Employee) bool { return e.self == c }) {
			return c
		}
	}
}

// target singles the client out, so that no visit explains the looks.
func (p *plot) target(client *Client) *Client {
	p.targets = append(p.targets, client)
	return client
}

// realVisit is a registered visit of the day that meets the condition, or nil.
func (p *plot) realVisit(meets func(*visit) bool) *visit {
	v := oneOf(p.dice, slicing.Where(p.w.roster(p.day).visits, func(v *visit) bool { return !v.walkIn && !v.doses && meets(v) }))
	if v != nil {
		p.visits = append(p.visits, v)
	}
	return v
}

// do adds the acts at the pace of ordinary work, and returns the last step.
func (p *plot) do(st step, acts ...*event.Event) step { return p.paced(st, 4, 70, acts...) }

func (p *plot) paced(st step, shortest, longest int, acts ...*event.Event) step {
	for _, act := range acts {
		st.act, st.at = act, st.at+p.between(shortest, longest)
		p.steps = append(p.steps, datedStep{st, p.day})
	}
	return st
}

// read opens from fewest to most clinical views of the client, and returns the moment after, with no client.
func (p *plot) read(st step, client *Client, fewest, most int) step {
	st.client = client
	if st.who.place == clinic && p.chance(0.6) {
		st = p.do(st, searchByHetu)
	}
	views := st.who.place.reading
	for i := range p.between(fewest, most) {
		if i < len(views) {
			st = p.do(st, views[i])
		} else {
			st = p.do(st, oneOf(p.dice, views))
		}
	}
	st.client = nil
	return st
}

// pry is anything from a peek to a long read, now and then under cover of a special reason.
func (p *plot) pry(st step, client *Client) {
	if !st.verified && p.chance(0.2) {
		st.reason = oneOf(p.dice, st.who.place.reasons)
	}
	if p.chance(0.45) {
		p.read(st, client, 1, 2)
	} else {
		p.read(st, client, 3, 9)
	}
}

// pryInto has the employee pry into a client, if there is such a client by then.
func (p *plot) pryInto(st step, client *Client) {
	if st.who != nil && client != nil && client.since <= p.day {
		p.pry(st, p.target(client))
	}
}

// browse is a session of its own, spent on strangers' records.
func (p *plot) browse(st step, clients int) {
	st = p.do(st, login)
	for range clients {
		client := p.stranger(st.who)
		if clients <= 3 {
			p.target(client)
		}
		st = p.read(st, client, 1, 4)
	}
	p.do(st, logout)
}

// otherDesk is a colleague's workstation.
func (p *plot) otherDesk(who *Employee) *workstation {
	return oneOf(p.dice, slicing.Where(p.w.posts, func(other *post) bool { return other != who.post && other.place == who.place })).desk
}
