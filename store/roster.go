package store

import (
	"context"
	"slices"

	"omavalvonta/internal/event"
)

// The staff and client lists are kept here, and not in a feature, because they link identifiers in
// every search.

// Employee is a row of the staff list.
type Employee struct {
	UserID string `json:"user_id"`
	// OtherIDs are the same person's ids in other sources.
	OtherIDs       []string   `json:"other_ids,omitempty"`
	Name           string     `json:"name,omitempty"`
	Hetu           string     `json:"hetu,omitempty"`
	RegisterNumber string     `json:"register_number,omitempty"`
	Profession     event.Code `json:"profession,omitempty"`
	UnitName       string     `json:"unit_name,omitempty"`
	Address        string     `json:"address,omitempty"`
	Postcode       string     `json:"postcode,omitempty"`
	Booking        bool       `json:"booking,omitempty"`
	// HideName keeps the name off clients' reports (turvakielto, THL 5.2.2).
	HideName bool `json:"hide_name,omitempty"`
	// A day that is not known is zero.
	StartedOn event.Day `json:"started_on,omitempty"`
	EndedOn   event.Day `json:"ended_on,omitempty"`
}

// IDs lists the employee's ids, folded.
func (e Employee) IDs() []string {
	ids := []string{event.Fold(e.UserID)}
	for _, id := range e.OtherIDs {
		ids = append(ids, event.Fold(id))
	}
	return ids
}

// ListedClient is a row of the client list.
type ListedClient struct {
	// Source is the system whose client id ID is.
	Source       string    `json:"source"`
	Hetu         string    `json:"hetu,omitempty"`
	ID           string    `json:"id,omitempty"`
	FamilyName   string    `json:"family_name,omitempty"`
	GivenNames   string    `json:"given_names,omitempty"`
	Address      string    `json:"address,omitempty"`
	Postcode     string    `json:"postcode,omitempty"`
	GuardianHetu string    `json:"guardian_hetu,omitempty"`
	FormerHetu   string    `json:"former_hetu,omitempty"`
	Watched      bool      `json:"watched,omitempty"`
	DiedOn       event.Day `json:"died_on,omitempty"`
}

// The tables of the two lists.
var (
	StaffList  = NewTable[Employee]("staff_list")
	ClientList = NewTable[ListedClient]("client_list")
)

var staffMemo = Memo[Employee, []Employee]{Table: StaffList, Build: func(staff []Employee) []Employee { return staff }}

// Staff returns the staff list, which must not be changed.
func (s *Store) Staff(ctx context.Context) ([]Employee, error) { return staffMemo.Get(ctx, s) }

// LinkedIDs adds to folded user ids the others that the staff list gives the same people, by naming
// them or through a shared hetu.
func LinkedIDs(staff []Employee, ids ...string) []string {
	var hetus []string
	for grew := true; grew; {
		before := len(ids) + len(hetus)
		for _, e := range staff {
			isKnown := func(id string) bool { return slices.Contains(ids, event.Fold(id)) }
			if slices.Contains(hetus, e.Hetu) || isKnown(e.UserID) || slices.ContainsFunc(e.OtherIDs, isKnown) {
				ids, hetus = distinct(slices.Concat(ids, e.IDs())), distinct(append(hetus, e.Hetu))
			}
		}
		grew = len(ids)+len(hetus) > before
	}
	return ids
}

// roster is the client list as aliases.
type roster struct {
	*aliasList
	clients []ListedClient
	// replaces holds each pair of a hetu and its former one, both ways.
	replaces map[string][]string
}

var rosterMemo = Memo[ListedClient, *roster]{Table: ClientList, Build: func(clients []ListedClient) *roster {
	r, aliases := &roster{clients: clients, replaces: map[string][]string{}}, make([]listedAlias, 0, len(clients))
	var e event.Event
	add := func(code string, current bool) {
		e.ClientHetu = code
		alias := aliasOf(&e)
		alias.listed, alias.current = true, current
		aliases = append(aliases, listed(alias))
	}
	for _, c := range clients {
		e.Source, e.ClientID, e.ClientFamilyName, e.ClientGivenNames = c.Source, c.ID, c.FamilyName, c.GivenNames
		if add(c.Hetu, true); c.Hetu != "" && c.FormerHetu != "" {
			add(c.FormerHetu, false)
			r.replaces[c.Hetu] = append(r.replaces[c.Hetu], c.FormerHetu)
			r.replaces[c.FormerHetu] = append(r.replaces[c.FormerHetu], c.Hetu)
		}
	}
	r.aliasList = newAliasList(aliases)
	return r
}}

// ListedClients returns the client list, which must not be changed.
func (s *Store) ListedClients(ctx context.Context) ([]ListedClient, error) {
	r, err := rosterMemo.Get(ctx, s)
	if err != nil {
		return nil, err
	}
	return r.clients, nil
}
