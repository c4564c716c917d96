package bench

import (
	"testing"

	"omavalvonta/internal/detect"
	"omavalvonta/internal/finding"
)

// BenchmarkAnalysis judges the whole log with all four lists, and saves the findings.
func BenchmarkAnalysis(b *testing.B) {
	s := filledStore(b)
	importLists(b, s)
	defer watchMemory(b)()
	limit := 100
	for b.Loop() {
		// A changed rule has everything judged again.
		limit++
		check(b, finding.Desk{Store: s, Actor: actor}.Tune(b.Context(), finding.RuleSet{Tunings: detect.Settings{detect.DeceasedClient: {Limit: limit}}}))
		check(b, finding.CatchUp(b.Context(), s, nil))
	}
	reportRate(b)
	summary, err := finding.Summarise(b.Context(), s)
	if check(b, err); summary.New == 0 {
		b.Fatal("nothing was found")
	}
	b.ReportMetric(float64(summary.New), "findings")
}
