package report

import (
	"cmp"
	"slices"

	"omavalvonta/internal/document"
	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
)

// detail is a value that goes to the common part where every entry has the same, and otherwise on
// each row (LRK8, LRK9, and THL's section 5.2.1 b).
type detail struct {
	label string
	// required is set where a missing value is said to be not known, and not just left out.
	required bool
	value    func(entry) string
}

var (
	detailController    = &detail{"field.controller_name", true, func(e entry) string { return e.controller }}
	detailRegister      = &detail{"field.register", true, func(e entry) string { return e.register }}
	detailUnit          = &detail{"field.unit_name", true, func(e entry) string { return e.unit }}
	detailSite          = &detail{"report.site", false, func(e entry) string { return e.site }}
	detailSocialService = &detail{"field.social_service", false, func(e entry) string { return e.socialService }}
	detailPurpose       = &detail{"field.purpose", true, func(e entry) string { return e.purpose }}
	detailModality      = &detail{"field.modality", false, func(e entry) string { return e.modality }}
	detailSoftware      = &detail{"field.software", true, func(e entry) string { return e.software }}

	details = []*detail{
		detailController, detailRegister, detailUnit, detailSite, detailSocialService, detailPurpose, detailModality, detailSoftware,
	}
)

func (d *detail) of(e entry, lang i18n.Lang) string {
	if d.required {
		return cmp.Or(d.value(e), lang.T("report.unknown"))
	}
	return d.value(e)
}

// common is what every entry of a report shares.
type common struct {
	details map[*detail]bool
	// relationship is set where it is verified on every entry, or known on none. That it was not
	// verified is what a client looks for, and so always stands on the row.
	relationship bool
	adminOnly    bool
}

func commonTo(entries []entry) common {
	every := func(holds func(entry) bool) bool {
		return !slices.ContainsFunc(entries, func(e entry) bool { return !holds(e) })
	}
	first := entries[0]
	c := common{
		details:      map[*detail]bool{},
		relationship: first.relationship != event.False && every(func(e entry) bool { return e.relationship == first.relationship }),
		adminOnly:    every(func(e entry) bool { return e.adminOnly }),
	}
	for _, d := range details {
		c.details[d] = every(func(e entry) bool { return d.value(e) == d.value(first) })
	}
	return c
}

func (r *Report) commonPart(c common) document.Pairs {
	lang, first := r.spec.Lang, r.entries[0]
	var pairs document.Pairs
	for _, d := range details {
		// The basic part already names the organisation as the controller.
		if c.details[d] && (d != detailController || first.controller != r.spec.Organisation.Name) {
			pairs = append(pairs, document.Pair{Label: lang.T(d.label), Value: d.of(first, lang)})
		}
	}
	if c.relationship {
		pairs = append(pairs, document.Pair{Label: lang.T("report.relationship.label"), Value: relationship(first, lang)})
	}
	if c.adminOnly { // LRK4
		pairs = append(pairs, document.Pair{Label: lang.T("report.column.data"), Value: lang.T("field.admin_only")})
	}
	return withValues(pairs)
}

func relationship(e entry, lang i18n.Lang) string {
	switch e.relationship {
	case event.True:
		return lang.T("report.relationship.verified")
	case event.False:
		return lang.T("report.relationship.unverified")
	}
	return lang.T("report.unknown")
}

func withValues(pairs document.Pairs) document.Pairs {
	return slices.DeleteFunc(pairs, func(pair document.Pair) bool { return pair.Value == "" })
}
