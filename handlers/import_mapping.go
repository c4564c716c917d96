package handlers

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/logfile"
	"omavalvonta/views"
)

const examplesPerColumn = 3

// translatedTo lists the fields that a column's values can be translated to. A system's word for what
// was done often tells the kind of event and its outcome too.
func translatedTo(target string) []*event.Field {
	switch field := event.FieldNamed(target); {
	case field == event.FieldAction || field == event.FieldKind || field == event.FieldFunction:
		return []*event.Field{event.FieldAction, event.FieldKind, event.FieldOutcome}
	case field == event.FieldModule:
		return []*event.Field{event.FieldKind}
	case field != nil && (field.Type == event.TypeCode || logfile.Choices(target) != nil):
		return []*event.Field{field}
	}
	return nil
}

// mappedColumns lays the mapping out as a form. Fields are named by position, as a value may be personal.
func mappedColumns(p *intake.Preview) []views.MappedColumn {
	columns := make([]views.MappedColumn, len(p.Inspection.Headers))
	rules := slices.Clone(p.Profile.Columns)
	for i, header := range p.Inspection.Headers {
		column := views.MappedColumn{Name: fmt.Sprintf("column-%d", i), Header: header}
		if at := slices.IndexFunc(rules, func(rule logfile.ColumnRule) bool { return sameText(rule.Header, header) }); at >= 0 {
			column.Target = rules[at].Target
			rules = slices.Delete(rules, at, at+1) // A header may repeat.
		}
		for _, row := range p.Inspection.Rows {
			if i < len(row) && row[i] != "" && len(column.Examples) < examplesPerColumn && !slices.Contains(column.Examples, row[i]) {
				column.Examples = append(column.Examples, row[i])
			}
		}
		column.Fields = translatedTo(column.Target)
		column.TooVaried = len(column.Fields) > 0 && len(column.Examples) > 0 && len(p.Inspection.Values[i]) == 0
		for j, value := range p.Inspection.Values[i] {
			if len(column.Fields) > 0 && value.Value != "" {
				column.Values = append(column.Values, views.MappedValue{Name: fmt.Sprintf("value-%d-%d", i, j), ValueCount: value})
			}
		}
		columns[i] = column
	}
	return columns
}

func sameText(a, b string) bool { return event.Fold(a) == event.Fold(b) }

func translates(column views.MappedColumn, value views.MappedValue, field *event.Field) func(logfile.Translation) bool {
	return func(t logfile.Translation) bool {
		return sameText(t.Header, column.Header) && sameText(t.From, value.Value) && cmp.Or(t.Field, column.Target) == field.Name
	}
}

// formValues is the form as the preview was made.
func (p *importPreview) formValues(columns []views.MappedColumn) url.Values {
	profile := p.Profile
	values := formOf("date-order", string(profile.DateOrder), "zone", profile.Zone, "encoding", profile.Encoding,
		"sheet", profile.Sheet, "text", p.retry.Text).Values
	for _, column := range columns {
		values.Set(column.Name, column.Target)
		for _, value := range column.Values {
			for _, field := range column.Fields {
				values.Set(value.NameFor(field), "")
				if i := slices.IndexFunc(profile.Values, translates(column, value, field)); i >= 0 {
					values.Set(value.NameFor(field), profile.Values[i].To)
				}
			}
		}
	}
	return values
}

// differs reports whether the user changed a field. A browser sends line breaks as CRLF.
func differs(posted, shown url.Values) bool {
	for name := range shown {
		if posted.Has(name) && strings.ReplaceAll(posted.Get(name), "\r\n", "\n") != shown.Get(name) {
			return true
		}
	}
	return false
}

// readOptions is how the form says that the draft is to be read.
func (c *Call) readOptions(p *intake.Preview, columns []views.MappedColumn) logfile.Options {
	profile := p.Profile
	profile.DateOrder, profile.Zone = logfile.DateOrder(c.value("date-order")), c.value("zone")
	profile.Encoding, profile.Sheet = c.value("encoding"), c.value("sheet")
	if len(columns) > 0 {
		profile.Columns, profile.Values = c.readMapping(columns, profile.Values)
	}
	if len(profile.Columns) == 0 || p.RetryOf != 0 {
		return logfile.Options{DateOrder: profile.DateOrder, Encoding: profile.Encoding, Sheet: profile.Sheet}
	}
	return logfile.Options{Profile: &profile}
}

// readMapping keeps the translations of values that this file happens to lack, unless their column
// has been given another meaning.
func (c *Call) readMapping(columns []views.MappedColumn, earlier []logfile.Translation) ([]logfile.ColumnRule, []logfile.Translation) {
	var rules []logfile.ColumnRule
	translations := slices.Clone(earlier)
	for _, column := range columns {
		target := c.value(column.Name)
		rules = append(rules, logfile.ColumnRule{Header: column.Header, Target: target})
		if target != column.Target {
			translations = slices.DeleteFunc(translations, func(t logfile.Translation) bool { return sameText(t.Header, column.Header) })
			continue
		}
		for _, value := range column.Values {
			for _, field := range column.Fields {
				translations = slices.DeleteFunc(translations, translates(column, value, field))
				if to := c.value(value.NameFor(field)); to != "" {
					translations = append(translations, logfile.Translation{Header: column.Header, From: value.Value, Field: field.Name, To: to})
				}
			}
		}
	}
	return rules, translations
}

// anchorAfter leads to the result, or first to the values if a column has come to have some to translate.
func anchorAfter(posted url.Values, columns []views.MappedColumn) string {
	for _, column := range columns {
		if target := posted.Get(column.Name); target != column.Target && translatedTo(target) != nil {
			return "#values"
		}
	}
	return "#result"
}
