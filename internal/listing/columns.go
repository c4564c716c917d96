// Package listing turns a search result into rows, for the screen, for print and for files.
package listing

import (
	"cmp"
	"slices"
	"strings"

	"omavalvonta/internal/describe"
	"omavalvonta/internal/event"
	"omavalvonta/internal/slicing"
)

// Column is one column of a listing.
type Column struct {
	// Key is the catalogue key of the header.
	Key string
	// Name is the same in every language, and fit for a CSS class.
	Name string
	// Width is the number of characters that the usual content needs.
	Width int

	text func(describe.Words, *event.Event) string
}

// Header is the column's title.
func (c Column) Header(w describe.Words) string { return w.Lang.T(c.Key) }

// Text is the event's cell. It shows a hetu unless the event has been through WithoutHetus.
func (c Column) Text(w describe.Words, e *event.Event) string { return c.text(w, e) }

// WinHIT is the 13 columns of WinHIT's log view, in its order. Where a source lacks a field of
// WinHIT's, the nearest national field stands in.
var WinHIT = []Column{
	{"listing.column.day", "day", 11, func(_ describe.Words, e *event.Event) string { return e.Day().Finnish() }},
	{"listing.column.clock", "clock", 9, func(_ describe.Words, e *event.Event) string { return event.Clock(e.Time) }},
	{"listing.column.user", "user", 12, userText},
	{"field.module", "module", 18, moduleText},
	{"listing.column.done", "done", 18, doneText},
	{"field.function", "function", 26, functionText},
	fieldColumn(event.FieldStamp, 14),
	{"listing.column.client", "client", 13, func(_ describe.Words, e *event.Event) string { return cmp.Or(e.ClientHetu, e.ClientID) }},
	{"listing.column.name", "name", 28, func(_ describe.Words, e *event.Event) string { return e.ClientName() }},
	{"field.details", "details", 50, detailsText},
	fieldColumn(event.FieldOSUser, 20),
	fieldColumn(event.FieldDevice, 14),
	{"listing.column.address", "address", 15, func(_ describe.Words, e *event.Event) string { return e.IP }},
}

// The places of Päivä and Kello, which files hold as a date and a time.
const (
	dayColumn = iota
	clockColumn
)

// fileColumns is WinHIT's columns and then every other field, the most telling first.
var fileColumns = func() []Column {
	const width = 22
	inWinHIT := []*event.Field{
		event.FieldTime, event.FieldUserID, event.FieldModule, event.FieldAction, event.FieldFunction,
		event.FieldStamp, event.FieldClientHetu, event.FieldClientID, event.FieldClientFamilyName,
		event.FieldClientGivenNames, event.FieldDetails, event.FieldOSUser, event.FieldDevice, event.FieldIP,
	}
	leading := []*event.Field{
		event.FieldUserName, event.FieldProfession, event.FieldRoles, event.FieldUnitName, event.FieldKind,
		event.FieldOutcome, event.FieldRelationshipVerified, event.FieldPurpose, event.FieldSpecialReason,
		event.FieldSpecialReasonText, event.FieldViews, event.FieldDescription, event.FieldRegister,
		event.FieldRecipientName, event.FieldSource, event.FieldID,
	}
	columns, placed := slices.Clone(WinHIT), inWinHIT
	for _, field := range slices.Concat(leading, event.Fields) {
		if !slices.Contains(placed, field) {
			columns, placed = append(columns, fieldColumn(field, width)), append(placed, field)
		}
	}
	return append(columns,
		Column{"listing.column.extras", "extras", width, extrasText},
		Column{"listing.column.remarks", "remarks", width, remarksText})
}()

func fieldColumn(field *event.Field, width int) Column {
	return Column{"field." + field.Name, field.Name, width, func(w describe.Words, e *event.Event) string { return w.Value(field, e) }}
}

func userText(_ describe.Words, e *event.Event) string {
	if e.UserID == Mark { // A source may know its users by their hetus (LKT2.2).
		return cmp.Or(e.UserName, Mark)
	}
	return cmp.Or(e.UserID, e.UserName, e.Software)
}

func moduleText(_ describe.Words, e *event.Event) string {
	return cmp.Or(e.Module, e.Software, e.Origin())
}

func doneText(w describe.Words, e *event.Event) string {
	done := w.Value(event.FieldAction, e)
	if done == "" && e.Kind != event.KindData || e.Kind == event.KindLogin || e.Kind == event.KindLogout {
		done = w.Value(event.FieldKind, e)
	}
	if e.Outcome == "" || e.Outcome == event.OutcomeSuccess {
		return done
	}
	return slicing.JoinFilled(": ", done, w.Value(event.FieldOutcome, e))
}

func functionText(w describe.Words, e *event.Event) string {
	if e.Function == "" {
		return w.Value(event.FieldKind, e)
	}
	return w.Value(event.FieldFunction, e)
}

func detailsText(w describe.Words, e *event.Event) string {
	// The product's own entries keep their criteria in the query, and those are the point of the row (L4).
	if e.IsOwn() {
		return w.Facts(event.Facts(e.Query).And(event.Facts(e.Details)))
	}
	if e.Details != "" {
		return e.Details
	}
	labelled := func(field *event.Field, value string) string {
		if value == "" {
			return ""
		}
		return w.Label(field) + ": " + value
	}
	reason := slicing.JoinFilled(", ", w.Value(event.FieldSpecialReason, e), e.SpecialReasonText)
	recipient := e.RecipientName
	if recipient == "" && e.IsDisclosure() {
		recipient = e.OtherControllerName
	}
	return slicing.JoinFilled("; ", w.Value(event.FieldViews, e), e.Description, labelled(event.FieldQuery, e.Query),
		labelled(event.FieldRecipientName, recipient), labelled(event.FieldSpecialReason, reason))
}

// Summary says in one line, with no hetu, what was done.
func Summary(w describe.Words, e *event.Event) string {
	clean := WithoutHetus(e)
	done := doneText(w, &clean)
	if e.IsOwn() {
		done = functionText(w, &clean)
	}
	details := detailsText(w, &clean)
	if reason := clean.SpecialReasonText; !strings.Contains(details, reason) {
		details = slicing.JoinFilled("; ", details, w.Label(event.FieldSpecialReason)+": "+reason)
	}
	if e.Kind == event.KindLogin || e.Kind == event.KindLogout {
		return done
	}
	return slicing.JoinFilled(": ", done, cmp.Or(details, slicing.JoinFilled(", ", clean.Module, clean.Function)))
}

func extrasText(_ describe.Words, e *event.Event) string {
	var pairs []string
	for _, extra := range e.Extras.Items() {
		pairs = append(pairs, extra.Name+": "+extra.Value)
	}
	return strings.Join(pairs, "; ")
}

func remarksText(w describe.Words, e *event.Event) string {
	remarks := e.Remarks.Items()
	for i, remark := range remarks {
		if text, known := w.Lang.Lookup("remark." + remark); known {
			remarks[i] = text
		}
	}
	return strings.Join(remarks, " ")
}
