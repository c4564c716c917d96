package logfile

import (
	"slices"

	"omavalvonta/internal/event"
)

// Target is something that a column can be read as.
type Target struct{ Name, LabelKey string }

// The targets beside the event's fields.
const (
	TargetDate  = "date"
	TargetClock = "clock"
	// TargetUser is a user's id or name, whichever the value is.
	TargetUser = "user"
	// TargetClient is a hetu, a client number or a name, or several of them in one cell.
	TargetClient = "client"
	// TargetClientName has the family name first.
	TargetClientName           = "client_name"
	TargetClientNameGivenFirst = "client_name_given_first"
	// TargetPeriod is both ends of LKT6.5.
	TargetPeriod = "data_period"
)

// otherTarget is a target that is not one of event.Fields.
type otherTarget struct {
	Target
	role role
	// after is the field that it follows in a menu.
	after *event.Field
}

var otherTargets = []otherTarget{
	{Target{TargetDate, "logfile.target.date"}, roleDate, event.FieldTime},
	{Target{TargetClock, "logfile.target.clock"}, roleClock, event.FieldTime},
	{Target{TargetUser, "logfile.target.user"}, roleUser, event.FieldUserID},
	{Target{TargetClient, "logfile.target.client"}, roleClient, event.FieldClientHetu},
	{Target{TargetClientName, "logfile.target.client_name"}, roleClientName, event.FieldClientHetu},
	{Target{TargetClientNameGivenFirst, "logfile.target.client_name_given_first"}, roleClientNameGivenFirst, event.FieldClientHetu},
	{Target{TargetPeriod, "logfile.target.data_period"}, rolePeriod, event.FieldDataTo},
	{Target{event.FieldRemarks.Name, "logfile.target.remarks"}, roleRemarks, event.FieldDetails},
	{Target{event.FieldOriginal.Name, "logfile.target.original"}, roleOriginal, event.FieldDetails},
}

// Targets lists what a ColumnRule may name, in the order of a menu.
func Targets() []Target {
	var targets []Target
	for _, field := range event.Fields {
		targets = append(targets, Target{field.Name, "field." + field.Name})
		for _, other := range otherTargets {
			if other.after == field {
				targets = append(targets, other.Target)
			}
		}
	}
	return targets
}

// Choices lists the stored values that a translation of the target may choose from. It is nil for free text.
func Choices(target string) []string {
	switch field := event.FieldNamed(target); {
	case field == nil:
	case field == event.FieldAction:
		return asStrings(event.Actions)
	case field.Type == event.TypeKind:
		return asStrings(event.Kinds)
	case field.Type == event.TypeOutcome:
		return asStrings(event.Outcomes)
	case field.Type == event.TypeSwitch:
		return []string{string(event.True), string(event.False)}
	}
	return nil
}

// Recognised is the one of the field's Choices that a value is read as with no translation, or empty.
// The answer is not settled for a login's action, as the row then needs none.
func Recognised(field *event.Field, text string) (choice string, settled bool) {
	if field != event.FieldAction {
		choice, _ = new(builder).storedForm(field, &value{text: text})
		return choice, true
	}
	if code := event.ActionCode(codedAction(wholeNumber(text))); slices.Contains(event.Actions, code) {
		return string(code), true
	}
	return "", !sessionWords.in(wordsOf(text))
}

func asStrings[T ~string](values []T) []string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = string(value)
	}
	return texts
}

// columnFor makes a nameless column. The empty target is an unknown column.
func columnFor(target string) (meaning *column, known bool) {
	if i := slices.IndexFunc(otherTargets, func(other otherTarget) bool { return other.Name == target }); i >= 0 {
		return &column{role: otherTargets[i].role}, true
	}
	switch field := event.FieldNamed(target); field {
	case nil:
		return &column{}, target == ""
	case event.FieldTime:
		return &column{role: roleTime, field: field}, true
	default:
		return &column{role: roleField, field: field}, true
	}
}

// target is the reverse of columnFor.
func (c *column) target() string {
	if c.field != nil {
		return c.field.Name
	}
	if i := slices.IndexFunc(otherTargets, func(other otherTarget) bool { return other.role == c.role }); i >= 0 {
		return otherTargets[i].Name
	}
	return ""
}
