package report

import (
	"slices"
	"strings"

	"omavalvonta/internal/document"
	"omavalvonta/internal/scrub"
)

// guide explains the terms that the body uses, and no others.
func (r *Report) guide(body []document.Block) []document.Block {
	if len(r.entries) == 0 {
		return nil
	}
	lang := r.spec.Lang
	var terms document.Pairs
	explain := func(applies bool, term, key string) {
		if applies {
			terms = append(terms, document.Pair{Label: term, Value: lang.T(key)})
		}
	}
	some := func(of func(*entry) string) bool {
		for i := range r.entries {
			if of(&r.entries[i]) != "" {
				return true
			}
		}
		return false
	}
	unknown := lang.T("report.unknown")
	explain(some(func(e *entry) string { return strings.TrimPrefix(e.relationship, unknown) + e.unverified }),
		lang.T("report.relationship.short"), "report.guide.relationship")
	explain(some(func(e *entry) string { return e.specialReason }), lang.T("report.special_reason"), "report.guide.special_reason")
	hasOtherController := slices.ContainsFunc(r.entries, func(e entry) bool { return e.controller != r.spec.Organisation.Name })
	explain(hasOtherController, lang.T("field.controller_name"), "report.guide.controller")
	explain(prints(body, lang.T("field.admin_only")), lang.T("field.admin_only"), "report.guide.admin_only")
	explain(some(func(e *entry) string { return e.registerNumber }), lang.T("report.register_number"), "report.guide.register_number")
	explain(some(func(e *entry) string { return e.protected }), lang.T("field.protected"), "report.guide.protected")
	explain(some(func(e *entry) string { return e.encounter }), lang.T("field.encounter"), "report.guide.encounter")
	explain(r.spec.isComplete(), lang.T("report.event_id"), "report.guide.event_id")
	for i := range r.entries {
		term := document.Pair{Label: r.entries[i].modality, Value: r.entries[i].modalityMeaning}
		if term.Value != "" && !slices.Contains(terms, term) {
			terms = append(terms, term)
		}
	}
	explain(prints(body, unknown), unknown, "report.guide.unknown")
	explain(prints(body, scrub.Mark), scrub.Mark, "report.guide.mark")
	if len(terms) == 0 {
		return nil
	}
	return []document.Block{document.Heading(lang.T("report.guide.title")), terms}
}

// prints reports whether some value in the blocks holds the text.
func prints(blocks []document.Block, text string) bool {
	inCell := func(cell document.Cell) bool {
		return slices.ContainsFunc(cell, func(t document.Text) bool { return strings.Contains(t.Value, text) })
	}
	return slices.ContainsFunc(blocks, func(block document.Block) bool {
		switch block := block.(type) {
		case document.Pairs:
			return slices.ContainsFunc(block, func(p document.Pair) bool { return strings.Contains(p.Value, text) })
		case document.Table:
			return slices.ContainsFunc(block.Rows, func(row document.Row) bool { return slices.ContainsFunc(row, inCell) })
		}
		return false
	})
}
