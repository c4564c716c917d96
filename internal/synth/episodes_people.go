package synth

import "omavalvonta/internal/slicing"

// The misuse here lies in whose records are read.

// ownRecord may pass as verified, since the employee is a client too.
func (p *plot) ownRecord() {
	if st := p.anyone(); st.who != nil {
		st.verified = p.chance(0.35)
		p.pryIntoFamily(st, st.who.self)
	}
}

// pryIntoFamily lets booking staff stop at the card that their own work uses.
func (p *plot) pryIntoFamily(st step, client *Client) {
	if client == nil || !st.who.books || p.chance(0.6) {
		p.pryInto(st, client)
		return
	}
	st.client = p.target(client)
	for range p.between(1, 3) {
		st = p.do(st, st.who.place.card)
	}
}

// relative needs the lists unless the surname is rare enough to tell.
func (p *plot) relative() {
	if st := p.anyone(); st.who != nil {
		p.needsLists = !st.who.self.surname.isRare()
		p.pryIntoFamily(st, p.atHome(st.who, true))
	}
}

func (p *plot) housemate() {
	if st := p.anyone(); st.who != nil {
		p.pryIntoFamily(st, p.atHome(st.who, false))
	}
}

func (p *plot) atHome(who *Employee, namesake bool) *Client {
	return oneOf(p.dice, slicing.Where(who.self.household, func(c *Client) bool {
		return c != who.self && (c.surname == who.self.surname) == namesake && (!namesake || c.FamilyName == who.self.FamilyName)
	}))
}

func (p *plot) ward() {
	if st := p.anyone(); st.who != nil && st.who.ward != nil && st.who.ward.age(p.day) < 18 {
		p.pryIntoFamily(st, st.who.ward)
	}
}

func (p *plot) rareSurname() {
	if st := p.clinician(); st.who != nil && st.who.kin != nil && st.who.kin.DiedOn == 0 {
		p.pryInto(st, st.who.kin)
	}
}

func (p *plot) colleague() {
	if st := p.clinician(); st.who != nil {
		p.pryInto(st, p.colleagueOf(st.who))
	}
}

func (p *plot) colleagueOf(who *Employee) *Client {
	others := slicing.Where(p.w.posts, func(other *post) bool { return other != who.post && other.place == who.place })
	return oneOf(p.dice, others).holder(p.day).self
}

func (p *plot) watchedPerson() {
	p.pryIntoOne(func(c *Client) bool { return c.Watched && c.DiedOn == 0 })
}

func (p *plot) deceased() {
	const soonest, latest = 75, 540
	p.pryIntoOne(func(c *Client) bool { return c.DiedOn != 0 && p.day >= c.DiedOn+soonest && p.day <= c.DiedOn+latest })
}

func (p *plot) pryIntoOne(meets func(*Client) bool) {
	if st := p.clinician(); st.who != nil {
		p.pryInto(st, oneOf(p.dice, slicing.Where(p.w.Clients, meets)))
	}
}

func (p *plot) thoroughRead() {
	if st := p.clinician(); st.who != nil {
		p.read(st, p.target(p.stranger(st.who)), 5, 16)
	}
}

func (p *plot) returning() {
	if who := p.clinician().who; who != nil {
		client := p.target(p.stranger(who))
		p.onDays(who, p.between(3, 7), oneOf(p.dice, []int{2, 5, 10}), func(st step) { p.read(st, client, 1, 3) })
	}
}

// reasonForOne keeps to one excuse, or finds a new one each time.
func (p *plot) reasonForOne() {
	who := p.clinician().who
	if who == nil {
		return
	}
	client, excuses := p.target(p.stranger(who)), who.place.reasons
	if p.chance(0.5) {
		excuses = []string{oneOf(p.dice, excuses)}
	}
	p.onDays(who, p.between(3, 7), oneOf(p.dice, []int{2, 7}), func(st step) {
		st.reason = oneOf(p.dice, excuses)
		p.read(st, client, 1, 3)
	})
}

// bookingInClinical reads up on someone in the waiting room, or on a few who are not.
func (p *plot) bookingInClinical() {
	duty := p.onDuty(func(j *job) bool { return j.books })
	st := duty.moment(p.dice)
	if st.who == nil {
		return
	}
	if p.chance(0.6) {
		for range p.between(1, 4) {
			st = p.read(st, p.target(p.stranger(st.who)), 1, 4)
		}
		return
	}
	if v := p.realVisit(func(v *visit) bool {
		return v.host.place == st.who.place && v.start > duty.start && v.end < duty.end && st.who.mayServe(v.client)
	}); v != nil {
		st.at = v.start
		p.pry(st, v.client)
	}
}

// unconfirmed opens protected entries of the user's own patient, or of a stranger.
func (p *plot) unconfirmed() {
	st := p.clinician()
	if st.who == nil || st.who.place != clinic {
		return
	}
	if p.chance(0.6) {
		client := p.target(p.stranger(st.who))
		st = p.read(st, client, 1, 2)
		st.client = client
	} else if v := p.realVisit(func(v *visit) bool { return v.host == st.who || v.assistant == st.who }); v != nil {
		st.at, st.client, st.visit = v.start+p.between(4*minute, 30*minute), v.client, v
	} else {
		return
	}
	for range p.between(1, 4) {
		st = p.do(st, viewUnconfirmed)
	}
}
