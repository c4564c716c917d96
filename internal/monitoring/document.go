package monitoring

import (
	"slices"
	"time"

	"omavalvonta/internal/detect"
	"omavalvonta/internal/document"
	"omavalvonta/internal/event"
	"omavalvonta/internal/finding"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/organisation"
	"omavalvonta/internal/slicing"
)

// Document is a signed record as it is shown to an inspector.
func (r Record) Document(lang i18n.Lang, org organisation.Organisation) document.Document {
	blocks := slices.Concat([]document.Block{
		document.Paragraph(lang.T("record.opening")), document.Notice(lang.T("record.signed_by", r.Signed.By, event.Moment(r.Signed.At))),
	}, r.Blocks(lang))
	if r.Remarks != "" {
		blocks = append(blocks, document.Heading(lang.T("record.remarks")), document.Paragraph(r.Remarks))
	}
	blocks = append(blocks, document.Signature{Name: r.Signed.By})
	return document.Document{
		Lang: lang, Letterhead: org.Letterhead(lang), Title: lang.T("record.title"), Subtitle: r.Period.Finnish(),
		Reference: r.Reference(), Created: r.Signed.At, Demo: org.Demo, Blocks: blocks,
	}
}

// Blocks is the record's figures, which a draft has too.
func (r Record) Blocks(lang i18n.Lang) []document.Block {
	return slices.Concat(r.covered(lang), r.found(lang), r.kept(lang))
}

func (r Record) covered(lang i18n.Lang) []document.Block {
	var sources document.Pairs
	for _, source := range r.Sources {
		value := lang.N("common.events", source.Events)
		if len(source.Gaps) > 0 {
			value += "\n" + lang.T("record.gaps", slicing.JoinBy("; ", source.Gaps, event.Period.Finnish))
		}
		sources = append(sources, document.Pair{Label: lang.T("field.source") + " " + source.Name, Value: value})
	}
	sources = append(sources, document.Pair{Label: lang.T("record.accesses"), Value: lang.Number(r.Use.AllAccesses())})
	for _, why := range detect.Explanations {
		if count := r.Use.Accesses[why.Name()]; count > 0 {
			sources = append(sources, document.Pair{Label: "– " + lang.T("explanation."+why.Name()), Value: lang.Number(count) + " (" + r.Use.Share(lang, count) + ")"})
		}
	}
	failedLogins := lang.T("overview.no_logins")
	if r.Use.HasLogins() {
		failedLogins = lang.Number(r.Use.FailedLogins)
	}
	sources = append(sources,
		document.Pair{Label: lang.T("overview.special_reasons"), Value: lang.Number(r.Use.SpecialReasons)},
		document.Pair{Label: lang.T("overview.failed_logins"), Value: failedLogins})
	sources = append(sources, DisclosurePairs(lang, r.Use.Disclosures)...)

	rules := document.Pairs{{Label: lang.T("record.rules_working"), Value: lang.Number(r.Working)}}
	for _, some := range []struct {
		key   string
		rules []detect.Rule
	}{{"record.rules_ran", r.Ran}, {"record.rules_tuned", r.Tuned}, {"record.rules_off", r.Off}, {"record.rules_idle", r.Idle}} {
		if len(some.rules) > 0 {
			rules = append(rules, document.Pair{Label: lang.T(some.key), Value: slicing.JoinBy("; ", some.rules, func(rule detect.Rule) string { return lang.T("rule.name." + string(rule)) })})
		}
	}
	if r.Since != 0 {
		rules = append(rules, document.Pair{Label: lang.T("rule.since"), Value: r.Since.Finnish()})
	}
	blocks := []document.Block{document.Heading(lang.T("record.covered")), append(sources, rules...)}
	if r.Hindrance != "" {
		blocks = append(blocks, document.Notice(lang.T("hindrance.why."+string(r.Hindrance))))
	}
	return blocks
}

func (r Record) found(lang i18n.Lang) []document.Block {
	blocks := []document.Block{document.Heading(lang.T("record.found"))}
	if len(r.Findings) == 0 {
		blocks = append(blocks, document.Paragraph(lang.T("record.none_found")))
	} else {
		blocks = append(blocks, r.findingTable(lang))
	}
	if open := r.Count(finding.New, finding.UnderReview); open > 0 {
		blocks = append(blocks, document.Notice(lang.N("record.still_open", open)))
	}
	if r.OwnCases > 0 {
		blocks = append(blocks, document.Notice(lang.N("record.own_cases", r.OwnCases)))
	}
	var facts document.Pairs
	for _, notices := range []struct {
		key   string
		count int
	}{
		{"record.notified_in_time", r.Notices.InTime}, {"record.notified_late", r.Notices.Late},
		{"record.notice_not_needed", r.Notices.NotNeeded}, {"record.notice_waits", r.Notices.Waiting},
	} {
		if notices.count > 0 {
			facts = append(facts, document.Pair{Label: lang.T(notices.key), Value: lang.Number(notices.count)})
		}
	}
	spot := lang.T("record.no_spot_checks")
	if r.Spot.Checks > 0 {
		spot = lang.T("record.spot_result", lang.Number(r.Spot.Drawn), lang.Number(r.Spot.Checked), lang.Number(r.Spot.Doubted))
	}
	return append(blocks, append(facts, document.Pair{Label: lang.T("spot.title"), Value: spot}))
}

func (r Record) findingTable(lang i18n.Lang) document.Table {
	columns := [][]finding.State{{finding.New, finding.UnderReview}, {finding.Justified}, {finding.Misuse}, {finding.Muted}, {finding.Lapsed}}
	table := document.Table{Columns: []document.Column{{Title: lang.T("record.subject"), Share: 8}, {Title: lang.T("record.open"), Share: 3}}}
	for _, states := range columns[1:] {
		table.Columns = append(table.Columns, document.Column{Title: lang.T("finding.state." + string(states[0])), Share: 3})
	}
	addRow := func(title string, of Record) {
		cells := []string{title}
		for _, states := range columns {
			cells = append(cells, lang.Number(of.Count(states...)))
		}
		table.Rows = append(table.Rows, document.TextRow(cells...))
	}
	for _, family := range detect.Families {
		addRow(lang.T("rule.family."+string(family)), Record{Findings: map[detect.Family]map[finding.State]int{family: r.Findings[family]}})
	}
	addRow(lang.T("record.total"), r)
	return table
}

func (r Record) kept(lang i18n.Lang) []document.Block {
	when := func(at time.Time) string {
		if at.IsZero() {
			return lang.T("integrity.never")
		}
		return event.Moment(at)
	}
	verified := lang.T("frame.log_intact", when(r.Verified))
	if r.Damaged {
		verified = lang.T("frame.log_damaged", when(r.Verified))
	} else if r.Verified.IsZero() {
		verified = lang.T("frame.log_unverified")
	}
	return []document.Block{document.Heading(lang.T("record.kept")), document.Pairs{
		{Label: lang.T("integrity.title"), Value: verified}, {Label: lang.T("integrity.last_archive"), Value: when(r.Archived)},
	}}
}

// DisclosurePairs labels the counts that are not zero.
func DisclosurePairs(lang i18n.Lang, d detect.DisclosureCounts) (pairs document.Pairs) {
	for _, outcome := range []struct {
		key   string
		count int
	}{{"record.disclosures.allowed", d.Allowed}, {"record.disclosures.not_checkable", d.NotCheckable}, {"record.disclosures.forbidden", d.Forbidden}} {
		if outcome.count > 0 {
			pairs = append(pairs, document.Pair{Label: lang.T(outcome.key), Value: lang.Number(outcome.count)})
		}
	}
	return pairs
}
