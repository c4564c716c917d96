package retention

import (
	"cmp"
	"strconv"

	"omavalvonta/internal/document"
	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/organisation"
	"omavalvonta/store"
)

// Certificate is the record of one destruction, or of a loss. It names no client.
func Certificate(lang i18n.Lang, org organisation.Organisation, d store.Destruction) document.Document {
	title, basis := lang.T("retention.certificate"), lang.T("retention.basis", d.Cutoff.Finnish())
	if d.Lost {
		title, basis = lang.T("retention.loss"), lang.T("retention.loss_basis", d.Reason)
	}
	var sources document.Pairs
	for _, source := range d.Sources {
		sources = append(sources, document.Pair{Label: cmp.Or(source.Source, "?"), Value: lang.N("common.events", source.Events)})
	}
	return document.Document{
		Lang: lang, Letterhead: org.Letterhead(lang), Title: title, Reference: strconv.FormatInt(d.ID, 10), Created: d.At, Demo: org.Demo,
		Blocks: []document.Block{document.Paragraph(basis), document.Pairs{
			{Label: lang.T("field.time"), Value: event.Moment(d.At)},
			{Label: lang.T("retention.by"), Value: cmp.Or(d.By, lang.T("frame.product"))},
			{Label: lang.T("sources.period"), Value: d.Period.Finnish()},
			{Label: lang.T("own.fact.events"), Value: lang.Number(d.Events)},
			{Label: lang.T("own.fact.held"), Value: lang.Number(d.Held)},
		}, document.Heading(lang.T("sources.title")), sources},
	}
}
