package atna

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

// RFC 3881's codes of an object's type, its role and the type of its id.
const (
	personObject  = "1"
	systemObject  = "2"
	patientRole   = "1"
	patientNumber = "2"
)

const (
	hetuAuthority = "1.2.246.21"
	// maxExpansion bounds the bytes that one message becomes when it is repeated for each client.
	maxExpansion = 16 << 20
)

type client struct{ hetu, id, familyName, givenNames string }

func (o object) isPatient() bool {
	return (o.Type == personObject || o.Type == "") &&
		(o.Role == patientRole || o.Role == "" && o.IDType.code() == patientNumber)
}

func (m *message) clients() []client {
	var clients []client
	seen := map[client]bool{{}: true}
	for _, o := range m.Objects {
		if !o.isPatient() {
			continue
		}
		if one := o.client(); !seen[one] {
			seen[one], clients = true, append(clients, one)
		}
	}
	return clients
}

// client takes the first hetu and the first other id of the repetitions. A hetu is never also the
// client id, which search results show.
func (o object) client() client {
	var c client
	for repetition := range strings.SplitSeq(string(o.ID), "~") {
		id, isHetu := splitIdentifier(repetition)
		if code := hetu.Normalise(id); isHetu || hetu.Valid(code) {
			if c.hetu == "" || hetu.Valid(code) && !hetu.Valid(c.hetu) {
				c.hetu = code
			}
		} else {
			c.id = cmp.Or(c.id, id)
		}
	}
	// A name is "family^given^middle" or "family, given". Any other stays whole.
	parts := strings.SplitN(logfile.CellText(string(o.Name)), "^", 4)
	if len(parts) == 1 {
		parts = strings.SplitN(parts[0], ",", 2)
	}
	c.familyName, c.givenNames = event.OneLine(parts[0]), event.OneLine(strings.Join(parts[1:min(len(parts), 3)], " "))
	return c
}

// splitIdentifier reads HL7's "id^^^name&oid&ISO", or FHIR's "system|id" and "Patient/id".
func splitIdentifier(text string) (id string, isHetu bool) {
	components := strings.Split(text, "^")
	id, authority := strings.TrimPrefix(strings.TrimSpace(components[0]), "Patient/"), ""
	if len(components) > 3 {
		authority = components[3]
	} else if system, rest, found := strings.Cut(id, "|"); found && strings.Contains(system, ":") {
		id, authority = rest, strings.TrimPrefix(system, "urn:oid:")
	}
	if logfile.CellText(id) == "" {
		return "", false
	}
	return id, slices.Contains(strings.Split(authority, "&"), hetuAuthority)
}

// perClient gives one event for each client (LK10).
func perClient(shared event.Event, clients []client, original string) ([]event.Event, *fault.Error) {
	if clients == nil {
		clients = []client{{}}
	}
	size := 0
	for _, field := range event.StoredFields {
		size += len(field.Get(&shared))
	}
	if size > maxExpansion/len(clients) {
		return nil, fault.New(fault.TooLarge, "atna.too_many_clients", strconv.Itoa(len(clients)))
	}
	events := make([]event.Event, len(clients))
	for i, c := range clients {
		e := shared
		e.ClientHetu, e.ClientID, e.ClientFamilyName, e.ClientGivenNames = c.hetu, c.id, c.familyName, c.givenNames
		if c.hetu != "" && !hetu.Valid(c.hetu) {
			e.Remarks = e.Remarks.With(event.RemarkInvalidHetu)
		}
		if i == 0 || len(original) <= maxExpansion/len(clients) {
			e.Original = original
		}
		events[i] = e
	}
	return events, nil
}
