package monitoring

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/finding"
	"omavalvonta/internal/lists"
	"omavalvonta/internal/scrub"
	"omavalvonta/internal/validate"
	"omavalvonta/store"
)

type typedRemarks struct {
	Remarks string `form:"remarks" validate:"max=4000"`
}

// Sign keeps the record as it is now, for good.
func Sign(ctx context.Context, s *store.Store, actor access.Actor, period event.Period, remarks string) (Record, error) {
	r, err := Draft(ctx, s, actor, period)
	status, statusErr := finding.StatusOf(ctx, s)
	r.Remarks = strings.TrimSpace(remarks)
	if err = errors.Join(err, statusErr, validate.Struct(typedRemarks{r.Remarks})); err != nil {
		return r, err
	}
	if status.Behind {
		return r, fault.New(fault.Conflict, "record.behind")
	}
	if err := needNameless(ctx, s, actor, r); err != nil {
		return r, err
	}
	err = s.Write(ctx, func(tx *store.Tx) (err error) {
		if r.ID, err = records.NextID(tx); err != nil {
			return err
		}
		r.Signed = actor.Stamp(tx.Now())
		facts := event.Facts("").With("reference", r.Reference()).With("from", period.From.String()).With("to", period.To.String())
		return errors.Join(records.Put(tx, r.ID, r), tx.Log(actor.Entry(event.KindApplication, event.ActionAttest, "record_signed", facts)))
	})
	return r, err
}

// needNameless refuses remarks that name someone, as what is signed must be what was written.
func needNameless(ctx context.Context, s *store.Store, actor access.Actor, r Record) error {
	if r.Remarks == "" {
		return nil
	}
	reading, err := s.Read(ctx, actor, store.ReadRequest{Purpose: store.ToSignRecord, Criteria: store.Criteria{Period: r.Period}})
	if err != nil {
		return err
	}
	known, err := lists.Known(ctx, s, reading)
	if err != nil {
		return err
	}
	if cleaned := scrub.New(known).Nameless(r.Remarks); cleaned != scrub.Tidy(r.Remarks) {
		return fault.InField("remarks", "record.names_someone", cleaned)
	}
	return nil
}

// Reference names a signed record.
func (r Record) Reference() string { return strconv.FormatInt(r.ID, 10) }

// Signed lists the signed records, the newest first.
func Signed(ctx context.Context, s *store.Store) ([]Record, error) {
	all, err := records.All(ctx, s)
	slices.Reverse(all)
	return all, err
}

// Expire deletes the records of periods whose events are gone.
func Expire(tx *store.Tx, expiry store.Expiry) error {
	_, err := records.DeleteWhere(tx, func(r Record) bool { return expiry.Due(r.Period.To) })
	return err
}
