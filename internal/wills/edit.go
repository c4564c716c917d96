package wills

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/validate"
	"omavalvonta/store"
)

// MaxTargets is the most bans, or limits of a permit, in one document entered by hand.
const MaxTargets = 200

// Edit is a document as it should be from now on.
type Edit struct {
	Document Document
	// Revision is that of the document that the edit started from (INF11, KIE14, TAH7).
	Revision int64
	// At is zero for now.
	At     time.Time
	Revoke bool
	// Targets are all the limits of a permit, or the bans to add. Lift has the places, in the current
	// version, of the bans to take away.
	Targets   []Target
	Lift      []int
	Emergency bool
	Details
}

type typedDetails struct {
	Text  string `form:"text" validate:"max=20000"`
	Proxy string `form:"proxy_name" validate:"max=200,line"`
}

type typedTarget struct {
	Value      string `form:"target" validate:"max=200,line"`
	Controller string `form:"controller" validate:"max=200,line"`
}

// check finds the faults that the history plays no part in.
func (e Edit) check() error {
	d := e.Document
	faults := []error{validate.Struct(typedDetails{e.Text, e.Proxy.Name})}
	need := func(field, key string, fails bool) {
		if fails {
			faults = append(faults, fault.InField(field, key))
		}
	}
	need("", "failure.not_found", !slices.Contains(Documents, d))
	need("role", "invalid.required", e.Proxy.Role != "" && e.Proxy.Role != Guardian && e.Proxy.Role != Representative)
	need("proxy_name", "will.name_the_proxy", e.Proxy.Role != "" && e.Proxy.Name == "")
	if e.Revoke {
		return errors.Join(faults...)
	}
	if d == Informing && e.TextVersion != "" {
		faults = append(faults, checkTextVersion(e.TextVersion))
	}
	need("text", "invalid.required", d.HasText() && e.Text == "")
	need("", "will.too_many_targets", len(e.Targets) > MaxTargets)
	for _, t := range e.Targets {
		faults = append(faults, validate.Struct(typedTarget{t.Value, t.Controller}))
		need("target", "will.name_the_target", t.Scope != All && t.Value == "")
	}
	if wanted := (State{Targets: e.Targets}); d.IsCrossSector() {
		need("providers", "will.choose_provider", len(wanted.Of(Controller)) == 0)
		need("data", "will.choose_data", len(wanted.Of(Service)) == 0)
		need("data_to", "will.ends_before_start", e.DataTo != 0 && e.DataTo < e.DataFrom)
	}
	return errors.Join(faults...)
}

// version is the change from the current state to the edit.
func (e Edit) version(current State) Version {
	v := Version{Document: e.Document, At: e.At, Act: Given, Details: e.Details}
	isBan := e.Document.IsBan()
	if e.Revoke {
		e.Targets, e.Emergency, v.Details = nil, current.Emergency, Details{Proxy: e.Proxy}
	}
	for place, t := range current.Targets {
		goes := !slices.ContainsFunc(e.Targets, t.Is)
		if isBan {
			// A guardian cannot lift what they may not know of.
			goes = (e.Revoke || slices.Contains(e.Lift, place)) && (!t.Hidden || e.Proxy.Role != Guardian)
		}
		if goes {
			v.Remove = append(v.Remove, t)
		}
	}
	for _, t := range e.Targets {
		if t.Scope == All {
			t.Value = ""
		}
		if t.Scope != Register {
			t.Controller = ""
		}
		if !slices.Contains(current.Targets, t) && !slices.ContainsFunc(v.Add, t.Is) {
			v.Add = append(v.Add, t)
		}
	}
	if e.Emergency != current.Emergency {
		v.Emergency = switchOf(e.Emergency)
	}
	if isBan && len(v.Add) == 0 && len(v.Remove) > 0 {
		v.Act = Revoked
	} else if e.Revoke && !isBan {
		v.Act, v.Remove = Revoked, nil
	}
	return v
}

