package report_test

import (
	"bytes"
	"fmt"
	"reflect"
	"slices"
	"testing"

	"omavalvonta/internal/document"
	"omavalvonta/internal/document/doctest"
	"omavalvonta/internal/event"
	"omavalvonta/internal/report"
	"omavalvonta/internal/scrub"
)

func TestOmittedEntriesLeaveNoTrace(t *testing.T) {
	unusual := func(e *event.Event) {
		e.UserName, e.UserID, e.UnitName, e.Software, e.Purpose = "Outi Outo", "oouto", "Psykiatria", "Mieli 1", "Tutkimus"
		e.Action, e.RecipientName = event.ActionDisclose, "Poliisi"
	}
	omitted := []event.Event{
		visit(unusual, func(e *event.Event) { e.Delayed = event.True }),
		visit(unusual, func(e *event.Event) { e.SpecialContent = event.True }),
		visit(unusual, func(e *event.Event) { e.Time = (spec().Period.To + 1).Start() }),
	}
	for _, kind := range event.Kinds {
		if !kind.UsesClientData() {
			omitted = append(omitted, visit(unusual, func(e *event.Event) { e.Kind = kind }))
		}
	}
	for _, s := range clientFacing() {
		left := omitted
		if s.Audience == report.ForGuardian {
			left = append(slices.Clip(left), visit(unusual, func(e *event.Event) { e.HiddenFromGuardian = event.True }))
		}
		for _, shown := range [][]event.Event{nil, {visit()}, varied()} {
			with, without := build(t, s, scrub.Known{}, slices.Concat(left, shown, left)...), build(t, s, scrub.Known{}, shown...)
			if !reflect.DeepEqual(with, without) {
				t.Errorf("%s: omitted entries change a report of %d entries", nameOf(s), len(shown))
			}
			for _, format := range document.Formats {
				if s.Grouping == report.ByDate && len(shown) > 1 && !bytes.Equal(doctest.Render(t, format, with), doctest.Render(t, format, without)) {
					t.Errorf("%s: omitted entries change the %s", nameOf(s), format)
				}
			}
		}
	}
}

func TestClientFacingReportHasNoEventIDs(t *testing.T) {
	e := visit(func(e *event.Event) { e.ID, e.Ref = "running-4711", event.Ref{Batch: 4711, Row: 3} })
	for _, s := range clientFacing() {
		mustLack(t, fmt.Sprint(build(t, s, scrub.Known{}, e)), "4711")
	}
}

func TestUserAppearsByTitleAlone(t *testing.T) {
	named := func(name string) event.Event { return visit(func(e *event.Event) { e.UserName = name }) }
	for name, events := range map[string][]event.Event{
		"no name":         {named("")},
		"login as a name": {named("MVIRTANEN")},
		"shared login":    {visit(func(e *event.Event) { e.UserName, e.UserID = "Kassa", "kassa" })},
		"hidden, and under a former name": {named("Salainen Salla"), named("Salla Entinen"), visit(func(e *event.Event) {
			e.UserName, e.UserID, e.UserRegisterNumber, e.Description = "", "eaho", "", "Soitettu Salaiselle (Entinen, 00098765432)"
		})},
	} {
		t.Run(name, func(t *testing.T) {
			text := printed(t, scrub.Known{HiddenNames: []string{"Salla Salainen"}}, events...)
			mustHave(t, text, "00.30.05 laillistettu hammaslääkäri")
			mustLack(t, text, "virtanen", "kassa", "Salla", "Salai", "Entinen", "00098765432")
		})
	}
}

func TestRegisterNumberIsNeverAHetuOrLogin(t *testing.T) {
	for _, number := range []string{"120375-912X", "MVirtanen", "2024"} {
		text := printed(t, scrub.Known{}, visit(func(e *event.Event) { e.UserRegisterNumber, e.OSUser = number, "2024" }))
		mustHave(t, text, "Matti Virtanen")
		mustLack(t, text, "Rek.nro:")
	}
}

func TestNamesAndLabelsSurviveLoginsThatSpellThem(t *testing.T) {
	known := scrub.Known{
		Logins:       []string{"virtanen", "matti", "katselu", "feodoroff", "10"},
		OtherClients: []scrub.Person{{FamilyName: "Virtanen", GivenNames: "Matti"}, {FamilyName: "Pyytäjä", GivenNames: "Pirjo"}},
	}
	mustHave(t, printed(t, known, visit()), "Matti Virtanen", "Katselu", "Sisätaudit", "10.3.2026", "Måttǩi Feodoroff", "Pirjo Pyytäjä")
}
