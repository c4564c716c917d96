package request

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/hetu"
	"omavalvonta/store"
)

// Lookup is how the issuer named the client.
type Lookup struct {
	// Typed is a hetu, a client id or a name. Empty or "*" means every client.
	Typed string `form:"client" validate:"max=200,line"`
	// Source or Pick settles which of several clients is meant.
	Source, Pick string
	// Name is for a client whose name the log does not have (LRK1).
	Name string `form:"client_name" validate:"max=200,line"`
}

func (l Lookup) isEveryone() bool { return unlessEveryone(l.Typed) == "" }

// Client is whom a request is about. It is zero for one that spans clients.
type Client struct {
	Identifier string `json:"identifier,omitempty"`
	// Name is from the log, and TypedName from the issuer for when the log has none.
	Name      string            `json:"name,omitempty"`
	TypedName string            `json:"typed_name,omitempty"`
	Keys      []event.ClientKey `json:"keys,omitempty"`
	// MatchedName is that of a match accepted as the client.
	MatchedName string `json:"matched_name,omitempty"`
}

// ClientOf names a person by their strongest identifier.
func ClientOf(p store.Person) Client {
	return Client{Identifier: p.Identifier(), Name: p.FullName(), Keys: p.Keys}
}

// IsEveryone reports whether the request spans clients.
func (c Client) IsEveryone() bool { return len(c.Keys) == 0 }

// Label names the client as well as they are known.
func (c Client) Label() string { return cmp.Or(c.knownName(), c.Identifier) }

func (c Client) knownName() string { return cmp.Or(c.Name, c.TypedName, c.MatchedName) }

// Pick is the value by which a form chooses the client that has these keys.
func Pick(keys []event.ClientKey) string {
	if len(keys) == 0 {
		return ""
	}
	sum := sha256.Sum256([]byte(keys[0]))
	return hex.EncodeToString(sum[:12])
}

func picks(pick string, person store.Person) bool {
	return slices.ContainsFunc(person.Keys, func(key event.ClientKey) bool { return Pick([]event.ClientKey{key}) == pick })
}

// AmbiguousError is the fault of a Lookup that does not settle who is meant.
type AmbiguousError struct{ Candidates []store.Person }

func (e *AmbiguousError) Error() string { return e.Unwrap().Error() }

func (e *AmbiguousError) Unwrap() error { return fault.InField("client", "request.fault.ambiguous") }

// find takes only a whole hetu or client id at its word: a name, however unique, has to be confirmed.
func (d Desk) find(ctx context.Context, purpose store.Purpose, l Lookup) (Client, error) {
	if l.isEveryone() {
		return Client{}, nil
	}
	typed := strings.TrimSpace(l.Typed)
	reading, err := d.Store.Read(ctx, d.Actor, store.ReadRequest{Purpose: purpose, Criteria: store.Criteria{Period: event.AllTime, Client: typed}})
	if err != nil {
		return Client{}, err
	}
	for _, isMeant := range []func(store.Person) bool{
		func(p store.Person) bool { return picks(l.Pick, p) },
		func(p store.Person) bool { return isIdentifiedBy(p, typed, l.Source) },
	} {
		meant := slices.DeleteFunc(slices.Clone(reading.People), func(p store.Person) bool { return !isMeant(p) })
		if len(meant) == 1 {
			client := ClientOf(meant[0])
			client.TypedName = l.Name
			return client, nil
		}
	}
	switch {
	case len(reading.People) > 0:
		return Client{}, &AmbiguousError{Candidates: reading.People}
	case hetu.Valid(typed):
		// That no one has used a person's data is an answer too.
		code := hetu.Normalise(typed)
		return Client{Identifier: code, TypedName: l.Name, Keys: []event.ClientKey{event.HetuKey(code)}}, nil
	}
	return Client{}, fault.InField("client", "request.fault.client_unknown")
}

func isIdentifiedBy(p store.Person, typed, source string) bool {
	return slices.ContainsFunc(p.Aliases, func(a store.Alias) bool {
		return a.Hetu == hetu.Normalise(typed) ||
			event.Fold(a.ID) == event.Fold(typed) && (source == "" || event.Fold(a.Origin) == event.Fold(source))
	})
}

// among finds the client in a reading, which lacks one whom the log has never seen.
func (c Client) among(people []store.Person) store.Person {
	person := store.Person{Keys: c.Keys}
	if i := slices.IndexFunc(people, func(p store.Person) bool { return overlap(p.Keys, c.Keys) }); i >= 0 {
		person = people[i]
	} else {
		person.Hetu, person.ID = c.Keys[0].Identifiers()
	}
	if person.Name() == "" && c.TypedName != "" {
		// A typed name has the family name last.
		split := strings.LastIndex(c.TypedName, " ") + 1
		person.GivenNames, person.FamilyName = strings.TrimSpace(c.TypedName[:split]), c.TypedName[split:]
	}
	return person
}
