package fhir

import (
	"cmp"
	"strconv"
	"strings"

	"omavalvonta/internal/fault"
)

const (
	patient          = "Patient"
	practitioner     = "Practitioner"
	practitionerRole = "PractitionerRole"
	organization     = "Organization"

	// maxKnown bounds the other resources that are remembered of one text.
	maxKnown = 500_000
)

// party is what an event needs of a resource that it refers to.
type party struct {
	resourceType string
	// id is the resource's own on its server. A contained resource has none.
	id string
	identifiers
	name, familyName, givenNames, birthDate string
	profession                              coding
	// These are Reference elements: a role's person and unit, and whom a record is about.
	practitioner, organization, subject *node
	url                                 string
}

func partyOf(resource *node) *party {
	p := &party{
		resourceType: resource.text("resourceType"), birthDate: resource.text("birthDate"),
		practitioner: resource.at("practitioner"), organization: resource.at("organization"),
		subject: cmp.Or(resource.at("subject"), resource.at("patient")),
	}
	p.addFrom(resource)
	name := resource.at("name")
	for one := range resource.each("name") {
		if one.text("use") == "official" {
			name = one
		}
	}
	var given []string
	for one := range name.each("given") {
		given = append(given, one.text())
	}
	p.familyName, p.givenNames = name.text("family"), shorten(strings.Join(given, " "))
	p.name = cmp.Or(strings.TrimSpace(p.givenNames+" "+p.familyName), name.text("text"), name.text(), name.text("value"),
		resource.text("displayName"), resource.text("deviceName", "name"))
	if p.resourceType == practitionerRole {
		p.profession = resource.codings("code").first()
	} else {
		p.profession = resource.at("qualification").codings("code").first()
	}
	return p
}

type address struct {
	scope int
	name  string
}

// directory holds the other resources of a text by their full URLs and as "Type/id".
type directory struct {
	parties map[address]*party
	count   int
}

func (d *directory) add(p piece) error {
	if p.problem != nil || p.resourceType == auditEvent || p.resourceType == "" {
		return nil //nolint:nilerr // The reading proper rejects a broken piece.
	}
	root, _ := p.decode()
	found := partyOf(root)
	found.id, found.url = root.text("id"), parseLink(p.fullURL).url
	if d.count++; d.count > maxKnown {
		return fault.New(fault.TooLarge, "fhir.too_many_resources", strconv.Itoa(maxKnown))
	}
	if d.parties == nil {
		d.parties = map[address]*party{}
	}
	d.put(address{p.scope, found.url}, found)
	if found.id != "" {
		d.put(address{p.scope, p.resourceType + "/" + found.id}, found)
	}
	return nil
}

// put keeps the first of a name. A name that two people share leads to neither.
func (d *directory) put(at address, found *party) {
	earlier, taken := d.parties[at]
	switch {
	case at.name == "":
	case !taken:
		d.parties[at] = found
	case earlier != nil && earlier.hetu != found.hetu:
		d.parties[at] = nil
	}
}

func (d *directory) find(scope int, to link) *party {
	if found, known := d.parties[address{scope, to.url}]; known || to.id == "" {
		return found
	}
	found := d.parties[address{scope, to.resourceType + "/" + to.id}]
	if found != nil && strings.Contains(to.url, "://") && strings.Contains(found.url, "://") {
		return nil // The same id on another server.
	}
	return found
}

// target is a Reference with all that is known of where it leads.
type target struct {
	party
	link link
	// given are the identifiers in the Reference itself. The party's include them.
	given   identifiers
	display string
}

func (a *audit) resolve(reference *node) target {
	if reference == nil {
		return target{}
	}
	literal := cmp.Or(reference.text("reference"), reference.text())
	t := target{link: parseLink(literal), display: reference.text("display")}
	found := a.contained[literal]
	if found == nil {
		found = a.known.find(a.scope, t.link)
	}
	if found != nil {
		t.party = *found
	} else if strings.HasPrefix(literal, "urn:") && reference.at("identifier") == nil {
		t.id = literal
	}
	declared := reference.text("type")
	t.resourceType = cmp.Or(t.resourceType, t.link.resourceType, declared[strings.LastIndexByte(declared, '/')+1:])
	t.id = cmp.Or(t.link.id, t.id)
	t.given.addFrom(reference)
	t.given.add("", t.link.search)
	t.identifiers = identifiers{
		hetu: cmp.Or(t.given.hetu, t.hetu), registerNumber: cmp.Or(t.given.registerNumber, t.registerNumber),
		others: append(t.given.others[:len(t.given.others):len(t.given.others)], t.others...),
	}
	return t
}

// label is the target's name, or failing that its id.
func (t target) label() string { return cmp.Or(t.display, t.name, t.first(), t.reference()) }

// reference is "Type/id", however the source spelt it.
func (t target) reference() string {
	if t.id == "" || t.resourceType == "" {
		return t.id
	}
	return t.resourceType + "/" + t.id
}
