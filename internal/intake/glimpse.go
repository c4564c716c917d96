package intake

import (
	"slices"

	"omavalvonta/internal/event"
	"omavalvonta/internal/logfile"
)

// glimpsed is how many events, and how many unknown actions, a preview shows.
const glimpsed = 10

// Glimpse is what a preview shows of the rows as they pass.
type Glimpse struct {
	// Events are the first ones.
	Events []event.Event
	// WithClient counts the events that name a client. A column that was missed shows here.
	WithClient int
	// UnknownActions are the source's words, on events about client data, that stand for no national action.
	UnknownActions []string
	Causes         []Cause

	// These say that some event has one.
	hasAction, hasUserName, hasClientID, hasHetu bool
}

// Cause is one reason for rejecting rows, with the first of them.
type Cause struct {
	First logfile.Rejection
	Rows  int
}

func (g *Glimpse) event(e *event.Event) {
	if len(g.Events) < glimpsed {
		g.Events = append(g.Events, *e)
	}
	if e.ClientHetu != "" || e.ClientID != "" || e.ClientName() != "" {
		g.WithClient++
	}
	g.hasAction, g.hasUserName = g.hasAction || e.Action != "", g.hasUserName || e.UserName != ""
	g.hasClientID, g.hasHetu = g.hasClientID || e.ClientID != "", g.hasHetu || e.ClientHetu != ""
	unknown := e.Kind == event.KindData && e.Action != "" && !slices.Contains(event.Actions, event.ActionCode(e.Action))
	if word := string(e.Action); unknown && len(g.UnknownActions) < glimpsed && !slices.Contains(g.UnknownActions, word) {
		g.UnknownActions = append(g.UnknownActions, word)
	}
}

func (g *Glimpse) reject(row logfile.Rejection) {
	i := slices.IndexFunc(g.Causes, func(c Cause) bool { return c.First.Cause.Key == row.Cause.Key })
	if i < 0 {
		row.Raw = editable(row.Sheet, row.Raw)
		i, g.Causes = len(g.Causes), append(g.Causes, Cause{First: row})
	}
	g.Causes[i].Rows++
}
