package views

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/logfile"
)

// ImportPath is the page of one import.
func ImportPath(id int64) string { return fmt.Sprintf("/sources/imports/%d", id) }

// UploadPage is what surrounds the choice of a file.
type UploadPage struct {
	Sources []string
	Imports []intake.Receipt
	// Waiting is the path of a preview that has been neither imported nor dropped.
	Waiting string
}

// RejectedPage is one page of an import's rejected rows.
type RejectedPage struct {
	Rows          []intake.RejectedRow
	Skipped, Size int
}

// PreviewPage is what an import would do, and the form that changes it.
type PreviewPage struct {
	*intake.Preview
	// Reading names this very preview, so that an older page cannot import a newer one unseen.
	Path, Reading string
	Columns       []MappedColumn
	// OneRow is a rejected row being corrected, under its Header.
	OneRow bool
	Header string
}

// MappedColumn is one column of a file. Name is the form field of its target.
type MappedColumn struct {
	Name, Header, Target string
	Examples             []string
	// Each of the Values can be translated to each of the Fields, unless the column is TooVaried.
	Fields    []*event.Field
	Values    []MappedValue
	TooVaried bool
}

// MappedValue is one of a column's distinct values.
type MappedValue struct {
	logfile.ValueCount
	Name string
}

// NameFor is the form field of the value's translation to a field.
func (v MappedValue) NameFor(field *event.Field) string { return v.Name + "-" + field.Name }

// needsAttention puts the settings before the result, and open.
func (p PreviewPage) needsAttention() bool {
	return p.Mapping.IsNew() || p.LacksActions() || p.hasUnknownActions() || !p.Importable() || p.OneRow || p.RetryOf != 0 && p.Rejected > 0
}

func (p PreviewPage) hasUnknownActions() bool { return len(p.UnknownActions) > 0 && len(p.Columns) > 0 }

func (p PreviewPage) unmapped() string {
	var headers []string
	for _, column := range p.Columns {
		if column.Target == "" && len(column.Examples) > 0 {
			headers = append(headers, column.Header)
		}
	}
	return strings.Join(headers, ", ")
}

// filledFields lists the fields that any of the events has: when, who, what and whose come first.
func filledFields(events []event.Event) []*event.Field {
	first := []*event.Field{
		event.FieldTime, event.FieldUserID, event.FieldUserName, event.FieldAction, event.FieldKind,
		event.FieldClientHetu, event.FieldClientID, event.FieldClientFamilyName, event.FieldClientGivenNames,
	}
	var fields []*event.Field
	for _, field := range slices.Concat(first, event.Fields) {
		filled := slices.ContainsFunc(events, func(e event.Event) bool { return field.Get(&e) != "" })
		if filled && field != event.FieldSource && !slices.Contains(fields, field) {
			fields = append(fields, field)
		}
	}
	return fields
}

// optionGroup is an <optgroup>.
type optionGroup struct {
	Label   string
	Options []Option
}

// targetGroups sorts the targets by their fields' groups. One that is no field goes with the one before it.
func targetGroups(ctx context.Context) []optionGroup {
	var groups []optionGroup
	group := event.GroupEvent
	for _, target := range logfile.Targets() {
		if field := event.FieldNamed(target.Name); field != nil {
			group = field.Group
		}
		label := t(ctx, "group."+string(group))
		i := slices.IndexFunc(groups, func(g optionGroup) bool { return g.Label == label })
		if i < 0 {
			i, groups = len(groups), append(groups, optionGroup{Label: label})
		}
		groups[i].Options = append(groups[i].Options, Option{Value: target.Name, Label: t(ctx, target.LabelKey)})
	}
	return groups
}

// translationOptions is nil for a field that takes free text.
func translationOptions(ctx context.Context, field *event.Field) []Option {
	var list []Option
	for _, choice := range logfile.Choices(field.Name) {
		label := choiceLabel(ctx, field, choice)
		if example, has := lang(ctx).Lookup("import.action_example." + choice); has && field == event.FieldAction {
			label += " (" + example + ")"
		}
		list = append(list, Option{Value: choice, Label: label})
	}
	return list
}

func choiceLabel(ctx context.Context, field *event.Field, choice string) string {
	var e event.Event
	field.Set(&e, choice)
	return words(ctx).Value(field, &e)
}

// untranslated is the choice of no translation. It says what the value is then read as, where the value alone settles that.
func untranslated(ctx context.Context, column MappedColumn, value MappedValue, field *event.Field) Option {
	switch choice, settled := logfile.Recognised(field, value.Value); {
	case !settled || column.Target != field.Name:
		return Option{Label: t(ctx, "import.as_is")}
	case choice == "":
		return Option{Label: t(ctx, "import.unrecognised")}
	default:
		return Option{Label: t(ctx, "import.recognised", choiceLabel(ctx, field, choice))}
	}
}

// importName says what kind of import a receipt is of.
func importName(ctx context.Context, r intake.Receipt) string {
	switch {
	case r.List != "":
		return t(ctx, "import.a_list", t(ctx, "list."+r.List))
	case r.Channel != "":
		return t(ctx, "import.live_rejects")
	case r.RetryOf != 0:
		return t(ctx, "import.a_retry")
	}
	return ""
}

func fieldLabels(ctx context.Context, fields []*event.Field) []string {
	labels := make([]string, len(fields))
	for i, field := range fields {
		labels[i] = words(ctx).Label(field)
	}
	return labels
}
