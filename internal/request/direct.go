package request

import (
	"context"
	"errors"
	"slices"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/report"
	"omavalvonta/store"
)

// Direct orders a report in one step, with no preview.
type Direct struct {
	Form
	// Assessment is the issuer's note. Ordering the report is itself the finding of no harm.
	Assessment string
	Masks      []Mask
	// Accept is given the possible matches, if there are any, and returns those that are the client.
	// Nil accepts none.
	Accept func([]Match) ([]Match, error)
	// Channel, if set, records the report as delivered today.
	Channel Channel
}

// Check finds every fault that can be found without the log.
func (o Direct) Check(today event.Day) error {
	if o.Channel != "" {
		if err := oneOf("delivered", o.Channel, Channels); err != nil {
			return err
		}
	}
	var scratch Request
	for _, mask := range o.Masks {
		if err := scratch.addMask(mask); err != nil {
			return err
		}
	}
	if o.Requester == "" && o.Audience == report.ForClient {
		return errors.Join(fault.InField("requester", "invalid.required"), o.Form.Check(today))
	}
	return o.Form.Check(today)
}

// IssueDirectly issues a report and records its request, both or neither. A report for internal use
// needs only the monitor right, and gets no request.
func (d Desk) IssueDirectly(ctx context.Context, order Direct) (Issued, error) {
	if err := order.Check(d.today()); err != nil {
		return Issued{}, err
	}
	r, err := d.prepare(ctx, order.Form)
	if err != nil {
		return Issued{}, err
	}
	return d.issuePrepared(ctx, r, order, "", order.Audience != report.ForInternal)
}

// issuePrepared adds the facts to the log entry about issuing.
func (d Desk) issuePrepared(ctx context.Context, r Request, order Direct, facts event.Facts, recordRequest bool) (Issued, error) {
	for _, mask := range order.Masks {
		mask.Stamp = d.stamp()
		r.Masks, facts = append(r.Masks, mask), facts.And(mask.facts())
	}
	made, decisions, err := d.readAccepting(ctx, r, order.Accept)
	if err != nil {
		return Issued{}, err
	}
	clearance := Clearance{NoHarm: true, Note: order.Assessment}
	issued, err := made.render(ctx, clearance)
	if err != nil {
		return Issued{}, err
	}
	if len(made.undecided()) > 0 {
		issued.Report.Warnings = slices.Insert(issued.Report.Warnings, 0, i18n.M("request.warning.matches_left_out"))
	}
	r, issued.facts = made.request, facts.And(decisions)
	err = d.Store.Write(ctx, func(tx *store.Tx) error {
		if !recordRequest {
			return d.keep(tx, r, &issued)
		}
		if order.Channel != "" {
			r.Delivery = Delivery{Day: d.today(), Channel: order.Channel, Recorded: d.stamp()}
			issued.facts = issued.facts.And(r.Delivery.facts())
		}
		if err := d.insert(tx, &r); err != nil {
			return err
		}
		return d.answerWith(tx, &r, &issued, clearance)
	})
	return issued, err
}

// readAccepting reads a second time if any match was accepted, and gives the decisions for the log.
func (d Desk) readAccepting(ctx context.Context, r Request, accept func([]Match) ([]Match, error)) (*draft, event.Facts, error) {
	purpose := store.ToIssueReport
	if r.Audience == report.ForInternal {
		purpose = store.ToReportInternally
	}
	made, err := d.read(ctx, r, purpose, 0)
	if err != nil || accept == nil || len(made.matches) == 0 {
		return made, "", err
	}
	accepted, err := accept(made.matches)
	if err != nil || len(accepted) == 0 {
		return made, "", err
	}
	var facts event.Facts
	for _, match := range accepted {
		facts = facts.And(r.decide(match.Person, true, d.stamp()))
	}
	made, err = d.read(ctx, r, purpose, made.reading.LogSize)
	return made, facts, err
}

// Scope is what an internal level 3 report would hold.
type Scope struct {
	// Events leaves out the viewings of the log.
	Events int
	// Matches would be left out of it.
	Matches  []Match
	Warnings []i18n.Message
}

// Scope counts a report's events without making it. It needs the monitor right.
func (d Desk) Scope(ctx context.Context, client Client, period event.Period, filter Filter) (Scope, error) {
	r := Request{Order: Order{Audience: report.ForInternal, Level: 3, Period: period, Filter: filter}, Client: client}
	criteria := r.criteria()
	criteria.Kinds = slices.DeleteFunc(slices.Clone(event.Kinds), func(kind event.Kind) bool { return !kind.UsesClientData() })
	reading, err := d.Store.Read(ctx, d.Actor, store.ReadRequest{Purpose: store.ToCount, Criteria: criteria, Details: r.orderFacts()})
	if err != nil {
		return Scope{}, err
	}
	made, err := d.draftOf(ctx, r, reading)
	if err != nil {
		return Scope{}, err
	}
	tally, tallyErr := reading.Tally(ctx)
	found, err := made.cautions(ctx)
	return Scope{Events: tally.Total, Matches: made.matches, Warnings: slices.Concat(found.Doubts.Warnings, found.Warnings)}, errors.Join(tallyErr, err)
}
