package logfile

import (
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/hetu"
)

type countingSink struct {
	result
	count int
}

func (s *countingSink) Event(*event.Event) error { s.count++; return nil }

// benchmarkRows has thirty columns, all filled.
func benchmarkRows(count int) [][]string {
	rows := [][]string{strings.Fields(`id time client_hetu client_id action kind user_name user_id user_register_number authentication
		unit_id unit_name profession roles device software os_user ip client_family_name client_given_names controller_id
		controller_name register relationship_verified purpose admin_only views description delayed module`)}
	constant := strings.Split("1,data,Väinö Mäkelä,vmakela,10012345,2,1.2.246.10.1.10.1,Hammashoitola,hammaslääkäri,lääkäri,"+
		"HUONE-2,Esimerkki 4.2,vaino,10.0.0.12,Hämäläinen,Aino Maria,1.2.246.10.1,Klinikka Oy,3,true,1,false,10|20,Hoitokertomus,false,Potilas", ",")
	start := time.Date(2026, time.May, 1, 8, 0, 0, 0, event.Helsinki)
	for i := range count {
		at, client := start.Add(time.Duration(i)*30*time.Second), hetu.Synthetic(start.AddDate(-40, 0, i%5000), i)
		rows = append(rows, append([]string{"e" + strconv.Itoa(i), at.Format(time.RFC3339), client, strconv.Itoa(i % 5000)}, constant...))
	}
	return rows
}

func BenchmarkRead(b *testing.B) {
	const count = 50_000
	for format, write := range map[string]func() string{
		"csv":   func() string { return asCSV(benchmarkRows(count), ';') },
		"jsonl": func() string { return exported(read(b, asCSV(benchmarkRows(count), ';')).events) },
		"xlsx":  func() string { return asWorkbook(b, benchmarkRows(count)) },
	} {
		b.Run(format, func(b *testing.B) {
			file := section(write())
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			for b.Loop() {
				sink := &countingSink{}
				if _, err := Read(b.Context(), file, testOptions, sink); err != nil || sink.count != count {
					b.Fatalf("%d events, %v", sink.count, err)
				}
			}
			runtime.ReadMemStats(&after)
			b.ReportMetric(float64(b.N*count)/b.Elapsed().Seconds(), "rows/s")
			b.ReportMetric(float64(after.Mallocs-before.Mallocs)/float64(b.N*count), "allocs/row")
		})
	}
}
