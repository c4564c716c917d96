// Package letter lays out the letters that answer a request for log data: the cover letter, the
// written refusal and the reasoned statement. An administrator can reword their standard paragraphs.
package letter

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"omavalvonta/internal/document"
	"omavalvonta/internal/event"
	"omavalvonta/internal/organisation"
	"omavalvonta/internal/slicing"
)

// Case is what every letter says of the request that it answers.
type Case struct {
	Texts        Texts
	Organisation organisation.Organisation
	Reference    string
	Created      time.Time
	Draft        bool

	Number             string
	Requester, Address string
	// Client is empty for a request that spans clients.
	Client   string
	Received event.Day
	Period   event.Period
	Signer   document.Signature

	// unasked words the letter so that it also fits a report that the organisation sends by its own initiative.
	unasked bool
}

// Enclosure is the report that a cover letter goes with.
type Enclosure struct {
	Reference   string
	Level       int
	ToAuthority bool
}

// Cover goes with a report, and names who asked for it and whom to contact (LRY11, LRY14).
func (c Case) Cover(report Enclosure) document.Document {
	body := slices.Concat(c.section("letter.cover.answer", c.Texts.Of(CoverOpening)), c.section("letter.cover.next_steps", c.Texts.Of(CoverNextSteps)))
	title := "letter.cover.title"
	if report.ToAuthority {
		c.unasked, title, body = true, "letter.cover.to_authority", c.section("letter.statement.matter", c.Texts.Of(CoverToAuthority))
	}
	return c.letter(title, "letter.cover.subtitle", body, c.contact(), []document.Block{
		document.Paragraph(slicing.JoinFilled("\n", c.t("letter.cover.regards"), c.Signer.Name, c.Organisation.Name)),
		document.Pairs{{Label: c.t("letter.cover.enclosure"), Value: c.t("letter.cover.report", strconv.Itoa(report.Level), report.Reference)}},
	})
}

// Ground is why a request is refused. Each has the label "letter.ground.<name>", and its wording in
// the decision is "letter.ground_text.<name>".
type Ground string

// The grounds. All but the last are those of 703/2023 11 § 2.
const (
	DangerToHealth   Ground = "health"
	DangerToRights   Ground = "rights"
	DangerToInquiry  Ground = "crime"
	DangerToSecurity Ground = "security"
	NoSpecialReason  Ground = "too_old"
	NotEntitled      Ground = "not_entitled"
)

// Grounds lists them all.
var Grounds = []Ground{DangerToHealth, DangerToRights, DangerToInquiry, DangerToSecurity, NoSpecialReason, NotEntitled}

// Refusal is the written decision, with the route to the ombudsman (LRY3.2; 703/2023 11 § 4).
func (c Case) Refusal(ground Ground, reasoning string) document.Document {
	return c.letter("letter.refusal.title", "letter.refusal.subtitle",
		c.section("letter.refusal.decision", c.Texts.Of(RefusalDecision)),
		c.section("letter.refusal.grounds", c.t("letter.ground_text."+string(ground))), paragraphs(reasoning),
		c.section("letter.refusal.appeal", c.Texts.Of(RefusalAppeal)),
		c.contact(), []document.Block{c.Signer})
}

// View is the organisation's view on a use of data. Each has the label "letter.view.<name>", and its
// wording in the statement is "letter.view_text.<name>".
type View string

// The views.
const (
	Lawful       View = "lawful"
	PartlyLawful View = "partly"
	Unlawful     View = "unlawful"
)

// Views lists them all.
var Views = []View{Lawful, PartlyLawful, Unlawful}

// Statement explains the grounds of a use, and gives a reasoned view on its lawfulness (703/2023 11 § 5).
func (c Case) Statement(use, grounds string, view View, reasoning string) document.Document {
	return c.letter("letter.statement.title", "letter.statement.subtitle",
		c.section("letter.statement.matter", c.Texts.Of(StatementOpening)),
		c.section("letter.statement.use", use), c.section("letter.statement.grounds", grounds),
		[]document.Block{document.Heading(c.t("letter.statement.view")), document.Notice(c.t("letter.view_text." + string(view)))},
		paragraphs(reasoning), c.section("letter.statement.closing", c.Texts.Of(StatementClosing)),
		c.contact(), []document.Block{c.Signer})
}

func (c Case) letter(titleKey, subtitleKey string, body ...[]document.Block) document.Document {
	matter := document.Pair{Label: c.t("letter.request"), Value: c.t("letter.request_received", c.Number, c.Received.Finnish())}
	period := c.t("letter.period")
	if c.unasked {
		matter, period = document.Pair{Label: c.t("letter.case_number"), Value: c.Number}, c.t("report.period")
	}
	particulars := slices.DeleteFunc(document.Pairs{
		{Label: c.t("letter.recipient"), Value: slicing.JoinFilled("\n", c.Requester, c.Address)},
		matter,
		{Label: c.t("letter.client"), Value: c.Client},
		{Label: period, Value: c.Period.Finnish()},
	}, func(pair document.Pair) bool { return pair.Value == "" })
	title := c.t(titleKey)
	if c.Draft {
		title = c.t("request.draft") + ": " + title
	}
	return document.Document{
		Lang:       c.Texts.Lang,
		Letterhead: c.letterhead(),
		Title:      title, Subtitle: c.t(subtitleKey),
		Reference: c.Reference, Created: c.Created, Confidential: true, Demo: c.Organisation.Demo,
		Blocks: append([]document.Block{particulars}, slices.Concat(body...)...),
	}
}

func (c Case) letterhead() document.Letterhead {
	return document.Letterhead{Name: c.Organisation.Name, Details: c.t("report.business_id", c.Organisation.BusinessID)}
}

func (c Case) t(key string, args ...string) string { return c.Texts.Lang.T(key, args...) }

func (c Case) contact() []document.Block {
	return c.section("letter.contact", slicing.JoinFilled("\n", c.Organisation.ContactName, c.Organisation.ContactDetails))
}

// section is left out if it has no text.
func (c Case) section(headingKey, text string) []document.Block {
	if text == "" {
		return nil
	}
	return append([]document.Block{document.Heading(c.t(headingKey))}, paragraphs(text)...)
}

// paragraphs splits a text at its empty lines.
func paragraphs(text string) []document.Block {
	var blocks []document.Block
	for part := range strings.SplitSeq(text, "\n\n") {
		if part = strings.TrimSpace(part); part != "" {
			blocks = append(blocks, document.Paragraph(part))
		}
	}
	return blocks
}
