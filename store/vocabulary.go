package store

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
)

// User is one way in which a source has named a user. Those who have left stay listed.
type User struct {
	Source                           string
	ID, Name, RegisterNumber, OSUser string
}

// Key is the key of the user's events.
func (u User) Key() event.UserKey { return (&event.Event{UserID: u.ID, UserName: u.Name}).UserKey() }

// Vocabulary is what the log's filters can be set to. It says nothing of any client or event.
type Vocabulary struct {
	Users                    []User
	Sources, Software, Units []string
	Registers                []event.Code
}

// Vocabulary lists each value once, sorted. It needs a right to the log but leaves no entry in it.
func (s *Store) Vocabulary(ctx context.Context, actor access.Actor) (Vocabulary, error) {
	if err := actor.Need(access.Monitor); err != nil && !actor.Rights.Has(access.Release) {
		return Vocabulary{}, err
	}
	v, err := s.wholeDirectory().vocabulary(ctx)
	if err != nil {
		return v, err
	}
	defaults, err := defaultsMemo.Get(ctx, s)
	for _, d := range defaults {
		v.Software, v.Units = distinct(append(v.Software, d.Software)), distinct(append(v.Units, cmp.Or(d.UnitName, d.UnitID)))
		v.Registers = distinct(append(v.Registers, event.Code(d.Register)))
	}
	return v, err
}

func (d directory) vocabulary(ctx context.Context) (Vocabulary, error) {
	var v Vocabulary
	for e, err := range d.of(ctx, userClass) {
		if err != nil {
			return v, err
		}
		v.Users = append(v.Users, User{Source: e.Source, ID: e.UserID, Name: e.UserName, RegisterNumber: e.UserRegisterNumber, OSUser: e.OSUser})
	}
	for e, err := range d.of(ctx, contextClass) {
		if err != nil {
			return v, err
		}
		v.Sources, v.Software = append(v.Sources, e.Source), append(v.Software, e.Software)
		v.Units, v.Registers = append(v.Units, cmp.Or(e.UnitName, e.UnitID)), append(v.Registers, e.Register)
	}
	slices.SortFunc(v.Users, func(a, b User) int { return cmp.Or(cmp.Compare(a.ID, b.ID), cmp.Compare(a.Name, b.Name)) })
	v.Sources, v.Software, v.Units, v.Registers = distinct(v.Sources), distinct(v.Software), distinct(v.Units), distinct(v.Registers)
	return v, nil
}

// distinct sorts, and drops repeats and the empty value.
func distinct[T ~string](values []T) []T {
	slices.Sort(values)
	return slices.DeleteFunc(slices.Compact(values), func(value T) bool { return value == "" })
}

// userKeys takes the text as an id or a register number, and only failing those as a name or a pattern.
func (d directory) userKeys(ctx context.Context, text string) ([]string, error) {
	v, err := d.vocabulary(ctx)
	if err != nil {
		return nil, err
	}
	staff, err := d.store.Staff(ctx)
	if err != nil {
		return nil, err
	}
	for _, e := range staff {
		for _, id := range e.IDs() {
			v.Users = append(v.Users, User{ID: id, Name: e.Name, RegisterNumber: e.RegisterNumber})
		}
	}
	pattern := event.Fold(text)
	matching := func(matches func(User) bool) (keys []string) {
		var ids []string
		for _, user := range v.Users {
			if matches(user) {
				keys, ids = append(keys, string(user.Key())), append(ids, event.Fold(user.ID))
			}
		}
		for _, id := range LinkedIDs(staff, distinct(ids)...) {
			keys = append(keys, string(User{ID: id}.Key()))
		}
		return distinct(keys)
	}
	exact := matching(func(u User) bool { return event.Fold(u.ID) == pattern || event.Fold(u.RegisterNumber) == pattern })
	if len(exact) > 0 {
		return exact, nil
	}
	name, isPattern := newNameMatcher(pattern), strings.Contains(pattern, "*")
	// Someone's whole name means that person in every source, and not a colleague whose name only begins so.
	if slices.ContainsFunc(v.Users, func(u User) bool { return event.Fold(u.Name) == pattern }) {
		name = nameWords(pattern)
	}
	keys := matching(func(u User) bool {
		return name.matches(event.Fold(u.Name)) || isPattern && matchesPattern(pattern, event.Fold(u.ID))
	})
	for _, software := range v.Software {
		if name.matches(event.Fold(software)) {
			keys = append(keys, string((&event.Event{Software: software}).UserKey()))
		}
	}
	return distinct(keys), nil
}
