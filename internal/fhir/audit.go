package fhir

import (
	"cmp"
	"slices"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
)

// audit is one AuditEvent on its way to events.
type audit struct {
	root      *node
	known     *directory
	scope     int
	contained map[string]*party

	agents   []agent
	entities []entity
	// types are R4's type and subtype, or R5's category and code.
	types codings
	// letter is the action: C, R, U, D or E.
	letter string
	extras []event.Extra
}

func newAudit(root *node, known *directory, scope int) *audit {
	a := &audit{root: root, known: known, scope: scope, contained: map[string]*party{}, letter: strings.ToUpper(root.text("action"))}
	for resource := range root.each("contained") {
		a.contained["#"+strings.TrimPrefix(resource.text("id"), "#")] = partyOf(resource)
	}
	for element := range root.each("agent") {
		a.agents = append(a.agents, a.agentOf(element))
	}
	for element := range root.each("entity") {
		a.entities = append(a.entities, a.entityOf(element))
	}
	return a
}

func (a *audit) events(original string) ([]event.Event, *fault.Error) {
	category, code := a.root.codings("type", "category"), a.root.codings("subtype", "code")
	a.types = slices.Concat(category, code)
	clients := a.clients()
	e := &event.Event{
		ID: a.root.text("id"), Action: a.action(), Kind: a.kind(len(clients) > 0), Outcome: a.outcome(),
		Module: category.first().words(), Function: code.first().words(), Original: original,
	}
	if problem := a.setTime(e); problem != nil {
		return nil, problem
	}
	user := a.setActors(e, len(clients) > 0)
	if e.UserKey() == "" {
		return nil, fault.New(fault.Invalid, "fhir.no_user")
	}
	a.setGrounds(e, user)
	if len(clients) <= 1 {
		a.setData(e)
	} else {
		// The data may be another client's, and a client's report shows no extras (LRK11).
		a.note("entity.query", a.query())
	}
	e.Description = cmp.Or(e.Description, e.Function, e.Module)
	a.note("outcomeDesc", a.root.text("outcomeDesc"), a.root.at("outcome").codings("detail").first().words())
	e.Extras = event.ExtrasOf(a.extras...)
	return perClient(e, clients)
}

// note keeps the first of the values that there is, where the event has no field for it.
func (a *audit) note(name string, values ...string) {
	a.extras = append(a.extras, event.Extra{Name: name, Value: cmp.Or(values...)})
}

// extensions finds the references by which R4 profiles add what R5 has elements for.
func (a *audit) extensions(element string) []*node {
	var references []*node
	for extension := range a.root.each("extension") {
		url := extension.text("url")
		if reference := extension.at("valueReference"); reference != nil && strings.Contains(strings.ToLower(url[strings.LastIndexByte(url, '/')+1:]), element) {
			references = append(references, reference)
		}
	}
	return references
}
