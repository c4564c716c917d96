package request

import (
	"context"
	"errors"
	"strings"

	"omavalvonta/internal/document"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/letter"
	"omavalvonta/internal/lists"
	"omavalvonta/internal/organisation"
	"omavalvonta/internal/scrub"
	"omavalvonta/internal/validate"
	"omavalvonta/store"
)

// Signing is what a refusal and a statement share.
type Signing struct {
	SignerTitle string `form:"signer_title" validate:"max=200,line"`
	// TextChecked says that what looks like an identifier in the text may stay.
	TextChecked bool
	// Draft only makes the letter to be looked at: nothing is decided or kept.
	Draft bool
}

// Refusal is the issuer's decision not to hand the data out.
type Refusal struct {
	Signing
	Ground letter.Ground
	// Reasoning goes into the letter, and Note does not.
	Reasoning string `form:"reasoning" validate:"required,max=20000"`
	Note      string `form:"assessment" validate:"max=4000"`
}

// Statement is the issuer's text for the reasoned statement (703/2023 11 § 5).
type Statement struct {
	Signing
	Use       string `form:"use" validate:"required,max=20000"`
	Grounds   string `form:"grounds" validate:"required,max=20000"`
	View      letter.View
	Reasoning string `form:"reasoning" validate:"required,max=20000"`
	// Answers says that the request asked for no report, so that the statement is its whole answer.
	Answers bool
}

// Refuse makes the written decision. No report can follow it on this request (LRY3.2).
func (d Desk) Refuse(ctx context.Context, id int64, refusal Refusal) (Issued, error) {
	r, c, err := d.startLetter(ctx, id, refusal.Signing,
		errors.Join(oneOf("ground", refusal.Ground, letter.Grounds), validate.Struct(refusal)), typedText{"reasoning", refusal.Reasoning})
	if err == nil {
		err = r.needWaiting()
	}
	if err != nil {
		return Issued{}, err
	}
	if refusal.Ground == letter.NotEntitled {
		// A name from the log would tell a stranger that the person is a client.
		c.Client = ""
	}
	issued, err := d.newFile(r, KindRefusal, document.PDF, c.Refusal(refusal.Ground, refusal.Reasoning))
	if err != nil || refusal.Draft {
		return issued, err
	}
	r.Outcome, r.Answered = Refused, d.stamp()
	r.Assessment = Assessment{Stamp: r.Answered, Ground: refusal.Ground, Note: refusal.Note}
	return d.sendLetter(ctx, r, issued, "request_refused", event.Facts("").With("refusal_ground", string(refusal.Ground)))
}

// Explain makes the reasoned statement, before or after the request's other answer.
func (d Desk) Explain(ctx context.Context, id int64, s Statement) (Issued, error) {
	r, c, err := d.startLetter(ctx, id, s.Signing, errors.Join(oneOf("view", s.View, letter.Views), validate.Struct(s)),
		typedText{"use", s.Use}, typedText{"grounds", s.Grounds}, typedText{"reasoning", s.Reasoning})
	if err != nil {
		return Issued{}, err
	}
	issued, err := d.newFile(r, KindStatement, document.PDF, c.Statement(s.Use, s.Grounds, s.View, s.Reasoning))
	if err != nil || s.Draft {
		return issued, err
	}
	if s.Answers && r.IsWaiting() {
		r.Outcome, r.Answered = Explained, d.stamp()
	}
	return d.sendLetter(ctx, r, issued, "request_explained", event.Facts("").With("lawfulness", string(s.View)))
}

// typedText is a form field that goes into a letter.
type typedText struct{ field, text string }

func (d Desk) startLetter(ctx context.Context, id int64, signing Signing, faults error, texts ...typedText) (Request, letter.Case, error) {
	r, err := d.load(ctx, d.Store, id)
	switch {
	case err != nil:
	case !r.Audience.IsClientFacing():
		err = fault.New(fault.Conflict, "request.fault.not_a_client")
	case faults != nil:
		err = faults
	default:
		err = d.checkTexts(ctx, r, signing, texts)
	}
	if err != nil {
		return r, letter.Case{}, err
	}
	c, err := d.letterCase(ctx, d.Store, r, signing.SignerTitle)
	if signing.Draft {
		c.Reference, c.Draft = r.draftMark(), true
	}
	return r, c, err
}

// checkTexts holds a letter to the same rule as a report (LRY9). It changes nothing in a text that
// someone signs: it shows what it would mask, and the issuer rewords or insists.
func (d Desk) checkTexts(ctx context.Context, r Request, signing Signing, texts []typedText) error {
	reading, err := d.look(ctx, store.ToViewRequest, r.facts(), r.ClientKeys())
	if err != nil || signing.TextChecked {
		return err
	}
	known, err := lists.Known(ctx, d.Store, reading, append([]store.Person{r.Client.among(reading.People)}, reading.People...)...)
	if err != nil {
		return err
	}
	scrubber := scrub.New(known)
	var faults []error
	for _, typed := range texts {
		for line := range strings.Lines(typed.text) {
			if cleaned := scrubber.Text(line); scrub.Masked(cleaned) {
				faults = append(faults, fault.InField(typed.field, "request.fault.identifier", cleaned))
				break
			}
		}
	}
	if len(faults) > 0 {
		faults = append(faults, fault.InField("text_checked", "request.fault.text_unchecked"))
	}
	return errors.Join(faults...)
}

func (d Desk) letterCase(ctx context.Context, v store.View, r Request, signerTitle string) (letter.Case, error) {
	org, orgErr := organisation.Get(ctx, v)
	texts, textsErr := letter.TextsIn(ctx, v, r.Lang)
	return letter.Case{
		Texts: texts, Organisation: org, Reference: d.newReference(), Created: d.Store.Now(),
		Number: r.Number(), Requester: r.Requester, Address: r.Address, Client: r.Client.Label(), Received: r.Received, Period: r.Period,
		Signer: document.Signature{Name: d.Actor.Name, Title: signerTitle},
	}, errors.Join(orgErr, textsErr)
}

// sendLetter keeps the letter and the changed request, unless someone else changed it meanwhile.
func (d Desk) sendLetter(ctx context.Context, r Request, issued Issued, function string, facts event.Facts) (Issued, error) {
	err := d.Store.Write(ctx, func(tx *store.Tx) error {
		current, err := d.load(tx.Context(), tx, r.ID)
		if err == nil {
			err = current.needRevision(r.Revision)
		}
		if err == nil {
			err = d.keep(tx, r, &issued)
		}
		if err != nil {
			return err
		}
		return d.save(tx, &r, function, facts)
	})
	return issued, err
}
