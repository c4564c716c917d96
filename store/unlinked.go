package store

import (
	"context"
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
	list, err := known.listClients(ctx)
	if err != nil {
		return nil, err
	}
	logged := list.all
	unlinked := map[event.ClientKey]string{}
	for i := range logged {
		if a := &logged[i]; a.Hetu == "" {
			unlinked[a.key] = a.Origin
		}
	}
	for _, aliases := range [][]listedAlias{logged, known.roster.all} {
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
	return origins, nil
}
