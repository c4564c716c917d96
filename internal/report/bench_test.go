package report_test

import (
	"fmt"
	"io"
	"runtime"
	"slices"
	"testing"
	"time"

	"omavalvonta/internal/document"
	"omavalvonta/internal/event"
	"omavalvonta/internal/report"
	"omavalvonta/internal/scrub"
)

func BenchmarkPDFOf1000Events(b *testing.B) {
	events := slices.Repeat(varied(), 200)
	for i := range events {
		events[i].Time = events[i].Time.Add(time.Duration(i) * time.Hour)
		events[i].Description = fmt.Sprintf("Hoitomerkintä %d, hammas 16, kirjasi mvirtanen", i)
	}
	for b.Loop() {
		if err := document.WritePDF(io.Discard, build(b, spec(), scrub.Known{}, events...)); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkLargestLevel3 also reports what the process has taken from the system, so run one format at a time.
func BenchmarkLargestLevel3(b *testing.B) {
	kinds := varied()
	events := func(yield func(*event.Event, error) bool) {
		for i := range report.MaxEntries {
			e := kinds[i%len(kinds)]
			e.Time, e.ID, e.Encounter = e.Time.Add(time.Duration(i)*time.Minute), fmt.Sprint("event-", i), fmt.Sprint("1.2.246.10.1234567.14.", i)
			e.ClientFamilyName, e.Device, e.IP = fmt.Sprint("Asiakas ", i%900), fmt.Sprint("PC", i%9), fmt.Sprint("10.0.0.", i%9)
			if !yield(&e, nil) {
				return
			}
		}
	}
	s := specFor(3, report.ForAuthority)
	s.ManyClients, s.Client = true, report.Client{}
	for _, format := range document.Formats {
		b.Run(string(format), func(b *testing.B) {
			for b.Loop() {
				r, err := report.Build(s, scrub.Known{}, events)
				if err == nil {
					err = document.Write(io.Discard, format, r.Document())
				}
				if err != nil {
					b.Fatal(err)
				}
			}
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			b.ReportMetric(float64(memory.Sys>>20), "peak-MB")
		})
	}
}
