package integrity

import (
	"slices"
	"testing"

	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
	"omavalvonta/store"
)

func TestProblemsSayWhatAndWhere(t *testing.T) {
	day := event.Date(2026, 5, 4)
	got := Problems(i18n.English, store.Verification{Unlisted: 2, Problems: []store.Problem{
		{Kind: store.BatchMissing, First: 5, Last: 6, Period: event.Period{From: day, To: day + 1}, Source: "klinikka"},
		{Kind: store.BatchInserted, First: 9, Last: 9},
		{Kind: store.RecordsChanged, Class: "account"},
		{Kind: store.DatabaseBroken},
	}})
	if !slices.Equal(got, []string{
		"Events were deleted from the log: days 4.5.2026–5.5.2026, source klinikka, batches 5–6.",
		"Content was added to the log outside the program: batch 9.",
		"Stored records were changed or deleted outside the program: account.",
		"The database file is damaged.",
		"And 2 more faults.",
	}) {
		t.Errorf("%q", got)
	}
}
