package report_test

import (
	"fmt"
	"testing"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/report"
	"omavalvonta/internal/scrub"
)

func TestLevel2FoldsIdenticalOwnEntriesOfOneSitting(t *testing.T) {
	own := func(minute int, login string, action event.Code) event.Event {
		return visit(func(e *event.Event) {
			e.Source, e.UserID, e.Action, e.Time = event.OwnSource, login, action, e.Time.Add(time.Duration(minute)*time.Minute)
		})
	}
	events := []event.Event{
		own(0, "vieno", event.ActionAccess), own(1, "vieno", event.ActionOriginate), own(2, "vieno", event.ActionAccess), own(9, "vieno", event.ActionAccess),
		own(10, "namesake", event.ActionAccess), own(90, "vieno", event.ActionAccess), visit(), visit(),
	}
	for level, rows := range map[int]int{2: 6, 3: 8} {
		built := build(t, specFor(level, report.ForClient), scrub.Known{}, events...)
		if got := len(tablesOf(built)[0].Rows); got != rows {
			t.Errorf("level %d has %d rows", level, got)
		}
		mustHave(t, fmt.Sprint(built), "8 merkintää")
	}
	mustHave(t, printedAs(t, specFor(2, report.ForClient), events...), "00.30.05 –00.39.05 3 kertaa")
}

func TestTheGuideExplainsOnlyTheTermsUsed(t *testing.T) {
	guide := func(events ...event.Event) string {
		return fmt.Sprint(build(t, specFor(3, report.ForClient), scrub.Known{}, events...))
	}
	terms := []string{"Peruste, jonka käsittelijä", "Käsittely koski vain", "Kohdasta on peitetty", "Asiakas näkyi usean henkilön luettelossa"}
	mustHave(t, guide(varied()...), terms...)
	mustLack(t, guide(visit()), append(terms, "erillisen vahvistuksen", "hoitojakson tunniste", "ei ole tallentanut")...)
}
