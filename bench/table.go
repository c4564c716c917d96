package main

import (
	"fmt"
	"io"
	"log"
	"slices"
	"strconv"
	"strings"
	"time"

	"omavalvonta/internal/i18n"
)

// A measure is a row of the table. A zero bound is none.
type measure struct {
	name, unit      string
	atLeast, atMost float64
}

func (m measure) text(value float64) string {
	number := strconv.FormatFloat(value, 'f', 1, 64)
	if value >= 20 || value == float64(int(value)) {
		number = i18n.English.Number(int(value + 0.5))
	} else if value < 1 {
		number = strconv.FormatFloat(value, 'f', 2, 64)
	}
	return strings.TrimSpace(number + " " + m.unit)
}

func (m measure) target() string {
	switch {
	case m.atLeast > 0:
		return "≥ " + m.text(m.atLeast)
	case m.atMost > 0:
		return "≤ " + m.text(m.atMost)
	}
	return ""
}

func (m measure) cell(value float64) string {
	if value < m.atLeast || m.atMost > 0 && value > m.atMost {
		return "**" + m.text(value) + ", missed**"
	}
	return m.text(value)
}

type row struct {
	measure
	bySize map[int]float64
}

type table struct {
	sizes []int
	rows  []row
}

func (t *table) find(m measure) int {
	return slices.IndexFunc(t.rows, func(r row) bool { return r.measure == m })
}

func (t *trial) record(m measure, value float64) {
	if t.table.find(m) < 0 {
		t.table.rows = append(t.table.rows, row{m, map[int]float64{}})
	}
	t.table.rows[t.table.find(m)].bySize[t.events] = value
	log.Printf("    %s: %s", m.name, m.cell(value))
}

// recorded is zero if the measure was not taken in this run.
func (t *trial) recorded(m measure) float64 {
	if at := t.table.find(m); at >= 0 {
		return t.table.rows[at].bySize[t.events]
	}
	return 0
}

func (t *table) print(out io.Writer) error {
	text := "| Measure | Target |"
	for _, size := range t.sizes {
		text += " " + i18n.English.Number(size) + " events |"
	}
	text += "\n|---|---|" + strings.Repeat("---|", len(t.sizes)) + "\n"
	for _, r := range t.rows {
		text += fmt.Sprintf("| %s | %s |", r.name, r.target())
		for _, size := range t.sizes {
			if value, taken := r.bySize[size]; taken {
				text += " " + r.cell(value)
			}
			text += " |"
		}
		text += "\n"
	}
	_, err := io.WriteString(out, strings.ReplaceAll(text, "|  |", "| |"))
	return err
}

// timings are the times of one kind of request.
type timings []time.Duration

func (times timings) p95() time.Duration {
	slices.Sort(times)
	return times[(len(times)*95+99)/100-1]
}

func milliseconds(d time.Duration) float64 { return d.Seconds() * 1000 }
