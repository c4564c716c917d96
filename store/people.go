package store

import (
	"cmp"
	"context"
	"slices"

	"omavalvonta/internal/event"
	"omavalvonta/internal/slicing"
)

// findPeople returns the people that the criteria name, by name.
func (c *clients) findPeople(ctx context.Context, criteria Criteria) ([]Person, error) {
	var seeds []Alias
	for _, key := range criteria.People {
		aliases, err := c.withKey(ctx, key)
		if err != nil {
			return nil, err
		}
		seeds = append(seeds, aliases...)
	}
	if len(criteria.People) == 0 {
		var err error
		if seeds, err = c.matching(ctx, criteria.Client); err != nil {
			return nil, err
		}
	}
	return c.peopleOf(ctx, seeds)
}

func (c *clients) peopleOf(ctx context.Context, seeds []Alias) ([]Person, error) {
	var people []Person
	placed := map[event.ClientKey]bool{}
	for _, seed := range seeds {
		person, isNew, err := c.place(ctx, seed, placed)
		if err != nil {
			return nil, err
		}
		if isNew {
			people = append(people, person)
		}
	}
	slices.SortFunc(people, func(a, b Person) int {
		return cmp.Or(cmp.Compare(a.FamilyName, b.FamilyName), cmp.Compare(a.GivenNames, b.GivenNames), cmp.Compare(a.Key(), b.Key()))
	})
	return people, nil
}

// place links the seed's person, unless their keys are among those placed already.
func (c *clients) place(ctx context.Context, seed Alias, placed map[event.ClientKey]bool) (person Person, isNew bool, err error) {
	if placed[seed.key] {
		return person, false, nil
	}
	person, err = c.link(ctx, seed)
	for _, key := range person.Keys {
		placed[key] = true
	}
	return person, true, err
}

// link gathers a person from one alias, following hetus to client ids and back. A name never links.
func (c *clients) link(ctx context.Context, seed Alias) (Person, error) {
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
	// The list grows as it is followed.
	for next := 0; next < len(aliases); {
		alias := aliases[next]
		next++
		if !slices.Contains(keys, alias.key) {
			keys = append(keys, alias.key)
		}
		if alias.Hetu != "" && !followed[alias.key] {
			followed[alias.key] = true
			for _, code := range append([]string{alias.Hetu}, c.roster.replaces[alias.Hetu]...) {
				more, err := c.withHetu(ctx, code)
				if err != nil {
					return Person{}, err
				}
				add(more)
			}
		}
		if idKey := event.ClientIDKey(alias.Origin, alias.ID); alias.ID != "" && !followed[idKey] {
			followed[idKey] = true
			more, err := c.linkedByID(ctx, alias)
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
func (c *clients) linkedByID(ctx context.Context, alias Alias) ([]Alias, error) {
	sharing, err := c.withID(ctx, alias.ID)
	sharing = slicing.Where(sharing, func(a Alias) bool { return a.Origin == alias.Origin })
	if c.isContested(sharing) {
		sharing = slicing.Where(sharing, func(a Alias) bool { return a.key == alias.key })
	}
	return sharing, err
}

func (c *clients) isContested(sharing []Alias) bool {
	// Nearly every id has had one hetu.
	if first := slices.IndexFunc(sharing, func(a Alias) bool { return a.Hetu != "" }); first < 0 ||
		!slices.ContainsFunc(sharing, func(a Alias) bool { return a.Hetu != "" && a.Hetu != sharing[first].Hetu }) {
		return false
	}
	byHetu := map[string][]Alias{}
	for _, alias := range sharing {
		if alias.Hetu != "" {
			byHetu[alias.Hetu] = append(byHetu[alias.Hetu], alias)
		}
	}
	var holders []Alias
	for _, aliases := range byHetu {
		holder := newPerson(nil, aliases).Alias
		if slices.ContainsFunc(holders, func(other Alias) bool {
			return holder.contradicts(other) && !slices.Contains(c.roster.replaces[holder.Hetu], other.Hetu)
		}) {
			return true
		}
		holders = append(holders, holder)
	}
	return false
}
