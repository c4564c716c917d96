package store

import (
	"context"
	"iter"
	"sync"

	"omavalvonta/internal/event"
)

// Identifiers is everything in the log and the client list that names someone or something. It is for scrubbing free
// text, and is never shown.
type Identifiers struct {
	Users   []User
	Devices []string
	// Clients yields so many Aliases, which must not be changed.
	Clients iter.Seq[*Alias]
	Aliases int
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
	clients, err := whole.clients(ctx)
	if err != nil {
		return known, err
	}
	logged, err := whole.listClients(ctx)
	if err != nil {
		return known, err
	}
	known.Aliases = len(logged.all) + len(clients.roster.all)
	known.Clients = func(yield func(*Alias) bool) {
		for _, aliases := range [][]listedAlias{logged.all, clients.roster.all} {
			for i := range aliases {
				if !yield(&aliases[i].Alias) {
					return
				}
			}
		}
	}
	return known, nil
}

// everyoneCache spares each run of the analysis the linking of every client.
type everyoneCache struct {
	mutex  sync.Mutex
	logged *aliasList
	roster *roster
	people []Person
}

// Everyone lists each client of the log and the client list once, with all of their Keys but no Aliases.
// The list must not be changed.
func (r *Reading) Everyone(ctx context.Context) ([]Person, error) {
	known, err := directory{store: r.store, logSize: r.LogSize}.clients(ctx)
	if err != nil {
		return nil, err
	}
	if known.inMemory, err = known.listClients(ctx); err != nil {
		return nil, err
	}
	cache := &r.store.everyoneCache
	cache.mutex.Lock()
	defer cache.mutex.Unlock()
	if cache.logged == known.inMemory && cache.roster == known.roster {
		return cache.people, nil
	}
	var people []Person
	placed := make(map[event.ClientKey]bool, len(known.inMemory.all)/2)
	for _, aliases := range [][]listedAlias{known.inMemory.all, known.roster.all} {
		for i := range aliases {
			person, isNew, err := known.place(ctx, aliases[i].Alias, placed)
			if err != nil {
				return nil, err
			}
			if person.Aliases = nil; isNew {
				people = append(people, person)
			}
		}
	}
	cache.logged, cache.roster, cache.people = known.inMemory, known.roster, people
	return people, nil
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
