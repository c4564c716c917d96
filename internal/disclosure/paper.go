package disclosure

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"omavalvonta/internal/document"
	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/organisation"
	"omavalvonta/internal/slicing"
	"omavalvonta/internal/wills"
	"omavalvonta/store"
)

// RecipientLabel names the recipient.
func (f Facts) RecipientLabel(lang i18n.Lang) string {
	if f.To == wills.ToClient {
		return lang.T("notice.sector.client")
	}
	return f.Recipient
}

// Pairs is the notice's content.
func (n Notice) Pairs(lang i18n.Lang) document.Pairs {
	sector, basis, service := lang.T("notice.sector."+string(n.To)), lang.T("notice.basis."+string(n.Basis)), n.Service
	if n.To == wills.ToClient {
		sector, basis = "", lang.T("verdict.why.to_client")
	}
	if slices.Contains(wills.HealthData, service) {
		service = lang.T("will.choice." + service)
	}
	pairs := document.Pairs{
		{Label: lang.T("own.fact.client"), Value: slicing.JoinFilled("\n", n.ClientName, n.Hetu)},
		{Label: lang.T("notice.at"), Value: event.Moment(n.At)},
		{Label: lang.T("notice.data"), Value: n.Data},
		{Label: lang.T("notice.from"), Value: lang.T("notice.data_kind." + string(n.From))},
		{Label: lang.T("will.period"), Value: wills.OpenPeriod(n.DataFrom, n.DataTo)},
		{Label: lang.T("notice.items"), Value: slicing.JoinFilled("\n", n.ItemList()...)},
		{Label: lang.T("will.scope.encounter"), Value: n.Encounter},
		{Label: lang.T("will.scope.register"), Value: n.Register},
		{Label: lang.T("notice.service"), Value: service},
		{Label: lang.T("will.scope.controller"), Value: n.Controller},
		{Label: lang.T("notice.discloser"), Value: n.Discloser},
		{Label: lang.T("notice.recipient"), Value: slicing.JoinFilled("\n", n.RecipientLabel(lang), n.RecipientID, sector)},
		{Label: lang.T("notice.purpose"), Value: n.Purpose},
		{Label: lang.T("notice.basis_title"), Value: slicing.JoinFilled("\n", basis, n.BasisText)},
		{Label: lang.T("notice.delivery_title"), Value: lang.T("notice.delivery." + string(n.Delivery))},
		{Label: lang.T("notice.recorded"), Value: n.Recorded.ByAndWhen()},
	}
	return slices.DeleteFunc(pairs, func(pair document.Pair) bool { return pair.Value == "" })
}

// Paper is the notice as a document.
func (d Desk) Paper(ctx context.Context, id int64, lang i18n.Lang) (document.Document, error) {
	n, err := d.open(ctx, id, store.ToPrintNotice)
	if err != nil {
		return document.Document{}, err
	}
	org, err := organisation.Get(ctx, d.Store)
	n.Controller = cmp.Or(n.Controller, org.Name)
	grounds := []string{lang.T("verdict.outcome." + string(n.Verdict.Outcome()))}
	for _, ground := range n.Verdict {
		grounds = append(grounds, lang.Say(ground.Message()))
	}
	filed := lang.T("notice.not_filed", event.Moment(n.Deadline()))
	if !n.Filed.At.IsZero() {
		filed = lang.T("notice.filed_by", n.Filed.ByAndWhen())
	}
	return document.Document{
		Lang: lang, Letterhead: org.Letterhead(lang), Title: lang.T("notice.one_name"), Reference: n.Number(), Created: n.Recorded.At,
		Confidential: true, Demo: org.Demo,
		Blocks: []document.Block{
			n.Pairs(lang), document.Heading(lang.T("notice.check_at_saving")), document.Paragraph(strings.Join(grounds, "\n")),
			document.Notice(lang.T("notice.local") + " " + filed),
		},
	}, err
}
