package fhir

import (
	"cmp"
	"encoding/base64"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"omavalvonta/internal/atna"
	"omavalvonta/internal/event"
	"omavalvonta/internal/table"
)

const (
	queryRole = "24"
	// disclosedStage is DICOM's stage of an object's life.
	disclosedStage = "11"
	// maxDescribed is how many names of data make a description.
	maxDescribed = 10
	// maxDataIDs is how many ids of data an event lists. The original has them all.
	maxDataIDs = 1000
)

var (
	// documentRoles are a report, a resource, a data repository and a job such as a submission set.
	documentRoles = []string{"3", "4", "17", "20"}
	// secretHeader is a credential in a raw HTTP request, which IHE BALP keeps as the query.
	secretHeader = regexp.MustCompile(`(?im)^((?:proxy-)?authorization|cookie):.*$`)
)

// entity is something that the event was about.
type entity struct {
	element          *node
	what             target
	kind, role, name string
}

func (a *audit) entityOf(element *node) entity {
	e := entity{element: element, what: a.resolve(element.at("what")), kind: element.codings("type").first().code}
	e.role, e.name = element.codings("role").first().code, cmp.Or(element.text("name"), e.what.display)
	return e
}

func (e entity) isQuery() bool { return e.role == queryRole || e.element.at("query") != nil }

func (e entity) isDisclosed() bool {
	return e.element.codings("lifecycle").has(disclosedStage, "disclose")
}

// isData is false for people, and for the ids of requests and traces.
func (e *entity) isData() bool {
	switch t := e.what.resourceType; {
	case e.isPatient() || e.isQuery() || t == "OperationOutcome":
		return false
	case t != "":
		return true
	}
	return slices.Contains(documentRoles, e.role)
}

// setData says what was used (LKT1.5, LKT5.4, LKT6.8, LKT6.9).
func (a *audit) setData(e *event.Event) {
	encounter := a.resolve(cmp.Or(append(a.extensions("encounter"), a.root.at("encounter"))...))
	e.Query, e.Encounter = a.query(), oid(cmp.Or(encounter.first(), encounter.id))
	var ids, names []string
	for i := range a.entities {
		one := &a.entities[i]
		if !one.isData() {
			continue
		}
		if id := cmp.Or(one.what.reference(), one.what.first()); id != "" {
			ids = append(ids, id)
		}
		name := cmp.Or(one.name, one.element.text("description"), one.what.resourceType)
		if name != "" && len(names) < maxDescribed && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	e.DataIDs, e.Description = event.ListOf(ids[:min(len(ids), maxDataIDs)]...), shorten(strings.Join(names, ", "))
}

// query is the first that is text.
func (a *audit) query() string {
	for _, one := range a.entities {
		if !one.isQuery() {
			continue
		}
		if text := cmp.Or(queryText(one.element.at("query")), queryText(one.element.at("description"))); text != "" {
			return text
		}
	}
	return ""
}

// queryText undoes a URL's escapes too, since they would hide a hetu from the scrubber.
func queryText(query *node) string {
	if query == nil {
		return ""
	}
	text := query.value // Some senders leave it unencoded.
	packed := strings.TrimRight(strings.Join(strings.Fields(text), ""), "=")
	if decoded, err := base64.RawStdEncoding.DecodeString(packed); err == nil && query.name == "query" {
		text = string(atna.AsUTF8(decoded))
	}
	if strings.Contains(text, "\n") {
		text = secretHeader.ReplaceAllString(text, "$1: …")
	}
	words := strings.Fields(text)
	for i, word := range words {
		words[i] = unescape(word)
	}
	if text = event.OneLine(table.Clean(strings.Join(words, " "))); strings.ContainsFunc(text, unicode.IsControl) {
		return ""
	}
	return shorten(text)
}
