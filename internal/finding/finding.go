// Package finding keeps the analysis of the log up to date, and is the desk at which a supervisor
// reviews what it finds.
package finding

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/detect"
	"omavalvonta/internal/event"
	"omavalvonta/store"
)

// State is how far a finding has come. Each has the label "finding.state.<name>".
type State string

// The states. The analysis sets New, Muted and Lapsed, and never changes one that a person has set.
const (
	New         State = "new"
	UnderReview State = "under_review"
	Justified   State = "justified"
	Misuse      State = "misuse"
	// Muted matches a pattern that was found justified.
	Muted State = "muted"
	// Lapsed was new when later data explained it, or its rule was changed.
	Lapsed State = "lapsed"
)

// States lists them all.
var States = []State{New, UnderReview, Justified, Misuse, Muted, Lapsed}

// IsOpen reports whether the finding waits for a decision.
func (s State) IsOpen() bool { return s == New || s == UnderReview }

// IsDecided reports whether a person has closed it.
func (s State) IsDecided() bool { return s == Justified || s == Misuse }

// Finding is one user's episode. It names no client: its events do.
type Finding struct {
	ID      int64           `json:"id"`
	User    detect.User     `json:"user"`
	Period  event.Period    `json:"period"`
	Score   int             `json:"score"`
	Reasons []detect.Reason `json:"reasons"`
	Events  int             `json:"events"`
	Found   time.Time       `json:"found"`
	// Revision grows when the analysis changes the finding, so that no one decides on what they have not seen.
	Revision int `json:"revision"`
	// Later is what further rules noticed in the same events after the decision.
	Later []detect.Reason `json:"later,omitempty"`

	State    State    `json:"state"`
	Decision Decision `json:"decision,omitzero"`
	History  []Entry  `json:"history,omitempty"`
	HoldID   int64    `json:"hold,omitempty"`
	Breach   Breach   `json:"breach,omitzero"`
}

// Decision closes a finding.
type Decision struct {
	access.Stamp
	Reason string `json:"reason"`
	// OwnCase says that the finding was about its decider, as there was no other reviewer.
	OwnCase bool `json:"own_case,omitempty"`
}

// Entry is one line of a finding's history.
type Entry struct {
	access.Stamp
	Kind EntryKind `json:"kind"`
	Text string    `json:"text,omitempty"`
	// Step and Undone are the tick that a StepUndone took back.
	Step   Step `json:"step,omitempty"`
	Undone Tick `json:"undone,omitzero"`
}

// EntryKind is what was done. Each has the label "finding.entry.<name>".
type EntryKind string

// The kinds of entry. That of a decision is the State that it set.
const (
	Raised        EntryKind = "raised"
	Taken         EntryKind = "taken"
	Noted         EntryKind = "note"
	Asked         EntryKind = "asked"
	Answered      EntryKind = "answer"
	Held          EntryKind = "hold"
	Reopened      EntryKind = "reopened"
	PatternMuted  EntryKind = "muted"
	ChecklistKept EntryKind = "checklist"
	StepUndone    EntryKind = "undone"
)

// Number is how people refer to the finding.
func (f Finding) Number() string { return strconv.FormatInt(f.ID, 10) }

// Rules lists the finding's, the weightiest first.
func (f Finding) Rules() []detect.Rule {
	rules := make([]detect.Rule, len(f.Reasons))
	for i, reason := range f.Reasons {
		rules[i] = reason.Rule
	}
	return rules
}

func (f Finding) facts() event.Facts { return event.Facts("").With("finding", f.Number()) }

// describe makes the finding say what the episode does.
func (f *Finding) describe(episode detect.Episode) {
	marks := episode.Events()
	f.User, f.Score, f.Reasons, f.Events = episode[len(episode)-1].User, episode.Score(), episode.Reasons(), len(marks)
	f.Period = event.Period{From: event.DayOf(marks[0].Time()), To: episode[len(episode)-1].Day}
	f.Revision++
}

var (
	findings = store.NewTable[Finding]("finding")
	// evidence has the same ids. It is apart so that lists open no event ids.
	evidence = store.NewTable[detect.Episode]("finding_evidence")

	findingMemo = store.Memo[Finding, []Finding]{Table: findings, Build: func(all []Finding) []Finding { return all }}
)

// Summary counts what waits. It says nothing of any person.
type Summary struct {
	New, UnderReview int
	// Breaches counts confirmed misuse whose notice to the ombudsman is undecided, and NextDeadline is the nearest.
	Breaches     int
	NextDeadline time.Time
	// Checklists counts confirmed misuse with any step left.
	Checklists int
	// AgainstWill counts those that need work and have a disclosure against a client's will.
	AgainstWill int
}

// Summarise is cheap enough for every page.
func Summarise(ctx context.Context, s *store.Store) (summary Summary, err error) {
	all, err := findingMemo.Get(ctx, s)
	for i := range all {
		f := &all[i]
		if f.NeedsWork() && slices.Contains(f.Rules(), detect.DisclosureAgainstWill) {
			summary.AgainstWill++
		}
		switch {
		case f.State == New:
			summary.New++
		case f.State == UnderReview:
			summary.UnderReview++
		case f.HasStepsLeft():
			summary.Checklists++
			if deadline := f.Breach.Deadline(); f.Breach.Waits() {
				if summary.Breaches++; summary.NextDeadline.IsZero() || deadline.Before(summary.NextDeadline) {
					summary.NextDeadline = deadline
				}
			}
		}
	}
	return summary, err
}

// NeedsWork reports whether anything is left to do about the finding.
func (f Finding) NeedsWork() bool { return f.State.IsOpen() || f.HasStepsLeft() }

// Expire deletes what tells of days whose events are gone.
func Expire(tx *store.Tx, expiry store.Expiry) error {
	gone, err := findings.DeleteWhere(tx, func(f Finding) bool { return expiry.Due(f.Period.From) && expiry.Due(f.Period.To) })
	if err != nil {
		return err
	}
	_, muteErr := mutes.DeleteWhere(tx, func(m Mute) bool { return expiry.Due(m.Period.To) })
	_, checkErr := spotChecks.DeleteWhere(tx, func(c SpotCheck) bool { return expiry.Due(c.Period.To) })
	next, held := int64(expiry.Cutoff)+1, func(day int64) bool { return !expiry.Due(event.Day(day)) }
	return errors.Join(muteErr, checkErr, evidence.DeleteEach(tx, gone), dayFigures.DeleteBefore(tx, next, held), dayLetters.DeleteBefore(tx, next, held))
}
