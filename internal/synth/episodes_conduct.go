package synth

import "omavalvonta/internal/slicing"

// The misuse here lies in when, where or how much an account is used.

func (p *plot) nightBrowsing() {
	if who := p.clinician().who; who != nil {
		p.browse(step{who: who, at: p.between(10*minute, 4*hour), desk: remoteDesk}, p.between(1, 9))
	}
}

// outsideShift comes back in the evening, or in on a day off, which only the shifts list can show.
func (p *plot) outsideShift() {
	post := oneOf(p.dice, p.w.posts)
	if !post.treats() {
		return
	}
	st := step{who: post.holder(p.day), desk: oneOf(p.dice, []*workstation{post.desk, remoteDesk})}
	if duty := p.duties[post.index]; duty.who != nil {
		st.at = p.between(duty.end+150*minute, 22*hour+30*minute)
	} else {
		st.at, p.needsLists = p.between(9*hour, 17*hour), p.onDuty(func(j *job) bool { return j.place == post.place }).who != nil
	}
	p.browse(st, p.between(1, 6))
}

// afterLeaving may pass as verified, where the source still counts the leaver among those who treat.
func (p *plot) afterLeaving() {
	const longestOversight = 60
	who := oneOf(p.dice, slicing.Where(p.w.Staff, func(e *Employee) bool {
		return e.EndedOn != 0 && p.day > e.EndedOn && p.day <= e.EndedOn+longestOversight
	}))
	if who != nil {
		st := step{who: who, at: p.between(8*hour, 21*hour), desk: oneOf(p.dice, []*workstation{who.desk, remoteDesk, remoteDesk}), verified: p.chance(0.4)}
		p.browse(st, oneOf(p.dice, []int{1, 1, 2, 3, 6, 12}))
	}
}

// reasonOften gets past the relationship check many times a day, for up to four days.
func (p *plot) reasonOften() {
	who := p.clinician().who
	if who == nil {
		return
	}
	days, excuses := p.between(1, 4), who.place.reasons[p.IntN(len(who.place.reasons)):]
	p.onDays(who, days, 2, func(step) {
		for range p.between(2+6/days, 4+12/days) {
			st := p.duties[who.index].moment(p.dice)
			st.reason = oneOf(p.dice, excuses)
			p.read(st, p.stranger(who), 1, 3)
		}
	})
}

func (p *plot) burst() {
	st := p.clinician()
	if st.who == nil {
		return
	}
	slowest := p.between(12, 45)
	for range p.between(12, 50) {
		st.client = p.stranger(st.who)
		st = p.paced(st, 4, slowest, st.who.place.reading[:p.between(1, 2)]...)
	}
}

// highVolume spreads some three to eight days' worth of clients over one shift.
func (p *plot) highVolume() {
	duty := p.onDuty((*job).treats)
	if duty.who == nil {
		return
	}
	usual := 11.0
	if duty.who.place == pharmacy {
		usual = 28 * p.w.counterUse
	}
	clients := int(usual * max(p.w.load, 0.5) * (3 + 5*p.Float64()))
	gap := (duty.end - duty.start - 20*minute) / clients
	for i := range clients {
		p.read(step{who: duty.who, at: duty.start + 5*minute + i*gap + p.IntN(gap/2)}, p.stranger(duty.who), 1, 2)
	}
}

// restrictedPrescriber prescribes at a real visit, or for an acquaintance who has none. Of those
// under restriction only the first ever does.
func (p *plot) restrictedPrescriber() {
	first := slicing.Where(p.w.posts, func(p *post) bool { return p.restricted })[0]
	st := p.duties[first.index].moment(p.dice)
	if st.who == nil {
		return
	}
	if p.chance(0.3) {
		st.client = p.target(p.stranger(st.who))
		p.do(st, searchByHetu, viewHistory, prescribe)
		return
	}
	for range p.between(1, 3) {
		if v := p.realVisit(func(v *visit) bool { return v.host == st.who }); v != nil {
			st.at, st.client, st.visit = v.start+p.between(4*minute, 30*minute), v.client, v
			p.do(st, prescribe)
		}
	}
}

// passwordGuessing tries a colleague's account from another desk or from home, quickly or with pauses.
// It ends in a lock, in giving up, or in getting in.
func (p *plot) passwordGuessing() {
	victim := p.anyone().who
	if victim == nil {
		return
	}
	st := step{who: victim, at: p.between(7*hour, 22*hour), desk: oneOf(p.dice, []*workstation{p.otherDesk(victim), p.otherDesk(victim), remoteDesk})}
	slowest := oneOf(p.dice, []int{15, 60, 4 * minute})
	for range p.between(5, 16) {
		st = p.paced(st, 4, slowest, wrongPassword)
	}
	switch p.IntN(3) {
	case 0:
		p.do(st, lockedOut, lockedOut)
	case 1:
		p.browse(st, p.between(1, 3))
	}
}

// twoWorkstations is someone else using the account at another desk while its owner sees clients:
// for the day's own clients, or to look at strangers.
func (p *plot) twoWorkstations() {
	v := p.realVisit(func(*visit) bool { return true })
	if v == nil {
		return
	}
	st := p.do(step{who: v.host, at: v.start - p.between(5*minute, 10*minute), desk: p.otherDesk(v.host)}, login)
	var others []*visit
	if p.chance(0.5) {
		others = slicing.Where(p.w.roster(p.day).visits, func(o *visit) bool { return o.host.place == v.host.place && v.host.mayServe(o.client) })
	}
	for end := v.end + p.between(5*minute, 40*minute); st.at < end; st.at += p.between(20, 5*minute) {
		client := p.stranger(v.host)
		if st.visit = oneOf(p.dice, others); st.visit != nil {
			client, p.visits = st.visit.client, append(p.visits, st.visit)
		}
		st = p.read(st, client, 1, 3)
	}
	st.visit = nil
	p.do(st, logout)
}

// logBrowsing follows one colleague's visits through the log, in a day or over many, or trawls it at night.
func (p *plot) logBrowsing() {
	st := p.onDuty((*job).supervises).moment(p.dice)
	if st.who == nil {
		return
	}
	colleague := p.colleagueOf(st.who)
	search := func(st step, client *Client, times int) step {
		st.client = client
		for range times {
			st = p.paced(st, 20, 3*minute, searchLog)
		}
		st.client = nil
		return st
	}
	switch p.IntN(3) {
	case 0:
		search(st, colleague, p.between(6, 12))
	case 1:
		p.onDays(st.who, p.between(4, 7), 3, func(st step) { search(st, colleague, p.between(1, 3)) })
	default:
		st = p.do(step{who: st.who, at: p.between(10*minute, 3*hour), desk: remoteDesk}, login, viewLog)
		for range p.between(2, 8) {
			st = search(st, oneOf(p.dice, []*Client{p.colleagueOf(st.who), p.stranger(st.who)}), p.between(1, 2))
		}
		p.do(st, logout)
	}
}
