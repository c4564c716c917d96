package store

import (
	"slices"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/slicing"
	"omavalvonta/store/batch"
)

// A condition tests some fields of an event.
type condition struct {
	fields []*event.Field
	holds  func(*event.Event) bool
}

// A lookup is a condition that the blind index can answer.
type lookup struct {
	facet  *facet
	values []string
}

// Past this many values, reading every batch is quicker than asking the index.
const maxLookupValues = 2000

// filter is criteria made ready to run. The index only proposes batches: the conditions decide, after
// decryption.
type filter struct {
	conditions []condition
	// lookup is the most selective one, or nil.
	lookup *lookup
	text   string
	sieve  batch.Sieve
	refs   map[event.Ref]bool
	// impossible is set when the criteria name someone who does not exist.
	impossible bool
}

// newFilter takes the criteria with their client and user resolved to keys.
func newFilter(c Criteria, clientKeys, userKeys []string, defaults defaultsBySource) filter {
	f := filter{text: event.Fold(c.Text), sieve: batch.NewSieve(event.Fold(c.Text))}
	// Lookups are added from the most selective down.
	f.require(c.HasClient(), byClient, clientKeys...)
	f.require(c.FailedLoginsOnly, byFailedLogin, flagSet)
	f.require(c.ProtectedOnly, byProtected, flagSet)
	f.require(c.SpecialReasonOnly, bySpecialReason, flagSet)
	f.require(c.UnverifiedOnly, byUnverified, flagSet)
	f.require(limits(c.User), byUser, userKeys...)
	f.require(len(c.Kinds) > 0, byKind, strings.Split(slicing.JoinBy(",", c.Kinds, func(k event.Kind) string { return string(k) }), ",")...)

	withDefaults := func(wanted bool, holds func(*event.Event) bool, fields ...*event.Field) {
		f.test(wanted, func(e *event.Event) bool {
			defaults.apply(e)
			return holds(e)
		}, append(fields, event.FieldSource)...)
	}
	withDefaults(c.Software != "", func(e *event.Event) bool { return strings.EqualFold(e.Software, c.Software) }, event.FieldSoftware)
	withDefaults(c.Register != "", func(e *event.Event) bool { return sameCode(e.Register, c.Register) }, event.FieldRegister)
	f.test(c.Action != "", func(e *event.Event) bool { return sameCode(event.ActionCode(e.Action), c.Action) }, event.FieldAction)
	f.test(c.DisclosuresOnly, (*event.Event).IsDisclosure, event.FieldAction)
	withDefaults(c.Unit != "", func(e *event.Event) bool {
		return strings.EqualFold(e.UnitName, c.Unit) || e.UnitID == c.Unit
	}, event.FieldUnitID, event.FieldUnitName)

	f.impossible = f.impossible || c.UnexplainedOnly && len(c.Refs) == 0
	if len(c.Refs) > 0 {
		f.refs = map[event.Ref]bool{}
		for _, ref := range c.Refs {
			f.refs[ref] = true
		}
	}
	return f
}

func sameCode(a, b event.Code) bool {
	aCode, aLabel := a.Split()
	bCode, bLabel := b.Split()
	if aCode != "" && bCode != "" {
		return aCode == bCode
	}
	return aLabel != "" && strings.EqualFold(aLabel, bLabel)
}

func (f *filter) test(wanted bool, holds func(*event.Event) bool, fields ...*event.Field) {
	if wanted {
		f.conditions = append(f.conditions, condition{fields, holds})
	}
}

func (f *filter) require(wanted bool, by *facet, values ...string) {
	if !wanted {
		return
	}
	values = distinct(values)
	f.impossible = f.impossible || len(values) == 0
	if f.lookup == nil && len(values) <= maxLookupValues {
		f.lookup = &lookup{by, values}
	}
	f.test(true, func(e *event.Event) bool {
		_, found := slices.BinarySearch(values, by.value(e))
		return found
	}, by.fields...)
}

// answeredByIndex reports whether the counts in the index are the counts of the result.
func (f *filter) answeredByIndex() bool {
	return f.text == "" && f.refs == nil && (len(f.conditions) == 0 || len(f.conditions) == 1 && f.lookup != nil)
}

// rows lists the batch's matching rows in order.
func (f *filter) rows(position int64, b *batch.Batch) []int {
	var (
		rejected [batch.MaxRows]bool
		e        event.Event
	)
	for _, c := range f.conditions {
		groups := b.GroupBy(c.fields)
		var holds [batch.MaxRows]bool
		for group, row := range groups.First {
			b.Project(row, c.fields, &e)
			holds[group] = c.holds(&e)
		}
		for row := range b.Len() {
			rejected[row] = rejected[row] || !holds[groups.Of[row]]
		}
	}
	var hasText [batch.MaxRows]bool
	if f.text != "" {
		hasText = rowsWithText(b, f.text)
	}
	var rows []int
	for row := range b.Len() {
		if !rejected[row] && (f.text == "" || hasText[row]) && (f.refs == nil || f.refs[event.Ref{Batch: position, Row: row}]) {
			rows = append(rows, row)
		}
	}
	return rows
}

// rowsWithText leaves out the fields whose stored words, such as "true", are not what the user sees.
func rowsWithText(b *batch.Batch, folded string) (found [batch.MaxRows]bool) {
	for _, field := range event.StoredFields {
		if field.Type == event.TypeSwitch || field.Type == event.TypeKind || field.Type == event.TypeOutcome || field == event.FieldRemarks {
			continue
		}
		column := b.Column(field)
		for place, value := range column.Values {
			if containsFolded(value, folded) {
				for row := range b.Len() {
					found[row] = found[row] || column.Place(row) == place
				}
			}
		}
	}
	return found
}
