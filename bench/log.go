package main

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"hash/crc32"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/synth"
)

// A busy clinic writes ten million events in twelve years. A smaller log is a shorter time of the same.
const (
	fullEvents = 10_000_000
	fullDays   = 4383
)

// syntheticLog is a world, and its events as a CSV file with every field, the oldest first.
type syntheticLog struct {
	*synth.World
	path string
}

func newSyntheticLog(folder string, events int) (*syntheticLog, error) {
	l := &syntheticLog{path: filepath.Join(folder, "log.csv")}
	l.World = synth.New(synth.Options{Seed: 1, Events: events, Days: max(60, fullDays*events/fullEvents)})
	if _, err := os.Stat(l.path); err == nil {
		return l, nil
	}
	return l, writeFile(l.path, l.writeCSV)
}

// writeFile gives the file its name last, so that a kept folder never holds half of one.
func writeFile(path string, write func(io.Writer) error) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	file, err := os.Create(path + ".part")
	if err != nil {
		return err
	}
	out := bufio.NewWriterSize(file, 1<<20)
	// Syncing now keeps the writing out of the next measurement.
	if err := errors.Join(write(out), out.Flush(), file.Sync(), file.Close()); err != nil {
		return err
	}
	return os.Rename(file.Name(), path)
}

// writeCSV leaves the errors of single rows to surface at the end.
func (l *syntheticLog) writeCSV(file io.Writer) error {
	out, row := csv.NewWriter(file), make([]string, len(event.Fields))
	for i, field := range event.Fields {
		row[i] = field.Name
	}
	_ = out.Write(row)
	for e := range l.Events() {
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

// A line is where one row of the file is, and a number that stands for its user.
type line struct {
	offset int64
	size   int32
	user   uint32
}

func newestFirst(lines []line) { slices.Reverse(lines) }

func byUser(lines []line) {
	slices.SortFunc(lines, func(a, b line) int { return cmp.Or(cmp.Compare(a.user, b.user), cmp.Compare(a.offset, b.offset)) })
}

// writeReordered writes the same rows in another order.
func (l *syntheticLog) writeReordered(out io.Writer, reorder func([]line)) error {
	file, err := os.Open(l.path)
	if err != nil {
		return err
	}
	defer file.Close()
	rows, userColumn := csv.NewReader(bufio.NewReaderSize(file, 1<<20)), slices.Index(event.Fields, event.FieldUserID)
	rows.ReuseRecord = true
	lines := make([]line, 0, l.Total+1)
	for {
		start := rows.InputOffset()
		cells, err := rows.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		lines = append(lines, line{start, int32(rows.InputOffset() - start), crc32.ChecksumIEEE([]byte(cells[userColumn]))})
	}
	reorder(lines[1:])
	var text bytes.Buffer
	for _, row := range lines {
		text.Grow(int(row.size))
		content := text.AvailableBuffer()[:row.size]
		if _, err := file.ReadAt(content, row.offset); err != nil {
			return err
		}
		if _, err := out.Write(content); err != nil {
			return err
		}
	}
	return nil
}

// client steps by a prime, so that the turns spread over the whole list.
func (l *syntheticLog) client(turn int) *synth.Client { return l.Clients[turn*7919%len(l.Clients)] }

func (l *syntheticLog) user(turn int) string { return l.Staff[turn*7919%len(l.Staff)].UserID }

// lastDays ends with the log.
func (l *syntheticLog) lastDays(days int) event.Period {
	return event.Period{From: max(l.Period.From, l.Period.To-event.Day(days)+1), To: l.Period.To}
}

// busiestClients gives the hetus of those with the most visits in the period.
func (l *syntheticLog) busiestClients(period event.Period, count int) []string {
	visits := map[string]int{}
	for day := period.From; day <= period.To; day++ {
		for _, visit := range l.Appointments(day) {
			visits[visit.ClientHetu]++
		}
	}
	hetus := slices.SortedFunc(maps.Keys(visits), func(a, b string) int { return cmp.Or(visits[b]-visits[a], cmp.Compare(a, b)) })
	return hetus[:min(count, len(hetus))]
}
