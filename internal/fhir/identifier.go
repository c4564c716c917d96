package fhir

import (
	"cmp"
	"net/url"
	"slices"
	"strings"

	"omavalvonta/internal/hetu"
	"omavalvonta/internal/logfile"
)

const (
	hetuAuthority     = "1.2.246.21"
	terhikkiAuthority = "1.2.246.537.26"
	// maxIdentifiers bounds the ids kept of one person.
	maxIdentifiers = 16
)

// identifiers are what one person or thing is known by. A hetu is never among the others, which
// search results show.
type identifiers struct {
	hetu, registerNumber string
	others               []string
}

func (i *identifiers) first() string {
	if len(i.others) == 0 {
		return ""
	}
	return i.others[0]
}

// addFrom reads the identifiers of a resource or a reference.
func (i *identifiers) addFrom(n *node) {
	const shortestNumber = 9
	for one := range n.each("identifier") {
		value, system := cmp.Or(one.text("value"), one.text()), one.text("system")
		// Some write the number as the element's id. A short one there is a mere label, the same for everyone.
		if id := one.text("id"); value == "" && system != "" && (hetu.Valid(id) || len(id) >= shortestNumber && strings.Trim(id, "0123456789") == "") {
			value = id
		}
		i.add(system, value)
	}
}

// add also reads HL7's "id^^^name&oid&ISO" and its repetitions, and "system|id".
func (i *identifiers) add(system, value string) {
	for repetition := range strings.SplitSeq(value, "~") {
		components := strings.Split(repetition, "^")
		id, authority := strings.TrimPrefix(strings.TrimSpace(components[0]), "Patient/"), system
		if len(components) > 3 {
			authority += "&" + components[3]
		} else if before, after, found := strings.Cut(id, "|"); found && (before == "" || strings.Contains(before, ":")) {
			id, authority = after, before
		}
		i.addOne(strings.Split(strings.TrimPrefix(authority, "urn:oid:"), "&"), id)
	}
}

func (i *identifiers) addOne(authorities []string, id string) {
	switch code := hetu.Normalise(id); {
	case logfile.CellText(id) == "":
	case hetu.Valid(code):
		if !hetu.Valid(i.hetu) {
			i.hetu = code
		}
	case slices.Contains(authorities, hetuAuthority):
		i.hetu = cmp.Or(i.hetu, code)
	case slices.Contains(authorities, terhikkiAuthority):
		i.registerNumber = cmp.Or(i.registerNumber, id)
	case len(i.others) < maxIdentifiers:
		i.others = append(i.others, id)
	}
}

// link is a literal reference taken apart.
type link struct {
	resourceType, id string
	// url is the reference without its version.
	url string
	// search is the identifier of a conditional reference, such as Patient?identifier=system|id.
	search string
	// compartment is the patient in Patient/id/Observation/id or Patient/id/$everything.
	compartment string
}

func parseLink(reference string) link {
	path, query, _ := strings.Cut(reference, "?")
	path, _, _ = strings.Cut(path, "/_history")
	found := link{url: strings.TrimRight(path, "/")}
	segments := strings.Split(found.url, "/")
	last := len(segments) - 1
	if at := slices.Index(segments, patient); at >= 0 && at < last-1 && isID(segments[at+1]) {
		found.compartment = unescape(segments[at+1])
	}
	for parameter := range strings.SplitSeq(query, "&") {
		if value, isIdentifier := strings.CutPrefix(parameter, "identifier="); isIdentifier {
			found.search = unescape(value)
		}
	}
	switch {
	case last > 0 && isResourceType(segments[last-1]) && isID(segments[last]) && (found.search == "" || !isResourceType(segments[last])):
		found.resourceType, found.id = segments[last-1], unescape(segments[last])
	case (query != "" || last > 0) && isResourceType(segments[last]):
		found.resourceType = segments[last]
	case last == 0 && !strings.HasPrefix(path, "#") && !strings.HasPrefix(path, "urn:") && path != patient:
		found.id = path
	}
	return found
}

// isID is false for the names of operations, such as $match and _search.
func isID(segment string) bool { return segment != "" && segment[0] != '$' && segment[0] != '_' }

// unescape leaves a plus as it is, since a hetu may have one.
func unescape(text string) string {
	if plain, err := url.PathUnescape(text); err == nil {
		return strings.ToValidUTF8(plain, "?")
	}
	return text
}
