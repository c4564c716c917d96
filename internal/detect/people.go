package detect

import (
	"cmp"
	"slices"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/hetu"
	"omavalvonta/internal/lists"
	"omavalvonta/store"
)

// User is the account that a signal is about.
type User struct {
	Key  event.UserKey `json:"key"`
	ID   string        `json:"id,omitempty"`
	Name string        `json:"name,omitempty"`
}

// Identifier is what a supervisor would type to find the user.
func (u User) Identifier() string { return cmp.Or(u.ID, u.Name) }

type user struct {
	User
	source     *source
	isSoftware bool
	profession event.Code
	// books is set where the staff list or the title says so.
	books    bool
	employee *employee
	workdays []*workday
}

// employee is the person behind one or more accounts, as far as they are known.
type employee struct {
	name []string
	home string
	// self is their own record, if their hetu is known.
	self               *client
	startedOn, endedOn event.Day
	shifts             []lists.Slot
}

type client struct {
	key        event.ClientKey
	familyName []string
	givenNames []string
	home       string
	guardian   *client
	watched    bool
	diedOn     event.Day
	// employee is set for a member of the staff. byName says that only the name suggests it.
	employee *employee
	byName   bool

	contacts []*contact
	visits   []visit
}

type clientsByKey map[event.ClientKey]*client

func (all clientsByKey) get(key event.ClientKey) *client {
	if all[key] == nil {
		all[key] = &client{key: key}
	}
	return all[key]
}

func (all clientsByKey) named(code, source, id string) *client {
	if code != "" {
		return all.get(event.HetuKey(code))
	}
	return all.get(event.ClientIDKey(source, id))
}

// homeOf compares addresses whatever their spacing and letter case. The postcode is left to sameHome.
func homeOf(address, postcode string) string {
	if street := strings.Join(event.Words(address), ""); street != "" {
		return street + " " + strings.TrimSpace(postcode)
	}
	return ""
}

// sameHome lets either list lack the postcode.
func sameHome(a, b string) bool {
	return a != "" && b != "" && (strings.HasPrefix(a, b) || strings.HasPrefix(b, a))
}

// identify joins the log's users and clients with the lists.
func (a *analysis) identify(b Background) clientsByKey {
	byKey := clientsByKey{}
	people := make([]*client, len(b.People))
	for i, person := range b.People {
		people[i] = &client{key: person.Key(), familyName: event.Words(person.FamilyName), givenNames: event.Words(person.GivenNames)}
		for _, key := range person.Keys {
			byKey[key] = people[i]
		}
	}
	a.surnames = countSurnames(people)
	for _, listed := range b.Clients {
		c := byKey.named(listed.Hetu, listed.Source, listed.ID)
		c.home, c.watched, c.diedOn = cmp.Or(homeOf(listed.Address, listed.Postcode), c.home), c.watched || listed.Watched, max(c.diedOn, listed.DiedOn)
		if listed.GuardianHetu != "" {
			c.guardian = byKey.get(event.HetuKey(listed.GuardianHetu))
		}
	}
	a.clients = make([]*client, len(a.clientKeys))
	for i, key := range a.clientKeys[1:] {
		a.clients[i+1] = byKey.get(key)
	}
	a.identifyStaff(b, byKey)
	a.matchStaffByName(people)
	return byKey
}

func (a *analysis) identifyStaff(b Background, byKey clientsByKey) {
	a.employees = map[string]*employee{}
	books := map[*employee]bool{}
	for _, listed := range b.Staff {
		e := a.employees[event.Fold(listed.UserID)]
		if e == nil {
			e = &employee{startedOn: listed.StartedOn, endedOn: listed.EndedOn}
			for _, id := range store.LinkedIDs(b.Staff, listed.IDs()...) {
				a.employees[id] = e
			}
		} else if listed.EndedOn == 0 || e.endedOn != 0 && listed.EndedOn > e.endedOn {
			// Someone who is listed twice works here until the later end.
			e.endedOn = listed.EndedOn
		}
		if listed.Name != "" {
			e.name = event.Words(listed.Name)
		}
		if listed.Hetu != "" {
			e.self = byKey.get(event.HetuKey(listed.Hetu))
		}
		e.home, books[e] = cmp.Or(homeOf(listed.Address, listed.Postcode), e.home), books[e] || listed.Booking
	}
	for _, u := range a.users {
		id := event.Fold(u.Identifier())
		if a.employees[id] == nil {
			a.employees[id] = &employee{}
		}
		u.employee = a.employees[id]
		if u.books = u.books || books[u.employee]; u.employee.name == nil {
			u.employee.name = event.Words(u.Name)
		}
		// Some systems identify their users by hetu (LKT2.2).
		if u.employee.self == nil && hetu.Valid(u.ID) {
			u.employee.self = byKey.get(event.HetuKey(hetu.Normalise(u.ID)))
		}
	}
	for _, e := range a.employees {
		if e.self != nil {
			e.self.employee, e.home = e, cmp.Or(e.home, e.self.home)
		}
	}
	for _, shift := range b.Shifts {
		if e := a.employees[event.Fold(shift.UserID)]; e != nil {
			e.shifts = append(e.shifts, shift)
		}
	}
}

// matchStaffByName finds the records of those whose hetu is not known. A name that several clients
// have says nothing.
func (a *analysis) matchStaffByName(people []*client) {
	byWord := map[string][]*employee{}
	for _, u := range a.users {
		for _, word := range u.employee.name {
			if u.employee.self == nil && !slices.Contains(byWord[word], u.employee) {
				byWord[word] = append(byWord[word], u.employee)
			}
		}
	}
	namesakes := map[*employee][]*client{}
	for _, c := range people {
		if len(c.familyName) == 0 || c.employee != nil {
			continue
		}
		for _, e := range byWord[c.familyName[0]] {
			if event.IsNameOf(e.name, c.familyName, c.givenNames) {
				namesakes[e] = append(namesakes[e], c)
			}
		}
	}
	for _, u := range a.users {
		if found := namesakes[u.employee]; len(found) == 1 {
			u.employee.self = found[0]
			found[0].employee, found[0].byName = u.employee, true
			u.employee.home = cmp.Or(u.employee.home, found[0].home)
		}
	}
}

func (e *employee) hasLeftBy(day event.Day) bool {
	rehired := e.startedOn > e.endedOn && day >= e.startedOn
	return e.endedOn != 0 && day > e.endedOn && !rehired
}
