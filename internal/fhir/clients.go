package fhir

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/hetu"
	"omavalvonta/internal/logfile"
)

const (
	// The codes of an entity's type and role.
	personEntity = "1"
	patientRole  = "1"
	// consentSubject is where IHE BALP notes the patient of a SAML assertion.
	consentSubject = "urn:oasis:names:tc:xacml:2.0:resource:resource-id"

	maxClients = 10_000
	// maxCopies is how many clients' events may each hold the original. Beyond that the first does.
	maxCopies = 32
)

type client struct {
	identifiers
	familyName, givenNames, birthDate string
	// referred says that the first id is the Patient resource's own.
	referred bool
}

// clientOf puts the resource's id first, since that is the one thing that every spelling of a reference has.
func clientOf(t target, name string) client {
	c := client{identifiers: identifiers{hetu: t.hetu}, familyName: t.familyName, givenNames: t.givenNames, birthDate: t.birthDate}
	c.add("", t.id)
	c.referred = len(c.others) > 0
	c.others = append(c.others, t.others...)
	switch name = logfile.CellText(cmp.Or(t.name, name)); {
	case c.familyName != "" || c.givenNames != "":
	case hetu.Valid(name):
		c.add("", name)
	default:
		// A name is "family^given" or "family, given". Any other stays whole.
		family, given, _ := strings.Cut(strings.Replace(name, "^", ",", 1), ",")
		c.familyName, c.givenNames = event.OneLine(family), event.OneLine(strings.ReplaceAll(given, "^", " "))
	}
	return c
}

// owner is the patient whose compartment the link leads into.
func (l link) owner() client { return clientOf(target{party: party{id: l.compartment}}, "") }

// clientSet joins the mentions of one person.
type clientSet struct {
	list  []client
	byKey map[string]int
}

func (c *client) keys() []string {
	keys := slices.Clone(c.others)
	if c.hetu != "" {
		keys = append(keys, c.hetu)
	}
	if name := c.familyName + c.givenNames + c.birthDate; keys == nil && name != "" {
		keys = append(keys, " "+name)
	}
	return keys
}

// mayBe is false where a shared number must be chance, such as one patient's id being another's card number.
func (c *client) mayBe(other client) bool {
	if c.hetu != "" && other.hetu != "" {
		return c.hetu == other.hetu
	}
	return !c.referred || !other.referred || c.first() == other.first()
}

func (s *clientSet) add(c client) {
	keys, at := c.keys(), len(s.list)
	if keys == nil {
		return
	}
	for _, key := range keys {
		if earlier, seen := s.byKey[key]; seen && s.list[earlier].mayBe(c) {
			at = earlier
		}
	}
	if at == len(s.list) {
		s.list = append(s.list, c)
	}
	kept := &s.list[at]
	if len(kept.others) == 0 || c.referred && !kept.referred {
		kept.others, kept.referred = c.others, c.referred
	}
	if kept.familyName == "" && kept.givenNames == "" {
		kept.familyName, kept.givenNames = c.familyName, c.givenNames
	}
	kept.hetu, kept.birthDate = cmp.Or(kept.hetu, c.hetu), cmp.Or(kept.birthDate, c.birthDate)
	for _, key := range keys {
		s.byKey[key] = at
	}
}

func (e *entity) isPatient() bool {
	if e.what.resourceType != "" {
		return e.what.resourceType == patient || e.what.resourceType == "Person" && e.role == patientRole
	}
	return e.role == patientRole || e.kind == patient || e.role == "" && (e.kind == personEntity || e.kind == "") && e.what.hetu != ""
}

func (a *audit) clients() []client {
	set := clientSet{byKey: map[string]int{}}
	addReferred := func(reference *node, isSurelyPatient bool) {
		if t := a.resolve(reference); t.link.compartment != "" {
			set.add(t.link.owner())
		} else if t.resourceType == patient || t.resourceType == "" && isSurelyPatient {
			set.add(clientOf(t, t.display))
		}
	}
	for _, reference := range slices.AppendSeq(a.extensions("patient"), a.root.each("patient")) {
		addReferred(reference, true)
	}
	for i := range a.entities {
		switch e := &a.entities[i]; {
		case e.what.link.compartment != "":
			set.add(e.what.link.owner())
		case !e.isPatient():
			addReferred(e.what.subject, false)
		case e.role == patientRole || e.role == "":
			set.add(clientOf(e.what, e.name))
		default:
			set.add(clientOf(e.what, "")) // The name is that of the data.
		}
	}
	if set.list == nil {
		a.addImplied(&set)
	}
	return set.list
}

// addImplied finds a patient who is named only in passing.
func (a *audit) addImplied(set *clientSet) {
	for i := range a.agents {
		if one := &a.agents[i]; one.who.resourceType == patient && !one.isRequestor {
			set.add(clientOf(one.who, one.name))
		}
	}
	for i := range a.entities {
		for detail := range a.entities[i].element.each("detail") {
			if detail.codings("type").has(consentSubject) {
				var c client
				c.add("", detail.text("valueString"))
				set.add(c)
			}
		}
	}
}

// perClient gives one event for each client (LK10).
func perClient(shared *event.Event, clients []client) ([]event.Event, *fault.Error) {
	if len(clients) > maxClients {
		return nil, fault.New(fault.TooLarge, "fhir.too_many_clients", strconv.Itoa(maxClients))
	}
	events := slices.Repeat([]event.Event{*shared}, max(len(clients), 1))
	for i, c := range clients {
		e := &events[i]
		e.ClientHetu, e.ClientID, e.ClientBirthDate = c.hetu, c.first(), c.birthDate
		e.ClientFamilyName, e.ClientGivenNames = c.familyName, c.givenNames
		if c.hetu != "" && !hetu.Valid(c.hetu) {
			e.Remarks = e.Remarks.With(event.RemarkInvalidHetu)
		}
		if i > 0 && len(clients) > maxCopies {
			e.Original = ""
		}
	}
	return events, nil
}
