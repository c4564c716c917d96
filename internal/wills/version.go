package wills

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
)

// Target is one ban, or one limit of a permit.
type Target struct {
	Scope Scope  `json:"scope"`
	Value string `json:"value,omitempty"`
	// Controller is whose register it is (KIE5).
	Controller string `json:"controller,omitempty"`
	// Hidden is a minor's ban that their guardian must not learn of (KIE31).
	Hidden bool `json:"hidden,omitempty"`
}

// Is reports whether two targets are the same thing.
func (t Target) Is(other Target) bool {
	return t.Scope == other.Scope && sameName(t.Value, other.Value) && sameName(t.Controller, other.Controller)
}

// sameName lets no space that came with pasting keep a ban from being matched or lifted.
func sameName(a, b string) bool {
	return slices.Equal(strings.Fields(event.Fold(a)), strings.Fields(event.Fold(b)))
}

// Role is who expressed the will. Each has the label "will.role.<name>".
type Role string

// The roles.
const (
	Self           Role = "self"
	Guardian       Role = "guardian"
	Representative Role = "representative"
)

// Roles lists them all.
var Roles = []Role{Self, Guardian, Representative}

// Proxy is whoever acted for the client. It is zero where the client did.
type Proxy struct {
	Role Role   `json:"role,omitempty"`
	Name string `json:"name,omitempty"`
}

// Act is what a version does. Each has the label "will.act.<name>".
type Act string

// The acts.
const (
	Given   Act = "given"
	Revoked Act = "revoked"
	Voided  Act = "voided"
)

// Version is one change to a document, and is never changed itself. It holds the change and not the
// whole, so that history that arrives late still has its effect.
type Version struct {
	ID       int64     `json:"id"`
	Hetu     string    `json:"hetu"`
	Document Document  `json:"document"`
	At       time.Time `json:"at"`
	Act      Act       `json:"act"`
	// A Revoked version with nothing to Remove revokes the whole document.
	Add    []Target `json:"add,omitempty"`
	Remove []Target `json:"remove,omitempty"`
	// Emergency is empty where it stays as it was.
	Emergency event.Switch `json:"emergency,omitempty"`
	Details
	// Voids lists the versions that should never have been recorded.
	Voids []int64 `json:"voids,omitempty"`

	Recorded access.Stamp `json:"recorded"`
	// Source is set for an imported version.
	Source string `json:"source,omitempty"`
}

// Details is what each version states anew.
type Details struct {
	// DataFrom and DataTo limit a cross-sector permit to what was recorded then. Zero leaves that end open.
	DataFrom event.Day `json:"data_from,omitempty"`
	DataTo   event.Day `json:"data_to,omitempty"`
	// TextVersion is that of the informing text (INF9).
	TextVersion string `json:"text_version,omitempty"`
	// Text is the client's own words, or why the document was voided.
	Text  string `json:"text,omitempty"`
	Proxy Proxy  `json:"proxy,omitzero"`
}

// State is a document at some moment.
type State struct {
	Document Document
	// Number is the version's, and 0 for a document that does not exist.
	Number  int
	At      time.Time
	InForce bool
	Targets []Target
	// Emergency lets banned data be disclosed in an emergency.
	Emergency bool
	Details
}

// Of lists the state's targets of one scope.
func (s State) Of(scope Scope) []Target {
	return slices.DeleteFunc(slices.Clone(s.Targets), func(t Target) bool { return t.Scope != scope })
}

func (s State) after(v Version) State {
	next := State{Document: s.Document, Number: s.Number + 1, At: v.At, Details: v.Details}
	revokesAll := len(v.Remove) == 0 || v.Remove[0].Scope == All && len(s.Of(All)) == 0
	if v.Act == Revoked && revokesAll {
		return next
	}
	next.Targets = slices.DeleteFunc(slices.Clone(s.Targets), func(t Target) bool {
		return slices.ContainsFunc(v.Remove, t.Is) || slices.ContainsFunc(v.Add, t.Is)
	})
	next.Targets = append(next.Targets, v.Add...)
	switch {
	case s.Document.IsBan():
		next.InForce = len(next.Targets) > 0
		// The choice goes with the last ban (KIE12).
		next.Emergency = next.InForce && s.Document.HasEmergencyChoice() && (v.Emergency == event.True || s.Emergency && v.Emergency != event.False)
	case v.Act == Revoked:
		// A permit that loses its last provider or kind of data must not become one with no limit.
		next.InForce = s.InForce && len(next.Of(v.Remove[0].Scope)) > 0
		next.DataFrom, next.DataTo = s.DataFrom, s.DataTo
	default:
		next.InForce = true
	}
	if !next.InForce || !s.Document.IsBan() && len(next.Of(All)) > 0 {
		next.Targets = nil
	}
	return next
}

// History is one client's versions of every document, in the order in which they took effect.
type History []Version

func (h History) sort() {
	slices.SortFunc(h, func(a, b Version) int { return cmp.Or(a.At.Compare(b.At), cmp.Compare(a.ID, b.ID)) })
}

// standing lists a document's versions that count. A voided one was never the client's will, at any time.
func (h History) standing(d Document) (versions []Version) {
	var voided []int64
	for _, v := range h {
		voided = append(voided, v.Voids...)
	}
	for _, v := range h {
		if v.Document == d && v.Act != Voided && !slices.Contains(voided, v.ID) {
			versions = append(versions, v)
		}
	}
	return versions
}

// At is the document as it was at a moment.
func (h History) At(d Document, moment time.Time) State {
	state := State{Document: d}
	for _, v := range h.standing(d) {
		if !v.At.After(moment) {
			state = state.after(v)
		}
	}
	return state
}

// Latest is the document after every version, even one that was imported with a date in the future.
func (h History) Latest(d Document) State { return h.At(d, event.LastDay.Start()) }

// Revision changes with each version of the document, voiding included.
func (h History) Revision(d Document) (revision int64) {
	for _, v := range h {
		if v.Document == d {
			revision = max(revision, v.ID)
		}
	}
	return revision
}

// Updated is when the client's register last changed, or zero.
func (h History) Updated() (last time.Time) {
	for _, v := range h {
		if v.Recorded.At.After(last) {
			last = v.Recorded.At
		}
	}
	return last
}

// Step is a version with what it led to.
type Step struct {
	Version
	// After is zero for a voiding, and for a version that was voided.
	After State
	// Breaks lists the rules that an imported version breaks.
	Breaks []Break
}

// Steps gives a document's whole history.
func (h History) Steps(d Document) (steps []Step) {
	state, standing := State{Document: d}, h.standing(d)
	for _, v := range h {
		if v.Document != d {
			continue
		}
		step := Step{Version: v}
		if slices.ContainsFunc(standing, func(other Version) bool { return other.ID == v.ID }) {
			step.Breaks = h.breaks(state, v)
			state = state.after(v)
			step.After = state
		}
		steps = append(steps, step)
	}
	return steps
}
