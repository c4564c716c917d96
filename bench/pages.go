package main

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"
)

// A search gives the form of each turn.
type search struct {
	name string
	form func(l *syntheticLog, turn int) url.Values
}

var (
	byClientHetu = search{"client", func(l *syntheticLog, turn int) url.Values { return url.Values{"client": {l.client(turn).Hetu}} }}
	byUserID     = search{"user", func(l *syntheticLog, turn int) url.Values { return url.Values{"user": {l.user(turn)}} }}
	ofAllEvents  = search{"all events", func(*syntheticLog, int) url.Values { return url.Values{} }}
	byClientName = search{"client by name", func(l *syntheticLog, turn int) url.Values {
		return url.Values{"client": {l.client(turn).FamilyName + " " + l.client(turn).GivenNames}}
	}}
	everydaySearches = []search{byClientHetu, byUserID, ofAllEvents}

	// These open every batch, or every one of a user.
	byText = search{"A text search", func(l *syntheticLog, turn int) url.Values {
		return url.Values{"text": {[]string{"Ei missään", l.client(turn).Hetu, l.client(turn).FamilyName}[turn%3]}}
	}}
	byRareFilter = search{"A rare filter", func(l *syntheticLog, turn int) url.Values {
		return []url.Values{{"action": {"5"}}, {"action": {"9"}}, {"user": {l.user(turn)}, "kind": {"cancellations"}}}[turn%3]
	}}
)

func p95(name string, atMost float64) measure {
	return measure{name: name + ", p95", unit: "ms", atMost: atMost}
}

const turns = 200

// firstPages takes the searches in turn until more says to stop.
func (t *trial) firstPages(v visitor, searches []search, firstTurn int, more func(done int) bool) (times timings, err error) {
	anyRows := false
	for turn := firstTurn; len(times) == 0 || more(len(times)); turn++ {
		result, err := v.search(searches[turn%len(searches)].form(t.log, turn))
		if err != nil {
			return nil, err
		}
		times, anyRows = append(times, result.elapsed), anyRows || result.hasRows
	}
	if !anyRows {
		err = errors.New("no search found anything")
	}
	return times, err
}

func upTo(count int) func(done int) bool { return func(done int) bool { return done < count } }

func (t *trial) pages() error {
	return t.site.serving(func(s *server) error {
		t.record(seconds("Start-up", 1), s.startUp.Seconds())
		v, err := s.logIn()
		if err != nil {
			return err
		}
		if err := t.everydayPages(v, "", append(everydaySearches, byClientName)); err != nil {
			return err
		}
		if err := errors.Join(t.slowSearch(v, "", byText), t.slowSearch(v, "", byRareFilter), t.reports(v), t.crowd(s)); err != nil {
			return err
		}
		t.recordMemory("The server, after all of these", 0, peakMB(s.command.Process.Pid))
		return nil
	})
}

func (t *trial) everydayPages(v visitor, prefix string, searches []search) error {
	var home timings
	for range turns / 4 {
		started := time.Now()
		if _, err := v.get("/"); err != nil {
			return err
		}
		home = append(home, time.Since(started))
	}
	t.record(p95(prefix+"Home page", 100), milliseconds(home.p95()))
	for _, s := range searches {
		times, err := t.firstPages(v, []search{s}, 0, upTo(turns))
		if err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		}
		t.record(p95(prefix+"First page: "+s.name, 50), milliseconds(times.p95()))
	}
	return nil
}

// slowSearch records the slowest of some, each with its count.
func (t *trial) slowSearch(v visitor, prefix string, s search) error {
	var slowest time.Duration
	for turn := range 6 {
		started := time.Now()
		result, err := v.search(s.form(t.log, turn))
		if err == nil && result.countPath != "" {
			_, err = v.get(result.countPath)
		}
		if err != nil {
			return err
		}
		slowest = max(slowest, time.Since(started))
	}
	t.record(seconds(prefix+s.name+", with its count", 5), slowest.Seconds())
	return nil
}

var (
	hiddenField = regexp.MustCompile(`type="hidden" name="(log_size|revision)" value="(\d+)"`)
	reportLink  = regexp.MustCompile(`/requests/files/\d+/download`)
)

// reports times a request from pressing its Issue button until the PDF has arrived.
func (t *trial) reports(v visitor) error {
	var slowest time.Duration
	twoYears := t.log.lastDays(730)
	for _, client := range t.log.busiestClients(twoYears, reportedClients) {
		review, err := v.post("/requests/new", url.Values{
			"client": {client}, "for": {"client"}, "level": {"2"}, "identity": {"document"}, "received": {twoYears.To.Finnish()},
			"lang": {"fi"}, "format": {"pdf"}, "group_by": {"date"},
		})
		if err != nil {
			return err
		}
		decision := url.Values{"no_harm": {"true"}}
		for _, field := range hiddenField.FindAllStringSubmatch(review.body, -1) {
			decision.Set(field[1], field[2])
		}
		started := time.Now()
		issued, err := v.post(review.path+"/issue", decision)
		if err != nil {
			return err
		}
		pdf, err := v.get(reportLink.FindString(issued.body))
		if err != nil || !strings.HasPrefix(pdf.body, "%PDF") {
			return cmp.Or(err, fmt.Errorf("%s gave no PDF", review.path))
		}
		slowest = max(slowest, time.Since(started))
	}
	t.record(seconds("A client's two-year level 2 PDF, in the browser", 1), slowest.Seconds())
	return nil
}

// crowd has twenty sessions search with no pause.
func (t *trial) crowd(s *server) (err error) {
	const users = 20
	var (
		visitors [users]visitor
		times    [users]timings
		errs     [users]error
		working  sync.WaitGroup
	)
	for i := range visitors {
		if visitors[i], err = s.logIn(); err != nil {
			return err
		}
	}
	for i, v := range visitors {
		working.Go(func() { times[i], errs[i] = t.firstPages(v, everydaySearches, i*turns, upTo(turns/4)) })
	}
	working.Wait()
	if err := errors.Join(errs[:]...); err != nil {
		return err
	}
	t.record(p95("First page: 20 users at once", 250), milliseconds(slices.Concat(times[:]...).p95()))
	return nil
}

// searchDuringImport has another process import a second source, which leaves the log twice the size.
func (t *trial) searchDuringImport() error {
	return t.site.serving(func(s *server) error {
		v, err := s.logIn()
		if err != nil {
			return err
		}
		imported := make(chan error, 1)
		go func() {
			_, err := importInto(t.site, "toinen", t.log.path, t.allStored())
			imported <- err
		}()
		times, err := t.firstPages(v, everydaySearches, 0, func(int) bool {
			time.Sleep(100 * time.Millisecond)
			return len(imported) == 0
		})
		if err := errors.Join(err, <-imported); err != nil {
			return err
		}
		t.record(p95("First page: during a bulk import", 250), milliseconds(times.p95()))
		return nil
	})
}
