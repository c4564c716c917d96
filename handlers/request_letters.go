package handlers

import (
	"omavalvonta/internal/access"
	"omavalvonta/internal/finding"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/letter"
	"omavalvonta/internal/request"
	"omavalvonta/views"
)

func showRefusal(c *Call, form views.Form) error {
	r, err := c.desk().Get(c.ctx(), c.pathID("id"))
	if err != nil {
		return err
	}
	return c.renderForm(form, views.RefusalForm(form, r))
}

// showStatement lists the findings about the client, so that no one vouches for a use that is in doubt.
func showStatement(c *Call, form views.Form) error {
	r, err := c.desk().Get(c.ctx(), c.pathID("id"))
	var findings []finding.Finding
	if err == nil && !r.Client.IsEveryone() && c.Actor.Rights.Has(access.Monitor) {
		findings, err = c.findings().OfClient(c.ctx(), r.ClientKeys())
	}
	if err != nil {
		return err
	}
	return c.renderForm(form, views.StatementForm(form, r, findings))
}

func (c *Call) postedSigning() request.Signing {
	return request.Signing{SignerTitle: c.value("signer_title"), TextChecked: c.checked("text_checked"), Draft: c.checked("draft")}
}

func (c *Call) finishLetter(show func(*Call, views.Form) error, issued request.Issued, err error) error {
	switch {
	case err != nil:
		return c.retry(err, show)
	case c.checked("draft"):
		return c.downloadIssued(issued)
	}
	return c.done(c.requestPath(), "request.letter_done")
}

// ShowRefusal shows the form of the written decision.
func ShowRefusal(c *Call) error { return showRefusal(c, views.Form{}) }

// Refuse makes the decision, or its draft.
func Refuse(c *Call) error {
	issued, err := c.desk().Refuse(c.ctx(), c.pathID("id"), request.Refusal{
		Signing: c.postedSigning(), Ground: letter.Ground(c.value("ground")), Reasoning: c.paragraphs("reasoning"), Note: c.paragraphs("assessment"),
	})
	return c.finishLetter(showRefusal, issued, err)
}

// ShowStatement shows the form of the reasoned statement.
func ShowStatement(c *Call) error { return showStatement(c, views.Form{}) }

// IssueStatement makes the statement, or its draft.
func IssueStatement(c *Call) error {
	issued, err := c.desk().Explain(c.ctx(), c.pathID("id"), request.Statement{
		Signing: c.postedSigning(), Use: c.paragraphs("use"), Grounds: c.paragraphs("grounds"),
		View: letter.View(c.value("view")), Reasoning: c.paragraphs("reasoning"), Answers: c.checked("answers"),
	})
	return c.finishLetter(showStatement, issued, err)
}

// letterLanguage is the language of the paragraphs that are edited, or of the blank form.
func (c *Call) letterLanguage() i18n.Lang {
	if lang, given := i18n.ParseLang(c.R.URL.Query().Get("in")); given {
		return lang
	}
	return c.Lang
}

// ShowLetterTexts shows the letters' standard paragraphs.
func ShowLetterTexts(c *Call) error {
	texts, err := letter.TextsIn(c.ctx(), c.Store, c.letterLanguage())
	if err != nil {
		return err
	}
	form := formOf()
	for _, p := range letter.Paragraphs {
		form.Values.Set(string(p), texts.Of(p))
	}
	return showLetterTexts(c, form)
}

func showLetterTexts(c *Call, form views.Form) error {
	return c.renderForm(form, views.LetterTexts(form, c.letterLanguage()))
}

// SaveLetterTexts saves them.
func SaveLetterTexts(c *Call) error {
	texts := letter.Texts{Lang: c.letterLanguage(), Edited: map[letter.Paragraph]string{}}
	for _, p := range letter.Paragraphs {
		texts.Edited[p] = c.value(string(p))
	}
	if err := letter.SaveTexts(c.ctx(), c.Store, c.Actor, texts); err != nil {
		return c.retry(err, showLetterTexts)
	}
	return c.done("/admin/letters?in="+string(texts.Lang), "common.saved")
}
