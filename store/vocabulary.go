package store

import (
	"cmp"
	"context"
	"slices"
	"sync"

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
	names, err := staffNamesMemo.Get(ctx, s)
	if err != nil {
		return v, err
	}
	for i, user := range v.Users {
		if employee := names[event.Fold(user.ID)]; employee != nil && user.Name == "" {
			v.Users[i].Name = employee.Name
		}
	}
	defaults, err := defaultsMemo.Get(ctx, s)
	for _, d := range defaults {
		v.Software, v.Units = distinct(append(v.Software, d.Software)), distinct(append(v.Units, cmp.Or(d.UnitName, d.UnitID)))
		v.Registers = distinct(append(v.Registers, event.Code(d.Register)))
	}
	return v, err
}

// vocabularyCache keeps the latest one, which every search screen shows.
type vocabularyCache struct {
	mutex   sync.Mutex
	version vocabularyVersion
	value   Vocabulary
}

type vocabularyVersion struct {
	basis
	// last is the position of the newest entry that it is made of.
	last int64
}

// vocabulary gives lists that are the caller's own.
func (d directory) vocabulary(ctx context.Context) (Vocabulary, error) {
	if d.withVoided {
		return d.openVocabulary(ctx)
	}
	current, _, err := d.store.loadHead(ctx, d.store.readers)
	if err != nil {
		return Vocabulary{}, err
	}
	version, newest := vocabularyVersion{basis: current.basis()}, `coalesce((SELECT max(position) FROM directory WHERE class = ?`+d.inView()+`), -1)`
	if err := d.store.readers.QueryRowContext(ctx, `SELECT max(`+newest+`, `+newest+`)`, userClass.number, contextClass.number).Scan(&version.last); err != nil {
		return Vocabulary{}, explain(err)
	}
	cache := &d.store.vocabularyCache
	cache.mutex.Lock()
	defer cache.mutex.Unlock()
	if cache.version != version {
		opened, err := directory{store: d.store, logSize: version.last}.openVocabulary(ctx)
		if err != nil {
			return Vocabulary{}, err
		}
		cache.version, cache.value = version, opened
	}
	v := cache.value
	return Vocabulary{slices.Clone(v.Users), slices.Clone(v.Sources), slices.Clone(v.Software), slices.Clone(v.Units), slices.Clone(v.Registers)}, nil
}

func (d directory) openVocabulary(ctx context.Context) (Vocabulary, error) {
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
