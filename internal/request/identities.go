package request

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/hetu"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/validate"
	"omavalvonta/store"
)

// The issuer decides on every client that a search finds, so there must be few.
const (
	maxFound  = 12
	maxSought = 20
)

// identify describes the client by all the identities accepted as theirs, and lists the possible matches.
func (d *draft) identify(ctx context.Context) error {
	r := d.request
	own := r.Client.among(d.reading.People)
	d.subject = own
	for _, accepted := range d.reading.People {
		if d.subject.Name() == "" {
			d.subject.FamilyName, d.subject.GivenNames = accepted.FamilyName, accepted.GivenNames
		}
		d.subject.ID, d.subject.BirthDate = cmp.Or(d.subject.ID, accepted.ID), cmp.Or(d.subject.BirthDate, accepted.BirthDate)
	}
	for _, key := range r.ClientKeys() {
		code, _ := key.Identifiers()
		d.subject.Hetu = cmp.Or(d.subject.Hetu, code)
	}
	// A name that only the issuer or an accepted match gave finds the client in further sources.
	own.Aliases = append(slices.Clip(own.Aliases), store.Alias{Hetu: own.Hetu, FamilyName: d.subject.FamilyName, GivenNames: d.subject.GivenNames})
	found, err := d.reading.PossibleMatches(ctx, own)
	if err != nil {
		return err
	}
	for _, text := range r.Sought {
		people, err := d.seek(ctx, text)
		if err != nil {
			return err
		}
		for _, person := range people {
			if !slices.ContainsFunc(found, func(m store.Match) bool { return overlap(m.Person.Keys, person.Keys) }) {
				found = append(found, store.Match{Person: person, Reason: store.Sought})
			}
		}
	}
	for _, match := range found {
		judged := Match{Match: match}
		for _, decision := range r.Decisions {
			if overlap(decision.Keys, match.Person.Keys) {
				judged.Decided, judged.Same = true, decision.Same
			}
		}
		d.matches = append(d.matches, judged)
	}
	return nil
}

// seek finds others who could be the client. One who has another valid hetu is someone else (LRY6).
func (d *draft) seek(ctx context.Context, text string) ([]store.Person, error) {
	people, err := d.reading.Find(ctx, text)
	if code := hetu.Normalise(text); len(people) == 0 && hetu.Valid(code) {
		// Wills and disclosure notices are logged under a hetu that no source need know.
		people = []store.Person{{Alias: store.Alias{Hetu: code}, Keys: []event.ClientKey{event.HetuKey(code)}}}
	}
	own := d.request.Client.among(d.reading.People)
	return slices.DeleteFunc(people, func(p store.Person) bool {
		return overlap(p.Keys, own.Keys) || hetu.Valid(own.Hetu) && hetu.Valid(p.Hetu)
	}), err
}

// checkSought counts the clients that a new search would add to the possible matches.
func (d *draft) checkSought(ctx context.Context, text string) (int, error) {
	type form struct {
		Text string `form:"sought" validate:"required,max=200,line"`
	}
	if err := validate.Struct(form{unlessEveryone(text)}); err != nil {
		return 0, err
	}
	people, err := d.seek(ctx, text)
	switch {
	case err != nil:
	case len(people) > maxFound:
		err = fault.InField("sought", "request.fault.too_many_found", strconv.Itoa(len(people)))
	case len(people) == 0 && hetu.Shaped(text) && !hetu.Valid(text):
		err = fault.InField("sought", "request.fault.client_unknown")
	}
	return len(people), err
}

// Seek looks for the client under a further name, client id or hetu. Those found become possible matches.
func (d Desk) Seek(ctx context.Context, id int64, text string) (found int, err error) {
	made, err := d.readWaiting(ctx, id, store.ToFindClient, 0)
	if err != nil {
		return 0, err
	}
	if found, err = made.checkSought(ctx, text); err != nil {
		return 0, err
	}
	return found, d.changeWaiting(ctx, id, "request_sought", func(r *Request) (event.Facts, error) {
		if !slices.Contains(r.Sought, text) {
			r.Sought = append(r.Sought, text)
		}
		if len(r.Sought) > maxSought {
			return "", fault.InField("sought", "request.fault.too_many_searches", strconv.Itoa(maxSought))
		}
		return event.Facts("").With("sought", text), nil
	})
}

// Doubts are the reasons to think that the client has entries that the report would lack.
type Doubts struct {
	Warnings []i18n.Message
	// MustSeek is set while nothing could find those entries: they have no hetu, and the client no name.
	MustSeek bool
}

func (d *draft) doubts(ctx context.Context) (Doubts, error) {
	var found Doubts
	r := d.request
	if r.Client.IsEveryone() {
		return found, nil
	}
	if d.subject.Hetu == "" {
		found.Warnings = append(found.Warnings, i18n.M("request.warning.no_hetu"))
		return found, nil
	}
	origins, err := d.reading.UnlinkedOrigins(ctx)
	origins = slices.DeleteFunc(origins, func(origin string) bool {
		span, isSource := d.spans[origin]
		return isSource && (!span.Overlaps(r.Period) || !r.Filter.admits(origin)) || d.isKnownTo(origin)
	})
	switch {
	case len(origins) > 0:
		found.Warnings = append(found.Warnings, i18n.M("request.warning.unlinked", strings.Join(origins, ", ")))
		found.MustSeek = d.subject.Name() == "" && len(r.Sought) == 0
	case len(d.reading.People) == 0:
		found.Warnings = append(found.Warnings, i18n.M("request.warning.unseen"))
	}
	return found, err
}

func (d *draft) isKnownTo(origin string) bool {
	return slices.ContainsFunc(d.reading.People, func(p store.Person) bool {
		return slices.ContainsFunc(p.Aliases, func(a store.Alias) bool { return a.Origin == origin })
	})
}

// needIdentified keeps a report from being issued while it is open who the client is in the log.
func (d *draft) needIdentified(doubts Doubts) error {
	switch {
	case doubts.MustSeek:
		return fault.InField("sought", "request.fault.must_seek")
	case len(d.undecided()) > 0:
		return fault.New(fault.Invalid, "request.fault.undecided")
	}
	return nil
}
