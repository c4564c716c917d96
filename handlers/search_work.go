package handlers

import (
	"context"
	"errors"
	"time"

	"omavalvonta/internal/i18n"
	"omavalvonta/store"
	"omavalvonta/views"
)

const (
	// A count that takes longer than this is left until the rows are on the screen.
	countPatience = 150 * time.Millisecond
	// A page that no one came back for is read, and so logged, anew after this (L4).
	pageKeptFor = 10 * time.Second
)

// pageWanted is one page of a saved search.
type pageWanted struct {
	pagePlace
	order store.Order
	// mustCount waits for the count however long it takes.
	mustCount bool
}

// pageWork is the reading of a page, which outlives its request if a rare filter makes it slow. Its
// result is shown once.
type pageWork struct {
	*job
	reading *store.Reading
	// These are set when the job is done.
	page  store.Page
	err   error
	ended time.Time
}

// workOn returns the work that is under way for the page, or logs a reading and starts it.
func (c *Call) workOn(saved *savedSearch, wanted pageWanted) (*pageWork, error) {
	if work := saved.workFor(wanted); work != nil && (!work.isDone() || time.Since(work.ended) < pageKeptFor) {
		return work, nil
	}
	reading, err := c.readForPage(saved, wanted)
	if err != nil {
		return nil, err
	}
	saved.update(func(s *searchState) { s.logSize, s.people = reading.LogSize, reading.People })
	work := &pageWork{reading: reading, err: errPanicked}
	work.job = c.launch(func(ctx context.Context, progress func(float64)) {
		reading.Progress = func(done, total int64) { progress(float64(done) / float64(total)) }
		page, err := reading.Page(ctx, store.PageRequest{
			Order: wanted.order, Cursor: store.ParseCursor(wanted.cursor), Backwards: wanted.backwards, Size: pageSize,
		})
		if err == nil && saved.current().tally == nil {
			err = countIfQuick(ctx, saved, reading, page, wanted.mustCount)
		}
		work.page, work.err, work.ended = page, err, time.Now()
	})
	saved.keepWork(wanted, work)
	return work, nil
}

// workFor is nil if there is none.
func (s *savedSearch) workFor(wanted pageWanted) *pageWork {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.working[wanted]
}

func (s *savedSearch) keepWork(wanted pageWanted, work *pageWork) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.working[wanted] = work
}

// collect reports whether the finished work was still there. Of two requests that waited, one gets it.
func (s *savedSearch) collect(wanted pageWanted, work *pageWork) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	isThere := s.working[wanted] == work
	if isThere {
		delete(s.working, wanted)
	}
	return isThere
}

func (s *savedSearch) stopWork() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for _, work := range s.working {
		work.cancel()
	}
	clear(s.working)
}

// countIfQuick leaves the search with no count if counting would keep the user waiting.
func countIfQuick(ctx context.Context, saved *savedSearch, reading *store.Reading, page store.Page, mustCount bool) error {
	if !page.HasPrevious && !page.HasNext {
		saved.keepTally(page.Tally())
		return nil
	}
	if !mustCount {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, countPatience)
		defer cancel()
		reading.Progress = nil
	}
	tally, err := reading.Tally(ctx)
	if err == nil {
		saved.keepTally(tally)
	} else if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return nil
	}
	return err
}

func (s *savedSearch) keepTally(tally store.Tally) {
	s.update(func(state *searchState) { state.tally = &tally })
}

// showSearching has the browser ask again at once: the waiting is done here.
func (c *Call) showSearching(saved *savedSearch, work *pageWork) error {
	share, _ := work.share.peek()
	c.W.Header().Set("Refresh", "0")
	return c.renderSearch(views.SearchScreen{
		Form: views.Form{Values: saved.formCopy()}, Searching: &views.Searching{Share: share, CancelPath: c.searchPath() + "/cancel"},
	})
}

// CancelSearch stops the work on a search, and leaves its criteria on the screen.
func CancelSearch(c *Call) error {
	saved, err := c.savedSearch()
	if err != nil {
		return c.redirect("/search")
	}
	saved.stopWork()
	c.Session.flash.put(i18n.M("search.cancelled"))
	return showSearch(c, views.Form{Values: saved.formCopy()})
}
