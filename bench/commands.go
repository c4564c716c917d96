package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"omavalvonta/internal/intake"
	"omavalvonta/internal/lists"
	"omavalvonta/internal/synth"
)

func speed(name string) measure { return measure{name: name, unit: "events/s"} }

func seconds(name string, atMost float64) measure {
	return measure{name: name, unit: "s", atMost: atMost}
}

func (t *trial) recordMemory(of string, atMost, peakMB float64) {
	if peakMB > 0 {
		t.record(measure{name: of + ": peak memory", unit: "MB", atMost: atMost}, peakMB)
	}
}

const memoryTarget = 256

// importInto fails unless the counts are as wanted.
func importInto(s site, source, path string, wanted intake.Counts) (process, error) {
	imported, err := s.run("import", "--source", source, "--json", path)
	var counts intake.Counts
	if err == nil && (json.Unmarshal([]byte(imported.output), &counts) != nil || counts != wanted) {
		err = fmt.Errorf("the import of %s gave %s", path, imported.output)
	}
	return imported, err
}

func (t *trial) measureImport(name string, s site, path string, wanted intake.Counts) error {
	imported, err := importInto(s, synth.ClinicSource, path, wanted)
	if err == nil {
		t.record(speed(name), float64(t.events)/imported.elapsed.Seconds())
		t.recordMemory(name, memoryTarget, imported.peakMB)
	}
	return err
}

func (t *trial) allStored() intake.Counts { return intake.Counts{Read: t.events, Stored: t.events} }

func (t *trial) importFile() error {
	if err := t.site.reset(); err != nil {
		return err
	}
	if err := t.measureImport("Import", t.site, t.log.path, t.allStored()); err != nil {
		return err
	}
	size, err := t.site.bytes()
	perEvent := size / float64(t.events)
	t.record(measure{name: "Disk", unit: "bytes an event"}, perEvent)
	if t.recorded(baselineSpeed) > 0 {
		t.record(measure{name: "Import: times the baseline's speed", atLeast: 1}, t.recorded(speed("Import"))/t.recorded(baselineSpeed))
		t.record(measure{name: "Disk: times smaller than the baseline", atLeast: 6}, t.recorded(baselineDisk)/perEvent)
	}
	return err
}

func (t *trial) importAgain() error {
	return t.measureImport("The same file again", t.site, t.log.path, intake.Counts{Read: t.events, Duplicate: t.events})
}

func (t *trial) importInOtherOrders() error {
	other, path := t.site.beside("reordered"), filepath.Join(t.folder, "reordered.csv")
	defer os.RemoveAll(other.folder)
	defer os.Remove(path)
	for _, order := range []struct {
		name    string
		reorder func([]line)
	}{{"A file with the newest first", newestFirst}, {"A file sorted by user", byUser}} {
		if err := errors.Join(other.reset(), writeFile(path, func(out io.Writer) error { return t.log.writeReordered(out, order.reorder) })); err != nil {
			return err
		}
		if err := t.measureImport(order.name, other, path, t.allStored()); err != nil {
			return err
		}
	}
	return nil
}

func (t *trial) verify() error {
	verified, err := t.site.run("verify")
	if err == nil {
		t.record(seconds("Full verification", 20), verified.elapsed.Seconds())
		t.recordMemory("Full verification", memoryTarget, verified.peakMB)
	}
	return err
}

// importList splits a list that is longer than one file may be.
func (t *trial) importList(name string) error {
	const rowsPerFile = 500_000
	rows, path := slices.Collect(strings.Lines(t.log.ListFile(name))), filepath.Join(t.folder, "list.csv")
	defer os.Remove(path)
	for part := range slices.Chunk(rows[1:], rowsPerFile) {
		if err := os.WriteFile(path, []byte(rows[0]+strings.Join(part, "")), 0o600); err != nil {
			return err
		}
		if _, err := t.site.run("import", "--source", synth.ClinicSource, "--list", name, path); err != nil {
			return err
		}
	}
	return nil
}

// analyse imports all four lists, and has the whole log judged.
func (t *trial) analyse() error {
	for _, name := range lists.Names {
		if err := t.importList(name); err != nil {
			return err
		}
	}
	recent := t.log.lastDays(365)
	analysed, err := t.site.run("findings", "--as", login, "--from", recent.From.String(), "--to", recent.To.String(), "--format", "jsonl")
	if err != nil {
		return err
	}
	if analysed.output == "" {
		return errors.New("the analysis found nothing")
	}
	t.record(measure{name: "Analysis of the whole log", unit: "s a million events", atMost: 10}, analysed.elapsed.Seconds()/float64(t.events)*1e6)
	t.recordMemory("Analysis", 0, analysed.peakMB)
	return nil
}

// reportedClients is how many of the busiest get a report. The slowest counts.
const reportedClients = 10

// reportAndExport times whole commands, with their start and their check of the password.
func (t *trial) reportAndExport() error {
	const excelRows = 1_000_000
	path, twoYears := filepath.Join(t.folder, "output"), t.log.lastDays(730)
	defer os.Remove(path)
	var slowest float64
	for _, client := range t.log.busiestClients(twoYears, reportedClients) {
		issued, err := t.site.run("report", "--as", login, "--level", "2", "--for", "client", "--client", client, "--requester", "Asiakas",
			"--from", twoYears.From.String(), "--to", twoYears.To.String(), "--format", "pdf", "-o", path)
		if err != nil {
			return err
		}
		slowest = max(slowest, issued.elapsed.Seconds())
	}
	t.record(seconds("A client's two-year level 2 PDF, as a command", 1), slowest)

	period := t.log.lastDays(fullDays * excelRows / fullEvents)
	exported, err := t.site.run("search", "--as", login, "--from", period.From.String(), "--to", period.To.String(), "--format", "xlsx", "-o", path)
	if err == nil {
		t.record(seconds("Excel of about a million rows", 0), exported.elapsed.Seconds())
		t.recordMemory("Excel", memoryTarget, exported.peakMB)
	}
	return err
}
