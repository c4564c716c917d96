package store

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/hetu"
)

func (s *Store) aliases(ctx context.Context, keep func(Alias) bool, where string, args ...any) ([]Alias, error) {
	var aliases []Alias
	for e, err := range s.directory(ctx, where, args...) {
		if err != nil {
			return nil, err
		}
		if alias := aliasOf(e); keep(alias) {
			aliases = append(aliases, alias)
		}
	}
	return aliases, nil
}

func (s *Store) aliasesWithHetu(ctx context.Context, code string) ([]Alias, error) {
	return s.aliases(ctx, func(a Alias) bool { return a.Hetu == code }, `by_hetu = ?`, s.keys.hetuLookup(code))
}

// aliasesWithID looks in every source.
func (s *Store) aliasesWithID(ctx context.Context, id string) ([]Alias, error) {
	return s.aliases(ctx, func(a Alias) bool { return event.Fold(a.ID) == event.Fold(id) }, `by_id = ?`, s.keys.clientIDLookup(id))
}

func (s *Store) aliasesWhere(ctx context.Context, keep func(Alias) bool) ([]Alias, error) {
	return s.aliases(ctx, keep, `class = ?`, clientClass.number)
}

// aliasesMatching takes the text as a hetu or a client id, and only failing those as a name or a pattern.
func (s *Store) aliasesMatching(ctx context.Context, text string) ([]Alias, error) {
	byHetu, err := s.aliasesWithHetu(ctx, hetu.Normalise(text))
	if err != nil {
		return nil, err
	}
	byID, err := s.aliasesWithID(ctx, text)
	if found := slices.Concat(byHetu, byID); err != nil || len(found) > 0 || hetu.Shaped(text) && !strings.Contains(text, "*") {
		return found, err
	}
	pattern := event.Fold(text)
	name, isPattern := newNameMatcher(pattern), strings.Contains(pattern, "*")
	return s.aliasesWhere(ctx, func(a Alias) bool {
		return name.matches(event.Fold(a.Name())) ||
			isPattern && (matchesPattern(pattern, event.Fold(a.Hetu)) || matchesPattern(pattern, event.Fold(a.ID)))
	})
}

func (s *Store) aliasesWithKey(ctx context.Context, key event.ClientKey) ([]Alias, error) {
	hasKey := func(a Alias) bool { return a.key == key }
	code, id := key.Identifiers()
	switch {
	case code != "":
		return s.aliasesWithHetu(ctx, code)
	case id != "":
		return s.aliases(ctx, hasKey, `by_id = ?`, s.keys.clientIDLookup(id))
	}
	return s.aliasesWhere(ctx, hasKey)
}

// findPeople returns the people that the criteria name, by name.
func (s *Store) findPeople(ctx context.Context, c Criteria) ([]Person, error) {
	var seeds []Alias
	for _, key := range c.People {
		aliases, err := s.aliasesWithKey(ctx, key)
		if err != nil {
			return nil, err
		}
		seeds = append(seeds, aliases...)
	}
	if len(c.People) == 0 {
		var err error
		if seeds, err = s.aliasesMatching(ctx, c.Client); err != nil {
			return nil, err
		}
	}
	return s.peopleOf(ctx, seeds)
}

func (s *Store) peopleOf(ctx context.Context, seeds []Alias) ([]Person, error) {
	var people []Person
	placed := map[event.ClientKey]bool{}
	for _, seed := range seeds {
		if placed[seed.key] {
			continue
		}
		person, err := s.link(ctx, seed)
		if err != nil {
			return nil, err
		}
		for _, key := range person.Keys {
			placed[key] = true
		}
		people = append(people, person)
	}
	slices.SortFunc(people, func(a, b Person) int { return cmp.Or(cmp.Compare(a.Name(), b.Name()), cmp.Compare(a.Key(), b.Key())) })
	return people, nil
}

// link gathers a person from one alias, following hetus to client ids and back. A name never links.
func (s *Store) link(ctx context.Context, seed Alias) (Person, error) {
	aliases := []Alias{seed}
	followed := map[event.ClientKey]bool{}
	var keys []event.ClientKey
	add := func(more []Alias) {
		for _, alias := range more {
			if !slices.Contains(aliases, alias) {
				aliases = append(aliases, alias)
			}
		}
	}
	for i := 0; i < len(aliases); i++ {
		alias := aliases[i]
		if !slices.Contains(keys, alias.key) {
			keys = append(keys, alias.key)
		}
		if alias.Hetu != "" && !followed[alias.key] {
			followed[alias.key] = true
			more, err := s.aliasesWithHetu(ctx, alias.Hetu)
			if err != nil {
				return Person{}, err
			}
			add(more)
		}
		if idKey := event.ClientIDKey(alias.Origin, alias.ID); alias.ID != "" && !followed[idKey] {
			followed[idKey] = true
			more, err := s.linkedByID(ctx, alias)
			if err != nil {
				return Person{}, err
			}
			add(more)
		}
	}
	return newPerson(keys, aliases), nil
}

// linkedByID returns the aliases that share the alias's client id in its source. An id that the
// source has given to two people links no one: handing one of them the other's events is a leak (LRY6).
func (s *Store) linkedByID(ctx context.Context, alias Alias) ([]Alias, error) {
	sharing, err := s.aliasesWithID(ctx, alias.ID)
	sharing = slices.DeleteFunc(sharing, func(a Alias) bool { return a.Origin != alias.Origin })
	if isContested(sharing) {
		sharing = slices.DeleteFunc(sharing, func(a Alias) bool { return a.key != alias.key })
	}
	return sharing, err
}

func isContested(sharing []Alias) bool {
	byHetu := map[string][]Alias{}
	for _, alias := range sharing {
		if alias.Hetu != "" {
			byHetu[alias.Hetu] = append(byHetu[alias.Hetu], alias)
		}
	}
	var holders []Alias
	for _, aliases := range byHetu {
		holder := newPerson(nil, aliases).Alias
		if slices.ContainsFunc(holders, holder.contradicts) {
			return true
		}
		holders = append(holders, holder)
	}
	return false
}
