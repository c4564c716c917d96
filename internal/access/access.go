// Package access says who is acting and what they may do.
package access

import (
	"slices"
	"strings"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
)

// Right is one separately granted right. Each has the label "right.<name>".
type Right string

// The rights. None implies another: an administrator cannot read the log (LL4).
const (
	Monitor Right = "monitor"
	Release Right = "release"
	Wills   Right = "wills"
	Admin   Right = "admin"
)

// Rights is a set of rights.
type Rights []Right

// All lists every right.
var All = Rights{Monitor, Release, Wills, Admin}

// Has reports whether the set holds the right.
func (r Rights) Has(right Right) bool { return slices.Contains(r, right) }

// Known keeps the rights that exist, once each and in the usual order.
func (r Rights) Known() Rights {
	return slices.DeleteFunc(slices.Clone(All), func(right Right) bool { return !r.Has(right) })
}

// String gives the form used in log entries.
func (r Rights) String() string {
	if len(r) == 0 {
		return "none"
	}
	names := make([]string, len(r))
	for i, right := range r {
		names[i] = string(right)
	}
	return strings.Join(names, ",")
}

// Place is where an action came from.
type Place struct {
	IP     string
	Device string
	OSUser string
}

// Actor is a person who has proved who they are, or the program itself.
type Actor struct {
	Login  string
	Name   string
	Rights Rights
	Place  Place
}

// System is the identity of automatic jobs, and of commands that the key alone allows. It has no
// login, so its entries name the software as their user.
func System(place Place) Actor { return Actor{Rights: Rights{Monitor}, Place: place} }

// Stamp says who did something, and when.
type Stamp struct {
	By string    `json:"by"`
	At time.Time `json:"at"`
}

// ByAndWhen gives the form shown to people.
func (s Stamp) ByAndWhen() string {
	return strings.TrimPrefix(s.By+", "+event.Moment(s.At), ", ")
}

// Stamp is the actor's at a moment.
func (a Actor) Stamp(at time.Time) Stamp { return Stamp{By: a.Name, At: at} }

// Need fails unless the actor holds the right.
func (a Actor) Need(right Right) error {
	if a.Rights.Has(right) {
		return nil
	}
	return fault.New(fault.Forbidden, "access.needs."+string(right))
}

// Entry starts a log entry about something that the actor did. The function has the label
// "own.function.<function>".
func (a Actor) Entry(kind event.Kind, action event.Code, function string, details event.Facts) event.Event {
	return event.Event{
		Kind: kind, Action: action, Function: function, Details: string(details), Outcome: event.OutcomeSuccess,
		UserID: a.Login, UserName: a.Name, IP: a.Place.IP, Device: a.Place.Device, OSUser: a.Place.OSUser,
	}
}
