package handlers

import (
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/report"
	"omavalvonta/internal/request"
	"omavalvonta/store"
	"omavalvonta/views"
)

// searchedClient gives the saved search's criteria and its one client, who is zero if it names none.
func (c *Call) searchedClient() (store.Criteria, request.Client, error) {
	saved, err := c.savedSearch()
	if err != nil {
		return store.Criteria{}, request.Client{}, err
	}
	if !saved.criteria.HasClient() {
		return saved.criteria, request.Client{}, nil
	}
	people := saved.current().people
	if len(people) != 1 {
		return saved.criteria, request.Client{}, fault.New(fault.Invalid, "request.search.one_or_all")
	}
	return saved.criteria, request.ClientOf(people[0]), nil
}

// ShowClientReport leads from a search into the desk: to the client's own request, or to an
// authority's for level 3 of the search's criteria.
func ShowClientReport(c *Call) error {
	criteria, client, err := c.searchedClient()
	if err != nil {
		return err
	}
	r := c.blankRequest()
	r.Client, r.Requester = client, client.Name
	if c.R.URL.Query().Get("for") == string(report.ForAuthority) {
		r.Requester, r.Audience, r.Level = "", report.ForAuthority, 3
		r.Period, r.Filter = criteria.Period, request.FilterOf(criteria)
	}
	return c.render(views.RequestForm(requestForm(r), 0, nil))
}

// ShowSearchReport offers a level 3 report of the search's criteria.
func ShowSearchReport(c *Call) error { return showSearchReport(c, requestForm(c.blankRequest())) }

func showSearchReport(c *Call, form views.Form) error {
	criteria, client, err := c.searchedClient()
	if err != nil {
		return err
	}
	stated := request.FilterOf(criteria).Criteria(criteria.Period)
	stated.Client = client.Label()
	dropped := store.Criteria{
		Period: event.AllTime, Kinds: criteria.Kinds, Unit: criteria.Unit, Action: criteria.Action, Text: criteria.Text,
		UnverifiedOnly: criteria.UnverifiedOnly, FailedLoginsOnly: criteria.FailedLoginsOnly, UnexplainedOnly: criteria.UnexplainedOnly,
	}
	scope, err := c.desk().Scope(c.ctx(), client, criteria.Period, request.FilterOf(criteria))
	if err != nil {
		return err
	}
	return c.renderForm(form, views.SearchReportForm(form, views.SearchReport{
		SearchPath: c.searchPath(), Stated: stated.Facts(), Dropped: dropped.Facts(), Scope: scope,
	}))
}

// IssueSearchReport makes it for internal use.
func IssueSearchReport(c *Call) error {
	criteria, client, err := c.searchedClient()
	if err != nil {
		return err
	}
	form := request.Form{
		Order: c.postedLayout(), Client: request.Lookup{Typed: client.Identifier, Pick: request.Pick(client.Keys)},
		Particulars: request.Particulars{Received: c.today(), Identity: request.IdentityNotStated},
	}
	form.Requester, form.Audience, form.Level = c.Actor.Name, report.ForInternal, 3
	form.Period, form.Filter = criteria.Period, request.FilterOf(criteria)
	issued, err := c.desk().IssueDirectly(c.ctx(), request.Direct{Form: form})
	if err != nil {
		return c.retry(err, showSearchReport)
	}
	return c.downloadIssued(issued)
}
