package health_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"omavalvonta/internal/access"
	"omavalvonta/internal/document/doctest"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/health"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/testsite"
	"omavalvonta/store"
)

func scored(t *testing.T, site *testsite.Site) (card health.Scorecard, lacking []string) {
	source := examined(t, site)
	card, err := source.Score(t.Context(), site.Store, site.Actor)
	check(t, err)
	for _, score := range card.Lacking {
		lacking = append(lacking, fmt.Sprintf("%s %d/%d %d", score.IDs(), score.Missing, score.Due, score.Defaulted))
	}
	return card, lacking
}

// complete has every field, each with a text that no scorecard may show.
func complete(change func(*event.Event)) event.Event {
	e := event.Event{Time: testsite.Start}
	for _, field := range event.Fields {
		if field.LKT != "" && field != event.FieldTime {
			field.Set(&e, "SECRET")
		}
	}
	e.Restrictions = ""
	change(&e)
	return e
}

func TestScorecardJudgesEachEventByItsConditions(t *testing.T) {
	site := testsite.New(t)
	site.Import("clinic",
		complete(func(e *event.Event) { e.Views, e.DataIDs, e.Profession, e.SpecialReason = "", "", "", "" }),
		complete(func(e *event.Event) {
			e.UserID, e.UserName, e.Authentication, e.Profession, e.Roles = "", "", "", "", ""
		}),
		complete(func(e *event.Event) { e.RelationshipVerified, e.SpecialReason = event.False, "" }),
		complete(func(e *event.Event) { e.Action, e.RecipientName, e.Register = event.ActionDisclose, "", "" }),
		event.Event{Time: testsite.Start, UserID: "aino", Kind: event.KindLogin},
		event.Event{Time: testsite.Start.AddDate(0, -4, 0), UserID: "aino"},
	)
	card, lacking := scored(t, site)
	if want := []string{"LKT5.2 1/4 0", "LKT5.6 1/1 0", "LKT6.3 1/1 0"}; !slices.Equal(lacking, want) || card.Events != 4 {
		t.Errorf("%d events lack %q", card.Events, lacking)
	}
	if len(card.Unseen) != 1 || card.Unseen[0].IDs() != "LKT2.7" || len(site.Own("scorecard")) != 1 {
		t.Errorf("unseen %v, logged %d times", card.Unseen, len(site.Own("scorecard")))
	}
	for _, lang := range i18n.Langs {
		text := doctest.Text(t, doctest.PDF(t, card.Document(lang, testsite.Organisation, nil, testsite.Start)))
		if !strings.Contains(text, "LKT5.2") || !strings.Contains(text, "1 / 4") || strings.Contains(text, "SECRET") ||
			strings.Contains(text, testsite.Name) || strings.Contains(text, "scorecard.") {
			t.Error(text)
		}
	}
}

func TestADefaultIsLoggedAndDoesNotExcuseTheSource(t *testing.T) {
	site := testsite.New(t)
	site.Import("clinic", complete(func(e *event.Event) { e.Register = "" }))
	set := func(actor access.Actor, register string) error {
		return health.SetDefaults(t.Context(), site.Store, actor, 1, store.Defaults{Register: register})
	}
	if err := set(access.Actor{Rights: access.Rights{access.Admin, access.Release}}, "3"); fault.CodeOf(err) != fault.Forbidden {
		t.Errorf("without the right: %v", err)
	}
	if found := fault.As(set(site.Actor, "3\n4")); found == nil || found.Field != "register" {
		t.Errorf("two lines: %v", found)
	}
	check(t, set(site.Actor, "3"))
	if _, lacking := scored(t, site); !slices.Equal(lacking, []string{"LKT5.2 1/1 1"}) {
		t.Errorf("lacking %q", lacking)
	}
	if own := site.Own("source_defaults"); len(own) != 1 || own[0].Details != "source=clinic; register=3" {
		t.Errorf("logged %+v", own)
	}
}
