package main

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// Each step checks the program's answers, so this keeps the benchmark true to the product. No figure is judged.
func TestEveryStepRunsOnASmallLog(t *testing.T) {
	names := strings.Split(stepNames(), ",")
	if _, err := exec.LookPath("sqlite3"); err != nil {
		t.Log("the baseline is left out: there is no sqlite3 shell")
		names = slices.DeleteFunc(names, func(name string) bool { return name == "baseline" })
	}
	var table strings.Builder
	if err := run(t.Context(), settings{sizes: []int{3000}, only: names}, &table); err != nil {
		t.Fatal(err)
	}
	for _, row := range []string{"| Import |", "| A file sorted by user |", "| First page: during a bulk import, p95 | ≤ 250 ms |"} {
		if !strings.Contains(table.String(), row) {
			t.Errorf("the table lacks %q:\n%s", row, &table)
		}
	}
}
