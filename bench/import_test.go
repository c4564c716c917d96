package bench

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"testing"
	"time"
)

func reportRate(b *testing.B) { b.ReportMetric(float64(b.N**events)/b.Elapsed().Seconds(), "events/s") }

// watchMemory samples the process's resident memory, SQLite's included, until the returned function
// reports the peak. Only Linux gives the figure.
func watchMemory(b *testing.B) (report func()) {
	debug.FreeOSMemory()
	stop, peak := make(chan struct{}), make(chan int)
	go func() {
		highest := 0
		for {
			var total, resident int
			if content, err := os.ReadFile("/proc/self/statm"); err == nil {
				_, _ = fmt.Sscan(string(content), &total, &resident)
			}
			highest = max(highest, resident*os.Getpagesize())
			select {
			case <-stop:
				peak <- highest
				return
			case <-time.After(10 * time.Millisecond):
			}
		}
	}()
	return func() {
		close(stop)
		if bytes := <-peak; bytes > 0 {
			b.ReportMetric(float64(bytes)/1e6, "peak-MB")
		}
	}
}

func BenchmarkImport(b *testing.B) {
	_, err := logFile()
	check(b, err)
	defer watchMemory(b)()
	var size int64
	for b.Loop() {
		under := b.TempDir()
		s, err := newStore(b.Context(), under)
		check(b, err)
		if result := importLog(b, s); result.Stored != *events {
			b.Fatalf("%+v, %v", result.Counts, result.Sample)
		}
		check(b, s.Close())
		info, err := os.Stat(filepath.Join(under, "data", "omavalvonta.db"))
		check(b, err)
		size = info.Size()
	}
	reportRate(b)
	b.ReportMetric(float64(size)/float64(*events), "bytes/event")
}

func BenchmarkSameFileAgain(b *testing.B) {
	s := filledStore(b)
	defer watchMemory(b)()
	for b.Loop() {
		if result := importLog(b, s); result.Duplicate != *events {
			b.Fatalf("%+v", result.Counts)
		}
	}
	reportRate(b)
}

func BenchmarkVerify(b *testing.B) {
	s := filledStore(b)
	defer watchMemory(b)()
	for b.Loop() {
		result, err := s.Verify(b.Context(), actor, nil)
		if err != nil || !result.Intact() || result.Events < int64(*events) {
			b.Fatalf("%+v, %v", result, err)
		}
	}
	reportRate(b)
}