// Save makes a new version. Nothing that was stored before changes.
func (d Desk) Save(ctx context.Context, code string, e Edit) error {
	e.Text, e.Proxy.Name = strings.TrimSpace(e.Text), strings.TrimSpace(e.Proxy.Name)
	if e.Proxy.Role == Self || e.Proxy.Role == "" {
		e.Proxy = Proxy{}
	}
	if err := e.check(); err != nil {
		return err
	}
	return d.change(ctx, code, e.Document, e.Revision, func(c Client, now time.Time) (Version, error) {
		current := c.History.Latest(e.Document)
		if e.At.IsZero() {
			e.At = now
		}
		v := e.version(current)
		v.Hetu = c.Hetu
		switch {
		case e.At.After(now):
			return v, fault.InField("at", "will.in_future")
		case e.At.Before(current.At):
			return v, fault.InField("at", "will.before_current", event.Moment(current.At))
		case e.Document.IsBan() && len(v.Add) == 0 && !current.InForce && !e.Revoke:
			return v, fault.InField("scope", "will.choose_scope")
		case e.Document.IsBan() && len(v.Add)+len(v.Remove) == 0 && (!current.InForce || v.Emergency == event.Unknown):
			return v, fault.New(fault.Invalid, "will.nothing_changed")
		}
		var faults []error
		for _, broken := range c.History.breaks(current, v) {
			faults = append(faults, fault.New(fault.Invalid, "will.break."+string(broken)))
		}
		return v, errors.Join(faults...)
	})
}

type typedReason struct {
	Reason string `form:"reason" validate:"required,max=1000"`
}

// Void takes back a document that was recorded for the wrong person. The history keeps it.
func (d Desk) Void(ctx context.Context, code string, document Document, revision int64, reason string) error {
	reason = strings.TrimSpace(reason)
	if err := validate.Struct(typedReason{reason}); err != nil {
		return err
	}
	return d.change(ctx, code, document, revision, func(c Client, now time.Time) (Version, error) {
		v := Version{Hetu: c.Hetu, Document: document, At: now, Act: Voided, Details: Details{Text: reason}}
		for _, voided := range c.History.standing(document) {
			v.Voids = append(v.Voids, voided.ID)
		}
		if key := c.History.WhyNotVoid(document); key != "" {
			return v, fault.New(fault.Conflict, key)
		}
		return v, nil
	})
}

// WhyNotVoid is the key of the reason why the document cannot be voided, or empty if it can.
func (h History) WhyNotVoid(d Document) string {
	exists := func(other Document) bool { return len(h.standing(other)) > 0 }
	switch {
	case !exists(d):
		return "will.nothing_to_void"
	case d.voidsOnlyFirst() && len(h.standing(d)) > 1:
		return "will.void_only_first"
	case d == Informing && slices.ContainsFunc(slices.Concat(Permits, Bans), exists):
		return "will.void_others_first"
	}
	return ""
}

// change stores the version that is made from the history as it is inside the transaction.
func (d Desk) change(ctx context.Context, code string, document Document, revision int64, makeVersion func(Client, time.Time) (Version, error)) error {
	c, err := d.find(ctx, code)
	if err != nil {
		return err
	}
	return d.Store.Write(ctx, func(tx *store.Tx) (err error) {
		if c.History, err = HistoryOf(tx.Context(), tx, c.Hetus()...); err != nil {
			return err
		}
		if c.History.Revision(document) != revision {
			return fault.New(fault.Conflict, "will.changed_meanwhile")
		}
		v, err := makeVersion(c, tx.Now())
		if err != nil {
			return err
		}
		v.Recorded = d.Actor.Stamp(tx.Now())
		action, since, standing := event.ActionAmend, v.At, c.History.standing(document)
		if v.Act == Voided {
			action, since = event.ActionDeprecate, standing[0].At
		} else if len(standing) == 0 {
			action = event.ActionOriginate
		}
		entry := c.entry(d.Actor, action, "will_recorded", document, v)
		return errors.Join(add(tx, &v), touch(tx, c.History, since), tx.Log(entry))
	})
}
