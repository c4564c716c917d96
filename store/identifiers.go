package store

import (
	"context"

	"omavalvonta/internal/event"
)

// Identifiers is everything in the log and the client list that names someone or something. It is for scrubbing free
// text, and is never shown.
type Identifiers struct {
	Users   []User
	Devices []string
	Clients []Alias
}

// Identifiers lists them for the whole log, whatever the reading's criteria.
func (r *Reading) Identifiers(ctx context.Context) (Identifiers, error) {
	whole := r.store.wholeDirectory()
	vocabulary, err := whole.vocabulary(ctx)
	if err != nil {
		return Identifiers{}, err
	}
	known := Identifiers{Users: vocabulary.Users}
	for e, err := range whole.of(ctx, deviceClass) {
		if err != nil {
			return known, err
		}
		known.Devices = append(known.Devices, e.Device, e.SystemOID)
	}
	known.Devices = distinct(known.Devices)
	listed, err := rosterMemo.Get(ctx, r.store)
	if err != nil {
		return known, err
	}
	logged, err := whole.listClients(ctx)
	known.Clients = make([]Alias, 0, len(logged)+len(listed.aliases))
	for _, aliases := range [][]listedAlias{logged, listed.aliases} {
		for _, client := range aliases {
			known.Clients = append(known.Clients, client.Alias)
		}
	}
	return known, err
}

// Everyone lists each client of the log and the client list once, under all of their identifiers.
func (r *Reading) Everyone(ctx context.Context) ([]Person, error) {
	known, err := directory{store: r.store, logSize: r.LogSize}.clients(ctx)
	if err != nil {
		return nil, err
	}
	all, err := known.where(ctx, func(*listedAlias) bool { return true })
	if err != nil {
		return nil, err
	}
	return known.peopleOf(ctx, all)
}

// Person is the client who has the key, with every identifier linked to it. It gives no event, and is
// for a feature that checks its own right and logs its own use.
func (s *Store) Person(ctx context.Context, key event.ClientKey) (Person, error) {
	known, err := s.wholeDirectory().clients(ctx)
	if err != nil {
		return Person{}, err
	}
	people, err := known.findPeople(ctx, Criteria{People: []event.ClientKey{key}})
	if len(people) == 0 {
		code, _ := key.Identifiers()
		return Person{Alias: Alias{Hetu: code}, Keys: []event.ClientKey{key}}, err
	}
	return people[0], err
}

// Person is Store.Person, by what was committed before the transaction.
func (tx *Tx) Person(key event.ClientKey) (Person, error) { return tx.store.Person(tx.ctx, key) }
