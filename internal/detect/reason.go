package detect

import (
	"slices"

	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/slicing"
)

// Reason is the weightiest signal of one rule.
type Reason struct {
	Rule    Rule         `json:"rule"`
	Weight  int          `json:"weight"`
	Message i18n.Message `json:"message"`
	// Clients and Days are how many the rule noticed in all, where that is more than the Message tells of.
	Clients int `json:"clients,omitempty"`
	Days    int `json:"days,omitempty"`
}

// Say gives the reason as plain sentences.
func (r Reason) Say(lang i18n.Lang) string {
	text := lang.Say(r.Message)
	if r.Days > 0 {
		text += " " + lang.T("reason.days", lang.Number(r.Days))
	}
	if r.Clients > 0 {
		text += " " + lang.T("reason.clients", lang.Number(r.Clients))
	}
	return text
}

// Reasons has one for each rule, the weightiest first.
func (e Episode) Reasons() (reasons []Reason) {
	for _, s := range e {
		if !slices.ContainsFunc(reasons, func(r Reason) bool { return r.Rule == s.Rule }) {
			reasons = append(reasons, Episode(slicing.Where(e, func(other Signal) bool { return other.Rule == s.Rule })).reason())
		}
	}
	slices.SortStableFunc(reasons, func(a, b Reason) int { return b.Weight - a.Weight })
	return reasons
}

// countsReturns are the reasons whose arguments are the last day, the first, and the number of days.
var countsReturns = []string{"reason.repeated_client", "reason.special_reason_repeated", "reason.log_repeated"}

// reason sums up the signals of one rule.
func (e Episode) reason() Reason {
	shown, clients, days := e[0], map[event.ClientKey]bool{}, map[event.Day]bool{}
	for _, s := range e {
		if s.Client != "" {
			clients[s.Client] = true
		}
		// A signal that reaches back over the earlier ones has counted them.
		sumsUp := event.DayOf(s.Events[0].Time()) < s.Day
		if !sumsUp {
			days[s.Day] = true
		}
		if s.Weight > shown.Weight || sumsUp && s.Weight == shown.Weight {
			shown = s
		}
	}
	r := Reason{Rule: shown.Rule, Weight: shown.Weight, Message: shown.Reason}
	if len(clients) > 1 {
		r.Clients = len(clients)
	}
	if slices.Contains(countsReturns, shown.Reason.Key) {
		// Each signal looks back six weeks, but the episode may be longer.
		all := Episode(slicing.Where(e, func(s Signal) bool { return s.Client == shown.Client })).days()
		r.Message = i18n.M(shown.Reason.Key, all[len(all)-1].Finnish(), all[0].Finnish(), count(len(all)))
	} else if len(days) > 1 {
		r.Days = len(days)
	}
	return r
}

// days lists those of the events, in order.
func (e Episode) days() (days []event.Day) {
	for _, s := range e {
		for _, mark := range s.Events {
			days = append(days, event.DayOf(mark.Time()))
		}
	}
	slices.Sort(days)
	return slices.Compact(days)
}
