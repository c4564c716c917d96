package finding

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/validate"
	"omavalvonta/store"
)

// NoticeTime is how soon a breach must be notified to the ombudsman (GDPR article 33).
const NoticeTime = 72 * time.Hour

// Step is one item of the checklist. Each has the labels "breach.step.<name>" and "breach.hint.<name>".
type Step string

// The steps that the program has a part in. The clock runs for TellOmbudsman.
const (
	StopAccess    Step = "stop"
	TellOmbudsman Step = "ombudsman"
	TellClient    Step = "client"
)

// Steps is the checklist in order.
var Steps = []Step{StopAccess, "evidence", "director", "risk", TellOmbudsman, TellClient, "consequences"}

// Breach is the checklist of confirmed misuse.
type Breach struct {
	// Aware is when the organisation learnt of it: at the decision, unless someone says that it was earlier.
	Aware time.Time     `json:"aware"`
	Steps map[Step]Tick `json:"steps,omitempty"`
}

// Tick says that a step was done, or why it was not needed.
type Tick struct {
	access.Stamp
	NotNeeded bool   `json:"not_needed,omitempty"`
	Note      string `json:"note,omitempty"`
}

// Deadline is when the ombudsman must have the notice.
func (b Breach) Deadline() time.Time { return b.Aware.Add(NoticeTime) }

// Waits reports whether the notice is neither given nor found needless.
func (b Breach) Waits() bool {
	_, ticked := b.Steps[TellOmbudsman]
	return !ticked
}

// HasStepsLeft reports whether the finding is misuse with an unfinished checklist.
func (f Finding) HasStepsLeft() bool { return f.State == Misuse && len(f.Breach.Steps) < len(Steps) }

func (d Desk) keepChecklist(ctx context.Context, id int64, kind EntryKind, edit func(*Finding) error) error {
	if _, err := d.mayJudge(ctx, id); err != nil {
		return err
	}
	return d.change(ctx, id, kind, "", func(_ *store.Tx, f *Finding) error {
		if f.State != Misuse {
			return fault.New(fault.Conflict, "breach.not_misuse")
		}
		return edit(f)
	})
}

// TickSteps records steps, and never overwrites one. One that is not needed must say why (GDPR article 33(5)).
func (d Desk) TickSteps(ctx context.Context, id int64, ticks map[Step]Tick) error {
	var faults []error
	for step, tick := range ticks {
		switch tooLong := validate.Struct(typedReason{tick.Note + "."}); {
		case !slices.Contains(Steps, step):
			faults = append(faults, fault.New(fault.Invalid, "breach.nothing_ticked"))
		case tick.NotNeeded && strings.TrimSpace(tick.Note) == "":
			faults = append(faults, fault.InField("note_"+string(step), "breach.say_why"))
		case tooLong != nil:
			faults = append(faults, &fault.Error{Code: fault.Invalid, Field: "note_" + string(step), Message: fault.As(tooLong).Message})
		}
	}
	if len(ticks) == 0 {
		faults = append(faults, fault.New(fault.Invalid, "breach.nothing_ticked"))
	}
	if err := errors.Join(faults...); err != nil {
		return err
	}
	return d.keepChecklist(ctx, id, ChecklistKept, func(f *Finding) error {
		b := &f.Breach
		if b.Steps == nil {
			b.Steps = map[Step]Tick{}
		}
		for step, tick := range ticks {
			if _, done := b.Steps[step]; !done {
				tick.Stamp, tick.Note = d.stamp(), strings.TrimSpace(tick.Note)
				b.Steps[step] = tick
			}
		}
		return nil
	})
}

// UndoStep takes a tick back. The history keeps what it said.
func (d Desk) UndoStep(ctx context.Context, id int64, step Step) error {
	return d.keepChecklist(ctx, id, StepUndone, func(f *Finding) error {
		tick, ticked := f.Breach.Steps[step]
		if !ticked {
			return fault.New(fault.Conflict, "breach.not_ticked")
		}
		entry := &f.History[len(f.History)-1]
		entry.Step, entry.Undone = step, tick
		delete(f.Breach.Steps, step)
		return nil
	})
}

// SetAware moves the start of the clock, which can only be earlier.
func (d Desk) SetAware(ctx context.Context, id int64, aware time.Time) error {
	return d.keepChecklist(ctx, id, ChecklistKept, func(f *Finding) error {
		if aware.After(f.Breach.Aware) {
			return fault.InField("aware", "breach.only_earlier")
		}
		f.Breach.Aware = aware
		return nil
	})
}
