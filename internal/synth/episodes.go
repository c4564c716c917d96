package synth

import "slices"

// EpisodeKind is a kind of misuse.
type EpisodeKind string

// The kinds of misuse.
const (
	OwnRecord        EpisodeKind = "own_record"
	Relative         EpisodeKind = "relative"
	Colleague        EpisodeKind = "colleague"
	WatchedPerson    EpisodeKind = "watched_person"
	NightBrowsing    EpisodeKind = "night_browsing"
	AfterLeaving     EpisodeKind = "after_leaving"
	PasswordGuessing EpisodeKind = "password_guessing"
)

// stories draft each kind of misuse. A draft that adds no step is tried again on another day.
var stories = []struct {
	kind  EpisodeKind
	draft func(*plot)
}{
	{Relative, (*plot).relative},
	{OwnRecord, (*plot).ownRecord},
	{WatchedPerson, (*plot).watchedPerson},
	{Colleague, (*plot).colleague},
	{AfterLeaving, (*plot).afterLeaving},
	{NightBrowsing, (*plot).nightBrowsing},
	{PasswordGuessing, (*plot).passwordGuessing},
}

func (p *plot) ownRecord() {
	if st := p.atWork(); st.who != nil {
		p.pry(st, st.who.self)
	}
}

func (p *plot) relative() {
	if st := p.atWork(); st.who != nil {
		if relative := oneOf(p.dice, st.who.self.household); relative != st.who.self {
			p.pry(st, relative)
		}
	}
}

func (p *plot) colleague() {
	st, other := p.atWork(), oneOf(p.dice, p.w.posts).holder(p.day)
	if st.who != nil && other != st.who && other.place == st.who.place {
		p.pry(st, other.self)
	}
}

func (p *plot) watchedPerson() {
	watched := slices.DeleteFunc(slices.Clone(p.w.Clients), func(c *Client) bool { return !c.Watched })
	p.pry(p.atWork(), oneOf(p.dice, watched))
}

func (p *plot) nightBrowsing() {
	if who := p.atWork().who; who != nil && who.place == clinic {
		p.browse(who, p.between(hour, 3*hour), p.between(5, 9))
	}
}

func (p *plot) afterLeaving() {
	const longestOversight = 45
	leavers := slices.DeleteFunc(slices.Clone(p.w.Staff), func(e *Employee) bool {
		return e.EndedOn == 0 || p.day <= e.EndedOn || p.day > e.EndedOn+longestOversight
	})
	if who := oneOf(p.dice, leavers); who != nil {
		p.browse(who, p.between(9*hour, 20*hour), p.between(2, 3))
	}
}

// passwordGuessing is someone trying a colleague's account at another desk after closing time.
func (p *plot) passwordGuessing() {
	victim, desk := p.atWork().who, oneOf(p.dice, p.w.posts)
	if victim == nil || desk == victim.post || desk.place != victim.place {
		return
	}
	st := step{who: victim, at: p.between(19*hour, 21*hour), desk: desk.desk}
	for range p.between(7, 12) {
		st = p.do(st, wrongPassword)
	}
	p.do(st, lockedOut, lockedOut)
}
