package finding_test

import (
	"testing"

	"omavalvonta/internal/event"
	"omavalvonta/internal/finding"
	"omavalvonta/internal/testsite"
)

func TestALogThatExplainsLittleIsNoAllClear(t *testing.T) {
	for written, want := range map[int]finding.Hindrance{0: finding.NoVisits, 10: finding.LittleExplained, 140: finding.LittleExplained, 195: ""} {
		site, events := testsite.New(t), make([]event.Event, 200)
		for i := range events {
			events[i] = look(1+i%20, i, i)
			if events[i].RelationshipVerified = event.Unknown; i < written {
				events[i].Action = event.ActionOriginate
			}
		}
		site.Import("apteekki", events...)
		analysed(t, site)
		today := event.DayOf(testsite.Start)
		if got, err := finding.HindranceIn(t.Context(), site.Store, event.Period{From: today - 30, To: today}); got != want || err != nil {
			t.Errorf("%d entries of 200: got %q, %v", written, got, err)
		}
	}
}
