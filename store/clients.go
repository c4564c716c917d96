package store

import (
	"context"
	"slices"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/hetu"
)

// clients looks up aliases for one search. Once it has read them all, it answers from memory, so a
// name that thousands share does not cost thousands of queries.
type clients struct {
	directory
	loaded       []Alias
	byHetu, byID map[string][]Alias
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

func (c *clients) all(ctx context.Context) (_ []Alias, err error) {
	if c.loaded == nil {
		c.loaded, err = c.query(ctx, `class = ?`, clientClass.number)
	}
	return c.loaded, err
}

func (c *clients) where(ctx context.Context, keep func(Alias) bool) ([]Alias, error) {
	// Below this many matches, a few queries are quicker than indexing every alias.
	const manyMatches = 50
	all, err := c.all(ctx)
	matches := only(all, keep)
	if len(matches) >= manyMatches && c.byHetu == nil {
		c.byHetu, c.byID = make(map[string][]Alias, len(all)), make(map[string][]Alias, len(all))
		for _, alias := range all {
			id := event.Fold(alias.ID)
			c.byHetu[alias.Hetu], c.byID[id] = append(c.byHetu[alias.Hetu], alias), append(c.byID[id], alias)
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
		return c.byHetu[code], nil
	}
	found, err := c.query(ctx, `by_hetu = ?`, c.store.keys.hetuLookup(code))
	return only(found, func(a Alias) bool { return a.Hetu == code }), err
}

// withID looks in every source.
func (c *clients) withID(ctx context.Context, id string) ([]Alias, error) {
	if id = event.Fold(id); c.byID != nil {
		return c.byID[id], nil
	}
	found, err := c.query(ctx, `by_id = ?`, c.store.keys.clientIDLookup(id))
	return only(found, func(a Alias) bool { return event.Fold(a.ID) == id }), err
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
	return c.where(ctx, func(a Alias) bool {
		return name.matches(event.Fold(a.Name())) ||
			isPattern && (matchesPattern(pattern, event.Fold(a.Hetu)) || matchesPattern(pattern, event.Fold(a.ID)))
	})
}

func (c *clients) withKey(ctx context.Context, key event.ClientKey) ([]Alias, error) {
	hasKey := func(a Alias) bool { return a.key == key }
	code, id := key.Identifiers()
	switch {
	case code != "":
		return c.withHetu(ctx, code)
	case id != "":
		found, err := c.withID(ctx, id)
		return only(found, hasKey), err
	}
	return c.where(ctx, hasKey)
}
