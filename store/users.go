package store

import (
	"context"
	"slices"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/slicing"
)

// foundUsers is what a search's user stands for.
type foundUsers struct {
	keys []string
	// people has one user for each, whatever ids the staff list gives them.
	people []User
}

// findUsers takes the text as an id or a register number, and only failing those as a name or a pattern.
func (d directory) findUsers(ctx context.Context, text string) (foundUsers, error) {
	v, err := d.vocabulary(ctx)
	if err != nil {
		return foundUsers{}, err
	}
	staff, err := d.store.Staff(ctx)
	if err != nil {
		return foundUsers{}, err
	}
	for _, e := range staff {
		for _, id := range e.IDs() {
			v.Users = append(v.Users, User{ID: id, Name: e.Name, RegisterNumber: e.RegisterNumber})
		}
	}
	pattern := event.Fold(text)
	exact := slicing.Where(v.Users, func(u User) bool { return event.Fold(u.ID) == pattern || event.Fold(u.RegisterNumber) == pattern })
	if len(exact) > 0 {
		found := linkUsers(exact, staff)
		found.people = found.people[:1]
		return found, nil
	}
	name, isPattern := newNameMatcher(pattern), strings.Contains(pattern, "*")
	// Someone's whole name means that person in every source, and not a colleague whose name only begins so.
	if slices.ContainsFunc(v.Users, func(u User) bool { return event.Fold(u.Name) == pattern }) {
		name = nameWords(pattern)
	}
	found := linkUsers(slicing.Where(v.Users, func(u User) bool {
		return name.matches(event.Fold(u.Name)) || isPattern && matchesPattern(pattern, event.Fold(u.ID))
	}), staff)
	for _, software := range v.Software {
		if name.matches(event.Fold(software)) {
			found.keys = append(found.keys, string((&event.Event{Software: software}).UserKey()))
		}
	}
	return found, nil
}

func linkUsers(users []User, staff []Employee) (found foundUsers) {
	for _, user := range users {
		if slices.Contains(found.keys, string(user.Key())) {
			continue
		}
		found.keys, found.people = append(found.keys, string(user.Key())), append(found.people, user)
		if user.ID != "" {
			for _, id := range LinkedIDs(staff, event.Fold(user.ID)) {
				found.keys = append(found.keys, string(User{ID: id}.Key()))
			}
		}
	}
	return found
}
