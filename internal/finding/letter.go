package finding

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"omavalvonta/internal/document"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/lists"
	"omavalvonta/internal/organisation"
	"omavalvonta/internal/scrub"
	"omavalvonta/internal/validate"
	"omavalvonta/store"
)

// LetterOrder asks for the letter that tells one client of the misuse (GDPR article 34).
type LetterOrder struct {
	// Client is what Case.Pick gives.
	Client   string
	Lang     i18n.Lang `form:"letter_lang" validate:"oneof=fi sv en"`
	Addition string    `form:"letter_text" validate:"max=4000"`
}

// Pick is how a form names one of the Clients: by their first event, which unlike a place in the list
// can never come to mean someone else.
func (c Case) Pick(client store.Person) string {
	for i := range c.Lines {
		if slices.Contains(client.Keys, c.Lines[i].ClientKey()) {
			return c.Lines[i].Ref.String()
		}
	}
	return ""
}

// letter is all that the client is told. It has no field for an employee or another client.
type letter struct {
	lang             i18n.Lang
	client, addition string
	contact          string
	// period is zero if the client may not yet learn of any of the events.
	period        event.Period
	adminOnly     bool
	stopped, told bool
}

// ClientLetter refuses an addition that identifies someone, as what is sent must be what was written.
func (d Desk) ClientLetter(ctx context.Context, id int64, order LetterOrder) (document.Document, error) {
	c, err := d.open(ctx, id, store.ToViewFinding)
	if err != nil {
		return document.Document{}, err
	}
	at := slices.IndexFunc(c.Clients, func(p store.Person) bool { return c.Pick(p) == order.Client })
	switch err := validate.Struct(order); {
	case c.State != Misuse:
		return document.Document{}, fault.New(fault.Conflict, "breach.not_misuse")
	case at < 0:
		return document.Document{}, fault.InField("letter_client", "invalid.required")
	case err != nil:
		return document.Document{}, err
	}
	client := c.Clients[at]
	reading, err := d.Store.Read(ctx, d.Actor, store.ReadRequest{Purpose: store.ToTellClient, Criteria: store.Criteria{Period: c.Period, People: client.Keys}, Details: c.facts()})
	if err != nil {
		return document.Document{}, err
	}
	known, knownErr := lists.Known(ctx, d.Store, reading, client)
	org, err := organisation.Get(ctx, d.Store)
	if err := errors.Join(knownErr, err); err != nil {
		return document.Document{}, err
	}
	scrubber, l := scrub.New(known), c.letterTo(client)
	if cleaned := scrubber.Text(order.Addition); cleaned != scrub.Tidy(order.Addition) {
		return document.Document{}, fault.InField("letter_text", "record.names_someone", cleaned)
	}
	l.lang, l.client, l.addition = order.Lang, scrubber.Text(client.GivenNames+" "+client.FamilyName), strings.ReplaceAll(order.Addition, "\r", "")
	// Article 34 requires a contact even where the organisation has named none.
	l.contact = strings.TrimSpace(cmp.Or(org.ContactName, d.Actor.Name) + "\n" + org.ContactDetails)
	return document.Document{
		Lang: l.lang, Letterhead: org.Letterhead(l.lang), Title: l.lang.T("tell.title"), Subtitle: l.lang.T("tell.subtitle"),
		Created: d.Store.Now(), Confidential: true, Demo: org.Demo, Blocks: append(l.blocks(), document.Signature{Name: d.Actor.Name}),
	}, nil
}

func (c Case) letterTo(client store.Person) letter {
	isDone := func(step Step) bool {
		tick, ticked := c.Breach.Steps[step]
		return ticked && !tick.NotNeeded
	}
	l := letter{adminOnly: true, stopped: isDone(StopAccess), told: isDone(TellOmbudsman)}
	for i := range c.Lines {
		e := &c.Lines[i].Event
		if !slices.Contains(client.Keys, e.ClientKey()) {
			continue
		}
		// The days are those that the client's own log report would show.
		if l.adminOnly = l.adminOnly && e.AdminOnly == event.True; e.Delayed == event.True || e.SpecialContent == event.True {
			continue
		}
		if l.period.To = e.Day(); l.period.From == 0 {
			l.period.From = e.Day()
		}
	}
	return l
}

func (l letter) blocks() []document.Block {
	t := l.lang.T
	particulars, data, measures := document.Pairs{{Label: t("ask.to"), Value: l.client}}, t("tell.clinical"), []string{t("tell.examined")}
	if l.period.From != 0 {
		particulars = append(particulars, document.Pair{Label: t("tell.when"), Value: l.period.Finnish()})
	}
	if l.adminOnly {
		data = t("tell.administrative")
	}
	if l.stopped {
		measures = append(measures, t("tell.stopped"))
	}
	if l.told {
		measures = append(measures, t("tell.told"))
	}
	blocks := []document.Block{particulars}
	for _, section := range [][2]string{
		{"tell.what", t("tell.what_text") + " " + data}, {"tell.consequences", t("tell.consequences_text")},
		{"tell.measures", strings.Join(measures, " ")}, {"tell.addition", l.addition}, {"tell.rights", t("tell.rights_text")},
		{"tell.contact", l.contact},
	} {
		if section[1] != "" {
			blocks = append(blocks, document.Heading(t(section[0])), document.Paragraph(section[1]))
		}
	}
	return blocks
}
