package bench

import (
	"context"
	"encoding/csv"
	"errors"
	"flag"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/lists"
	"omavalvonta/internal/setup"
	"omavalvonta/internal/synth"
	"omavalvonta/internal/testsite"
	"omavalvonta/store"
)

var (
	events = flag.Int("events", 1_000_000, "number of events in the log")
	days   = flag.Int("days", 365, "number of days that they spread over")
)

// folder holds the files that the benchmarks share. It is made at first use.
var folder string

func TestMain(m *testing.M) {
	m.Run()
	if folder != "" {
		_ = os.RemoveAll(folder)
	}
}

var actor = access.Actor{Login: testsite.Login, Name: testsite.Name, Rights: access.All}

var world = sync.OnceValue(func() *synth.World { return synth.New(synth.Options{Seed: 1, Events: *events, Days: *days}) })

var logFile = sync.OnceValues(func() (path string, err error) {
	if folder, err = os.MkdirTemp("", "omavalvonta-bench-"); err != nil {
		return "", err
	}
	file, err := os.Create(filepath.Join(folder, "log.csv"))
	if err != nil {
		return "", err
	}
	return file.Name(), errors.Join(writeCSV(file), file.Close())
})

// writeCSV writes every field under its own name. Errors of single rows surface at the end.
func writeCSV(file io.Writer) error {
	out, row := csv.NewWriter(file), make([]string, len(event.Fields))
	for i, field := range event.Fields {
		row[i] = field.Name
	}
	_ = out.Write(row)
	for e := range world().Events() {
		for i, field := range event.Fields {
			if row[i] = field.Get(e); field.Type.Repeats() {
				row[i] = strings.Join(event.List(row[i]).Items(), "|")
			}
		}
		_ = out.Write(row)
	}
	out.Flush()
	return out.Error()
}

func newStore(ctx context.Context, under string) (*store.Store, error) {
	made, err := setup.Create(ctx, store.Config{DataFolder: filepath.Join(under, "data"), KeyFile: filepath.Join(under, "key")},
		setup.Form{Organisation: testsite.Organisation, Login: testsite.Login, Name: testsite.Name, Password: testsite.Password}, access.Place{})
	return made.Store, err
}

func importLog(b *testing.B, s *store.Store) intake.Result {
	path, err := logFile()
	check(b, err)
	file, err := os.Open(path)
	check(b, err)
	defer file.Close()
	info, err := file.Stat()
	check(b, err)
	result, err := intake.ImportFile(b.Context(), s, actor,
		intake.File{Name: info.Name(), Content: io.NewSectionReader(file, 0, info.Size())}, intake.Options{Source: synth.ClinicSource})
	check(b, err)
	return result
}

func importLists(b *testing.B, s *store.Store) {
	for _, name := range lists.Names {
		_, err := intake.ImportList(b.Context(), s, actor, lists.New(name), testsite.File(name+".csv", world().ListFile(name)), intake.Options{Source: synth.ClinicSource})
		check(b, err)
	}
}

var filled *store.Store

// filledStore is the installation that every reading benchmark shares.
func filledStore(b *testing.B) *store.Store {
	if filled == nil {
		_, err := logFile()
		check(b, err)
		filled, err = newStore(b.Context(), folder)
		check(b, err)
		importLog(b, filled)
	}
	return filled
}

func check(b *testing.B, err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}

func percentile(values []float64, share float64) float64 {
	slices.Sort(values)
	return values[int(share*float64(len(values)-1)+0.5)]
}
