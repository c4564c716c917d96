package report_test

import (
	"fmt"
	"iter"
	"strings"
	"testing"
	"time"

	"omavalvonta/internal/document"
	"omavalvonta/internal/document/doctest"
	"omavalvonta/internal/event"
	"omavalvonta/internal/hetu"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/report"
	"omavalvonta/internal/scrub"
)

var clientHetu = hetu.Synthetic(time.Date(1984, 5, 17, 0, 0, 0, 0, time.UTC), 12)

func spec() report.Spec {
	return report.Spec{
		Lang: i18n.Finnish,
		Organisation: report.Organisation{
			Name: "Hammasklinikka Esimerkki Oy", BusinessID: "1234567-1",
			ContactName: "Vieno Valvoja", ContactDetails: "Mallikatu 1, 00100 Helsinki\ntietosuoja@example.org",
		},
		Client:    report.Client{FamilyName: "Feodoroff", GivenNames: "Äʹnn Måttǩi", Hetu: clientHetu, ID: "1042"},
		Requester: "Pirjo Pyytäjä",
		Period:    event.Period{From: event.Date(2024, 12, 20), To: event.Date(2026, 12, 20)},
		Created:   time.Date(2026, 12, 20, 12, 5, 0, 0, time.UTC),
		Reference: "2026-0017",
	}
}

func specFor(level int, audience report.Audience) report.Spec {
	s := spec()
	s.Level, s.Audience = level, audience
	return s
}

// clientFacing is every report that a client or guardian can be given.
func clientFacing() []report.Spec {
	var specs []report.Spec
	for level := 1; level <= 3; level++ {
		for _, audience := range []report.Audience{report.ForClient, report.ForGuardian} {
			for _, grouping := range report.Groupings {
				s := specFor(level, audience)
				s.Grouping = grouping
				specs = append(specs, s)
			}
		}
	}
	return specs
}

func nameOf(s report.Spec) string {
	return fmt.Sprintf("level %d for %s by %s", s.Level, s.Audience, s.Grouping)
}

// visit is an ordinary event, with the changes applied.
func visit(changes ...func(*event.Event)) event.Event {
	e := event.Event{
		Kind: event.KindData, Time: time.Date(2026, 3, 9, 22, 30, 5, 0, time.UTC), Action: event.ActionAccess,
		UserName: "Matti Virtanen", UserID: "mvirtanen", UserRegisterNumber: "00098765432", Profession: "003",
		UnitName: "Keskustan toimipiste", SiteName: "Suukirurgia", Software: "Hammas 4.12.0.1",
		Device: "HAMMAS-PC01", OSUser: `KLINIKKA\matvir`, IP: "10.1.2.3", ClientHetu: clientHetu,
		Register: "3", Purpose: "1", RelationshipVerified: event.True, Views: event.ListOf("Hammashoito", "10"),
	}
	for _, change := range changes {
		change(&e)
	}
	return e
}

// varied has an entry for each section, and few values in common.
func varied() []event.Event {
	return []event.Event{
		visit(),
		visit(func(e *event.Event) {
			e.Kind, e.Action, e.Views, e.Module, e.Function = event.KindAppointment, event.ActionOriginate, "", "Ajanvaraus", "Uusi aika"
			e.UserName, e.UserID, e.UserRegisterNumber, e.Profession, e.Roles = "Eeva Aho", "eaho", "", "", "vastaanottosihteeri"
			e.AdminOnly, e.RelationshipVerified, e.Purpose, e.SiteName = event.True, event.Unknown, "77", "Neuvonta"
		}),
		visit(func(e *event.Event) {
			e.RelationshipVerified, e.SpecialReason, e.SpecialReasonText = event.False, "2", "Päivystys, pyysi eaho"
			e.DataFrom, e.DataTo, e.Modality, e.SocialService = "2020-01-01", "2026-03-01T10:00:00Z", "2", "Iäkkäiden palvelut"
		}),
		visit(func(e *event.Event) { e.OtherControllerName, e.OtherRegister = "Mallin hyvinvointialue", "2" }),
		visit(func(e *event.Event) {
			e.Action, e.RecipientName, e.Description, e.Software = event.ActionDisclose, "Vakuutus Oy", "Lausunto", "Kuvanta 2"
		}),
	}
}

// sequence reuses its pointer, as the store does.
func sequence(events []event.Event) iter.Seq2[*event.Event, error] {
	return func(yield func(*event.Event, error) bool) {
		var current event.Event
		for _, current = range events {
			if !yield(&current, nil) {
				return
			}
		}
	}
}

func reportOf(t testing.TB, spec report.Spec, known scrub.Known, events ...event.Event) *report.Report {
	t.Helper()
	r, err := report.Build(spec, known, sequence(events))
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func build(t testing.TB, spec report.Spec, known scrub.Known, events ...event.Event) document.Document {
	t.Helper()
	return reportOf(t, spec, known, events...).Document()
}

func tablesOf(d document.Document) []document.Table {
	var tables []document.Table
	for _, block := range d.Blocks {
		if table, ok := block.(document.Table); ok {
			tables = append(tables, table)
		}
	}
	return tables
}

func printedAs(t *testing.T, spec report.Spec, events ...event.Event) string {
	t.Helper()
	return doctest.Text(t, doctest.PDF(t, build(t, spec, scrub.Known{}, events...)))
}

func printed(t *testing.T, known scrub.Known, events ...event.Event) string {
	t.Helper()
	return doctest.Text(t, doctest.PDF(t, build(t, spec(), known, events...)))
}

func mustHave(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("%q is missing from: %s", phrase, text)
		}
	}
}

func mustLack(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if strings.Contains(strings.ToLower(text), strings.ToLower(phrase)) {
			t.Errorf("%q is in: %s", phrase, text)
		}
	}
}
