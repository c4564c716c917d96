package handlers

import (
	"bytes"

	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/request"
	"omavalvonta/internal/search"
	"omavalvonta/store"
	"omavalvonta/views"
)

// searchedClient is the one client of the saved search.
func (c *Call) searchedClient() (store.Person, error) {
	saved, err := c.savedSearch()
	if err != nil {
		return store.Person{}, err
	}
	if people := saved.current().people; len(people) == 1 {
		return people[0], nil
	}
	return store.Person{}, fault.New(fault.Invalid, "search.client_report_hint")
}

// ShowClientReport asks what the report needs.
func ShowClientReport(c *Call) error { return showClientReport(c, views.Form{}) }

func showClientReport(c *Call, form views.Form) error {
	person, err := c.searchedClient()
	if err != nil {
		return err
	}
	if form.Values == nil {
		form = formOf("requester", person.Name(), "lang", string(c.Lang))
		setPeriod(form.Values, request.DefaultPeriod(c.today()))
	}
	return c.renderForm(form, views.ClientReport(form, c.searchPath(), person))
}

// IssueClientReport sends the level 2 report.
func IssueClientReport(c *Call) error {
	person, err := c.searchedClient()
	if err != nil {
		return err
	}
	order := request.Order{Client: person.Identifier(), People: person.Keys, Requester: c.value("requester")}
	order.Lang, _ = i18n.ParseLang(c.value("lang"))
	if order.Period, err = search.ParsePeriod(c.value("from"), c.value("to")); err != nil {
		return c.retry(err, showClientReport)
	}
	reference, pdf, err := request.ClientReport(c.ctx(), c.Store, c.Actor, order)
	if err != nil {
		return c.retry(err, showClientReport)
	}
	return c.download(order.Lang.T("request.file_name")+"-"+reference, "pdf", bytes.NewReader(pdf), int64(len(pdf)))
}
