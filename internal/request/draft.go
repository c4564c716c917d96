package request

import (
	"context"
	"slices"
	"strings"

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
	Name string            `json:"name,omitempty"`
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
	// spans is the days for which each source has a log.
	spans map[string]event.Period
}

func (r Request) criteria() store.Criteria {
	criteria := r.Filter.Criteria(r.Period)
	criteria.People, criteria.Client = r.ClientKeys(), r.Client.Identifier
	return criteria
}

// read gathers the client's events under every linked identifier and accepted match, from all sources (LRY5).
func (d Desk) read(ctx context.Context, r Request, purpose store.Purpose, logSize int64) (*draft, error) {
	details := r.facts().And(r.orderFacts()).With("sought", strings.Join(r.Sought, ", "))
	reading, err := d.Store.Read(ctx, d.Actor, store.ReadRequest{Purpose: purpose, Criteria: r.criteria(), LogSize: logSize, Details: details})
	if err != nil {
		return nil, err
	}
	return d.draftOf(ctx, r, reading)
}

func (d Desk) draftOf(ctx context.Context, r Request, reading *store.Reading) (made *draft, err error) {
	made = &draft{desk: d, request: r, reading: reading}
	if made.spans, err = reading.Spans(ctx); err != nil || r.Client.IsEveryone() {
		return made, err
	}
	return made, made.identify(ctx)
}

// availability is the part of the period that each of the report's sources has a log for.
func (d *draft) availability() map[string]event.Period {
	r, available := d.request, map[string]event.Period{}
	for source, span := range d.spans {
		if span.Overlaps(r.Period) && r.Filter.admits(source) {
			available[source] = event.Period{From: max(span.From, r.Period.From), To: min(span.To, r.Period.To)}
		}
	}
	return available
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
		Available: d.availability(), Created: s.Now(), Reference: reference, Unverified: !verification.Intact(), Demo: org.Demo,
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
