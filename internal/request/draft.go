package request

import (
	"context"
	"slices"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/lists"
	"omavalvonta/internal/organisation"
	"omavalvonta/internal/report"
	"omavalvonta/store"
)

// Match is a possible match, and what the issuer has made of it.
type Match struct {
	store.Match
	Decided, Same bool
}

// MatchDecision says whether another client in the log is the request's client.
type MatchDecision struct {
	Keys []event.ClientKey `json:"keys"`
	Same bool              `json:"same"`
	access.Stamp
}

// draft is one logged reading of the log for a request.
type draft struct {
	desk    Desk
	request Request
	reading *store.Reading
	// subject is zero where the request spans clients.
	subject store.Person
	matches []Match
}

// read gathers the client's events under every linked identifier and accepted match, from all sources (LRY5).
func (d Desk) read(ctx context.Context, r Request, purpose store.Purpose, logSize int64) (*draft, error) {
	criteria := r.Filter.Criteria(r.Period)
	criteria.People = r.ClientKeys()
	if !r.Client.IsEveryone() {
		criteria.Client = r.Client.Identifier
	}
	reading, err := d.Store.Read(ctx, d.Actor, store.ReadRequest{Purpose: purpose, Criteria: criteria, LogSize: logSize, Details: r.facts().And(r.orderFacts())})
	if err != nil {
		return nil, err
	}
	made := &draft{desk: d, request: r, reading: reading}
	if r.Client.IsEveryone() {
		return made, nil
	}
	made.subject = r.Client.among(reading.People)
	found, err := reading.PossibleMatches(ctx, made.subject)
	for _, match := range found {
		judged := Match{Match: match}
		for _, decision := range r.Decisions {
			if overlap(decision.Keys, match.Person.Keys) {
				judged.Decided, judged.Same = true, decision.Same
			}
		}
		made.matches = append(made.matches, judged)
	}
	return made, err
}

func (d *draft) undecided() []Match {
	return slices.DeleteFunc(slices.Clone(d.matches), func(m Match) bool { return m.Decided })
}

func (d *draft) build(ctx context.Context, reference string) (*report.Report, error) {
	s, r, subject := d.desk.Store, d.request, d.subject
	org, err := organisation.Get(ctx, s)
	if err != nil {
		return nil, err
	}
	verification, _, err := s.LastVerification(ctx)
	if err != nil {
		return nil, err
	}
	known, err := lists.Known(ctx, s, d.reading, append([]store.Person{subject}, d.reading.People...)...)
	if err != nil {
		return nil, err
	}
	words, err := lists.Words(ctx, s, r.Lang)
	if err != nil {
		return nil, err
	}
	spec := report.Spec{
		Lang: r.Lang, Codes: words.Codes, Level: r.Level, Audience: r.Audience, Grouping: r.Grouping, Requester: r.Requester, Period: r.Period,
		Organisation: report.OrganisationOf(org),
		Client:       report.Client{FamilyName: subject.FamilyName, GivenNames: subject.GivenNames, Hetu: subject.Hetu, BirthDate: subject.BirthDate, ID: subject.ID},
		ManyClients:  r.Client.IsEveryone(), Selection: report.Selection(r.Filter), IncludeLogViews: r.LogViews,
		Created: s.Now(), Reference: reference, Unverified: !verification.Intact(), Demo: org.Demo,
	}
	for _, mask := range r.Masks {
		spec.Masks = append(spec.Masks, mask.Text)
	}
	built, err := report.Build(spec, known, d.reading.Events(ctx, store.OldestFirst))
	if store.IsIncomplete(err) {
		// The client still gets what is intact, and the report says that it may not be all.
		spec.Unverified = true
		return report.Build(spec, known, store.IntactOnly(d.reading.Events(ctx, store.OldestFirst)))
	}
	return built, err
}
