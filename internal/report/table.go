package report

import (
	"slices"

	"omavalvonta/internal/document"
)

// body lays rows out as the common and the repeating parts. A row is an index into entries and traces.
type body struct {
	spec    Spec
	entries []entry
	traces  []trace
	// shared holds the facts that have the same value on every row.
	shared map[*fact]bool
}

func newBody(spec Spec, entries []entry, traces []trace) body {
	b := body{spec: spec, entries: entries, traces: traces, shared: map[*fact]bool{}}
	for _, f := range b.facts() {
		b.shared[f] = f.sharing != onRows
		for row := 1; row < len(entries) && b.shared[f]; row++ {
			b.shared[f] = b.value(f, row) == b.value(f, 0)
		}
	}
	return b
}

// facts are those that can be shared. The other party, by which the sections differ, never is.
func (b body) facts() []*fact {
	var facts []*fact
	for _, c := range columnsOf(b.spec.Level, sectionOwn) {
		facts = append(facts, c.facts...)
	}
	return facts
}

func (b body) value(f *fact, row int) string {
	switch {
	case f.of != nil:
		return f.of(&b.entries[row])
	case b.traces != nil:
		return f.ofTrace(&b.traces[row])
	}
	return ""
}

func (b body) commonPart() document.Pairs {
	var pairs document.Pairs
	for _, f := range b.facts() {
		if value := b.value(f, 0); b.shared[f] && !b.isInBasicPart(f, value) {
			pairs = append(pairs, document.Pair{Label: b.spec.Lang.T(f.label), Value: value})
		}
	}
	return withValues(pairs)
}

func (b body) isInBasicPart(f *fact, value string) bool {
	return f == factController && value == b.spec.Organisation.Name
}

// table has no column that would be empty on every row.
func (b body) table(columns []column, rows []int) document.Table {
	columns = slices.DeleteFunc(slices.Clone(columns), func(c column) bool {
		return !slices.ContainsFunc(rows, func(row int) bool { return len(b.cell(c, row)) > 0 })
	})
	// A date takes the same width however many columns there are.
	shares, datesAcross := 0, 8
	for _, c := range columns {
		shares += c.share
	}
	if b.spec.Level == 3 {
		datesAcross = 13
	}
	columns[0].share = shares/datesAcross + 1

	var table document.Table
	for _, c := range columns {
		table.Columns = append(table.Columns, document.Column{Title: b.spec.Lang.T(c.title), Share: c.share})
	}
	rows, table.Groups = b.grouped(rows)
	table.Rows = make([]document.Row, len(rows))
	for i, row := range rows {
		table.Rows[i] = make(document.Row, len(columns))
		for j, c := range columns {
			table.Rows[i][j] = b.cell(c, row)
		}
	}
	return table
}

func (b body) cell(c column, row int) document.Cell {
	lang := b.spec.Lang
	texts, unknown := make(document.Cell, 0, 32), lang.T("report.unknown")
	for _, f := range c.facts {
		if b.shared[f] && f.sharing == lifted {
			continue
		}
		value, look := b.value(f, row), f.look
		if value == unknown {
			look = aside
		}
		if value != "" && (b.spec.Level == 3 || !b.isInBasicPart(f, value)) {
			texts = append(texts, document.Text{Label: lang.T(f.label), Value: value, Emphasis: look.emphasis, Labelled: look.labelled, Type: f.valueType})
		}
	}
	// A copy of the exact size, since a report may have a million texts.
	return slices.Clone(texts)
}
