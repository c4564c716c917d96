package request

import (
	"context"
	"strings"

	"omavalvonta/internal/document"
	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/report"
	"omavalvonta/store"
)

// WalkIn orders the level 1 report of a client who is present.
type WalkIn struct {
	Client   Lookup
	Identity Identity
	Lang     i18n.Lang

	// The rest answers a Query. Same says, by Pick, whether each possible match is the client.
	Sought string
	Same   map[string]bool
	Seen   string
	// Seeking only asks for the Query again.
	Seeking bool
}

// Query is what the issuer must look at before a walk-in client's report, which has no preview.
type Query struct {
	Subject store.Person
	Doubts  Doubts
	Matches []Match
	// Seen stands for the client and the search, so that changing either leads to a new Query.
	Seen string
}

// IssueWalkIn gives a client their level 1 report, which needs no request (LRY2.1). Where the report
// might lack some of their entries it issues nothing, and returns a Query, perhaps beside a fault.
func (d Desk) IssueWalkIn(ctx context.Context, order WalkIn) (Issued, *Query, error) {
	r, err := d.prepare(ctx, Form{
		Order: Order{
			Requester: order.Lang.T("request.walk_in.requester"), Audience: report.ForClient, Level: 1,
			Period: DefaultPeriod(d.today()), Lang: order.Lang, Format: document.PDF, Grouping: report.ByDate,
		},
		Particulars: Particulars{Received: d.today(), Identity: order.Identity}, Client: order.Client,
	})
	if err != nil {
		return Issued{}, nil, err
	}
	made, err := d.read(ctx, r, store.ToFindClient, 0)
	if err != nil {
		return Issued{}, nil, err
	}
	var soughtErr error
	if order.Sought != "" {
		if _, soughtErr = made.checkSought(ctx, order.Sought); soughtErr == nil {
			r.Sought = []string{order.Sought}
			if made, err = d.read(ctx, r, store.ToFindClient, 0); err != nil {
				return Issued{}, nil, err
			}
		}
	}
	// Answers given about another client, before the field was retyped, must not count.
	client := Pick(r.Client.Keys)
	query := &Query{Seen: client + hashOf([]byte(order.Sought))}
	var facts event.Facts
	if strings.HasPrefix(order.Seen, client) {
		if made, facts, err = d.applyAnswers(ctx, made, order.Same); err != nil {
			return Issued{}, nil, err
		}
	}
	query.Subject, query.Matches = made.subject, made.matches
	if query.Doubts, err = made.doubts(ctx); err != nil {
		return Issued{}, nil, err
	}
	isPlain := len(query.Doubts.Warnings)+len(query.Matches) == 0
	if soughtErr != nil || order.Seeking || !isPlain && order.Seen != query.Seen {
		return Issued{}, query, soughtErr
	}
	if err := made.needIdentified(query.Doubts); err != nil {
		return Issued{}, query, err
	}
	issued, err := d.issuePrepared(ctx, made.request, Direct{}, facts, false)
	return issued, nil, err
}

// applyAnswers reads again for as long as there are answers, since an accepted match can bring up more.
func (d Desk) applyAnswers(ctx context.Context, made *draft, answers map[string]bool) (_ *draft, facts event.Facts, err error) {
	for err == nil {
		r := made.request
		for _, match := range made.undecided() {
			if same, answered := answers[Pick(match.Person.Keys)]; answered {
				facts = facts.And(r.decide(match.Person, same, d.stamp()))
			}
		}
		if len(r.Decisions) == len(made.request.Decisions) {
			break
		}
		made, err = d.read(ctx, r, store.ToFindClient, made.reading.LogSize)
	}
	return made, facts, err
}
