package store

import (
	"context"
	"slices"
	"time"

	"omavalvonta/internal/event"
)

// Hold keeps events past their time. It covers those that meet each of its parts that is set.
type Hold struct {
	ID     int64             `json:"id"`
	Client string            `json:"client,omitempty"`
	People []event.ClientKey `json:"people,omitempty"`
	User   string            `json:"user,omitempty"`
	Period event.Period      `json:"period"`
	Reason string            `json:"reason"`
	By     string            `json:"by"`
	At     time.Time         `json:"at"`

	// LiftedAt is zero while the hold is in force.
	LiftedAt   time.Time `json:"lifted_at,omitzero"`
	LiftedBy   string    `json:"lifted_by,omitempty"`
	LiftReason string    `json:"lift_reason,omitempty"`
}

// Holds is kept here so that Destroy cannot be called past them.
var Holds = NewTable[Hold]("hold")

// Criteria selects the events that the hold covers.
func (h Hold) Criteria() Criteria {
	return Criteria{Period: h.Period, Client: h.Client, People: h.People, User: h.User, IncludeVoided: true}
}

// holdsInForce gives each hold as a reading, which yields nothing to anyone.
func (s *Store) holdsInForce(ctx context.Context) ([]*Reading, error) {
	holds, err := Holds.All(ctx, s)
	if err != nil {
		return nil, err
	}
	var readings []*Reading
	for _, hold := range holds {
		if hold.LiftedAt.IsZero() {
			r, err := s.plan(ctx, ReadRequest{Criteria: hold.Criteria()})
			if err != nil {
				return nil, err
			}
			readings = append(readings, r)
		}
	}
	return readings, nil
}

// Named tells whom the log still names.
type Named struct {
	clients map[event.ClientKey]bool
	users   map[string]bool
}

// Client reports whether some event has the hetu, or the source's client id.
func (n Named) Client(hetu, source, id string) bool {
	return hetu != "" && n.clients[event.HetuKey(hetu)] || id != "" && n.clients[event.ClientIDKey(source, id)]
}

// User reports whether some event has the user id.
func (n Named) User(id string) bool { return n.users[event.Fold(id)] }

// Named is for finding the rows of lists that served only destroyed events.
func (s *Store) Named(ctx context.Context) (Named, error) {
	n, whole := Named{map[event.ClientKey]bool{}, map[string]bool{}}, s.wholeDirectory()
	whole.withVoided = true
	for e, err := range whole.of(ctx, clientClass) {
		if err != nil {
			return n, err
		}
		n.clients[event.HetuKey(e.ClientHetu)], n.clients[event.ClientIDKey(e.Origin(), e.ClientID)] = true, true
	}
	vocabulary, err := whole.vocabulary(ctx)
	for _, user := range vocabulary.Users {
		n.users[event.Fold(user.ID)] = true
	}
	return n, err
}

// Expiry tells a feature which of its records are due.
type Expiry struct {
	Cutoff event.Day
	// Holds are those in force.
	Holds []Hold
}

// Due reports whether a record of that day, about a client with those keys or about no one client, may go.
// In doubt it stays: a hold on a user keeps every record of its period.
func (x Expiry) Due(day event.Day, client ...event.ClientKey) bool {
	return day <= x.Cutoff && !slices.ContainsFunc(x.Holds, func(h Hold) bool {
		return h.Period.Contains(day) && (len(h.People) == 0 || len(client) == 0 ||
			slices.ContainsFunc(client, func(key event.ClientKey) bool { return slices.Contains(h.People, key) }))
	})
}
