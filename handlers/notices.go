package handlers

import (
	"strconv"

	"omavalvonta/internal/access"
	"omavalvonta/internal/disclosure"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/search"
	"omavalvonta/internal/wills"
	"omavalvonta/views"
)

const disclosuresPath = "/disclosures"

func (c *Call) disclosures() disclosure.Desk { return disclosure.Desk{Store: c.Store, Actor: c.Actor} }

// unfiledNotices is the count on the tab. A failure shows on the register's own page.
func (c *Call) unfiledNotices() int {
	if !c.Actor.Rights.Has(access.Release) {
		return 0
	}
	summary, _ := disclosure.Summarise(c.ctx(), c.Store)
	return summary.Unfiled
}

// ListNotices shows those not yet filed in Kanta, and the latest of the rest.
func ListNotices(c *Call) error {
	if !c.Actor.Rights.Has(access.Release) {
		return c.redirect(willsPath)
	}
	return listNotices(c, views.Form{})
}

// ListClientNotices shows one client's.
func ListClientNotices(c *Call) error { return listNotices(c, views.Form{Values: c.R.PostForm}) }

func listNotices(c *Call, form views.Form) error {
	open, filed, err := c.disclosures().List(c.ctx(), form.Values.Get("hetu"))
	if fault.CodeOf(err) == fault.Invalid {
		form.Faults = fault.All(err)
	} else if err != nil {
		return err
	}
	return c.renderForm(form, views.Notices(form, open, filed, c.Store.Now()))
}

// MarkFiled records that a notice is in Kanta.
func MarkFiled(c *Call) error {
	id, _ := strconv.ParseInt(c.value("notice"), 10, 64)
	if err := c.disclosures().MarkFiled(c.ctx(), id); err != nil {
		return err
	}
	return c.done(disclosuresPath, "notice.marked", c.value("notice"))
}

// ShowNotice shows a finished one.
func ShowNotice(c *Call) error {
	n, err := c.disclosures().Get(c.ctx(), c.pathID("id"))
	if err != nil {
		return err
	}
	return c.render(views.NoticePage(n, c.Store.Now()))
}

// DownloadNotice sends it as a PDF.
func DownloadNotice(c *Call) error {
	doc, err := c.disclosures().Paper(c.ctx(), c.pathID("id"), c.Lang)
	if err != nil {
		return err
	}
	return c.downloadPDF(c.Lang.T("notice.file_name")+"-"+c.R.PathValue("id"), doc)
}

// ListLoggedDisclosures shows a period's disclosures in the log, each with its verdict.
func ListLoggedDisclosures(c *Call) error {
	screen := views.LoggedScreen{Form: views.Form{Values: c.R.URL.Query()}}
	if !screen.Form.Values.Has("from") {
		setPeriod(screen.Form.Values, event.Period{From: c.today().AddMonths(-1), To: c.today()})
	}
	period, err := search.ParsePeriod(screen.Form.Values.Get("from"), screen.Form.Values.Get("to"))
	if err == nil {
		screen.Logged, screen.More, err = c.disclosures().InLog(c.ctx(), period, wills.Outcome(screen.Form.Values.Get("outcome")))
	}
	if screen.Form.Faults = fault.All(err); err != nil && len(screen.Form.Faults) == 0 {
		return err
	}
	return c.renderForm(screen.Form, views.LoggedDisclosures(screen))
}
