package finding

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"

	"omavalvonta/internal/describe"
	"omavalvonta/internal/document"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/listing"
	"omavalvonta/internal/lists"
	"omavalvonta/internal/organisation"
	"omavalvonta/internal/report"
	"omavalvonta/store"
)

// paper is a case on its way into a document.
type paper struct {
	Case
	desk  Desk
	words describe.Words
	org   organisation.Organisation
}

func (d Desk) paper(ctx context.Context, id int64, purpose store.Purpose, lang i18n.Lang) (p paper, err error) {
	if p.Case, err = d.open(ctx, id, purpose); err != nil {
		return p, err
	}
	var wordsErr error
	p.desk = d
	p.words, wordsErr = lists.Words(ctx, d.Store, lang)
	p.org, err = organisation.Get(ctx, d.Store)
	return p, errors.Join(wordsErr, err)
}

func (p paper) document(titleKey string, blocks ...document.Block) document.Document {
	lang := p.words.Lang
	return document.Document{
		Lang: lang, Letterhead: p.org.Letterhead(lang), Title: lang.T(titleKey), Reference: lang.T("finding.one", p.Number()),
		Created: p.desk.Store.Now(), Confidential: true, Demo: p.org.Demo, Blocks: blocks,
	}
}

// Label names the user for people.
func (f Finding) Label() string {
	if f.User.Name == "" || f.User.ID == "" || f.User.ID == f.User.Name {
		return cmp.Or(f.User.Name, f.User.ID)
	}
	return f.User.Name + " (" + f.User.ID + ")"
}

// What is what was done, in a few words.
func (l Line) What(w describe.Words) string { return listing.Summary(w, &l.Event) }

// Client names the client without their hetu.
func (l Line) Client() string { return cmp.Or(l.ClientName(), l.ClientID, l.ClientBirthDate) }

func (p paper) eventTable() document.Table {
	lang := p.words.Lang
	table := document.Table{Columns: []document.Column{
		{Title: lang.T("field.time"), Share: 4}, {Title: lang.T("own.fact.client"), Share: 6},
		{Title: lang.T("listing.column.done"), Share: 9}, {Title: lang.T("field.device"), Share: 3},
	}}
	for _, line := range p.Lines {
		table.Rows = append(table.Rows, document.TextRow(p.words.Value(event.FieldTime, &line.Event), line.Client(), line.What(p.words), line.Device))
	}
	return table
}

// AskExplanation notes that the employee is asked to explain.
func (d Desk) AskExplanation(ctx context.Context, id int64, answerBy event.Day) error {
	return d.change(ctx, id, Asked, answerBy.Finnish(), nil)
}

// LastAsked is the latest request for an explanation, if there is one.
func (f Finding) LastAsked() (Entry, bool) {
	for _, entry := range slices.Backward(f.History) {
		if entry.Kind == Asked {
			return entry, true
		}
	}
	return Entry{}, false
}

// ExplanationRequest is the latest request to the employee. It lists the events and not the reasons,
// which could tell who a client is or whom they live with.
func (d Desk) ExplanationRequest(ctx context.Context, id int64, lang i18n.Lang) (document.Document, error) {
	p, err := d.paper(ctx, id, store.ToAskExplanation, lang)
	if err != nil {
		return document.Document{}, err
	}
	asked, found := p.LastAsked()
	if !found {
		return document.Document{}, fault.NoSuchPage()
	}
	return p.document("ask.title",
		document.Pairs{
			{Label: lang.T("ask.to"), Value: p.Label()}, {Label: lang.T("ask.from"), Value: asked.By},
			{Label: lang.T("report.period"), Value: p.Period.Finnish()}, {Label: lang.T("ask.answer_by"), Value: asked.Text},
		},
		document.Paragraph(lang.T("ask.opening")), document.Paragraph(lang.T("ask.questions")),
		document.Heading(lang.T("finding.events")), p.eventTable(),
		document.Heading(lang.T("ask.answer")), document.Lines(10), document.Signature{Name: p.User.Name},
	), nil
}

// CaseFile is all that is known and decided of a finding, and the level 3 report of its events.
func (d Desk) CaseFile(ctx context.Context, id int64, lang i18n.Lang) (document.Document, error) {
	p, err := d.paper(ctx, id, store.ToPrintCase, lang)
	if err != nil {
		return document.Document{}, err
	}
	level3, err := p.level3(ctx)
	if err != nil {
		return document.Document{}, err
	}
	doc := p.document("case.title", slices.Concat(p.summary(), p.history(),
		[]document.Block{document.Heading(lang.T("finding.timeline")), p.eventTable()}, level3)...)
	doc.Landscape = true
	return doc, nil
}

