package report

import (
	"slices"
	"strconv"

	"omavalvonta/internal/document"
	"omavalvonta/internal/event"
)

// Document lays the report out in its basic, common and repeating parts (THL's section 5.2.1). It
// speaks only of what the report holds, never of what the log does: it is as true, and reads the
// same, whether or not entries were left out.
func (r *Report) Document() document.Document {
	lang, organisation := r.spec.Lang, r.spec.Organisation
	letterhead := document.Letterhead{Name: organisation.Name}
	if organisation.BusinessID != "" {
		letterhead.Details = lang.T("report.business_id", organisation.BusinessID)
	}
	body := slices.Concat(r.basicPart(letterhead), r.entryParts())
	return document.Document{
		Lang:         lang,
		Letterhead:   letterhead,
		Title:        lang.T("report.title"),
		Subtitle:     lang.T("report.subtitle." + strconv.Itoa(r.spec.Level)),
		Reference:    r.spec.Reference,
		Created:      r.spec.Created,
		Confidential: true,
		Demo:         r.spec.Demo,
		Landscape:    r.spec.Level == 3,
		Blocks:       slices.Concat(r.opening(), body, r.guide(body), r.questions()),
	}
}

func (r *Report) opening() []document.Block {
	key := "report.introduction.other"
	switch {
	case r.spec.Level == 1 && r.spec.Audience == ForClient:
		key = "report.introduction.client_summary"
	case r.spec.Level == 1:
		key = "report.introduction.other_summary"
	case r.spec.Audience == ForClient:
		key = "report.introduction.client"
	}
	blocks := []document.Block{document.Paragraph(r.spec.Lang.T(key))}
	if r.spec.Unverified {
		blocks = append(blocks, document.Heading(r.spec.Lang.T("report.unverified_title")), document.Notice(r.spec.Lang.T("report.unverified")))
	}
	return blocks
}

func (r *Report) basicPart(letterhead document.Letterhead) []document.Block {
	lang, organisation := r.spec.Lang, r.spec.Organisation
	blocks := []document.Block{
		document.Heading(lang.T("report.basic")),
		withValues(slices.Concat(r.client, document.Pairs{
			{Label: lang.T("report.period"), Value: r.spec.Period.Finnish()}, // LRK3.1
			{Label: lang.T("report.available.label"), Value: r.availabilityText()},
			{Label: lang.T("report.requester"), Value: r.requester}, // LRY11
			{Label: lang.T("report.made_for"), Value: lang.T("report.audience." + string(r.spec.Audience))},
			{Label: lang.T("field.controller_name"), Value: join(", ", letterhead.Name, letterhead.Details)},            // LRY13
			{Label: lang.T("report.contact"), Value: join("\n", organisation.ContactName, organisation.ContactDetails)}, // LRY14
			{Label: lang.T("report.created"), Value: event.Moment(r.spec.Created)},                                      // LRK13
		})),
		document.Notice(lang.T("report.further_use." + string(r.spec.Audience))), // LRK10
	}
	if len(r.selection) > 0 {
		blocks = append(blocks, document.Heading(lang.T("report.selection.title")), r.selection)
	}
	return blocks
}

func (r *Report) availabilityText() string {
	if r.available == "" {
		return ""
	}
	return r.available + "\n" + r.spec.Lang.T("report.available.otherwise")
}

func (r *Report) entryParts() []document.Block {
	lang := r.spec.Lang
	if len(r.entries) == 0 {
		return []document.Block{document.Heading(lang.T("report.entries")), document.Paragraph(lang.T("report.empty"))}
	}
	if r.spec.Level == 1 {
		b := newBody(r.spec, summarise(r.spec, r.entries), nil)
		return slices.Concat(b.commonBlocks(), b.sectionBlocks(sectionSummary))
	}
	b := newBody(r.spec, r.entries, r.traces)
	sections := []section{sectionOwn, sectionReceived, sectionDisclosed}
	if r.spec.IncludeLogViews {
		sections = append(sections, sectionLogViews)
	}
	var contents document.Pairs
	var tables []document.Block
	for _, s := range sections {
		count := 0
		for _, row := range b.rowsOf(s) {
			count += 1 + b.entries[row].repeats
		}
		contents = append(contents, document.Pair{Label: lang.T("report.section." + string(s)), Value: lang.N("report.count", count)})
		tables = append(tables, b.sectionBlocks(s)...)
	}
	return slices.Concat([]document.Block{document.Heading(lang.T("report.entries")), contents}, b.commonBlocks(), tables)
}

func (b body) commonBlocks() []document.Block {
	if shared := b.commonPart(); len(shared) > 0 {
		return []document.Block{document.Heading(b.spec.Lang.T("report.common")), shared}
	}
	return nil
}

func (b body) sectionBlocks(s section) []document.Block {
	lang, rows := b.spec.Lang, b.rowsOf(s)
	if len(rows) == 0 {
		return nil
	}
	title, table := lang.T("report.section."+string(s)), b.table(columnsOf(b.spec.Level, s), rows)
	table.Name, table.Continued = lang.T("report.sheet."+string(s)), lang.T("report.continued", title)
	return []document.Block{document.Heading(title), document.Paragraph(lang.T("report.about." + string(s))), table}
}

func (b body) rowsOf(s section) []int {
	var rows []int
	for row := range b.entries {
		if b.entries[row].section == s {
			rows = append(rows, row)
		}
	}
	return rows
}

// questions tells a client how to go on (THL's section 5.1.1).
func (r *Report) questions() []document.Block {
	if !r.spec.Audience.IsClientFacing() {
		return nil
	}
	lang := r.spec.Lang
	var blocks []document.Block
	if r.spec.Level == 1 {
		blocks = append(blocks, document.Heading(lang.T("report.more.title")), document.Paragraph(lang.T("report.more.text")))
	}
	return append(blocks, document.Heading(lang.T("report.questions.title")), document.Paragraph(lang.T("report.questions.text")))
}
