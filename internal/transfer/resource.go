package transfer

import (
	"regexp"
	"strings"
	"unicode"

	"omavalvonta/internal/event"
)

// The parts of FHIR R4 that the export writes. FHIR allows no empty string, array or object, so
// every optional member is left out when it is zero, and every text passes through clean.

type auditEvent struct {
	ResourceType   string    `json:"resourceType"`
	ID             string    `json:"id"`
	Contained      []patient `json:"contained,omitempty"`
	Type           coding    `json:"type"`
	Subtype        []coding  `json:"subtype,omitempty"`
	Action         string    `json:"action,omitempty"`
	Recorded       string    `json:"recorded"`
	Outcome        string    `json:"outcome,omitempty"`
	PurposeOfEvent []concept `json:"purposeOfEvent,omitempty"`
	Agent          []agent   `json:"agent"`
	Source         reporter  `json:"source"`
	Entity         []entity  `json:"entity"`
}

type agent struct {
	Type      concept   `json:"type,omitzero"`
	Role      []concept `json:"role,omitempty"`
	Who       reference `json:"who,omitzero"`
	AltID     string    `json:"altId,omitempty"`
	Name      string    `json:"name,omitempty"`
	Requestor bool      `json:"requestor"`
	Location  reference `json:"location,omitzero"`
	Network   network   `json:"network,omitzero"`
}

type network struct {
	Address string `json:"address"`
	Type    string `json:"type"`
}

type reporter struct {
	Site     string    `json:"site,omitempty"`
	Observer reference `json:"observer"`
}

type entity struct {
	What          reference `json:"what,omitzero"`
	Type          coding    `json:"type"`
	Role          coding    `json:"role"`
	SecurityLabel []coding  `json:"securityLabel,omitempty"`
	Name          string    `json:"name,omitempty"`
	Query         []byte    `json:"query,omitempty"`
	Detail        []detail  `json:"detail,omitempty"`
}

type detail struct {
	Type        string `json:"type"`
	ValueString string `json:"valueString"`
}

type patient struct {
	ResourceType string       `json:"resourceType"`
	ID           string       `json:"id"`
	Identifier   []identifier `json:"identifier,omitempty"`
	Name         []humanName  `json:"name,omitempty"`
	BirthDate    string       `json:"birthDate,omitempty"`
}

type humanName struct {
	Family string   `json:"family,omitempty"`
	Given  []string `json:"given,omitempty"`
}

type reference struct {
	Reference  string     `json:"reference,omitempty"`
	Type       string     `json:"type,omitempty"`
	Identifier identifier `json:"identifier,omitzero"`
	Display    string     `json:"display,omitempty"`
}

type identifier struct {
	System string `json:"system,omitempty"`
	Value  string `json:"value"`
}

type coding struct {
	System  string `json:"system,omitempty"`
	Code    string `json:"code,omitempty"`
	Display string `json:"display,omitempty"`
}

type concept struct {
	Coding []coding `json:"coding,omitempty"`
	Text   string   `json:"text,omitempty"`
}

// clean gives a FHIR string, which has no control character and no white space but the space, the
// tab and the line ends.
func clean(text string) string {
	return strings.TrimSpace(strings.Map(func(character rune) rune {
		if !strings.ContainsRune("\t\r\n", character) && (unicode.IsControl(character) || unicode.IsSpace(character) || character == '\ufeff') {
			return ' '
		}
		return character
	}, text))
}

var oidPattern = regexp.MustCompile(`^[0-2](\.(0|[1-9][0-9]*)){3,}$`)

// referenceTo names something of the given resource type by its id and name. It is zero if both are empty.
func referenceTo(resourceType, id, name string) reference {
	to := reference{Type: resourceType, Identifier: identifier{Value: clean(id)}, Display: clean(name)}
	if to.Identifier.Value == "" && to.Display == "" {
		return reference{}
	}
	if oidPattern.MatchString(to.Identifier.Value) {
		to.Identifier = identifier{System: "urn:ietf:rfc:3986", Value: "urn:oid:" + to.Identifier.Value}
	}
	return to
}

// conceptsOf gives a coded value as one concept, or none if it is empty. The system may be unknown.
func conceptsOf(system string, value event.Code) []concept {
	code, label := event.Code(strings.Join(strings.Fields(clean(string(value))), " ")).Split()
	switch {
	case code != "":
		return []concept{{Coding: []coding{{system, code, label}}}}
	case label != "":
		return []concept{{Text: label}}
	}
	return nil
}