func (p paper) summary() []document.Block {
	lang := p.words.Lang
	facts := document.Pairs{
		{Label: lang.T("own.fact.user"), Value: p.Label()}, {Label: lang.T("report.period"), Value: p.Period.Finnish()},
		{Label: lang.T("finding.found"), Value: event.Moment(p.Found)}, {Label: lang.T("finding.score"), Value: strconv.Itoa(p.Score) + " / 100"},
		{Label: lang.T("accounts.state"), Value: lang.T("finding.state." + string(p.State))},
	}
	if p.State.IsDecided() {
		facts = append(facts, document.Pair{Label: lang.T("finding.decision"), Value: p.Decision.Reason + "\n" + p.Decision.ByAndWhen()})
	}
	blocks := []document.Block{facts}
	if p.Decision.OwnCase {
		blocks = append(blocks, document.Notice(lang.T("finding.own_case")))
	}
	if p.Missing > 0 {
		blocks = append(blocks, document.Notice(lang.N("finding.missing", p.Missing)))
	}
	blocks = append(blocks, document.Heading(lang.T("finding.reasons")))
	var reasons document.Pairs
	for _, reason := range slices.Concat(p.Reasons, p.Later) {
		reasons = append(reasons, document.Pair{Label: lang.T("rule.name." + string(reason.Rule)), Value: reason.Say(lang)})
	}
	if blocks = append(blocks, reasons); p.State != Misuse {
		blocks = append(blocks, document.Paragraph(lang.T("finding.no_accusation")))
	}
	return blocks
}

// Say words the entry.
func (e Entry) Say(lang i18n.Lang) string {
	if e.Kind == StepUndone {
		return lang.T("finding.entry.undone", lang.T("breach.step."+string(e.Step)), e.Undone.Say(lang))
	}
	if e.Text == "" {
		return lang.T("finding.entry." + string(e.Kind))
	}
	return lang.T("finding.entry."+string(e.Kind)) + ": " + e.Text
}

// Say words the tick.
func (t Tick) Say(lang i18n.Lang) string {
	key := "breach.done"
	if t.NotNeeded {
		key = "breach.not_needed"
	}
	return strings.TrimSpace(lang.T(key) + " (" + t.ByAndWhen() + ")\n" + t.Note)
}

func (p paper) history() (blocks []document.Block) {
	lang := p.words.Lang
	var entries document.Pairs
	for _, entry := range p.History {
		entries = append(entries, document.Pair{Label: entry.ByAndWhen(), Value: entry.Say(lang)})
	}
	if len(entries) > 0 {
		blocks = append(blocks, document.Heading(lang.T("finding.history")), entries)
	}
	if p.State != Misuse {
		return blocks
	}
	steps := document.Pairs{
		{Label: lang.T("breach.aware"), Value: event.Moment(p.Breach.Aware)}, {Label: lang.T("breach.deadline"), Value: event.Moment(p.Breach.Deadline())},
	}
	for _, step := range Steps {
		state := lang.T("breach.waits")
		if tick, ticked := p.Breach.Steps[step]; ticked {
			state = tick.Say(lang)
		}
		steps = append(steps, document.Pair{Label: lang.T("breach.step." + string(step)), Value: state})
	}
	return append(blocks, document.Heading(lang.T("breach.title")), steps)
}

// level3 is empty for a finding with no use of client data, such as failed logins.
func (p paper) level3(ctx context.Context) ([]document.Block, error) {
	s, lang := p.desk.Store, p.words.Lang
	verification, _, verificationErr := s.LastVerification(ctx)
	known, err := lists.Known(ctx, s, p.reading, p.Clients...)
	if err := errors.Join(verificationErr, err); err != nil {
		return nil, err
	}
	spec := report.Spec{
		Lang: lang, Codes: p.words.Codes, Level: 3, Audience: report.ForInternal, ManyClients: true, IncludeLogViews: true,
		Organisation: report.OrganisationOf(p.org), Requester: p.desk.Actor.Name, Period: p.Period,
		Selection: report.Selection{User: p.User.Identifier()}, Created: s.Now(), Unverified: !verification.Intact(),
	}
	if len(p.Clients) == 1 {
		c := p.Clients[0]
		spec.ManyClients, spec.Client = false, report.Client{FamilyName: c.FamilyName, GivenNames: c.GivenNames, Hetu: c.Hetu, BirthDate: c.BirthDate, ID: c.ID}
	}
	built, err := report.Build(spec, known, func(yield func(*event.Event, error) bool) {
		for i := range p.Lines {
			if !yield(&p.Lines[i].Event, nil) {
				return
			}
		}
	})
	if err != nil || built.Entries() == 0 {
		return nil, err
	}
	enclosed := built.Document()
	return append([]document.Block{
		document.PageBreak{}, document.Heading(lang.T("case.enclosure", enclosed.Title, enclosed.Subtitle)), document.Notice(lang.T("case.only_its_events")),
	}, enclosed.Blocks...), nil
}
