// Package detect explains each access to client data, and weighs those that it cannot explain. It is a
// calculation over events and lists, and stores nothing. docs/findings.md gives the rules.
package detect

import (
	"omavalvonta/internal/event"
	"omavalvonta/internal/lists"
	"omavalvonta/store"
)

// Version changes with the rules, so that a new release examines the log again.
const Version = 2

// How many days a judgement looks back and ahead. Everything is measured from the day judged, so the
// result does not depend on how the log is cut into runs.
const (
	habitBefore, habitAfter = 56, 14
	careBefore, careAfter   = 45, 7

	contextBefore, contextAfter = habitBefore + careBefore, habitAfter + careAfter
)

// Context is the days that must be read to judge a period.
func Context(judged event.Period) event.Period {
	return event.Period{From: judged.From - contextBefore, To: judged.To + contextAfter}
}

// Reach is the days whose judgement a new event of that day can change.
func Reach(day event.Day) event.Period {
	return event.Period{From: day - contextAfter, To: day + contextBefore}
}

// Background is what is known beside the events. Every list may be empty.
type Background struct {
	// People is every client, each under all of their identifiers.
	People               []store.Person
	Staff                []store.Employee
	Clients              []store.ListedClient
	Appointments, Shifts []lists.Slot
}

// Result is the judgement of a period.
type Result struct {
	// Signals have every weight. Episodes says which add up to a finding.
	Signals []Signal
	// Days has those with any event, in order.
	Days []Day
}

// analysis is one run's working state.
type analysis struct {
	*Log
	settings Settings
	judged   event.Period
	// clients is indexed like Log.clientKeys. Two keys of one person share a client.
	clients []*client
	// employees is by folded id.
	employees map[string]*employee
	surnames  surnames
	// calendarDays are those on which the appointment list has anything.
	calendarDays map[event.Day]bool
	// listed has the users whom the staff list knows.
	listed map[*user]bool
	// unweighed counts the looks of each day that lack an explanation where that means nothing.
	unweighed map[event.Day]int
	signals   []Signal
}

// Analyse judges a period of a log that holds its Context. It uses the log up.
func Analyse(log *Log, background Background, settings Settings, judged event.Period) Result {
	a := &analysis{Log: log, settings: settings, judged: judged, unweighed: map[event.Day]int{}}
	byKey := a.identify(background)
	a.findListed(background.Staff)
	a.gatherWorkdays()
	a.addAppointments(background.Appointments, byKey)
	a.explain()
	a.measure()
	for _, u := range a.users {
		for _, w := range u.workdays {
			if judged.Contains(w.day) && !u.isSoftware {
				a.weigh(w)
			}
		}
	}
	a.weighWorkstations()
	return Result{Signals: a.signals, Days: a.days()}
}

func (a *analysis) weigh(w *workday) {
	for _, c := range w.contacts {
		a.weighRelationship(c)
		a.weighCloseness(c)
		a.weighContent(c)
		a.weighReturns(c)
	}
	a.weighSpecialReasons(w)
	a.weighHours(w)
	a.weighNightHabit(w)
	a.weighBurst(w)
	a.weighVolume(w)
	a.weighEmployment(w)
	a.weighUnlisted(w)
	a.weighFailedLogins(w)
	a.weighSharedAccount(w)
	a.weighLogViews(w)
}
