package request_test

import (
	"html"
	"strings"
	"testing"

	"omavalvonta/internal/document"
	"omavalvonta/internal/document/doctest"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/report"
	"omavalvonta/internal/request"
	"omavalvonta/internal/testsite"
)

const (
	aino = "120375X912X"
	otto = "290200A915U"
)

var (
	today  = event.DayOf(testsite.Start)
	noHarm = request.Clearance{NoHarm: true}
)

// use is Hilkka looking at something of Aino's, some days ago.
func use(daysAgo int, what string) event.Event {
	return event.Event{
		Time: testsite.Start.AddDate(0, 0, -daysAgo), Kind: event.KindData, Action: event.ActionAccess, Description: what,
		UserID: "hlehto", UserName: "Hilkka Lehto", Profession: "003",
		ClientHetu: aino, ClientID: "A1", ClientFamilyName: "Äyräpää", ClientGivenNames: "Aino",
	}
}

type clinic struct {
	*testsite.Site
	request.Desk
	t *testing.T
}

func newClinic(t *testing.T, events ...event.Event) clinic {
	site := testsite.New(t)
	site.Import("hammas", append(events, use(5, "Hoitokertomus"))...)
	return clinic{site, request.Desk{Store: site.Store, Actor: site.Actor}, t}
}

// ainosForm asks for HTML, whose text is the quickest to read.
func ainosForm() request.Form {
	return request.Form{
		Order: request.Order{
			Requester: "Aino Äyräpää", Audience: report.ForClient, Level: 2, Period: request.DefaultPeriod(today),
			Lang: i18n.English, Format: document.HTML, Grouping: report.ByDate,
		},
		Particulars: request.Particulars{Received: today, Identity: "document"},
		Client:      request.Lookup{Typed: aino},
	}
}

func (c clinic) check(err error) {
	c.t.Helper()
	if err != nil {
		c.t.Fatal(err)
	}
}

func (c clinic) record(form request.Form) int64 {
	c.t.Helper()
	r, err := c.Record(c.t.Context(), form)
	c.check(err)
	return r.ID
}

func (c clinic) get(id int64) request.Request {
	c.t.Helper()
	r, err := c.Get(c.t.Context(), id)
	c.check(err)
	return r
}

func (c clinic) review(id int64) request.Review {
	c.t.Helper()
	review, err := c.Review(c.t.Context(), id)
	c.check(err)
	return review
}

// issue previews and issues, and returns the report's text.
func (c clinic) issue(id int64) string {
	c.t.Helper()
	c.check(c.Issue(c.t.Context(), id, c.review(id).Version, noHarm))
	return c.text(c.newest(id, request.KindReport))
}

func (c clinic) newest(id int64, kind request.FileKind) (newest request.Issued) {
	c.t.Helper()
	files, err := c.FilesOf(c.t.Context(), c.get(id))
	c.check(err)
	for _, file := range files {
		if file.Kind == kind {
			newest, err = c.Download(c.t.Context(), file.ID)
			c.check(err)
		}
	}
	if newest.ID == 0 {
		c.t.Fatalf("request %d has no %s", id, kind)
	}
	return newest
}

func (c clinic) text(issued request.Issued) string {
	c.t.Helper()
	if issued.Format == document.PDF {
		return strings.Join(strings.Fields(doctest.Text(c.t, issued.Content)), " ")
	}
	return html.UnescapeString(string(issued.Content))
}

func (c clinic) has(text string, wanted ...string) {
	c.t.Helper()
	for _, part := range wanted {
		if !strings.Contains(text, part) {
			c.t.Errorf("%q is missing from %.3000s", part, text)
		}
	}
}

func (c clinic) lacks(text string, forbidden ...string) {
	c.t.Helper()
	for _, part := range forbidden {
		if strings.Contains(text, part) {
			c.t.Errorf("%q is there", part)
		}
	}
}

func (c clinic) fails(err error, key string) {
	c.t.Helper()
	if found := fault.As(err); found == nil || found.Message.Key != key {
		c.t.Errorf("got the error %v, want %s", err, key)
	}
}

func said(warnings []i18n.Message) (text string) {
	for _, warning := range warnings {
		text += i18n.English.Say(warning) + "\n"
	}
	return text
}
