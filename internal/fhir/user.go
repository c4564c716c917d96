package fhir

import (
	"cmp"
	"slices"
	"strings"

	"omavalvonta/internal/event"
)

// setActors says who acted, with what, from where, and who was at the other end.
func (a *audit) setActors(e *event.Event, namesClient bool) (user *agent) {
	var requestor, application *agent
	best := 0
	for i := range a.agents {
		one := &a.agents[i]
		switch rank := one.rank(e.IsDisclosure()); {
		case rank > best:
			user, best = one, rank
		case rank > 0 || one.isHuman():
		case one.isRequestor:
			requestor = cmp.Or(requestor, one)
		case one.types.has(roleApplication):
			application = cmp.Or(application, one)
		}
	}
	if user != nil {
		a.setUser(e, user)
	}
	a.setPlace(e, user, requestor, application)
	a.setSoftware(e, cmp.Or(requestor, application), namesClient)
	a.setOtherEnd(e, user)
	return user
}

func (a *audit) setUser(e *event.Event, user *agent) {
	who, person := user.who, user.who
	if who.practitioner != nil {
		person = a.resolve(who.practitioner)
	}
	// Only a practitioner's id goes bare, as the staff list would have it: Patient/1 is someone else.
	referred := strings.TrimPrefix(cmp.Or(person.reference(), who.reference()), practitioner+"/")
	e.UserRegisterNumber = cmp.Or(who.registerNumber, person.registerNumber)
	e.UserID = cmp.Or(who.given.first(), referred, person.first(), who.first(), user.element.text("altId"), e.UserRegisterNumber, who.hetu, person.hetu)
	e.UserName = cmp.Or(user.name, person.display, person.name)
	e.Profession = cmp.Or(who.profession, person.profession).asCode(professionList)

	roles := user.element.codings("role")
	if e.UserKey() == "" && roles == nil {
		roles = user.types // With no word of the person, a report would say that the software acted by itself.
	}
	for _, role := range roles {
		if !slices.Contains(transferRoles, role.code) {
			e.Roles = e.Roles.With(role.words())
		}
	}
	unit, site := a.resolve(who.organization), a.resolve(user.element.at("location"))
	e.UnitID, e.UnitName = oid(cmp.Or(unit.first(), unit.id)), cmp.Or(unit.display, unit.name)
	e.SiteID, e.SiteName = oid(cmp.Or(site.first(), site.id)), cmp.Or(site.display, site.name)
}

func oid(id string) string { return strings.TrimPrefix(id, "urn:oid:") }

// setPlace takes the address of the first of the agents that has one, or else that of the calling machine.
func (a *audit) setPlace(e *event.Event, preferred ...*agent) {
	place := a.caller(e)
	if at := slices.IndexFunc(preferred, func(one *agent) bool { return one != nil && one.network != "" }); at >= 0 {
		place = preferred[at]
	}
	if place == nil {
		return
	}
	if e.IP = ipAddress(place.network); e.IP == "" {
		e.Device = place.network
	} else if hostName.MatchString(place.name) && ipAddress(place.name) == "" && !place.isHuman() {
		e.Device = place.name
	}
}

// caller is the machine where the user sat. IHE BALP has a server known by its URL, and a caller
// that is the destination of what it reads and the source of all else.
func (a *audit) caller(e *event.Event) (found *agent) {
	likely := roleSource
	if a.letter == "R" && !e.IsDisclosure() || e.Action == event.ActionReceive {
		likely = roleDestination
	}
	for i := range a.agents {
		one := &a.agents[i]
		isOtherEnd := e.IsDisclosure() && one.isRecipient() || e.Action == event.ActionReceive && one.types.has(roleSource)
		if one.network == "" || strings.Contains(one.network, "://") || isOtherEnd || one.isHuman() {
			continue
		}
		if one.types.has(likely) {
			return one
		}
		found = cmp.Or(found, one)
	}
	return found
}

func (a *audit) setSoftware(e *event.Event, program *agent, namesClient bool) {
	observer := a.resolve(a.root.at("source", "observer"))
	reporter, machine := observer.label(), ""
	if strings.HasPrefix(observer.first(), "urn:oid:") {
		e.SystemOID = oid(observer.first())
	}
	if program != nil {
		machine = program.label()
	}
	// A client's report names the software, but must show no device or address (LRY9.3).
	if e.UserKey() != "" || namesClient && isAddress(machine) {
		e.Software = cmp.Or(reporter, machine)
	} else {
		e.Software = cmp.Or(machine, reporter)
	}
	for i := 0; i < len(a.agents) && e.UserKey() == ""; i++ {
		if one := &a.agents[i]; !one.isHuman() {
			e.Software = cmp.Or(one.label(), one.network)
		}
	}
	if machine != e.Software {
		a.note("agent.who", machine)
	}
	if reporter != e.Software {
		a.note("source.observer", reporter)
	}
	a.note("source.site", a.resolve(a.root.at("source", "site")).display, a.root.text("source", "site"), a.root.text("source", "site", "identifier", "value"))
}

// setOtherEnd names the recipient of a disclosure, or the organisation that data came from (LKT6.1, LKT6.3).
func (a *audit) setOtherEnd(e *event.Event, user *agent) {
	for i := range a.agents {
		one := &a.agents[i]
		isRecipient := e.IsDisclosure() && one.isRecipient()
		switch {
		case one == user, !isRecipient && (e.Action != event.ActionReceive || !one.types.has(roleSource)):
		case one.who.resourceType == organization:
			e.OtherControllerID = cmp.Or(e.OtherControllerID, oid(one.who.first()))
			e.OtherControllerName = cmp.Or(e.OtherControllerName, one.name)
		case isRecipient && !isAddress(one.name) && !one.types.has(roleDestinationMedia):
			e.RecipientName = cmp.Or(e.RecipientName, one.name)
		}
	}
}
