// Package integrity keeps the log provably whole: verification, archives and repair.
package integrity

import (
	"strconv"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
	"omavalvonta/store"
)

// Problems is a sentence for each problem, saying what and where.
func Problems(lang i18n.Lang, v store.Verification) []string {
	var lines []string
	for _, p := range v.Problems {
		line := lang.T("problem." + string(p.Kind))
		if place := placeOf(lang, p); place != "" {
			line += ": " + place
		}
		lines = append(lines, line+".")
	}
	if v.Unlisted > 0 {
		lines = append(lines, lang.N("problem_place.unlisted", v.Unlisted))
	}
	return lines
}

func placeOf(lang i18n.Lang, p store.Problem) string {
	var parts []string
	if p.Period != (event.Period{}) {
		parts = append(parts, lang.T("problem_place.days", p.Period.Finnish()))
	}
	if p.Source != "" {
		parts = append(parts, lang.T("problem_place.source", p.Source))
	}
	first, last := strconv.FormatInt(p.First, 10), strconv.FormatInt(p.Last, 10)
	if p.Last > p.First {
		parts = append(parts, lang.T("problem_place.batches", first, last))
	} else if p.First != 0 {
		parts = append(parts, lang.T("problem_place.batch", first))
	}
	if p.Class != "" {
		parts = append(parts, p.Class)
	}
	return strings.Join(parts, ", ")
}
