package store

import (
	"context"
	"fmt"
	"math"
	"sort"
	"sync"

	"omavalvonta/internal/event"
	"omavalvonta/internal/parallel"
)

// listedAlias is an alias made ready for searches by name.
type listedAlias struct {
	Alias
	foldedName string
	letters    letterSet
	// position is the home of its directory entry, if it has one.
	position int64
}

func listed(alias Alias) listedAlias {
	name := event.Fold(alias.Name())
	return listedAlias{Alias: alias, foldedName: name, letters: lettersOf(name)}
}

// aliasList is many aliases, which are shared and must not be changed.
type aliasList struct {
	all []listedAlias
	// index is built at first use: a search by name that finds few people needs none.
	index func() aliasIndex
}

type aliasIndex struct{ byHetu, byID chains }

// chains links the aliases that share a value. A slice for each would take several times the memory.
type chains struct {
	// Both hold a place in the list plus one; 0 ends a chain.
	first map[string]int32
	next  []int32
}

func chain(all []listedAlias, valueOf func(*Alias) string) chains {
	c := chains{first: make(map[string]int32, len(all)/3), next: make([]int32, len(all))}
	for i := len(all) - 1; i >= 0; i-- {
		if value := valueOf(&all[i].Alias); value != "" {
			c.next[i], c.first[value] = c.first[value], int32(i+1)
		}
	}
	return c
}

func newAliasList(all []listedAlias) *aliasList {
	return &aliasList{all, sync.OnceValue(func() aliasIndex {
		return aliasIndex{chain(all, func(a *Alias) string { return a.Hetu }), chain(all, func(a *Alias) string { return event.Fold(a.ID) })}
	})}
}

func (l *aliasList) follow(c chains, value string, found []Alias) []Alias {
	for at := c.first[value]; at != 0; at = c.next[at-1] {
		found = append(found, l.all[at-1].Alias)
	}
	return found
}

func (l *aliasList) appendWithHetu(found []Alias, code string) []Alias {
	return l.follow(l.index().byHetu, code, found)
}

func (l *aliasList) appendWithID(found []Alias, foldedID string) []Alias {
	return l.follow(l.index().byID, foldedID, found)
}

// clientCache keeps the directory's clients opened between searches by name, which read them all.
type clientCache struct {
	mutex sync.Mutex
	basis basis
	// list is in the order of the log.
	list *aliasList
}

// listClients opens only the entries that have come since the last time.
func (d directory) listClients(ctx context.Context) (*aliasList, error) {
	if d.withVoided {
		all, err := d.appendClients(ctx, nil, math.MinInt64)
		return newAliasList(all), err
	}
	current, _, err := d.store.loadHead(ctx, d.store.readers)
	if err != nil {
		return nil, err
	}
	cache := &d.store.clientCache
	cache.mutex.Lock()
	defer cache.mutex.Unlock()
	if cache.list == nil || cache.basis != current.basis() {
		cache.basis, cache.list = current.basis(), newAliasList(nil)
	}
	known, last := cache.list.all, int64(0)
	if len(known) > 0 {
		last = known[len(known)-1].position
	}
	all, err := d.store.wholeDirectory().appendClients(ctx, known, last)
	if err != nil {
		return nil, err
	}
	if len(all) > len(known) {
		cache.list = newAliasList(all)
	}
	if inView := sort.Search(len(all), func(i int) bool { return all[i].position > d.logSize }); inView < len(all) {
		return newAliasList(all[:inView]), nil
	}
	return cache.list, nil
}

// appendClients adds the entries that are at home after a position. Those of voided imports lie below 0.
func (d directory) appendClients(ctx context.Context, all []listedAlias, after int64) ([]listedAlias, error) {
	// Of two lower bounds SQLite would take the view's, and walk the whole index.
	d.withVoided = true
	entries, err := collect(d.sealedEntries(ctx, fmt.Sprintf(`class = ? AND position > %d`, after), clientClass.number))
	if err != nil {
		return nil, err
	}
	all = append(all, make([]listedAlias, len(entries))...)
	added := all[len(all)-len(entries):]
	return all, parallel.Range(len(entries), func(i int) error {
		e := scratchEvents.Get().(*event.Event)
		defer scratchEvents.Put(e)
		err := d.store.keys.openEntry(entries[i], e)
		added[i] = listed(aliasOf(e))
		added[i].position = entries[i].position
		return err
	})
}

// scratchEvents only ever have their client fields set. An event is large to allocate for each alias.
var scratchEvents = sync.Pool{New: func() any { return new(event.Event) }}
