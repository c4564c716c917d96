package store

import (
	"context"
	"slices"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/hetu"
	"omavalvonta/internal/slicing"
)

// clients looks up aliases for one search. After a name that many share it answers from memory,
// as linking them would otherwise cost thousands of queries.
type clients struct {
	directory
	roster *roster
	// inMemory is nil while queries are the quicker way.
	inMemory *aliasList
}

func (d directory) clients(ctx context.Context) (*clients, error) {
	listed, err := rosterMemo.Get(ctx, d.store)
	return &clients{directory: d, roster: listed}, err
}

func (c *clients) query(ctx context.Context, condition string, value int64) ([]Alias, error) {
	var aliases []Alias
	for e, err := range c.entries(ctx, condition, value) {
		if err != nil {
			return nil, err
		}
		aliases = append(aliases, aliasOf(e))
	}
	return aliases, nil
}

func (c *clients) where(ctx context.Context, keep func(*listedAlias) bool) (matches []Alias, err error) {
	// Below this many matches, queries are quicker than indexing every alias.
	const manyMatches = 20
	logged, err := c.listClients(ctx)
	if err != nil {
		return nil, err
	}
	for _, aliases := range [][]listedAlias{logged.all, c.roster.all} {
		for i := range aliases {
			if keep(&aliases[i]) {
				matches = append(matches, aliases[i].Alias)
			}
		}
	}
	if len(matches) >= manyMatches {
		c.inMemory = logged
	}
	return matches, nil
}

func (c *clients) withHetu(ctx context.Context, code string) ([]Alias, error) {
	if c.inMemory != nil {
		return c.roster.appendWithHetu(c.inMemory.appendWithHetu(nil, code), code), nil
	}
	found, err := c.query(ctx, `by_hetu = ?`, c.store.keys.hetuLookup(code))
	return c.roster.appendWithHetu(slicing.Where(found, func(a Alias) bool { return a.Hetu == code }), code), err
}

// withID looks in every source.
func (c *clients) withID(ctx context.Context, id string) ([]Alias, error) {
	if id = event.Fold(id); c.inMemory != nil {
		return c.roster.appendWithID(c.inMemory.appendWithID(nil, id), id), nil
	}
	found, err := c.query(ctx, `by_id = ?`, c.store.keys.clientIDLookup(id))
	return c.roster.appendWithID(slicing.Where(found, func(a Alias) bool { return event.Fold(a.ID) == id }), id), err
}

// matching takes the text as a hetu or a client id, and only failing those as a name or a pattern.
func (c *clients) matching(ctx context.Context, text string) ([]Alias, error) {
	byHetu, err := c.withHetu(ctx, hetu.Normalise(text))
	if err != nil {
		return nil, err
	}
	byID, err := c.withID(ctx, text)
	pattern := event.Fold(text)
	name, isPattern := newNameMatcher(pattern), strings.Contains(pattern, "*")
	if found := slices.Concat(byHetu, byID); err != nil || len(found) > 0 || hetu.Shaped(text) && !isPattern {
		return found, err
	}
	letters := name.letters()
	return c.where(ctx, func(a *listedAlias) bool {
		return a.letters&letters == letters && name.matches(a.foldedName) ||
			isPattern && (matchesPattern(pattern, event.Fold(a.Hetu)) || matchesPattern(pattern, event.Fold(a.ID)))
	})
}

func (c *clients) withKey(ctx context.Context, key event.ClientKey) ([]Alias, error) {
	code, id := key.Identifiers()
	switch {
	case code != "":
		return c.withHetu(ctx, code)
	case id != "":
		found, err := c.withID(ctx, id)
		return slicing.Where(found, func(a Alias) bool { return a.key == key }), err
	}
	return c.where(ctx, func(a *listedAlias) bool { return a.key == key })
}
