package finding

import (
	"context"
	"errors"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/hold"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/validate"
	"omavalvonta/store"
)

type typedText struct {
	Text string `form:"text" validate:"required,max=8000"`
}

type typedReason struct {
	Reason string `form:"reason" validate:"required,max=4000"`
}

// change adds a line to a finding's history, and edits it. The log gets what was done, but not the text.
// Any work on an undecided finding takes it under review.
func (d Desk) change(ctx context.Context, id int64, kind EntryKind, text string, edit func(*store.Tx, *Finding) error) error {
	return d.Store.Write(ctx, func(tx *store.Tx) error {
		f, err := d.load(tx.Context(), tx, id)
		if err != nil {
			return err
		}
		if !f.State.IsDecided() {
			f.State = UnderReview
		}
		f.History = append(f.History, Entry{Stamp: d.stamp(), Kind: kind, Text: strings.TrimSpace(text)})
		if edit != nil {
			if err := edit(tx, &f); err != nil {
				return err
			}
		}
		facts := f.facts().With("finding_step", string(kind)).WithFlag("own_case", f.Decision.OwnCase)
		return errors.Join(findings.Put(tx, id, f), tx.Log(d.Actor.Entry(event.KindApplication, event.ActionAmend, "finding_reviewed", facts)))
	})
}

// Take puts a finding under review.
func (d Desk) Take(ctx context.Context, id int64) error {
	return d.change(ctx, id, Taken, "", func(_ *store.Tx, f *Finding) error { return f.needUndecided() })
}

func (f *Finding) needUndecided() error {
	if f.State.IsDecided() {
		return fault.New(fault.Conflict, "finding.decided_already", f.Decision.By)
	}
	return nil
}

// Note adds the reviewer's note, or the employee's answer.
func (d Desk) Note(ctx context.Context, id int64, text string, isAnswer bool) error {
	if err := validate.Struct(typedText{strings.TrimSpace(text)}); err != nil {
		return err
	}
	if isAnswer {
		return d.change(ctx, id, Answered, text, nil)
	}
	return d.change(ctx, id, Noted, text, nil)
}

// Verdict is a decision as it is entered.
type Verdict struct {
	State  State
	Reason string
	// Revision is that of the finding that the decider saw.
	Revision int
}

// Decide closes a finding. Misuse opens its checklist, and starts the clock.
func (d Desk) Decide(ctx context.Context, id int64, v Verdict) error {
	v.Reason = strings.TrimSpace(v.Reason)
	err := validate.Struct(typedReason{v.Reason})
	if !v.State.IsDecided() {
		err = errors.Join(fault.InField("verdict", "finding.choose_verdict"), err)
	}
	if err != nil {
		return err
	}
	isOwn, err := d.mayJudge(ctx, id)
	if err != nil {
		return err
	}
	return d.change(ctx, id, EntryKind(v.State), v.Reason, func(tx *store.Tx, f *Finding) error {
		if err := f.needUndecided(); err != nil {
			return err
		}
		if f.Revision != v.Revision {
			return fault.New(fault.Conflict, "finding.has_grown")
		}
		f.State, f.Decision = v.State, Decision{Stamp: d.stamp(), Reason: v.Reason, OwnCase: isOwn}
		if v.State == Misuse && f.Breach.Aware.IsZero() {
			f.Breach.Aware = tx.Now()
		}
		return nil
	})
}

// mayJudge fails if the finding is about the actor and someone else could decide it.
func (d Desk) mayJudge(ctx context.Context, id int64) (isOwn bool, err error) {
	f, err := d.load(ctx, d.Store, id)
	if err != nil {
		return false, err
	}
	isOwn, barred, err := d.partiality(ctx, f.User)
	if err == nil && barred {
		err = errBarred
	}
	return isOwn, err
}

// Reopen takes a decision back, and ends any mute that rested on it. The history keeps both.
func (d Desk) Reopen(ctx context.Context, id int64, reason string) error {
	_, err := d.mayJudge(ctx, id)
	if err = errors.Join(err, validate.Struct(typedReason{strings.TrimSpace(reason)})); err != nil {
		return err
	}
	return d.change(ctx, id, Reopened, reason, func(tx *store.Tx, f *Finding) error {
		f.State, f.Decision, f.Later = UnderReview, Decision{}, nil
		return d.endMutes(tx, func(m Mute) bool { return m.FindingID == id })
	})
}

// Hold keeps the user's events of the finding's days past their twelve years.
func (d Desk) Hold(ctx context.Context, id int64, lang i18n.Lang) error {
	f, err := d.load(ctx, d.Store, id)
	if err != nil {
		return err
	}
	if held, err := d.IsHeld(ctx, f); held || err != nil {
		return err
	}
	placed, err := hold.Place(ctx, d.Store, d.Actor, store.Hold{User: f.User.Identifier(), Period: f.Period, Reason: lang.T("finding.one", f.Number())})
	if err != nil {
		return err
	}
	return d.change(ctx, id, Held, f.Period.Finnish(), func(_ *store.Tx, f *Finding) error {
		f.HoldID = placed.ID
		return nil
	})
}

// IsHeld reports whether the finding's hold is in force and covers all of its days.
func (d Desk) IsHeld(ctx context.Context, f Finding) (bool, error) {
	placed, found, err := store.Holds.Get(ctx, d.Store, f.HoldID)
	return found && placed.LiftedAt.IsZero() && placed.Period.Contains(f.Period.From) && placed.Period.Contains(f.Period.To), err
}
