package synth

import (
	"cmp"
	"slices"
	"time"

	"omavalvonta/internal/event"
)

// Episode is one planted case of misuse. Nothing in its events marks them as planted.
type Episode struct {
	Kind EpisodeKind
	// UserID is the account used, which in password guessing is the victim's.
	UserID   string
	Day      event.Day
	EventIDs []string
}

// plot is an episode being drafted on a given day.
type plot struct {
	dice
	w      *World
	day    event.Day
	duties []duty
	steps  []step
}

// plantEpisodes plants each kind about once a year for every two teams, in at most room events.
// In the first round every other kind falls in the last month.
func (w *World) plantEpisodes(room int) {
	const attempts, month = 200, 28
	w.plantedSteps = map[event.Day][]step{}
	d, pastDays := w.dice(topicEpisodes, 0), int(w.Period.To-w.Period.From)
	if pastDays == 0 {
		return
	}
	for round := range max(1, (pastDays+1)*(w.teams+1)/2/daysPerYear) {
		for i, story := range stories {
			reach := pastDays
			if round == 0 && i%2 == 0 {
				reach = min(month, pastDays)
			}
			for range attempts {
				day := w.Period.To - event.Day(d.between(1, reach))
				p := plot{dice: d, w: w, day: day, duties: w.duties(day)}
				if story.draft(&p); len(p.steps) == 0 || day.Weekday() == time.Sunday {
					continue
				}
				if cost := len(p.steps) + longestSession; cost <= room {
					room -= cost
					p.plant(story.kind)
				}
				break
			}
		}
	}
	slices.SortStableFunc(w.Planted, func(a, b *Episode) int { return cmp.Compare(a.Day, b.Day) })
}

func (p *plot) plant(kind EpisodeKind) {
	const quietDays = 60
	who := p.steps[0].who
	episode := &Episode{Kind: kind, UserID: who.UserID, Day: p.day}
	for i := range p.steps {
		p.steps[i].episode = episode
		if client := p.steps[i].client; client != nil {
			client.away = append(client.away, event.Period{From: p.day - quietDays, To: p.day + quietDays})
		}
	}
	who.keepsAccess = who.keepsAccess || kind == AfterLeaving
	p.w.Planted = append(p.w.Planted, episode)
	p.w.plantedSteps[p.day] = append(p.w.plantedSteps[p.day], p.steps...)
}

// identifyPlanted plays the episodes' days, since an event's id depends on its place in the day.
func (w *World) identifyPlanted() {
	s := newScript(w)
	for _, episode := range w.Planted {
		for st, e := range s.events(episode.Day) {
			if st.episode == episode {
				episode.EventIDs = append(episode.EventIDs, e.ID)
			}
		}
	}
}

// atWork starts a step by a random employee. Its who is nil if that person is not at work.
func (p *plot) atWork() step { return oneOf(p.dice, p.duties).moment(p.dice) }

func (p *plot) do(st step, acts ...*event.Event) step {
	for _, act := range acts {
		st.act, st.at = act, st.at+p.between(8, 70)
		p.steps = append(p.steps, st)
	}
	return st
}

// pry has someone read the client's records, if both exist. It returns the moment after, with no client.
func (p *plot) pry(st step, client *Client) step {
	if st.who == nil || client == nil || client.since > p.day {
		return st
	}
	acts := []*event.Event{searchByHetu, viewChart, viewHistory, viewImages}[:p.between(2, 4)]
	if st.who.place == pharmacy {
		acts = []*event.Event{viewPrescriptions, viewPrescriptions}
	}
	st.client = client
	st = p.do(st, acts...)
	st.client = nil
	return st
}

// browse is a remote session spent on strangers' records.
func (p *plot) browse(who *Employee, at, clients int) {
	st := p.do(step{who: who, at: at, desk: remoteDesk}, login)
	for range clients {
		st = p.pry(st, oneOf(p.dice, p.w.clientele(p.day)))
	}
	p.do(st, logout)
}
