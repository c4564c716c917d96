package report

import (
	"slices"

	"omavalvonta/internal/document"
	"omavalvonta/internal/event"
	"omavalvonta/internal/scrub"
)

// Document lays the report out in its basic, common and repeating parts (THL's section 5.2.1).
func (r *Report) Document() document.Document {
	lang, organisation := r.spec.Lang, r.spec.Organisation
	letterhead := document.Letterhead{Name: organisation.Name}
	if organisation.BusinessID != "" {
		letterhead.Details = lang.T("report.business_id", organisation.BusinessID)
	}
	return document.Document{
		Lang:         lang,
		Letterhead:   letterhead,
		Title:        lang.T("report.title"),
		Subtitle:     lang.T("report.subtitle"),
		Reference:    r.spec.Reference,
		Created:      r.spec.Created,
		Confidential: true,
		Demo:         r.spec.Demo,
		Blocks:       slices.Concat(r.basicPart(letterhead), r.entryParts(), r.guide()),
	}
}

func (r *Report) basicPart(letterhead document.Letterhead) []document.Block {
	lang, organisation := r.spec.Lang, r.spec.Organisation
	return []document.Block{
		document.Paragraph(lang.T("report.introduction")),
		document.Heading(lang.T("report.basic")),
		withValues(slices.Concat(r.client, document.Pairs{
			{Label: lang.T("report.period"), Value: r.spec.Period.Finnish()},                                            // LRK3.1
			{Label: lang.T("report.requester"), Value: r.requester},                                                     // LRY11
			{Label: lang.T("field.controller_name"), Value: join(", ", letterhead.Name, letterhead.Details)},            // LRY13
			{Label: lang.T("report.contact"), Value: join("\n", organisation.ContactName, organisation.ContactDetails)}, // LRY14
			{Label: lang.T("report.created"), Value: event.Moment(r.spec.Created)},                                      // LRK13
		})),
		document.Notice(lang.T("report.further_use")), // LRK10
	}
}

// entryParts speaks only of what the report holds, never of what the log does: it is as true, and
// reads the same, whether or not entries were left out.
func (r *Report) entryParts() []document.Block {
	lang := r.spec.Lang
	if len(r.entries) == 0 {
		return []document.Block{document.Heading(lang.T("report.entries")), document.Paragraph(lang.T("report.empty"))}
	}
	layout := rows{lang: lang, common: commonTo(r.entries)}
	var contents document.Pairs
	var tables []document.Block
	for _, s := range sections {
		entries := slices.DeleteFunc(slices.Clone(r.entries), func(e entry) bool { return e.section != s })
		title := lang.T("report.section." + string(s))
		contents = append(contents, document.Pair{Label: title, Value: lang.N("report.count", len(entries))})
		if len(entries) > 0 {
			tables = append(tables, document.Heading(title), document.Paragraph(lang.T("report.about."+string(s))), layout.table(s, entries))
		}
	}
	blocks := []document.Block{document.Heading(lang.T("report.entries")), contents}
	if shared := r.commonPart(layout.common); len(shared) > 0 {
		blocks = append(blocks, document.Heading(lang.T("report.common")), shared)
	}
	return append(blocks, tables...)
}

func (r *Report) guide() []document.Block {
	lang := r.spec.Lang
	var blocks []document.Block
	if len(r.entries) > 0 {
		blocks = append(blocks, document.Heading(lang.T("report.guide.title")), document.Pairs{
			{Label: lang.T("report.relationship.label"), Value: lang.T("report.guide.relationship")},
			{Label: lang.T("report.special_reason"), Value: lang.T("report.guide.special_reason")},
			{Label: lang.T("field.admin_only"), Value: lang.T("report.guide.admin_only")},
			{Label: lang.T("report.register_number"), Value: lang.T("report.guide.register_number")},
			{Label: lang.T("report.unknown"), Value: lang.T("report.guide.unknown")},
			{Label: scrub.Mark, Value: lang.T("report.guide.mark")},
		})
	}
	return append(blocks, document.Heading(lang.T("report.questions.title")), document.Paragraph(lang.T("report.questions.text")))
}
