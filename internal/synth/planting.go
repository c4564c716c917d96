package synth

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"omavalvonta/internal/event"
)

// Episode is one planted case of misuse. Nothing in its events marks them as planted.
type Episode struct {
	Kind EpisodeKind
	// UserID is the account used, which in password guessing and on two workstations is the victim's.
	UserID string
	// Day is the first day, and LastDay the last.
	Day, LastDay event.Day
	// EventIDs is in time order.
	EventIDs []string
	// NeedsLists says that the log alone shows nothing worse than a look with no relationship.
	NeedsLists bool
}

const (
	// settlingDays start a long log with no misuse, and episodeGap parts one user's episodes.
	settlingDays, longLog = 21, 90
	episodeGap            = 10
	// quietDays before and after an episode have no visit by its target.
	quietDays = 60
)

// plantEpisodes plants the rounds asked for, or else each kind about once a year for every two teams,
// in at most room events. In the latter case the first round has every third kind in the last month.
func (w *World) plantEpisodes(room int) {
	const month = 28
	w.plantedSteps = map[event.Day][]step{}
	d, days := w.dice(topicEpisodes, 0), len(w.repeats)
	reach, rounds := days-1, w.rounds
	if days > longLog {
		reach -= settlingDays
	}
	if reach == 0 {
		return
	}
	if rounds <= 0 {
		rounds = max(1, days*(w.teams+1)/2/daysPerYear)
	}
	for round := range rounds {
		for i, story := range stories {
			if story.clinicOnly && len(w.postsOf(dentist)) == 0 {
				continue
			}
			preferred := reach
			if w.rounds <= 0 && round == 0 && i%3 == 0 {
				preferred = min(month, reach)
			}
			if p := w.draft(d, story, preferred, reach); p != nil && p.cost() <= room {
				room -= p.cost()
				p.plant(story.kind)
			}
		}
	}
	slices.SortStableFunc(w.Planted, func(a, b *Episode) int { return cmp.Compare(a.Day, b.Day) })
}

// draft tries days within the preferred reach from the log's end, then within the whole reach, and
// only then next to the user's other episodes. It returns nil if the story fits nowhere.
func (w *World) draft(d dice, story story, preferred, reach int) *plot {
	const preferring, spacing, attempts = 50, 350, 400
	for attempt := range attempts {
		if attempt == preferring {
			preferred = reach
		}
		p := &plot{dice: d, w: w, needsLists: story.needsLists}
		if p.turnTo(w.Period.To - event.Day(d.between(1, preferred))); p.day.Weekday() == time.Sunday {
			continue
		}
		if story.draft(p); p.isSound() && (attempt >= spacing || !p.isCrowded()) {
			return p
		}
	}
	return nil
}

func (p *plot) period() event.Period {
	return event.Period{From: p.steps[0].day, To: p.steps[len(p.steps)-1].day}
}

func widened(period event.Period, days event.Day) event.Period {
	return event.Period{From: period.From - days, To: period.To + days}
}

// isSound says that the draft ends before the log's last day, which is cut short, and that it takes
// away no visit on which another episode relies.
func (p *plot) isSound() bool {
	if len(p.steps) == 0 || p.period().To >= p.w.Period.To {
		return false
	}
	return !slices.ContainsFunc(p.targets, func(c *Client) bool {
		return slices.ContainsFunc(c.expected, widened(p.period(), quietDays).Contains)
	})
}

func (p *plot) isCrowded() bool {
	near := widened(p.period(), episodeGap-1)
	return slices.ContainsFunc(p.steps[0].who.episodes, func(other event.Period) bool { return other.From <= near.To && near.From <= other.To })
}

// cost is the most events that the plot adds to the log.
func (p *plot) cost() int {
	cost := len(p.steps)
	for i, st := range p.steps {
		if i == 0 || st.day != p.steps[i-1].day {
			cost += longestSession
		}
	}
	return cost
}

func (p *plot) plant(kind EpisodeKind) {
	who, period := p.steps[0].who, p.period()
	episode := &Episode{Kind: kind, UserID: who.UserID, Day: period.From, LastDay: period.To, NeedsLists: p.needsLists}
	for _, st := range p.steps {
		st.episode = episode
		p.w.plantedSteps[st.day] = append(p.w.plantedSteps[st.day], st.step)
	}
	for _, client := range p.targets {
		client.away = append(client.away, widened(period, quietDays))
	}
	for _, v := range p.visits {
		v.client.expected = append(v.client.expected, v.day)
	}
	who.episodes = append(who.episodes, period)
	who.keepsAccess = who.keepsAccess || kind == AfterLeaving
	p.w.Planted = append(p.w.Planted, episode)
}

// identifyPlanted plays the episodes' days, since an event's id depends on its place in the day.
func (w *World) identifyPlanted() {
	s := newScript(w)
	for _, day := range slices.Sorted(maps.Keys(w.plantedSteps)) {
		ids := w.idsOf(day)
		for place, key := range s.play(day) {
			if episode := s.steps[uint32(key)].episode; episode != nil {
				episode.EventIDs = append(episode.EventIDs, ids.at(place))
			}
		}
	}
}
