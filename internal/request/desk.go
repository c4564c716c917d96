package request

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/report"
	"omavalvonta/store"
)

// Desk is the request desk as one person uses it. All but an internal report needs the release right.
type Desk struct {
	Store *store.Store
	Actor access.Actor
}

var (
	requests = store.NewTable[Request]("request")
	// deadlines has a row for each open request, so that every page can count them and open no personal data.
	deadlines = store.NewTable[event.Day]("request_deadline")
)

// Summary counts the open requests. It says nothing of any person.
type Summary struct {
	// Open includes DueSoon and Late.
	Open, DueSoon, Late int
	// Next is the earliest deadline, if any request is open.
	Next event.Day
}

// Summarise is cheap enough for every page.
func Summarise(ctx context.Context, s *store.Store) (Summary, error) {
	days, err := deadlines.All(ctx, s)
	if err != nil || len(days) == 0 {
		return Summary{}, err
	}
	summary, today := Summary{Open: len(days), Next: slices.Min(days)}, event.DayOf(s.Now())
	for _, day := range days {
		switch UrgencyOf(day, today) {
		case Late:
			summary.Late++
		case DueSoon:
			summary.DueSoon++
		case InTime:
		}
	}
	return summary, nil
}

func (d Desk) today() event.Day { return event.DayOf(d.Store.Now()) }

func (d Desk) stamp() access.Stamp { return d.Actor.Stamp(d.Store.Now()) }

// look checks the right and logs a look at records, under their client if they have one (L4).
func (d Desk) look(ctx context.Context, purpose store.Purpose, details event.Facts, client []event.ClientKey) (*store.Reading, error) {
	return d.Store.Read(ctx, d.Actor, store.ReadRequest{Purpose: purpose, Details: details, Criteria: store.Criteria{Period: event.AllTime, People: client}})
}

// List gives the open requests by deadline, and the closed ones with the newest first. A text keeps
// those whose number, client or requester has each of its words.
func (d Desk) List(ctx context.Context, text string) (open, closed []Request, err error) {
	if _, err := d.look(ctx, store.ToListRequests, event.Facts("").With("text", text), nil); err != nil {
		return nil, nil, err
	}
	all, err := requests.All(ctx, d.Store)
	for _, r := range all {
		switch {
		case !isListed(text, r.Number(), r.Client, r.Requester):
		case r.IsOpen():
			open = append(open, r)
		default:
			closed = append(closed, r)
		}
	}
	slices.SortStableFunc(open, func(a, b Request) int { return cmp.Compare(a.Received, b.Received) })
	slices.Reverse(closed)
	return open, closed, err
}

// isListed takes a request's number whole, so that 1/2026 does not find 11/2026.
func isListed(text, number string, client Client, known ...string) bool {
	if text == "" {
		return true
	}
	known = append(known, client.Label(), client.Identifier)
	for _, key := range client.Keys {
		code, id := key.Identifiers()
		known = append(known, code, id)
	}
	all := event.Fold(strings.Join(known, " "))
	return !slices.ContainsFunc(strings.Fields(event.Fold(text)), func(word string) bool {
		return word != number && !strings.HasPrefix(number, word+"/") && !strings.HasSuffix(number, "/"+word) && !strings.Contains(all, word)
	})
}

// Get returns a request to be shown.
func (d Desk) Get(ctx context.Context, id int64) (Request, error) {
	r, err := d.load(ctx, d.Store, id)
	if err == nil {
		_, err = d.look(ctx, store.ToViewRequest, r.facts(), r.Client.Keys)
	}
	if err != nil {
		return Request{}, err
	}
	return r, nil
}

func (d Desk) load(ctx context.Context, v store.View, id int64) (Request, error) {
	if err := d.Actor.Need(access.Release); err != nil {
		return Request{}, err
	}
	r, found, err := requests.Get(ctx, v, id)
	if err == nil && !found {
		err = fault.New(fault.NotFound, "request.fault.not_found")
	}
	return r, err
}

