package handlers

import (
	"omavalvonta/internal/access"
	"omavalvonta/internal/finding"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/report"
	"omavalvonta/internal/request"
	"omavalvonta/internal/search"
	"omavalvonta/views"
)

// AskExplanation notes the request. The page that shows the new state then starts the download.
func AskExplanation(c *Call) error {
	answerBy, err := search.ParseDay("answer_by", c.value("answer_by"))
	if err == nil {
		err = c.findings().AskExplanation(c.ctx(), c.pathID("id"), answerBy)
	}
	if err != nil {
		return c.retry(err, showFinding)
	}
	c.Session.flash.put(i18n.M("ask.made"))
	c.W.Header().Set("Refresh", "0; url="+c.findingPath()+"/request")
	return showFinding(c, c.unsaved())
}

// DownloadExplanationRequest sends the latest request to the employee as a PDF.
func DownloadExplanationRequest(c *Call) error {
	doc, err := c.findings().ExplanationRequest(c.ctx(), c.pathID("id"), c.Lang)
	if err != nil {
		return err
	}
	return c.downloadPDF(c.Lang.T("ask.file_name")+"-"+c.R.PathValue("id"), doc)
}

// DownloadCaseFile sends the case file as a PDF.
func DownloadCaseFile(c *Call) error {
	doc, err := c.findings().CaseFile(c.ctx(), c.pathID("id"), c.Lang)
	if err != nil {
		return err
	}
	return c.downloadPDF(c.Lang.T("case.file_name")+"-"+c.R.PathValue("id"), doc)
}

// DownloadClientLetter sends the letter that tells one client of the misuse.
func DownloadClientLetter(c *Call) error {
	order := finding.LetterOrder{Client: c.value("letter_client"), Lang: i18n.Lang(c.value("letter_lang")), Addition: c.value("letter_text")}
	doc, err := c.findings().ClientLetter(c.ctx(), c.pathID("id"), order)
	if err != nil {
		return c.retry(err, showFinding)
	}
	return c.downloadPDF(order.Lang.T("tell.file_name")+"-"+c.R.PathValue("id"), doc)
}

// ShowAuthorityRequest leads into the request desk, which keeps what is handed out. A request cannot
// list single events, so it is narrowed to the finding's user, days and only client.
func ShowAuthorityRequest(c *Call) error {
	found, err := c.findings().Get(c.ctx(), c.pathID("id"))
	if err != nil {
		return err
	}
	if err := c.Actor.Need(access.Release); err != nil {
		return err
	}
	r := c.blankRequest()
	r.Audience, r.Level, r.Period, r.LogViews = report.ForAuthority, 3, found.Period, true
	r.Filter.User, r.Background = found.User.Identifier(), c.Lang.T("finding.one", found.Number())
	if len(found.Clients) == 1 {
		r.Client = request.ClientOf(found.Clients[0])
	}
	return c.render(views.RequestForm(requestForm(r), 0, nil))
}
