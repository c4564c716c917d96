// Bench measures the built program on a large synthetic log, beside the sqlite3 shell, and prints the
// table of docs/performance.md.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// A step measures one subject. Each needs what the import left, and some what the analysis left.
type step struct {
	name    string
	measure func(*trial) error
}

// The steps that add to the log come last.
var steps = []step{
	{"baseline", (*trial).baseline},
	{"import", (*trial).importFile},
	{"again", (*trial).importAgain},
	{"orders", (*trial).importInOtherOrders},
	{"verify", (*trial).verify},
	{"analysis", (*trial).analyse},
	{"output", (*trial).reportAndExport},
	{"pages", (*trial).pages},
	{"live", (*trial).liveLog},
	{"busy", (*trial).searchDuringImport},
}

// trial is the measuring of one size of log.
type trial struct {
	ctx    context.Context
	events int
	folder string
	log    *syntheticLog
	site   site
	table  *table
}

type settings struct {
	sizes []int
	// only names the steps to take, or is empty for all.
	only   []string
	folder string
}

func main() {
	log.SetFlags(log.Ltime)
	sizes := flag.String("events", "1000000,10000000", "sizes of the log, with commas between; ten million is twelve years")
	only := flag.String("only", "", "steps to take, with commas between: "+stepNames())
	folder := flag.String("keep", "", "folder in which the files stay for the next run; by default a temporary one")
	flag.Parse()
	s := settings{only: strings.FieldsFunc(*only, func(r rune) bool { return r == ',' }), folder: *folder}
	for size := range strings.SplitSeq(*sizes, ",") {
		events, err := strconv.Atoi(size)
		if err != nil || events < 1000 {
			log.Fatalf("-events takes whole numbers of at least 1000, not %q", size)
		}
		s.sizes = append(s.sizes, events)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, s, os.Stdout)
	if stop(); err != nil {
		log.Fatal(err)
	}
}

func stepNames() string {
	var names []string
	for _, step := range steps {
		names = append(names, step.name)
	}
	return strings.Join(names, ",")
}

// run prints what was measured even when a step fails.
func run(ctx context.Context, s settings, out io.Writer) (err error) {
	for _, name := range s.only {
		if !slices.ContainsFunc(steps, func(step step) bool { return step.name == name }) {
			return fmt.Errorf("no step is called %q; there are %s", name, stepNames())
		}
	}
	if s.folder == "" {
		if s.folder, err = os.MkdirTemp("", "omavalvonta-bench-"); err != nil {
			return err
		}
		defer os.RemoveAll(s.folder)
	}
	binary, err := build(ctx, s.folder)
	if err != nil {
		return err
	}
	results := &table{sizes: s.sizes}
	defer func() { err = errors.Join(err, results.print(out)) }()
	for _, events := range s.sizes {
		t := &trial{ctx: ctx, events: events, folder: filepath.Join(s.folder, strconv.Itoa(events)), table: results}
		t.site = site{ctx: ctx, binary: binary, folder: filepath.Join(t.folder, "site")}
		log.Printf("%d events: writing the log", events)
		if t.log, err = newSyntheticLog(t.folder, events); err != nil {
			return err
		}
		for _, step := range steps {
			if len(s.only) > 0 && !slices.Contains(s.only, step.name) {
				continue
			}
			log.Printf("%d events: %s", events, step.name)
			if err := step.measure(t); err != nil {
				return fmt.Errorf("%s: %w", step.name, err)
			}
		}
	}
	return nil
}
