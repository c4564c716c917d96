package integrity

import (
	"slices"
	"strings"
	"time"

	"omavalvonta/internal/document"
	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/organisation"
	"omavalvonta/store"
)

// Certificate states a verification's result for an inspector, with what an outsider needs to check it.
func Certificate(lang i18n.Lang, org organisation.Organisation, v store.Verification, losses []store.Destruction, archived, now time.Time) document.Document {
	verdict := lang.T("integrity.intact", lang.N("common.events", int(v.Events)))
	if !v.Intact() {
		verdict = strings.Join(slices.Insert(Problems(lang, v), 0, lang.T("frame.damaged")), "\n")
	}
	facts := document.Pairs{
		{Label: lang.T("integrity.checked"), Value: event.Moment(v.At)},
		{Label: lang.T("own.fact.events"), Value: lang.Number(int(v.Events))},
		{Label: lang.T("integrity.last_archive"), Value: lang.T("integrity.never")},
	}
	if !archived.IsZero() {
		facts[2].Value = event.Moment(archived)
	}
	blocks := []document.Block{document.Notice(verdict), facts, document.Paragraph(lang.T("integrity.certificate_scope"))}
	if !v.Witnessed {
		blocks = append(blocks, document.Paragraph(lang.T("integrity.no_witness")))
	}
	for _, loss := range losses {
		if loss.Lost {
			blocks = append(blocks, document.Notice(lang.T("integrity.loss", event.Moment(loss.At), loss.Period.Finnish())))
		}
	}
	return document.Document{
		Lang: lang, Letterhead: org.Letterhead(lang), Title: lang.T("integrity.certificate"), Created: now, Demo: org.Demo,
		Blocks: append(blocks, document.Heading(lang.T("integrity.evidence")), document.Pairs{
			{Label: lang.T("integrity.public_key"), Value: v.PublicKey},
			{Label: lang.T("integrity.checkpoint"), Value: strings.TrimSpace(v.Checkpoint)},
		}, document.Signature{}),
	}
}

// Comparison says in sentences how the log stands to an archive.
func Comparison(lang i18n.Lang, c store.Comparison) []string {
	if !c.Differences.Intact() {
		return Problems(lang, c.Differences)
	}
	lines := []string{lang.T("integrity.archive_matches", event.Moment(c.Created), lang.N("common.events", int(c.Events)))}
	if c.Unarchived > 0 {
		lines = append(lines, lang.N("integrity.unarchived", int(c.Unarchived)))
	}
	if c.Lingering > 0 {
		lines = append(lines, lang.T("integrity.lingering"))
	}
	return lines
}
