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

// TellOmbudsman is the step that the clock runs for.
const TellOmbudsman Step = "ombudsman"

// Steps is the checklist in order.
var Steps = []Step{"stop", "evidence", "director", "risk", TellOmbudsman, "client", "consequences"}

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

func (d Desk) keepChecklist(ctx context.Context, id int64, text string, edit func(*Breach) error) error {
	if _, err := d.mayJudge(ctx, id); err != nil {
		return err
	}
	return d.change(ctx, id, ChecklistKept, text, func(_ *store.Tx, f *Finding) error {
		if f.State != Misuse {
			return fault.New(fault.Conflict, "breach.not_misuse")
		}
		return edit(&f.Breach)
	})
}

// TickSteps records steps, each for good. One that is not needed must say why (GDPR article 33(5)).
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
	return d.keepChecklist(ctx, id, "", func(b *Breach) error {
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

// SetAware moves the start of the clock, which can only be earlier.
func (d Desk) SetAware(ctx context.Context, id int64, aware time.Time) error {
	return d.keepChecklist(ctx, id, "", func(b *Breach) error {
		if aware.After(b.Aware) {
			return fault.InField("aware", "breach.only_earlier")
		}
		b.Aware = aware
		return nil
	})
}
