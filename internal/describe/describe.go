// Package describe puts an event's values into plain words (LRK12).
package describe

import (
	"slices"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
)

// Words describes values in one language.
type Words struct {
	Lang i18n.Lang
	// Codes may be nil.
	Codes CodeBook
}

// Label is the name of a field.
func (w Words) Label(field *event.Field) string { return w.Lang.T("field." + field.Name) }

// Value is a field of an event in plain words. It is empty where the source gave nothing.
func (w Words) Value(field *event.Field, e *event.Event) string {
	if field.Type == event.TypeTime {
		return e.Day().Finnish() + " " + event.Clock(e.Time)
	}
	value := field.Get(e)
	if value == "" {
		return ""
	}
	switch field.Type {
	case event.TypeCode:
		return w.Code(field, event.Code(value))
	case event.TypeList, event.TypeCodeList:
		return strings.Join(w.Items(field, e), ", ")
	case event.TypeSwitch:
		return w.known("switch.", value)
	case event.TypeKind:
		return w.known("kind.", value)
	case event.TypeOutcome:
		return w.known("outcome.", value)
	default:
		return w.text(field, e, value)
	}
}

// Items is each item of a repeating field in plain words.
func (w Words) Items(field *event.Field, e *event.Event) []string {
	items := event.List(field.Get(e)).Items()
	if field.Type == event.TypeCodeList {
		for i, item := range items {
			items[i] = w.Code(field, event.Code(item))
		}
	}
	return items
}

// Code is a coded value in plain words. The source's own label wins (LRY1), but is translated where
// it is the national one. A code that nothing labels is marked as unknown.
func (w Words) Code(field *event.Field, value event.Code) string {
	code, label := value.Split()
	if field == event.FieldAction {
		code = string(event.ActionCode(value))
	}
	national, known := w.label(field, code)
	switch {
	case known && (label == "" || strings.EqualFold(label, national.Finnish)):
		return national.in(w.Lang)
	case known && field == event.FieldAction:
		// A source's own word for an action may be an abbreviation that tells a client nothing (LRK12).
		return national.in(w.Lang) + " (" + label + ")"
	case label != "" || code == "":
		return label
	}
	return w.Lang.T("code.unknown", code)
}

func (w Words) text(field *event.Field, e *event.Event, value string) string {
	switch field {
	case event.FieldClientBirthDate, event.FieldDataFrom, event.FieldDataTo:
		if day, ok := event.ParseDay(value); ok {
			return day.Finnish()
		}
	case event.FieldFunction:
		if e.IsOwn() {
			return w.known("own.function.", value)
		}
	case event.FieldQuery, event.FieldDetails:
		if e.IsOwn() {
			return w.Facts(event.Facts(value))
		}
	}
	return value
}

// internals are the facts that serve to reproduce a reading, and tell a supervisor little.
var internals = []string{"rows", "first_row", "page_at", "backwards", "oldest_first", "log_size", "sha256", "checkpoint"}

// Facts puts the "name=value" pairs of the product's own entries into plain words, the internals last.
func (w Words) Facts(facts event.Facts) string {
	var parts, last []string
	for _, fact := range facts.Items() {
		text := fact.Value
		if fact.Name != "" {
			text = w.known("own.fact.", fact.Name) + ": " + w.factValue(fact)
		}
		if slices.Contains(internals, fact.Name) {
			last = append(last, text)
		} else {
			parts = append(parts, text)
		}
	}
	return strings.Join(append(parts, last...), "; ")
}

// valueLabels says where the catalogues have the words for a fact's values.
var valueLabels = map[string]string{
	"kind": "kind.", "action": "code.action.", "register": "code.register.", "rights": "right.", "rights_before": "right.",
	"rule": "rule.name.", "finding_step": "finding.entry.", "list": "list.", "email_security": "notify.security.",
	"report_for": "report.audience.", "delivery_channel": "request.channel.", "refusal_ground": "letter.ground.",
	"lawfulness": "letter.view.", "letter_language": "own.language.", "format": "own.format.",
}

func (w Words) factValue(fact event.Fact) string {
	// The entry keeps every address, but thousands would bury its other facts.
	const mostRowsNamed = 20
	if rows := strings.Count(fact.Value, ",") + 1; fact.Name == "rows" && rows > mostRowsNamed {
		return w.Lang.N("common.events", rows)
	}
	// What someone typed into a search stays as typed, even where it reads as a date or a switch.
	if slices.Contains([]string{"client", "user", "text", "sought"}, fact.Name) {
		return fact.Value
	}
	if day, ok := event.ParseDay(fact.Value); ok {
		return day.Finnish()
	}
	if fact.Value == string(event.True) || fact.Value == string(event.False) {
		return w.known("switch.", fact.Value)
	}
	prefix, isLabelled := valueLabels[fact.Name]
	if field := event.FieldNamed(fact.Value); fact.Name == "list" && field != nil {
		return w.Label(field) // A code list goes by its field.
	}
	if !isLabelled {
		return fact.Value
	}
	items := strings.Split(fact.Value, ",")
	for i, item := range items {
		items[i] = w.known(prefix, item)
	}
	return strings.Join(items, ", ")
}

// known translates a value that has a text under the prefix, and leaves any other as it is.
func (w Words) known(prefix, value string) string {
	if text, found := w.Lang.Lookup(prefix + value); found {
		return text
	}
	return value
}
