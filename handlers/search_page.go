package handlers

import (
	"errors"
	"maps"
	"net/url"
	"strconv"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/finding"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/search"
	"omavalvonta/store"
	"omavalvonta/views"
)

const (
	pageSize = 100
	// maxSelected bounds a log entry, which lists the selected rows.
	maxSelected = 5000
)

// pagePlace is where a page is in its result. It travels in the address.
type pagePlace struct {
	cursor    string
	backwards bool
	// row is the number of the row at the cursor, or 0 if that is not known.
	row int
}

func parsePlace(rawQuery string) pagePlace {
	query, _ := url.ParseQuery(strings.TrimPrefix(rawQuery, "?"))
	row, _ := strconv.Atoi(query.Get("row"))
	place := pagePlace{backwards: query.Has("back"), row: max(row, 0)}
	if cursor := store.ParseCursor(query.Get("at")); cursor != nil {
		place.cursor = cursor.String()
	}
	return place
}

func (p pagePlace) query() string {
	query := url.Values{}
	if p.cursor != "" {
		query.Set("at", p.cursor)
		query.Set("row", strconv.Itoa(p.row))
	}
	if p.backwards {
		query.Set("back", "true")
	}
	if len(query) == 0 {
		return ""
	}
	return "?" + query.Encode()
}

// firstRow is the number of the page's first row, or 0 if that is not known.
func (p pagePlace) firstRow(page store.Page, tally *store.Tally) int {
	switch {
	case !page.HasPrevious:
		return 1
	case !page.HasNext && tally != nil:
		return tally.Total - len(page.Events) + 1
	case p.row == 0:
		return 0
	case p.backwards:
		return max(p.row-len(page.Events), 0)
	}
	return p.row + 1
}

// ShowResult shows one page of a search.
func ShowResult(c *Call) error {
	saved, err := c.savedSearch()
	if err != nil {
		return showSearch(c, views.Form{Values: c.defaultSearch(), Faults: fault.All(err)})
	}
	defer takeTurn()()
	place := parsePlace(c.R.URL.RawQuery)
	wanted := pageWanted{pagePlace: place, order: saved.current().order, mustCount: c.R.URL.Query().Has("count")}
	work, err := c.workOn(saved, wanted)
	if err != nil {
		return err
	}
	if !c.waitFor(work.job) || !saved.collect(wanted, work) {
		return c.showSearching(saved, work)
	}
	if work.err != nil {
		return work.err
	}
	state, reading, page := saved.current(), work.reading, work.page
	result := &views.SearchResult{
		Path: c.searchPath(), PageQuery: "?", Period: saved.criteria.Period, Order: wanted.order, Page: page,
		FirstRow: place.firstRow(page, state.tally), Tally: state.tally, Selected: state.selected,
		People: reading.People, Users: reading.Users, Warnings: search.Warnings(saved.criteria, reading), LoggedAt: reading.LoggedAt,
	}
	// The rows must show even if the analysis's own records are damaged.
	if result.Explanations, err = finding.Explain(c.ctx(), c.Store, page.Events...); err != nil {
		result.Warnings = append(result.Warnings, i18n.M("finding.unreadable"))
	}
	if query := place.query(); query != "" {
		result.PageQuery = query + "&"
	}
	if ref := c.R.URL.Query().Get("event"); ref != "" {
		if result.Detail, err = c.readDetail(saved, ref); err != nil {
			return err
		}
	}
	return c.renderSearch(views.SearchScreen{Form: views.Form{Values: saved.formCopy(), Faults: fault.All(page.Damage.Err())}, Result: result})
}

// readForPage logs the first reading as a search, and each later one as the turning of a page.
func (c *Call) readForPage(saved *savedSearch, wanted pageWanted) (*store.Reading, error) {
	if saved.current().logSize == 0 {
		return c.read(saved, store.ToSearch, "")
	}
	return c.read(saved, store.ToTurnPage, event.Facts("").With("page_at", wanted.cursor).WithFlag("backwards", wanted.backwards).
		WithFlag("oldest_first", wanted.order == store.OldestFirst))
}

