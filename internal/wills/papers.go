package wills

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"time"

	"omavalvonta/internal/document"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/organisation"
)

// Label is the client's name, given names first, or else their hetu.
func (c Client) Label() string {
	return cmp.Or(c.FullName(), c.Hetu)
}

func (d Desk) paper(ctx context.Context, lang i18n.Lang, c Client, title string, blocks ...document.Block) (document.Document, error) {
	org, err := organisation.Get(ctx, d.Store)
	who := document.Pairs{{Label: lang.T("field.client_hetu"), Value: c.Hetu}}
	if c.Name() != "" {
		who = slices.Insert(who, 0, document.Pair{Label: lang.T("own.fact.client"), Value: c.Label()})
	}
	return document.Document{
		Lang: lang, Letterhead: org.Letterhead(lang), Title: title, Created: d.Store.Now(), Confidential: true, Demo: org.Demo,
		Blocks: slices.Concat([]document.Block{who}, blocks),
	}, err
}

func localRecord(lang i18n.Lang, updated time.Time) document.Notice {
	if updated.IsZero() {
		return document.Notice(lang.T("will.local_paper"))
	}
	return document.Notice(lang.T("will.local_paper") + " " + lang.T("will.updated", event.Moment(updated)))
}

// Copy is the client's copy of a document as it is now (LUO10, KIE22, KIE28, SUO8, TOI9).
func (d Desk) Copy(ctx context.Context, code string, of Document, lang i18n.Lang) (document.Document, error) {
	if !slices.Contains(Documents, of) {
		return document.Document{}, fault.NoSuchPage()
	}
	c, err := d.open(ctx, code, func(c Client) event.Event { return c.entry(d.Actor, event.ActionReport, "will_printed", of) })
	if err != nil {
		return document.Document{}, err
	}
	state := c.History.At(of, d.Store.Now())
	facts := document.Pairs{{Label: lang.T("accounts.state"), Value: state.Status(lang)}}
	if state.Number > 0 {
		facts = append(facts, document.Pair{Label: lang.T("own.fact.version"), Value: strconv.Itoa(state.Number) + ", " + event.Moment(state.At)})
	}
	return d.paper(ctx, lang, c, lang.T("will.name."+string(of)), append(facts, state.Content(lang)...),
		document.Heading(lang.T("will.meaning")), document.Paragraph(lang.T("will.about."+string(of))), localRecord(lang, c.History.Updated()))
}

// BanSummary lists the permits and bans in force (KIE29, KIE30). The guardian's form reads the same
// whether or not a minor has hidden anything, and so has no dates, versions or names (KIE31).
func (d Desk) BanSummary(ctx context.Context, code string, forGuardian bool, lang i18n.Lang) (document.Document, error) {
	title, now := "will.summary", d.Store.Now()
	if forGuardian {
		title = "will.summary_for_guardian"
	}
	c, err := d.open(ctx, code, func(c Client) event.Event { return Use(d.Actor, c.Person, event.ActionReport, "will_printed", title) })
	if err != nil {
		return document.Document{}, err
	}
	if forGuardian && !IsMinor(c.Hetu, now) {
		return document.Document{}, fault.New(fault.Invalid, "will.break.guardian_of_adult")
	}
	var permits document.Pairs
	for _, permit := range Permits {
		permits = append(permits, document.Pair{Label: lang.T("will.name." + string(permit)), Value: c.History.At(permit, now).Status(lang)})
	}
	blocks, shown := []document.Block{document.Heading(lang.T("will.permits")), permits}, c.History
	if forGuardian {
		shown = nil
	}
	for _, ban := range Bans {
		state := c.History.At(ban, now)
		if forGuardian {
			state.Targets, state.Proxy = slices.DeleteFunc(state.Targets, func(t Target) bool { return t.Hidden }), Proxy{}
		}
		if blocks = append(blocks, document.Heading(lang.T("will.name."+string(ban)))); len(state.Targets) == 0 {
			blocks = append(blocks, document.Paragraph(lang.T("will.no_bans_shown")))
		} else {
			blocks = append(blocks, state.Content(lang))
		}
	}
	if forGuardian {
		blocks = append(blocks, document.Paragraph(lang.T("will.guardian_note")))
	}
	return d.paper(ctx, lang, c, lang.T(title), append(blocks, localRecord(lang, shown.Updated()))...)
}
