package handlers

import (
	"errors"
	"io"
	"strconv"
	"strings"

	"omavalvonta/internal/document"
	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/letter"
	"omavalvonta/internal/organisation"
	"omavalvonta/internal/report"
	"omavalvonta/internal/request"
	"omavalvonta/store"
	"omavalvonta/views"
)

// paragraphs is a posted text of several lines.
func (c *Call) paragraphs(name string) string { return letter.Tidy(c.value(name)) }

func (c *Call) postedLookup() request.Lookup {
	return request.Lookup{Typed: c.value("client"), Pick: c.value("pick"), Name: c.value("client_name")}
}

// postedLayout is the part of an order that says how the report looks.
func (c *Call) postedLayout() request.Order {
	return request.Order{
		Lang: i18n.Lang(c.value("lang")), Format: document.Format(c.value("format")),
		Grouping: report.Grouping(c.value("group_by")), LogViews: c.checked("log_views"),
	}
}

func (c *Call) postedRequest() (request.Form, error) {
	form := request.Form{Order: c.postedLayout(), Client: c.postedLookup(), Particulars: request.Particulars{
		Identity: request.Identity(c.value("identity")), Address: c.paragraphs("address"),
		Background: c.paragraphs("background"), SpecialReason: c.value("reason"),
	}}
	form.Requester, form.Audience = c.value("requester"), report.Audience(c.value("for"))
	form.Level, _ = strconv.Atoi(c.value("level"))
	form.Filter = request.FilterOf(store.Criteria{
		User: c.value("user"), Source: c.value("source"), Software: c.value("software"), Register: event.Code(c.value("register")),
		SpecialReasonOnly: c.checked("special_reason"), ProtectedOnly: c.checked("protected"),
	})
	if err := form.SetDays(c.value("received"), c.value("from"), c.value("to")); err != nil {
		return form, errors.Join(err, form.Check(c.today()))
	}
	return form, nil
}

// blankRequest is what most requests are: a client's own, for level 2.
func (c *Call) blankRequest() request.Request {
	return request.Request{
		Order: request.Order{
			Audience: report.ForClient, Level: 2, Period: request.DefaultPeriod(c.today()),
			Lang: c.Lang, Format: document.PDF, Grouping: report.ByDate,
		},
		Particulars: request.Particulars{Received: c.today()},
	}
}

// requestForm leaves the usual period empty, so that it follows the day of arrival.
func requestForm(r request.Request) views.Form {
	form := formOf(
		"client", r.Client.Identifier, "pick", request.Pick(r.Client.Keys), "requester", r.Requester, "for", string(r.Audience),
		"identity", string(r.Identity), "received", r.Received.Finnish(), "address", r.Address, "background", r.Background,
		"reason", r.SpecialReason, "level", strconv.Itoa(r.Level), "lang", string(r.Lang), "format", string(r.Format),
		"group_by", string(r.Grouping), "log_views", flag(r.LogViews),
		"user", r.Filter.User, "source", r.Filter.Source, "software", r.Filter.Software, "register", r.Filter.Register,
		"special_reason", flag(r.Filter.SpecialReasonOnly), "protected", flag(r.Filter.ProtectedOnly),
		"client_name", r.Client.TypedName,
	)
	if r.Period != request.DefaultPeriod(r.Received) {
		setPeriod(form.Values, r.Period)
	}
	return form
}

// withCandidates gives the clients to choose from, if that is the fault. A lone one is no fault of the
// user's, and is only to be confirmed.
func withCandidates(form views.Form, err error) (views.Form, []store.Person) {
	ambiguous, is := errors.AsType[*request.AmbiguousError](err)
	if !is {
		return form, nil
	}
	if len(ambiguous.Candidates) == 1 {
		form.Faults = nil
		form.Values.Set("pick", request.Pick(ambiguous.Candidates[0].Keys))
	}
	return form, ambiguous.Candidates
}

// ShowNewRequest shows the empty form.
func ShowNewRequest(c *Call) error {
	return c.render(views.RequestForm(requestForm(c.blankRequest()), 0, nil))
}

func (c *Call) retryRequestForm(err error, id int64) error {
	return c.retry(err, func(c *Call, form views.Form) error {
		form, candidates := withCandidates(form, err)
		return c.renderForm(form, views.RequestForm(form, id, candidates))
	})
}

// RecordRequest stores it and goes on to its preview.
func RecordRequest(c *Call) error {
	form, err := c.postedRequest()
	if err != nil {
		return c.retryRequestForm(err, 0)
	}
	r, err := c.desk().Record(c.ctx(), form)
	if err != nil {
		return c.retryRequestForm(err, 0)
	}
	return c.redirect(views.RequestPath(r.ID, ""))
}

// ShowRequestEdit shows the form of a recorded request.
func ShowRequestEdit(c *Call) error {
	r, err := c.desk().Get(c.ctx(), c.pathID("id"))
	if err != nil {
		return err
	}
	return c.render(views.RequestForm(requestForm(r), r.ID, nil))
}

// AmendRequest saves it.
func AmendRequest(c *Call) error {
	form, err := c.postedRequest()
	if err == nil {
		err = c.desk().Amend(c.ctx(), c.pathID("id"), form)
	}
	if err != nil {
		return c.retryRequestForm(err, c.pathID("id"))
	}
	return c.done(c.requestPath(), "common.saved")
}

// DownloadBlankRequest sends the form that a client fills in by hand.
func DownloadBlankRequest(c *Call) error {
	org, err := organisation.Get(c.ctx(), c.Store)
	if err != nil {
		return err
	}
	lang := c.letterLanguage()
	return c.downloadWritten(lang.T("letter.blank.file_name"), string(document.PDF), func(out io.Writer) error {
		return document.Write(out, document.PDF, letter.BlankRequest(org, lang, c.Store.Now()))
	})
}

// ShowWalkIn shows the short form for a level 1 report.
func ShowWalkIn(c *Call) error {
	return c.render(views.WalkIn(formOf("lang", string(c.Lang)), nil, nil))
}

// IssueWalkIn makes the report and goes to its page, unless there is something to ask first.
func IssueWalkIn(c *Call) error {
	order := request.WalkIn{
		Client: c.postedLookup(), Identity: request.Identity(c.value("identity")), Lang: i18n.Lang(c.value("lang")),
		Sought: c.value("sought"), Seen: c.value("seen"), Same: map[string]bool{}, Seeking: c.checked("seek"),
	}
	for name := range c.R.PostForm {
		if pick, isAnswer := strings.CutPrefix(name, "same-"); isAnswer {
			order.Same[pick] = c.checked(name)
		}
	}
	issued, query, err := c.desk().IssueWalkIn(c.ctx(), order)
	show := func(c *Call, form views.Form) error {
		form, candidates := withCandidates(form, err)
		return c.renderForm(form, views.WalkIn(form, candidates, query))
	}
	switch {
	case err != nil:
		return c.retry(err, show)
	case query != nil:
		return show(c, views.Form{Values: c.R.PostForm})
	}
	return c.done(views.IssuedFilePath(issued.ID), "request.walk_in.done")
}