// ShowSummary sends the count and chart that the page did not wait for.
func ShowSummary(c *Call) error {
	saved, err := c.savedSearch()
	if err != nil {
		return c.renderFragment(nil, err)
	}
	reading, err := c.read(saved, store.ToCount, "")
	if err != nil {
		return c.renderFragment(nil, err)
	}
	tally, err := reading.Tally(c.ctx())
	if err != nil {
		return c.renderFragment(nil, err)
	}
	saved.keepTally(tally)
	return c.renderFragment(views.Summary(c.searchPath(), saved.criteria.Period, tally), nil)
}

// ShowDetail sends the side pane for one event.
func ShowDetail(c *Call) error {
	saved, err := c.savedSearch()
	if err != nil {
		return c.renderFragment(nil, err)
	}
	line, err := c.readDetail(saved, c.R.PathValue("ref"))
	return c.renderFragment(views.Detail(line), err)
}

func (c *Call) readDetail(saved *savedSearch, refText string) (*views.EventDetail, error) {
	e, err := c.readEvent(saved, refText)
	if err != nil {
		return nil, err
	}
	// The event must show even if the analysis's own records are damaged.
	explanations, explainErr := finding.Explain(c.ctx(), c.Store, *e)
	findings, findingsErr := c.findings().OfEvent(c.ctx(), e)
	unreadable := errors.Join(explainErr, findingsErr) != nil
	return &views.EventDetail{Line: finding.Line{Event: *e, Explanation: explanations[0]}, Findings: findings, Unreadable: unreadable}, nil
}

func (c *Call) readEvent(saved *savedSearch, refText string) (*event.Event, error) {
	if ref, ok := event.ParseRef(refText); ok {
		reading, err := c.read(saved, store.ToViewDetail, "", ref)
		if err != nil {
			return nil, err
		}
		for e, err := range reading.Events(c.ctx(), store.OldestFirst) {
			return e, err
		}
	}
	return nil, fault.New(fault.NotFound, "search.no_such_event")
}

// TurnPage keeps the selection and goes to another page.
func TurnPage(c *Call) error {
	saved, err := c.savedSearch()
	if err != nil {
		return c.redirect(c.searchPath())
	}
	if _, err := c.keepSelection(saved); err != nil {
		return err
	}
	firstRow, _ := strconv.Atoi(c.value("first_row"))
	var place pagePlace
	switch c.value("go") {
	case "next":
		if place.cursor = c.value("bottom"); firstRow > 0 {
			place.row = firstRow + len(c.R.PostForm["shown"]) - 1
		}
	case "previous":
		place = pagePlace{cursor: c.value("top"), backwards: true, row: firstRow}
	case "last":
		place.backwards = true
	case "reverse":
		saved.update(func(s *searchState) { s.order = -s.order })
	case "unselect":
		saved.update(func(s *searchState) { s.selected = nil })
		fallthrough
	case "stay":
		place = parsePlace(c.value("place"))
	}
	return c.redirect(c.searchPath() + place.query())
}

// keepSelection takes the ticks of the posted page, and leaves those made on other pages.
func (c *Call) keepSelection(saved *savedSearch) (map[event.Ref]bool, error) {
	selected := map[event.Ref]bool{}
	maps.Copy(selected, saved.current().selected)
	for _, text := range c.R.PostForm["shown"] {
		ref, _ := event.ParseRef(text)
		delete(selected, ref)
	}
	for _, text := range c.R.PostForm["row"] {
		if ref, ok := event.ParseRef(text); ok {
			selected[ref] = true
		}
	}
	if len(selected) > maxSelected {
		return nil, fault.New(fault.TooLarge, "search.too_many_selected", c.Lang.Number(maxSelected))
	}
	return saved.update(func(s *searchState) { s.selected = selected }).selected, nil
}
