package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"omavalvonta/internal/event"
)

var (
	baselineSpeed = measure{name: "Baseline: import", unit: "events/s"}
	baselineDisk  = measure{name: "Baseline: disk", unit: "bytes an event"}
)

// baseline has the sqlite3 shell load the same file, unencrypted, into one indexed table.
func (t *trial) baseline() error {
	folder, err := os.MkdirTemp(t.folder, "baseline-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	var columns []string
	for _, field := range event.Fields {
		columns = append(columns, strconv.Quote(field.Name))
	}
	database := filepath.Join(folder, "log.db")
	shell := exec.CommandContext(t.ctx, "sqlite3", "-bail", database)
	shell.Stdin = strings.NewReader(fmt.Sprintf(`PRAGMA journal_mode = WAL;
PRAGMA synchronous = FULL;
CREATE TABLE log (%s, UNIQUE (id));
CREATE INDEX by_client ON log (client_hetu);
CREATE INDEX by_user ON log (user_id);
CREATE INDEX by_time ON log (time);
.import --csv --skip 1 '%s' log
SELECT max(rowid) FROM log;
`, strings.Join(columns, ", "), t.log.path))
	loaded, err := measureProcess(shell)
	if err != nil {
		return fmt.Errorf("the baseline needs the sqlite3 shell on the PATH: %w", err)
	}
	if rows := strings.Fields(loaded.output); rows[len(rows)-1] != strconv.Itoa(t.events) {
		return fmt.Errorf("the shell loaded %v rows", rows)
	}
	size, err := fileSize(database)
	t.record(baselineSpeed, float64(t.events)/loaded.elapsed.Seconds())
	t.record(baselineDisk, size/float64(t.events))
	return err
}
