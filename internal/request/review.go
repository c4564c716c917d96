package request

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"omavalvonta/internal/access"
	"omavalvonta/internal/document"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/report"
	"omavalvonta/internal/validate"
	"omavalvonta/store"
)

// Version pins a preview: the log as it was, and the request as it was.
type Version struct {
	LogSize  int64
	Revision int
}

func (r Request) needRevision(revision int) error {
	if r.Revision != revision {
		return fault.New(fault.Conflict, "request.fault.changed")
	}
	return nil
}

// Review is what the issuer sees beside the preview.
type Review struct {
	Request Request
	// The rest is set while the request waits for its answer.
	Version Version
	Subject store.Person
	Matches []Match
	Doubts  Doubts
	// Unnamed is the ids of the users whom the report cannot name.
	Unnamed []string
	// Warnings and EarlierRefusal, the number of a request whose refusal stands, call for a second look.
	Warnings       []i18n.Message
	EarlierRefusal string
	Entries        int
	Omitted        []report.Omission
	Redactions     []report.Redaction
	// TooLarge is set if there can be no report until the request is narrowed.
	TooLarge *fault.Error
}

func (d Desk) readWaiting(ctx context.Context, id int64, purpose store.Purpose, logSize int64) (*draft, error) {
	r, err := d.load(ctx, d.Store, id)
	if err == nil {
		err = r.needWaiting()
	}
	if err != nil {
		return nil, err
	}
	return d.read(ctx, r, purpose, logSize)
}

// Review shows a request and, while it waits, reads the log as it is now. One entry logs both.
func (d Desk) Review(ctx context.Context, id int64) (Review, error) {
	r, err := d.load(ctx, d.Store, id)
	if err != nil {
		return Review{}, err
	}
	if !r.IsWaiting() {
		r, err = d.Get(ctx, id)
		return Review{Request: r}, err
	}
	made, err := d.read(ctx, r, store.ToViewRequest, 0)
	if err != nil {
		return Review{}, err
	}
	found, err := made.cautions(ctx)
	if err != nil {
		return Review{}, err
	}
	review := Review{
		Version: Version{made.reading.LogSize, made.request.Revision}, Subject: made.subject, Matches: made.matches,
		Request: r, Doubts: found.Doubts, Warnings: found.Warnings, EarlierRefusal: found.Refusal,
	}
	built, err := made.build(ctx, "")
	switch {
	case fault.CodeOf(err) == fault.TooLarge:
		review.TooLarge = fault.As(err)
	case err != nil:
		return Review{}, err
	default:
		review.Entries, review.Omitted, review.Redactions = built.Entries(), built.Omitted(), built.Redactions()
		review.Unnamed = built.Unnamed()
	}
	return review, nil
}

// Preview is the report as it would be issued, but marked as a draft in place of its reference.
func (d Desk) Preview(ctx context.Context, id, logSize int64) (document.Document, error) {
	made, err := d.readWaiting(ctx, id, store.ToPreviewReport, logSize)
	if err != nil {
		return document.Document{}, err
	}
	built, err := made.build(ctx, made.request.draftMark())
	if err != nil {
		return document.Document{}, err
	}
	return built.Document(), nil
}

func (r Request) draftMark() string { return r.Lang.T("request.draft") }

// DecideMatch records whether the picked possible match is the client. It can be decided again.
func (d Desk) DecideMatch(ctx context.Context, id int64, pick string, same bool) error {
	made, err := d.readWaiting(ctx, id, store.ToFindClient, 0)
	if err != nil {
		return err
	}
	i := slices.IndexFunc(made.matches, func(m Match) bool { return picks(pick, m.Person) })
	if i < 0 {
		return fault.New(fault.Conflict, "request.fault.changed")
	}
	return d.changeWaiting(ctx, id, "request_match", func(r *Request) (event.Facts, error) {
		return r.decide(made.matches[i].Person, same, d.stamp()), r.needRevision(made.request.Revision)
	})
}

func (r *Request) decide(person store.Person, same bool, stamp access.Stamp) event.Facts {
	r.Decisions = slices.DeleteFunc(r.Decisions, func(earlier MatchDecision) bool { return overlap(earlier.Keys, person.Keys) })
	r.Decisions = append(r.Decisions, MatchDecision{Keys: person.Keys, Same: same, Name: person.FullName(), Stamp: stamp})
	r.nameFromMatches()
	return event.Facts("").With("client", person.Identifier()).With("same_person", strconv.FormatBool(same))
}

func (r *Request) nameFromMatches() {
	r.Client.MatchedName = ""
	for _, decision := range r.Decisions {
		if decision.Same {
			r.Client.MatchedName = cmp.Or(r.Client.MatchedName, decision.Name)
		}
	}
}

// Mask is a phrase that the report must not show. The log itself never changes (LRY1).
type Mask struct {
	Text   string `json:"text" form:"mask" validate:"required,min=2,max=500,line"`
	Reason string `json:"reason" form:"mask_reason" validate:"required,max=500,line"`
	access.Stamp
}

const maxMasks = 200

func (m Mask) facts() event.Facts {
	return event.Facts("").With("mask", m.Text).With("mask_reason", m.Reason)
}

func (r *Request) maskIndex(text string) int {
	return slices.IndexFunc(r.Masks, func(m Mask) bool { return event.Fold(m.Text) == event.Fold(text) })
}

func (r *Request) addMask(mask Mask) error {
	switch err := validate.Struct(mask); {
	case err != nil:
		return err
	case r.maskIndex(mask.Text) >= 0:
		return fault.InField("mask", "request.fault.masked_already")
	case len(r.Masks) == maxMasks:
		return fault.InField("mask", "request.fault.too_many_masks", strconv.Itoa(maxMasks))
	}
	r.Masks = append(r.Masks, mask)
	return nil
}

// AddMask masks a phrase on the request's report.
func (d Desk) AddMask(ctx context.Context, id int64, text, reason string) error {
	return d.changeWaiting(ctx, id, "request_mask_added", func(r *Request) (event.Facts, error) {
		mask := Mask{Text: text, Reason: reason, Stamp: d.stamp()}
		return mask.facts(), r.addMask(mask)
	})
}

// RemoveMask shows the phrase again.
func (d Desk) RemoveMask(ctx context.Context, id int64, text string) error {
	return d.changeWaiting(ctx, id, "request_mask_removed", func(r *Request) (event.Facts, error) {
		i := r.maskIndex(text)
		if i < 0 {
			return "", fault.New(fault.Conflict, "request.fault.changed")
		}
		facts := r.Masks[i].facts()
		r.Masks = slices.Delete(r.Masks, i, i+1)
		return facts, nil
	})
}
