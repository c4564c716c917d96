package request

import (
	"context"
	"slices"

	"omavalvonta/internal/document"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/letter"
	"omavalvonta/internal/report"
	"omavalvonta/internal/validate"
	"omavalvonta/store"
)

// Clearance is the issuer's finding that handing the data out causes no serious harm (LRY3.1).
type Clearance struct {
	NoHarm bool
	Note   string `form:"assessment" validate:"max=4000"`
}

// check wants the reasons in writing where the finding overturns a refusal (LRY3.2).
func (c Clearance) check(r Request, earlierRefusal string) error {
	switch {
	case !r.Audience.IsClientFacing():
	case !c.NoHarm:
		return fault.InField("no_harm", "request.fault.assessment")
	case earlierRefusal != "" && c.Note == "":
		return fault.InField("assessment", "request.fault.earlier_refusal", earlierRefusal)
	}
	return validate.Struct(c)
}

// Issue makes the report that was previewed, and its cover letter.
func (d Desk) Issue(ctx context.Context, id int64, previewed Version, clearance Clearance) error {
	made, err := d.readWaiting(ctx, id, store.ToIssueReport, previewed.LogSize)
	if err != nil {
		return err
	}
	if err := made.request.needRevision(previewed.Revision); err != nil {
		return err
	}
	doubts, err := made.doubts(ctx)
	if err == nil {
		err = made.needIdentified(doubts)
	}
	if err != nil {
		return err
	}
	issued, err := made.render(ctx, clearance)
	if err != nil {
		return err
	}
	return d.Store.Write(ctx, func(tx *store.Tx) error {
		r, err := d.load(tx.Context(), tx, id)
		if err == nil {
			err = r.needRevision(previewed.Revision)
		}
		if err != nil {
			return err
		}
		return d.answerWith(tx, &r, &issued, clearance)
	})
}

// render makes the report's file, which is not yet kept.
func (d *draft) render(ctx context.Context, clearance Clearance) (Issued, error) {
	r := d.request
	found, err := d.cautions(ctx)
	if err == nil {
		err = clearance.check(r, found.Refusal)
	}
	if err != nil {
		return Issued{}, err
	}
	reference := d.desk.newReference()
	built, err := d.build(ctx, reference)
	if err != nil {
		return Issued{}, err
	}
	issued, err := d.desk.newFile(r, KindReport, r.Format, built.Document())
	issued.Report = &Contents{
		Level: r.Level, Period: r.Period, Entries: built.Entries(), LogSize: d.reading.LogSize,
		Warnings: slices.Concat(found.Doubts.Warnings, found.Warnings),
	}
	if unnamed := built.Unnamed(); len(unnamed) > 0 {
		issued.Report.Warnings = append(issued.Report.Warnings, UnnamedWarning(unnamed))
	}
	return issued, err
}

func (d Desk) answerWith(tx *store.Tx, r *Request, issued *Issued, clearance Clearance) error {
	r.Outcome, r.Answered = Reported, d.stamp()
	if r.Audience.IsClientFacing() {
		r.Assessment = Assessment{Stamp: r.Answered, Note: clearance.Note}
	}
	c, err := d.letterCase(tx.Context(), tx, *r, "")
	if err != nil {
		return err
	}
	cover, err := d.newFile(*r, KindCover, document.PDF,
		c.Cover(letter.Enclosure{Reference: issued.Reference, Level: r.Level, ToAuthority: r.Audience == report.ForAuthority}))
	if err != nil {
		return err
	}
	for _, file := range []*Issued{issued, &cover} {
		if err := d.keep(tx, *r, file); err != nil {
			return err
		}
	}
	return d.save(tx, r, "request_reported", event.Facts("").WithFlag("no_harm", r.Audience.IsClientFacing()))
}
