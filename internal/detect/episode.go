package detect

import (
	"cmp"
	"maps"
	"slices"

	"omavalvonta/internal/event"
)

// Episode is one user's signals that belong together.
type Episode []Signal

// Gap is how many days apart two looks at one client, or two uses of a leaver's account, are still one episode.
const Gap = 14

// Episodes gathers the signals that share events, keeps what adds up to the Threshold, and joins what
// remains of one user's day or one story. The order is by day and user.
func Episodes(signals []Signal) (episodes []Episode) {
	byUser := map[event.UserKey][]Signal{}
	for _, s := range signals {
		byUser[s.User.Key] = append(byUser[s.User.Key], s)
	}
	for _, key := range slices.Sorted(maps.Keys(byUser)) {
		ofUser := byUser[key]
		Episode(ofUser).Sort()
		var weighty []Signal
		for _, sharing := range join(ofUser, Signal.eventLinks) {
			if sharing.Score() >= Threshold {
				weighty = append(weighty, sharing...)
			}
		}
		slices.SortStableFunc(weighty, func(a, b Signal) int { return cmp.Compare(a.Day, b.Day) })
		episodes = append(episodes, join(weighty, Signal.storyLinks)...)
	}
	slices.SortStableFunc(episodes, func(a, b Episode) int { return cmp.Compare(a[0].Day, b[0].Day) })
	return episodes
}

// Sort puts the signals in order of day.
func (e Episode) Sort() {
	slices.SortStableFunc(e, func(a, b Signal) int {
		return cmp.Or(cmp.Compare(a.Day, b.Day), a.Events[0].compare(b.Events[0]), cmp.Compare(a.Rule, b.Rule))
	})
}

// A link is something that two signals can have in common.
type link struct {
	event  event.Ref
	day    event.Day
	client event.ClientKey
	rule   Rule
}

func (s Signal) eventLinks() (links []link) {
	for _, mark := range s.Events {
		links = append(links, link{event: mark.Ref()})
	}
	return links
}

func (s Signal) storyLinks() []link {
	links := append(s.eventLinks(), link{day: s.Day})
	if s.Client != "" {
		links = append(links, link{client: s.Client})
	}
	if s.Rule == AfterEmployment || s.Rule == RestrictedPrescriber || s.Reason.Key == nightHabit {
		links = append(links, link{rule: s.Rule})
	}
	return links
}

// join groups signals that are in order of day by their links.
func join(signals []Signal, linksOf func(Signal) []link) (groups []Episode) {
	leader := make([]int, len(signals))
	find := func(i int) int {
		for leader[i] != i {
			leader[i] = leader[leader[i]]
			i = leader[i]
		}
		return i
	}
	latest := map[link]int{}
	for i, s := range signals {
		leader[i] = i
		for _, l := range linksOf(s) {
			if earlier, found := latest[l]; found && (l.event != event.Ref{} || s.Day-signals[earlier].Day <= Gap) {
				a, b := find(earlier), find(i)
				leader[max(a, b)] = min(a, b)
			}
			latest[l] = i
		}
	}
	place := map[int]int{}
	for i, s := range signals {
		if find(i) == i {
			place[i], groups = len(groups), append(groups, nil)
		}
		groups[place[find(i)]] = append(groups[place[find(i)]], s)
	}
	return groups
}

// Score ranks episodes, from 0 to 100. Each rule closes its share of the distance that the others leave.
func (e Episode) Score() int {
	left := 100.0
	for _, reason := range e.Reasons() {
		left *= 1 - float64(reason.Weight)/100
	}
	return int(100.5 - left)
}

// Events lists each event once, in time order.
func (e Episode) Events() (marks []Mark) {
	for _, s := range e {
		marks = append(marks, s.Events...)
	}
	slices.SortFunc(marks, Mark.compare)
	marks = slices.CompactFunc(marks, func(a, b Mark) bool { return a.compare(b) == 0 })
	return marks[:min(len(marks), MaxEvents)]
}
