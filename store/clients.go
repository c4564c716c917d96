package store

import (
	"context"
	"slices"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/hetu"
)

// clients looks up aliases for one search. After a name that many share it answers from memory,
// as linking them would otherwise cost thousands of queries.
type clients struct {
	directory
	roster       *roster
	byHetu, byID map[string][]Alias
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
	const manyMatches = 200
	all, err := c.listClients(ctx)
	for _, aliases := range [][]listedAlias{all, c.roster.aliases} {
		for i := range aliases {
			if keep(&aliases[i]) {
				matches = append(matches, aliases[i].Alias)
			}
		}
	}
	if len(matches) >= manyMatches && c.byHetu == nil {
		c.byHetu, c.byID = make(map[string][]Alias, len(all)), make(map[string][]Alias, len(all))
		for _, listed := range all {
			if listed.Hetu != "" {
				c.byHetu[listed.Hetu] = append(c.byHetu[listed.Hetu], listed.Alias)
			}
			if id := event.Fold(listed.ID); id != "" {
				c.byID[id] = append(c.byID[id], listed.Alias)
			}
		}
	}
	return matches, err
}

func only(aliases []Alias, keep func(Alias) bool) (kept []Alias) {
	for _, alias := range aliases {
		if keep(alias) {
			kept = append(kept, alias)
		}
	}
	return kept
}

func (c *clients) withHetu(ctx context.Context, code string) ([]Alias, error) {
	if c.byHetu != nil {
		return slices.Concat(c.byHetu[code], c.roster.byHetu[code]), nil
	}
	found, err := c.query(ctx, `by_hetu = ?`, c.store.keys.hetuLookup(code))
	return append(only(found, func(a Alias) bool { return a.Hetu == code }), c.roster.byHetu[code]...), err
}

// withID looks in every source.
func (c *clients) withID(ctx context.Context, id string) ([]Alias, error) {
	if id = event.Fold(id); c.byID != nil {
		return slices.Concat(c.byID[id], c.roster.byID[id]), nil
	}
	found, err := c.query(ctx, `by_id = ?`, c.store.keys.clientIDLookup(id))
	return append(only(found, func(a Alias) bool { return event.Fold(a.ID) == id }), c.roster.byID[id]...), err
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
	return c.where(ctx, func(a *listedAlias) bool {
		return name.matches(a.foldedName) ||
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
		return only(found, func(a Alias) bool { return a.key == key }), err
	}
	return c.where(ctx, func(a *listedAlias) bool { return a.key == key })
}
