package web

import (
	"slices"
	"strings"
	"testing"
	"time"

	"omavalvonta/handlers"
	"omavalvonta/internal/event"
	"omavalvonta/internal/testsite"
)

// slowSearch is a site at which no page waits for its work, and the address of a search that is under way.
func slowSearch(t *testing.T) (site *running, c *client, path string) {
	site = serveWith(t, Options{Site: handlers.Site{Patience: time.Nanosecond}, Network: Network{Listen: "127.0.0.1:0"}})
	events := make([]event.Event, 20_000)
	for i := range events {
		events[i] = event.Event{Time: testsite.Start.Add(-time.Duration(i) * time.Hour), UserID: "anna", Details: "heinää"}
	}
	events[len(events)-1].Details = "neula"
	site.Import("klinikka", events...)
	c = site.logIn(testsite.Login)
	path = c.post("/search", "quick", "all", "text", "neula").location()
	if got := c.get(path); got.header.Get("Refresh") == "" || !strings.Contains(got.body, "<progress") || !strings.Contains(got.body, path+"/cancel") {
		t.Fatalf("no progress is shown: %s", got.body)
	}
	return site, c, path
}

func TestASlowSearchShowsProgressAndIsLoggedOnce(t *testing.T) {
	site, c, path := slowSearch(t)
	got := c.get(path)
	for got.header.Get("Refresh") != "" {
		got = c.get(path)
	}
	if !strings.Contains(got.body, "1 tapahtuma<") {
		t.Errorf("the result: %s", got.body)
	}
	if searches, pages := site.Own("search"), site.Own("page"); !slices.ContainsFunc(searches, func(e event.Event) bool { return strings.Contains(e.Query, "neula") }) || len(pages) > 0 {
		t.Errorf("logged: %+v, %+v", searches, pages)
	}
	if c.get(path); len(site.Own("page")) != 1 {
		t.Error("showing the result again left no entry (L4)")
	}
}

func TestASlowSearchCanBeCancelled(t *testing.T) {
	_, c, path := slowSearch(t)
	if got := c.post(path + "/cancel"); got.header.Get("Refresh") != "" || !strings.Contains(got.body, "Haku keskeytettiin") || !strings.Contains(got.body, `value="neula"`) {
		t.Errorf("after cancelling: %s", got.body)
	}
}
