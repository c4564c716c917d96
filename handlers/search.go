package handlers

import (
	"cmp"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"sync"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/finding"
	"omavalvonta/internal/search"
	"omavalvonta/store"
	"omavalvonta/views"
)

// savedSearch is one search as the session remembers it. It keeps no events: each page reads the log
// again, and is logged again.
type savedSearch struct {
	form     url.Values
	criteria store.Criteria

	mutex   sync.Mutex
	state   searchState
	working map[pageWanted]*pageWork
}

// searchState is what changes while a result is browsed. Its map is replaced, never changed.
type searchState struct {
	order store.Order
	// logSize is fixed by the first reading.
	logSize  int64
	people   []store.Person
	tally    *store.Tally
	selected map[event.Ref]bool
}

// update changes the state and returns a copy of it.
func (s *savedSearch) update(change func(*searchState)) searchState {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	change(&s.state)
	return s.state
}

func (s *savedSearch) current() searchState { return s.update(func(*searchState) {}) }

func (c *Call) searchPath() string { return "/search/" + c.R.PathValue("id") }

func (c *Call) savedSearch() (*savedSearch, error) {
	saved, found := c.Session.searches.get(c.R.PathValue("id"))
	if !found {
		return nil, fault.New(fault.NotFound, "search.expired")
	}
	return saved, nil
}

// read reads the saved search, or only some of its rows.
func (c *Call) read(saved *savedSearch, purpose store.Purpose, details event.Facts, rows ...event.Ref) (*store.Reading, error) {
	criteria := saved.criteria
	if len(rows) > 0 {
		criteria.Refs = rows
	}
	return c.Store.Read(c.ctx(), c.Actor, store.ReadRequest{Purpose: purpose, Criteria: criteria, LogSize: saved.current().logSize, Details: details})
}

// ShowSearch shows the screen before a search.
func ShowSearch(c *Call) error { return showSearch(c, views.Form{Values: c.defaultSearch()}) }

func (c *Call) defaultSearch() url.Values {
	return blankSearch(event.Period{From: c.today().AddMonths(-12), To: c.today()})
}

func showSearch(c *Call, form views.Form) error {
	return c.renderSearch(views.SearchScreen{Form: form})
}

func (c *Call) renderSearch(screen views.SearchScreen) (err error) {
	if screen.Vocabulary, err = c.Store.Vocabulary(c.ctx(), c.Actor); err != nil {
		return err
	}
	return c.renderForm(screen.Form, views.Search(screen))
}

// Search takes the form.
func Search(c *Call) error {
	if period, chosen := quickPeriod(c.value("quick"), c.today()); chosen {
		setPeriod(c.R.PostForm, period)
	}
	fillBlanks(c.R.PostForm)
	return c.startSearch(c.R.PostForm, nil)
}

// startSearch saves a search and goes to its first page. Keys, if given, pick the client exactly.
func (c *Call) startSearch(form url.Values, people []event.ClientKey) error {
	criteria, err := parseCriteria(form)
	if err == nil && criteria.UnexplainedOnly {
		// The explanations may change, so the search is of these rows, and logs them (L4).
		criteria.Refs, err = finding.Unexplained(c.ctx(), c.Store, criteria.Period, maxSelected)
	}
	if err != nil && fault.As(err) == nil {
		return err
	}
	if err != nil {
		return showSearch(c, views.Form{Values: form, Faults: fault.All(err)})
	}
	criteria.People = people
	saved := &savedSearch{form: form, criteria: criteria, state: searchState{order: store.NewestFirst}, working: map[pageWanted]*pageWork{}}
	if form.Get("order") == oldestFirst {
		saved.state.order = store.OldestFirst
	}
	return c.redirect("/search/" + c.Session.searches.add(saved))
}

const oldestFirst = "oldest"

// formCopy gives a copy of the search's form, with its present order.
func (s *savedSearch) formCopy() url.Values {
	form := maps.Clone(s.form)
	if form.Del("order"); s.current().order == store.OldestFirst {
		form.Set("order", oldestFirst)
	}
	return form
}

// NarrowSearch repeats a search for the days of one bar of its chart.
func NarrowSearch(c *Call) error {
	saved, err := c.savedSearch()
	if err != nil {
		return err
	}
	period, err := search.ParsePeriod(c.R.URL.Query().Get("from"), c.R.URL.Query().Get("to"))
	if err != nil {
		return err
	}
	form := saved.formCopy()
	setPeriod(form, period)
	return c.startSearch(form, saved.criteria.People)
}

// PivotSearch goes from a row to all of its client's or its user's events in the same period, or
// from several matching clients or users to one.
func PivotSearch(c *Call) error {
	saved, err := c.savedSearch()
	if err != nil {
		return err
	}
	if user := c.value("employee"); user != "" {
		form := saved.formCopy()
		form.Set("user", user)
		return c.startSearch(form, saved.criteria.People)
	}
	people := saved.current().people
	if i, err := strconv.Atoi(c.value("person")); err == nil && i >= 0 && i < len(people) {
		form := saved.formCopy()
		form.Set("client", people[i].Identifier())
		return c.startSearch(form, slices.Clone(people[i].Keys[:1]))
	}
	e, err := c.readEvent(saved, cmp.Or(c.value("client"), c.value("user")))
	if err != nil {
		return err
	}
	form := blankSearch(saved.criteria.Period)
	if c.value("client") == "" || e.ClientKey() == "" {
		form.Set("user", cmp.Or(e.UserID, e.UserName, e.Software))
		return c.startSearch(form, nil)
	}
	form.Set("client", cmp.Or(e.ClientHetu, e.ClientID, e.ClientName(), e.ClientBirthDate))
	return c.startSearch(form, []event.ClientKey{e.ClientKey()})
}
