package handlers

import (
	"bytes"
	"strconv"

	"omavalvonta/internal/document"
	"omavalvonta/internal/request"
	"omavalvonta/internal/search"
	"omavalvonta/views"
)

func (c *Call) desk() request.Desk { return request.Desk{Store: c.Store, Actor: c.Actor} }

func (c *Call) requestPath() string { return views.RequestPath(c.pathID("id"), "") }

// openRequests is the count on the tab. A failure shows on the desk's own page.
func (c *Call) openRequests() int {
	summary, _ := request.Summarise(c.ctx(), c.Store)
	return summary.Open
}

// postedListing is the search and the pages of a list. They are posted, as the text may name a person.
func (c *Call) postedListing() views.Form { return views.Form{Values: c.R.PostForm} }

// ListRequests shows the desk.
func ListRequests(c *Call) error {
	open, closed, err := c.desk().List(c.ctx(), c.value("text"))
	if err != nil {
		return err
	}
	return c.render(views.Requests(c.postedListing(), open, closed, c.today()))
}

// ShowRequest shows one request.
func ShowRequest(c *Call) error { return showRequest(c, formOf("day", c.today().Finnish())) }

const cspHeader = "Content-Security-Policy"

func showRequest(c *Call, form views.Form) error {
	desk := c.desk()
	review, err := desk.Review(c.ctx(), c.pathID("id"))
	if err != nil {
		return err
	}
	r := review.Request
	screen := views.RequestScreen{Form: form, Request: r, Review: review, Today: c.today()}
	if screen.Files, err = desk.FilesOf(c.ctx(), r); err != nil {
		return err
	}
	if r.IsWaiting() {
		// The page frames the report's preview.
		c.W.Header().Set(cspHeader, c.W.Header().Get(cspHeader)+"; frame-src 'self'")
	}
	return c.renderForm(form, views.RequestPage(screen))
}

// PreviewReport serves the report's own HTML, which may use its style and nothing else.
func PreviewReport(c *Call) error {
	doc, err := c.desk().Preview(c.ctx(), c.pathID("id"), int64(c.queryCount("log_size")))
	if err != nil {
		return err
	}
	var page bytes.Buffer
	if err := document.Write(&page, document.HTML, doc); err != nil {
		return err
	}
	c.W.Header().Set(cspHeader, "default-src 'none'; style-src "+document.StyleSource()+"; form-action 'none'; base-uri 'none'; frame-ancestors 'self'")
	c.W.Header().Set("Content-Type", contentTypes[string(document.HTML)])
	_, _ = page.WriteTo(c.W) // The browser has gone, and there is no one to tell.
	return nil
}

// backToRequest ends a change made on the request's page.
func (c *Call) backToRequest(err error, doneKey string) error {
	if err != nil {
		return c.retry(err, showRequest)
	}
	return c.done(c.requestPath(), doneKey)
}

// DecideMatch takes the issuer's word on a possible match.
func DecideMatch(c *Call) error {
	return c.backToRequest(c.desk().DecideMatch(c.ctx(), c.pathID("id"), c.value("pick"), c.checked("same")), "request.review.updated")
}

// SeekClient looks for the client under another name or identifier.
func SeekClient(c *Call) error {
	found, err := c.desk().Seek(c.ctx(), c.pathID("id"), c.value("sought"))
	if found == 0 {
		return c.backToRequest(err, "request.seek.none")
	}
	return c.backToRequest(err, "request.seek.found")
}

// AddMask masks a phrase.
func AddMask(c *Call) error {
	return c.backToRequest(c.desk().AddMask(c.ctx(), c.pathID("id"), c.value("mask"), c.value("mask_reason")), "request.review.updated")
}

// RemoveMask shows it again.
func RemoveMask(c *Call) error {
	return c.backToRequest(c.desk().RemoveMask(c.ctx(), c.pathID("id"), c.value("text")), "request.review.updated")
}

// IssueReport issues what was previewed.
func IssueReport(c *Call) error {
	var previewed request.Version
	// A malformed number is 0, which no revision has.
	previewed.LogSize, _ = strconv.ParseInt(c.value("log_size"), 10, 64)
	previewed.Revision, _ = strconv.Atoi(c.value("revision"))
	clearance := request.Clearance{NoHarm: c.checked("no_harm"), Note: c.paragraphs("assessment")}
	return c.backToRequest(c.desk().Issue(c.ctx(), c.pathID("id"), previewed, clearance), "request.issued")
}

// RecordDelivery closes the request.
func RecordDelivery(c *Call) error {
	day, err := search.ParseDay("day", c.value("day"))
	if err == nil {
		err = c.desk().Deliver(c.ctx(), c.pathID("id"), day, request.Channel(c.value("channel")))
	}
	return c.backToRequest(err, "request.delivery.done")
}

// WithdrawRequest closes it with no answer.
func WithdrawRequest(c *Call) error {
	return c.backToRequest(c.desk().Withdraw(c.ctx(), c.pathID("id"), c.value("remark")), "request.withdraw.done")
}

// ReopenRequest takes it back for correction.
func ReopenRequest(c *Call) error {
	return c.backToRequest(c.desk().Reopen(c.ctx(), c.pathID("id")), "request.reopen.done")
}
