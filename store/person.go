package store

import (
	"cmp"
	"slices"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/hetu"
)

// Alias is one way in which a source has named a client.
type Alias struct {
	Origin                 string
	Hetu, ID               string
	FamilyName, GivenNames string
	BirthDate              string

	key event.ClientKey
	// listed marks an alias from the client list, and current one that the list gives as the present one.
	listed, current bool
}

// Key is the key of the events that name the client in this way.
func (a Alias) Key() event.ClientKey { return a.key }

func aliasOf(e *event.Event) Alias {
	return Alias{
		Origin: e.Origin(), Hetu: e.ClientHetu, ID: e.ClientID, FamilyName: e.ClientFamilyName,
		GivenNames: e.ClientGivenNames, BirthDate: e.ClientBirthDate, key: e.ClientKey(),
	}
}

// Name is the name, family name first.
func (a Alias) Name() string { return strings.TrimSpace(a.FamilyName + " " + a.GivenNames) }

// FullName is the name as a letter has it, the given names first.
func (a Alias) FullName() string { return strings.TrimSpace(a.GivenNames + " " + a.FamilyName) }

// Born is the date of birth from the hetu or from its own field, if either gives one.
func (a Alias) Born() (event.Day, bool) {
	if born, ok := hetu.BirthDate(a.Hetu); ok {
		return event.Date(born.Date()), true
	}
	return event.ParseDay(a.BirthDate)
}

// contradicts tells two people who were given one client id from one person with two hetus. A new
// hetu keeps the date of birth or, when it corrects that date, the name.
func (a Alias) contradicts(other Alias) bool {
	if a.Hetu == other.Hetu {
		return false
	}
	born, known := a.Born()
	otherBorn, otherKnown := other.Born()
	if !known || !otherKnown || born != otherBorn {
		return a.Name() == "" || event.Fold(a.Name()) != event.Fold(other.Name())
	}
	// Twins share a date of birth.
	names, otherNames := nameWords(event.Fold(a.GivenNames)), nameWords(event.Fold(other.GivenNames))
	return len(names) > 0 && len(otherNames) > 0 && !slices.Contains(otherNames, names[0]) && !slices.Contains(names, otherNames[0])
}

// Person is a client under every identifier that the log links.
type Person struct {
	// Alias holds the fullest of each detail among the Aliases.
	Alias
	Aliases []Alias
	// Keys are sorted, and there is at least one.
	Keys []event.ClientKey
}

// Key stands for the person in Criteria.People.
func (p Person) Key() event.ClientKey { return p.Keys[0] }

// Identifier is what a supervisor would type to find the person.
func (p Person) Identifier() string { return cmp.Or(p.Hetu, p.ID, p.Name(), p.BirthDate) }

func newPerson(keys []event.ClientKey, aliases []Alias) Person {
	slices.Sort(keys)
	// The order only has to be the same each time, with a permanent hetu and a full name ahead.
	slices.SortFunc(aliases, func(a, b Alias) int {
		return cmp.Or(b.rank()-a.rank(), len(b.Name())-len(a.Name()),
			cmp.Compare(a.key, b.key), cmp.Compare(a.Name(), b.Name()), cmp.Compare(a.Origin+a.ID, b.Origin+b.ID))
	})
	p := Person{Aliases: aliases, Keys: keys}
	for _, alias := range aliases {
		p.Hetu, p.BirthDate = cmp.Or(p.Hetu, alias.Hetu), cmp.Or(p.BirthDate, alias.BirthDate)
		if p.ID == "" {
			p.ID, p.Origin = alias.ID, alias.Origin
		}
		if p.Name() == "" {
			p.FamilyName, p.GivenNames = alias.FamilyName, alias.GivenNames
		}
	}
	return p
}

func (a Alias) rank() int {
	switch code := a.Hetu; {
	case code == "":
		return 0
	case a.current:
		return 4
	case !hetu.Valid(code):
		return 1
	case code[7] == '9':
		return 2
	}
	return 3
}

// Hetus lists the person's: the present one, and any former or temporary.
func (p Person) Hetus() (hetus []string) {
	for _, key := range p.Keys {
		if code, _ := key.Identifiers(); code != "" {
			hetus = append(hetus, code)
		}
	}
	return hetus
}
