package request_test

import (
	"testing"

	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/request"
	"omavalvonta/internal/testsite"
	"omavalvonta/internal/wills"
	"omavalvonta/store"
)

func walkIn(client string) request.WalkIn {
	return request.WalkIn{Client: request.Lookup{Typed: client}, Identity: "document", Lang: i18n.Finnish}
}

// numberedClinic has a source that gives client numbers and names but no hetus, and a will recorded under Aino's hetu.
func numberedClinic(t *testing.T) clinic {
	site := testsite.New(t)
	c := clinic{site, request.Desk{Store: site.Store, Actor: site.Actor}, t}
	ainos, ottos := use(5, "Hoitokertomus"), use(4, "Resepti")
	ainos.ClientHetu, ottos.ClientHetu = "", ""
	ottos.ClientID, ottos.ClientFamilyName, ottos.ClientGivenNames = "A2", "Ojakoski", "Otto"
	site.Import("winhit", ainos, ottos)
	c.check(site.Store.Log(t.Context(), wills.Use(site.Actor, store.Person{Alias: store.Alias{Hetu: aino}}, event.ActionAccess, "wills_viewed", "will.title")))
	return c
}

func TestAWalkInIsStoppedUntilTheClientIsFoundWithoutAHetu(t *testing.T) {
	c, order := numberedClinic(t), walkIn(aino)
	ask := func(faultKey string) *request.Query {
		t.Helper()
		issued, query, err := c.IssueWalkIn(t.Context(), order)
		if query == nil || issued.ID != 0 {
			t.Fatalf("nothing was asked (%v)", err)
		}
		if order.Seen = query.Seen; faultKey == "" {
			c.check(err)
		} else {
			c.fails(err, faultKey)
		}
		return query
	}
	warnings := said(ask("").Doubts.Warnings)
	c.has(warnings, "winhit has clients with no personal identity code")
	c.lacks(warnings, "typed")
	ask("request.fault.must_seek")
	order.Sought = "aino äyräpää"
	matches := ask("").Matches
	ask("request.fault.undecided")
	order.Same = map[string]bool{request.Pick(matches[0].Person.Keys): true}

	order.Client.Typed = otto
	if ask("").Matches[0].Decided {
		t.Error("an answer about one client counted for another")
	}
	order.Client.Typed = aino
	ask("")
	issued, _, err := c.IssueWalkIn(t.Context(), order)
	c.check(err)
	c.has(c.text(issued), "Aino Äyräpää", "12.3.1975", "Hoitokertomus", "Tahdonilmaisut")
	c.lacks(c.text(issued)+said(issued.Report.Warnings), "Resepti", "personal identity code")
}

func TestAWalkInWhomTheLogDoesNotKnowIsConfirmedFirst(t *testing.T) {
	c, order := newClinic(t), walkIn(otto)
	_, query, err := c.IssueWalkIn(t.Context(), order)
	if err != nil || query == nil {
		t.Fatalf("nothing was asked (%v)", err)
	}
	order.Seen = query.Seen
	if issued, _, err := c.IssueWalkIn(t.Context(), order); err != nil || issued.ID == 0 {
		t.Errorf("no report was issued (%v)", err)
	}
}

func TestARequestJoinsAHetuAndAClientNumberEitherWay(t *testing.T) {
	for typed, sought := range map[string]string{aino: "A1", "A1": aino} {
		c, form := numberedClinic(t), ainosForm()
		form.Client.Typed = typed
		id := c.record(form)
		before := c.review(id)
		if c.has(said(before.Doubts.Warnings), "no personal identity code"); typed == aino {
			c.fails(c.Issue(t.Context(), id, before.Version, noHarm), "request.fault.must_seek")
		}
		c.fails(errorOf(c.Seek(t.Context(), id, "*")), "invalid.required")
		c.fails(errorOf(c.Seek(t.Context(), id, "121237-123J")), "request.fault.client_unknown")
		c.check(errorOf(c.Seek(t.Context(), id, sought)))
		c.check(c.DecideMatch(t.Context(), id, request.Pick(c.review(id).Matches[0].Person.Keys), true))
		if after := c.review(id); after.Entries != 2 || len(after.Doubts.Warnings) > 0 || len(after.Matches) != 1 {
			t.Errorf("from %s: %d entries, %v, %v", typed, after.Entries, after.Doubts, after.Matches)
		}
		c.has(c.issue(id), "Aino Äyräpää", "12.3.1975")
		c.lacks(c.text(c.newest(id, request.KindCover)), aino)
	}
}

func TestASearchNeverOffersSomeoneWithAnotherHetu(t *testing.T) {
	c, form := newClinic(t), ainosForm()
	form.Client.Typed = otto
	id := c.record(form)
	for _, text := range []string{aino, "A1", "Äyräpää"} {
		if found, err := c.Seek(t.Context(), id, text); err != nil || found > 0 {
			t.Errorf("%s finds %d (%v)", text, found, err)
		}
	}
}
