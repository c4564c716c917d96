package report_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/report"
	"omavalvonta/internal/scrub"
)

func TestWhatEachAudienceIsNotShown(t *testing.T) {
	events := []event.Event{
		visit(func(e *event.Event) { e.Kind, e.Time = event.KindRights, e.Time.Add(time.Hour) }),
		visit(func(e *event.Event) { e.Delayed = event.True }),
		visit(func(e *event.Event) { e.SpecialContent = event.True }),
		visit(func(e *event.Event) { e.HiddenFromGuardian = event.True }),
		visit(func(e *event.Event) { e.Kind = event.KindLogView }),
		visit(func(e *event.Event) { e.Delayed, e.Time = event.True, e.Time.AddDate(5, 0, 0) }),
		visit(func(e *event.Event) {
			e.Delayed, e.SpecialContent, e.HiddenFromGuardian = event.False, event.False, event.False
		}),
	}
	for audience, want := range map[report.Audience]string{
		report.ForClient:    "[delayed special_content log_view not_client_data]",
		report.ForGuardian:  "[delayed special_content hidden_from_guardian log_view not_client_data]",
		report.ForAuthority: "[log_view not_client_data]",
		report.ForInternal:  "[log_view not_client_data]",
	} {
		for level := 1; level <= 3; level++ {
			r := reportOf(t, specFor(level, audience), scrub.Known{}, events...)
			var reasons []report.OmissionReason
			for _, omission := range r.Omitted() {
				reasons = append(reasons, omission.Reason)
				mustHave(t, omission.User+": "+omission.What, "Matti Virtanen: ", "Katselu")
			}
			if fmt.Sprint(reasons) != want || r.Entries()+len(reasons) != len(events)-1 {
				t.Errorf("level %d for %s: %d entries, omitted %v", level, audience, r.Entries(), reasons)
			}
			if !audience.IsClientFacing() {
				mustHave(t, fmt.Sprint(r.Document()), "Viivästetty tieto", "Erityissisältöä", "Ei näytetä huoltajalle")
			}
		}
	}
}

func TestLogViewsAreShownByChoiceWithoutTheirCriteria(t *testing.T) {
	view := visit(func(e *event.Event) {
		e.Kind, e.Source, e.Function = event.KindLogView, event.OwnSource, "report"
		e.Query, e.Details, e.Description, e.Views = "text=hakusana", "text=hakusana", "hakusana", "hakusana"
	})
	for level := 1; level <= 3; level++ {
		for _, audience := range report.Audiences {
			s := specFor(level, audience)
			mustLack(t, fmt.Sprint(reportOf(t, s, scrub.Known{}, view).Omitted()), "hakusana")
			s.IncludeLogViews = true
			text := fmt.Sprint(build(t, s, scrub.Known{}, view))
			mustHave(t, text, "Lokitietojen katselu", "Lokiraportin laatiminen")
			mustLack(t, text, "hakusana")
		}
	}
}

func TestIssuerSeesEachRedactionOnce(t *testing.T) {
	e := visit(func(e *event.Event) {
		e.Description, e.SiteName, e.Query = "Kirjasi mvirtanen", "Kaksi  väliä", "mvirtanen"
	})
	hidden := visit(func(e *event.Event) { e.UserName, e.UserID, e.UserRegisterNumber = "Salla Salainen", "ssal", "" })
	got := reportOf(t, spec(), scrub.Known{HiddenNames: []string{"Salla Salainen"}}, e, e, hidden, hidden).Redactions()
	want := []report.Redaction{
		{Field: "Käsitellyn tiedon selite", Original: "Kirjasi mvirtanen", Cleaned: "Kirjasi […]"},
		{Field: "Käyttäjän nimi", Original: "Salla Salainen"},
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestIssuersMasksApplyToEveryTextAndLeaveTheEventsAlone(t *testing.T) {
	events := append(varied(), visit(func(e *event.Event) { e.Views, e.Description = "", "Naapurin ÄITI soitti" }))
	before := slices.Clone(events)
	for level := 1; level <= 3; level++ {
		for _, audience := range report.Audiences {
			s := specFor(level, audience)
			s.Masks = []string{"naapurin äiti", "SISÄTAUDIT", "ajanvaraus: uusi", "Matti Virtanen", "keskustan", " "}
			r, err := report.Build(s, scrub.Known{}, func(yield func(*event.Event, error) bool) {
				for i := range events {
					if !yield(&events[i], nil) {
						return
					}
				}
			})
			if err != nil {
				t.Fatal(err)
			}
			text := fmt.Sprint(r.Document())
			mustHave(t, text, "[…] soitti", "Hammashoito, […]", "[…] aika", "[…] toimipiste")
			mustLack(t, text, s.Masks[:5]...)
			mustHave(t, fmt.Sprint(r.Redactions()), "Naapurin ÄITI soitti […] soitti", "Sisätaudit […]")
		}
	}
	s := spec()
	s.Masks = []string{"hoito, sisä"}
	mustHave(t, printedAs(t, s, visit()), "Hammas[…]taudit")
	if !slices.Equal(events, before) {
		t.Error("the events changed")
	}
}

func TestFailedVerificationIsSaidOnTheReport(t *testing.T) {
	s := spec()
	mustLack(t, printedAs(t, s), "eheys")
	s.Unverified = true
	mustHave(t, printedAs(t, s), "ei läpäissyt eheystarkistusta")
}
