package store

import (
	"context"
	"slices"

	"omavalvonta/internal/event"
	"omavalvonta/internal/hetu"
)

// MatchReason is why a client may be the same person as another. Each has the label "match.<name>".
type MatchReason string

// The reasons, the strongest first.
const (
	SameClientID         MatchReason = "client_id"
	SameNameAndBirthDate MatchReason = "name_and_birth_date"
	SameName             MatchReason = "name"
	SameBirthDate        MatchReason = "birth_date"
)

var matchReasons = []MatchReason{SameClientID, SameNameAndBirthDate, SameName, SameBirthDate}

// Match is a client whose events may belong on another's report. Only a person can decide.
type Match struct {
	Person Person
	Reason MatchReason
}

// PossibleMatches lists the clients that resemble the person but that nothing links to them.
func (r *Reading) PossibleMatches(ctx context.Context, person Person) ([]Match, error) {
	known, err := directory{store: r.store, logSize: r.LogSize}.clients(ctx)
	if err != nil {
		return nil, err
	}
	own := person.Aliases
	if len(own) == 0 {
		own = []Alias{person.Alias}
	}
	likeness := newLikeness(person, own)
	similar, err := known.where(ctx, func(a *listedAlias) bool {
		return !a.listed && !slices.Contains(person.Keys, a.key) && likeness.of(a.Alias) != ""
	})
	if err != nil {
		return nil, err
	}
	people, err := known.peopleOf(ctx, similar)
	var matches []Match
	for _, other := range people {
		// Through its own links, a nameless alias may turn out to be someone else for certain.
		if reason := likeness.ofPerson(other); reason != "" {
			matches = append(matches, Match{Person: other, Reason: reason})
		}
	}
	slices.SortStableFunc(matches, func(a, b Match) int {
		return slices.Index(matchReasons, a.Reason) - slices.Index(matchReasons, b.Reason)
	})
	return matches, err
}

// likeness compares others with one person.
type likeness struct {
	own       []Alias
	names     [][]string
	born      event.Day
	bornKnown bool
	// settled is set if the person has a valid hetu.
	settled bool
}

func newLikeness(person Person, own []Alias) likeness {
	l := likeness{own: own, settled: hetu.Valid(person.Hetu)}
	l.born, l.bornKnown = person.Born()
	for _, alias := range own {
		if words := nameWords(event.Fold(alias.Name())); len(words) > 0 {
			l.names = append(l.names, words)
		}
	}
	return l
}

// sameName allows any order, and given names left out on either side.
func (l likeness) sameName(a Alias) bool {
	words := nameWords(event.Fold(a.Name()))
	within := func(few, many []string) bool {
		return len(few) > 0 && !slices.ContainsFunc(few, func(word string) bool { return !slices.Contains(many, word) })
	}
	return slices.ContainsFunc(l.names, func(name []string) bool { return within(name, words) || within(words, name) })
}

func (l likeness) of(a Alias) MatchReason {
	born, bornKnown := a.Born()
	sameBirth := bornKnown && l.bornKnown && born == l.born
	sharesID := a.ID != "" && slices.ContainsFunc(l.own, func(own Alias) bool {
		return event.Fold(own.ID) == event.Fold(a.ID) && (own.Origin == a.Origin || own.listed)
	})
	// Two valid hetus are two people, unless all else says that one replaced the other.
	otherHetu := l.settled && hetu.Valid(a.Hetu)
	switch {
	case sharesID && !otherHetu:
		return SameClientID
	case sameBirth && l.sameName(a):
		return SameNameAndBirthDate
	case otherHetu:
	case (!bornKnown || !l.bornKnown || a.Hetu != "" && !hetu.Valid(a.Hetu)) && l.sameName(a):
		return SameName
	case sameBirth && (a.Name() == "" || len(l.names) == 0 || l.sharesAName(a)):
		return SameBirthDate
	}
	return ""
}

// sharesAName catches a family name that has changed.
func (l likeness) sharesAName(a Alias) bool {
	return slices.ContainsFunc(nameWords(event.Fold(a.Name())), func(word string) bool {
		return slices.ContainsFunc(l.names, func(name []string) bool { return slices.Contains(name, word) })
	})
}

func (l likeness) ofPerson(other Person) (best MatchReason) {
	for _, alias := range other.Aliases {
		if other.Hetu != "" && alias.Hetu == "" {
			continue
		}
		if alias.Name() == "" {
			alias.FamilyName, alias.GivenNames = other.FamilyName, other.GivenNames
		}
		if reason := l.of(alias); reason != "" && (best == "" || slices.Index(matchReasons, reason) < slices.Index(matchReasons, best)) {
			best = reason
		}
	}
	return best
}
