package health

import (
	"strconv"
	"strings"
	"time"

	"omavalvonta/internal/document"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/organisation"
)

// Document is the scorecard as a paper for the source's vendor. It names no one, not even the
// organisation's contact person.
func (c Scorecard) Document(lang i18n.Lang, sender organisation.Organisation, clock []i18n.Message, created time.Time) document.Document {
	blocks := []document.Block{
		document.Pairs{
			{Label: lang.T("field.source"), Value: c.Source},
			{Label: lang.T("sources.period"), Value: c.Period.Finnish()},
			{Label: lang.T("scorecard.examined"), Value: lang.Number(c.Events)},
		},
		document.Paragraph(lang.T("scorecard.basis")),
		document.Heading(lang.T("scorecard.lacking")),
	}
	if len(c.Lacking) == 0 {
		blocks = append(blocks, document.Paragraph(lang.T("scorecard.complete")))
	} else {
		blocks = append(blocks, document.Paragraph(lang.T("scorecard.request")), c.lackingTable(lang))
	}
	if len(clock) > 0 {
		blocks = append(blocks, document.Heading(lang.T("health.clock.title")))
	}
	for _, seen := range clock {
		blocks = append(blocks, document.Paragraph(lang.Say(seen)))
	}
	if len(c.Unseen) > 0 {
		blocks = append(blocks, document.Heading(lang.T("scorecard.unseen")), document.Paragraph(lang.T("scorecard.unseen_lead")), listed(lang, c.Unseen))
	}
	if len(c.Met) > 0 {
		blocks = append(blocks, document.Heading(lang.T("scorecard.met")), listed(lang, c.Met))
	}
	return document.Document{
		Lang: lang, Letterhead: document.Letterhead{Name: sender.Name, Details: lang.T("report.business_id", sender.BusinessID)},
		Title: lang.T("scorecard.title"), Subtitle: lang.T("scorecard.subtitle"), Created: created, Demo: sender.Demo, Blocks: blocks,
	}
}

func (c Scorecard) lackingTable(lang i18n.Lang) document.Table {
	table := document.Table{Continued: lang.T("scorecard.lacking"), Columns: []document.Column{
		{Title: lang.T("scorecard.field"), Share: 8}, {Title: lang.T("scorecard.required"), Share: 7},
		{Title: lang.T("scorecard.table"), Share: 3}, {Title: lang.T("scorecard.missing"), Share: 4},
	}}
	for _, score := range c.Lacking {
		tables := "3.2"
		if score.BindsEverySystem() {
			tables = "3.1, 3.2"
		}
		table.Rows = append(table.Rows, document.Row{
			{{Value: score.Label(lang), Emphasis: document.Strong}, {Value: score.IDs(), Emphasis: document.Muted}},
			{{Value: lang.T(score.LevelKey())}, {Value: lang.T("scorecard.when." + score.When.Name), Emphasis: document.Muted}},
			{{Value: tables}},
			{
				{Value: lang.T("scorecard.percent", strconv.Itoa(score.Percent())), Emphasis: document.Strong},
				{Value: lang.Number(score.Missing) + " / " + lang.Number(score.Due), Emphasis: document.Muted},
			},
		})
	}
	return table
}

// LevelKey is the catalogue key that says whether the requirement is mandatory or conditional.
func (r Requirement) LevelKey() string {
	if r.Mandatory {
		return "scorecard.mandatory"
	}
	return "scorecard.conditional"
}

func listed(lang i18n.Lang, all []Requirement) document.Paragraph {
	names := make([]string, len(all))
	for i, r := range all {
		names[i] = r.Label(lang) + " (" + r.IDs() + ")"
	}
	return document.Paragraph(strings.Join(names, "; ") + ".")
}
