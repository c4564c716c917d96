package store

import (
	"context"
	"database/sql"
	"slices"

	"omavalvonta/internal/event"
)

// Sought is the reason of a Match that someone looked for by a name or an identifier.
const Sought MatchReason = "sought"

// Find lists the clients that a hetu, a client id or a name leads to, whatever the reading's criteria.
func (r *Reading) Find(ctx context.Context, text string) ([]Person, error) {
	known, err := directory{store: r.store, logSize: r.LogSize}.clients(ctx)
	if err != nil {
		return nil, err
	}
	return known.findPeople(ctx, Criteria{Client: text})
}

// UnlinkedOrigins names the systems that have clients to whom no hetu leads.
func (r *Reading) UnlinkedOrigins(ctx context.Context) ([]string, error) {
	known, err := directory{store: r.store, logSize: r.LogSize}.clients(ctx)
	if err != nil {
		return nil, err
	}
	logged, err := known.listClients(ctx)
	unlinked := map[event.ClientKey]string{}
	for i := range logged {
		if a := &logged[i]; a.Hetu == "" {
			unlinked[a.key] = a.Origin
		}
	}
	for _, aliases := range [][]listedAlias{logged, known.roster.aliases} {
		for i := 0; i < len(aliases) && len(unlinked) > 0; i++ {
			if a := &aliases[i]; a.Hetu != "" && a.ID != "" {
				delete(unlinked, event.ClientIDKey(a.Origin, a.ID))
			}
		}
	}
	var origins []string
	for _, origin := range unlinked {
		if !slices.Contains(origins, origin) {
			origins = append(origins, origin)
		}
	}
	slices.Sort(origins)
	return origins, err
}

// Spans gives the days from each source's first event to its last, for the whole log as the reading
// sees it. The product's own entries are no source.
func (r *Reading) Spans(ctx context.Context) (map[string]event.Period, error) {
	vocabulary, err := directory{store: r.store, logSize: r.LogSize}.vocabulary(ctx)
	if err != nil {
		return nil, err
	}
	type span struct {
		source int64
		event.Period
	}
	spans := map[string]event.Period{}
	for row, err := range stream(ctx, r.store.readers, func(rows *sql.Rows) (row span, err error) {
		err = rows.Scan(&row.source, &row.From, &row.To)
		return row, err
	}, `SELECT source, min(day), max(day) FROM batch WHERE +position <= ?`+r.voids.excluded()+r.emptied.excluded()+` GROUP BY source`, r.LogSize) {
		if err != nil {
			return nil, err
		}
		for _, name := range vocabulary.Sources {
			if name != event.OwnSource && r.store.keys.sourceNumber(name) == row.source {
				spans[name] = row.Period
			}
		}
	}
	return spans, nil
}
