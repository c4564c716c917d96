package listing

import (
	"regexp"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/hetu"
)

// Mark stands where a hetu was removed. It reads the same in every language.
const Mark = "******-****"

// WithoutHetus is the event as it may be printed or saved: with no client_hetu, and with Mark in
// place of anyone's hetu in any other field.
func WithoutHetus(e *event.Event) event.Event {
	clean := *e
	removeHetus(&clean)
	return clean
}

func removeHetus(e *event.Event) {
	own, holdsFacts := strings.TrimSpace(e.ClientHetu), e.IsOwn()
	// The original message may hold a hetu in any encoding.
	e.ClientHetu, e.Original = "", ""
	for _, field := range event.StoredFields {
		value := field.Get(e)
		if len(value) < shortestOwnHetu {
			continue
		}
		if holdsFacts && (field == event.FieldQuery || field == event.FieldDetails) {
			value = redactFacts(value, own)
		}
		// A list's separators are no part of any hetu, so its stored form can be redacted whole.
		field.Set(e, redact(value, own))
	}
}

// shortestOwnHetu is the length of a hetu's date. Anything shorter in client_hetu tells nothing of
// a person, and removing it everywhere would eat codes and words.
const shortestOwnHetu = 6

// redact removes whatever looks like a hetu, and the event's own however it looks.
func redact(text, own string) string {
	for {
		// Removing one code can leave its neighbour standing alone, and so recognisable.
		redacted := redactAroundIDs(text)
		if redacted == text {
			return replaceFold(text, own)
		}
		text = redacted
	}
}

// redactFacts looks at the values as they will be shown, since quoting can disguise a hetu.
func redactFacts(stored, own string) string {
	var facts event.Facts
	changed := false
	for _, fact := range event.Facts(stored).Items() {
		value := redact(fact.Value, own)
		changed = changed || value != fact.Value
		if fact.Name == "" {
			facts = facts.And(event.Facts(value))
		} else {
			facts = facts.With(fact.Name, value)
		}
	}
	if !changed {
		return stored
	}
	return string(facts)
}

// randomID is a UUID or a hash. By chance many hold a stretch shaped like a mistyped hetu, and an
// event id or a file's hash with a hole in it is of no use.
var randomID = regexp.MustCompile(`(?i)\b(?:[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}|[0-9a-f]{64}|[0-9a-f]{32})\b`)

func redactAroundIDs(text string) string {
	redacted := hetu.Redact(text, Mark)
	if redacted == text {
		return text
	}
	var around strings.Builder
	kept := 0
	for _, id := range randomID.FindAllStringIndex(text, -1) {
		if !touchesValidHetu(text, id[0], id[1]) {
			around.WriteString(hetu.Redact(text[kept:id[0]], Mark))
			around.WriteString(text[id[0]:id[1]])
			kept = id[1]
		}
	}
	if kept == 0 {
		return redacted
	}
	return around.String() + hetu.Redact(text[kept:], Mark)
}

func touchesValidHetu(text string, start, end int) bool {
	const length = 11
	for at := max(start-length+1, 0); at < end && at+length <= len(text); at++ {
		if hetu.Valid(text[at : at+length]) {
			return true
		}
	}
	return false
}

// replaceFold puts Mark in place of the code in any letter case.
func replaceFold(text, code string) string {
	if len(code) < shortestOwnHetu {
		return text
	}
	var replaced strings.Builder
	kept := 0
	for at := 0; at+len(code) <= len(text); at++ {
		if text[at]|0x20 == code[0]|0x20 && strings.EqualFold(text[at:at+len(code)], code) {
			replaced.WriteString(text[kept:at])
			replaced.WriteString(Mark)
			kept = at + len(code)
			at = kept - 1
		}
	}
	if kept == 0 {
		return text
	}
	return replaced.String() + text[kept:]
}