// prepare checks a form and finds its client. It stores nothing.
func (d Desk) prepare(ctx context.Context, form Form) (Request, error) {
	if err := form.Check(d.today()); err != nil {
		return Request{}, err
	}
	purpose := store.ToFindClient
	if form.Audience == report.ForInternal {
		purpose = store.ToFindClientInternally
	} else if err := d.Actor.Need(access.Release); err != nil {
		return Request{}, err
	}
	client, err := d.find(ctx, purpose, form.Client)
	if form.Requester = cmp.Or(form.Requester, client.knownName()); err == nil && form.Requester == "" {
		err = fault.InField("requester", "request.fault.requester_unknown") // LRY11
	}
	return Request{Recorded: d.stamp(), Order: form.Order, Particulars: form.Particulars, Client: client}, err
}

// Capacities lists those who can make a request.
var Capacities = []report.Audience{report.ForClient, report.ForGuardian, report.ForAuthority}

func (d Desk) prepareRequest(ctx context.Context, form Form) (Request, error) {
	if err := oneOf("for", form.Audience, Capacities); err != nil {
		return Request{}, err
	}
	return d.prepare(ctx, form)
}

// Record takes in a new request.
func (d Desk) Record(ctx context.Context, form Form) (Request, error) {
	r, err := d.prepareRequest(ctx, form)
	if err == nil {
		err = d.Store.Write(ctx, func(tx *store.Tx) error { return d.insert(tx, &r) })
	}
	return r, err
}

func (d Desk) insert(tx *store.Tx, r *Request) (err error) {
	if r.ID, err = requests.NextID(tx); err != nil {
		return err
	}
	return d.save(tx, r, "request_recorded", r.formFacts())
}

// Amend corrects a request that is waiting for its answer.
func (d Desk) Amend(ctx context.Context, id int64, form Form) error {
	if _, err := d.load(ctx, d.Store, id); err != nil {
		return err
	}
	amended, err := d.prepareRequest(ctx, form)
	if err != nil {
		return err
	}
	return d.changeWaiting(ctx, id, "request_amended", func(r *Request) (event.Facts, error) {
		if !overlap(r.Client.Keys, amended.Client.Keys) {
			r.Sought, r.Decisions = nil, nil
		}
		r.Order, r.Particulars, r.Client = amended.Order, amended.Particulars, amended.Client
		r.nameFromMatches()
		return r.formFacts(), nil
	})
}

// change edits a request and logs the facts that the edit returns.
func (d Desk) change(ctx context.Context, id int64, function string, edit func(*Request) (event.Facts, error)) error {
	return d.Store.Write(ctx, func(tx *store.Tx) error {
		r, err := d.load(tx.Context(), tx, id)
		if err != nil {
			return err
		}
		facts, err := edit(&r)
		if err != nil {
			return err
		}
		return d.save(tx, &r, function, facts)
	})
}

func (d Desk) changeWaiting(ctx context.Context, id int64, function string, edit func(*Request) (event.Facts, error)) error {
	return d.change(ctx, id, function, func(r *Request) (event.Facts, error) {
		if err := r.needWaiting(); err != nil {
			return "", err
		}
		return edit(r)
	})
}

func (r Request) needWaiting() error {
	switch {
	case r.Outcome == Refused:
		return fault.New(fault.Conflict, "request.fault.refused") // LRY3.2
	case !r.IsWaiting():
		return fault.New(fault.Conflict, "request.fault.answered")
	}
	return nil
}

// save logs under no client, so that the desk's own notes can never reach a client's report.
func (d Desk) save(tx *store.Tx, r *Request, function string, facts event.Facts) error {
	r.Revision++
	if err := requests.Put(tx, r.ID, *r); err != nil {
		return err
	}
	err := deadlines.Delete(tx, r.ID)
	if err == nil && r.IsOpen() {
		err = deadlines.Put(tx, r.ID, r.Deadline())
	}
	if err != nil {
		return err
	}
	return tx.Log(d.Actor.Entry(event.KindApplication, event.ActionAmend, function, r.facts().And(facts)))
}

func (r Request) facts() event.Facts {
	if r.ID == 0 {
		return ""
	}
	return event.Facts("").With("request", r.Number())
}

func (r Request) formFacts() event.Facts {
	return event.Facts("").With("requester", r.Requester).With("request_received", r.Received.String()).
		And(r.orderFacts()).And(r.Filter.Criteria(r.Period).Facts()).
		With("request_reason", r.SpecialReason).WithFlag("period_by_issuer", r.PeriodByIssuer)
}

func (o Order) orderFacts() event.Facts {
	return event.Facts("").WithCount("report_level", o.Level).With("report_for", string(o.Audience))
}
