package store

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"omavalvonta/internal/event"
)

// RetentionYears is how long an event is kept (L2, 703/2023).
const RetentionYears = 12

// RetentionCutoff is the last day whose events are due. The anniversary itself is still kept.
func RetentionCutoff(today event.Day) event.Day { return today.AddMonths(-12*RetentionYears) - 1 }

// Destruction records that the content of some batches is gone for a reason (L3). It holds nothing
// about any client.
type Destruction struct {
	ID int64     `json:"id"`
	At time.Time `json:"at"`
	// By is empty for the daily job.
	By     string       `json:"by,omitempty"`
	Cutoff event.Day    `json:"cutoff"`
	Period event.Period `json:"period,omitzero"`
	Events int          `json:"events"`
	// Held counts the events that were due but kept under a hold.
	Held    int           `json:"held,omitempty"`
	Sources []SourceCount `json:"sources,omitempty"`
	// Batches lists the positions, as runs of first and last.
	Batches [][2]int64 `json:"batches"`
	// Lost marks damaged batches that a repair wrote off, and Reason is what its maker said.
	Lost   bool   `json:"lost,omitempty"`
	Reason string `json:"reason,omitempty"`
}

// SourceCount is a number of events of one source.
type SourceCount struct {
	Source string `json:"source"`
	Events int    `json:"events"`
}

// add takes batches in order of position.
func (d *Destruction) add(position int64, day event.Day, source string, events int) {
	if last := len(d.Batches) - 1; last >= 0 && d.Batches[last][1]+1 == position {
		d.Batches[last][1] = position
	} else {
		d.Batches = append(d.Batches, [2]int64{position, position})
	}
	d.Events, d.Period = d.Events+events, widen(d.Period, event.Period{From: day, To: day})
	i := slices.IndexFunc(d.Sources, func(s SourceCount) bool { return s.Source == source })
	if i < 0 {
		i, d.Sources = len(d.Sources), append(d.Sources, SourceCount{Source: source})
	}
	d.Sources[i].Events += events
}

var (
	destructions    = NewTable[Destruction]("destruction")
	destructionMemo = Memo[Destruction, emptiedSet]{Table: destructions, Build: newEmptiedSet}
)

// Destructions lists them, the newest first.
func (s *Store) Destructions(ctx context.Context) ([]Destruction, error) {
	all, err := destructions.All(ctx, s)
	slices.Reverse(all)
	return all, err
}

// emptiedSet is the batches that the destruction records account for.
type emptiedSet struct {
	runs    []emptiedRun
	lastDay event.Day
	losses  []Destruction
}

type emptiedRun struct {
	first, last int64
	lost        bool
}

func newEmptiedSet(all []Destruction) (set emptiedSet) {
	for _, d := range all {
		if set.lastDay = max(set.lastDay, d.Period.To); d.Lost {
			set.losses = append(set.losses, d)
		}
		for _, run := range d.Batches {
			set.runs = append(set.runs, emptiedRun{run[0], run[1], d.Lost})
		}
	}
	slices.SortFunc(set.runs, func(a, b emptiedRun) int { return cmp.Compare(a.first, b.first) })
	return set
}

func (s emptiedSet) has(position int64) bool {
	i, _ := slices.BinarySearchFunc(s.runs, position, func(run emptiedRun, position int64) int { return cmp.Compare(run.last, position) })
	return i < len(s.runs) && s.runs[i].first <= position
}

// destroyedIn counts the batches of a range that retention has emptied.
func (s emptiedSet) destroyedIn(first, last int64) (count int64) {
	for _, run := range s.runs {
		if !run.lost {
			count += max(0, min(last, run.last)-max(first, run.first)+1)
		}
	}
	return count
}

// excluded is a condition on the table batch, with its leading AND. No row of the clear table can hide
// a day later than the sealed records name.
func (s emptiedSet) excluded() string {
	if len(s.runs) == 0 {
		return ""
	}
	return fmt.Sprintf(" AND (day > %d OR position NOT IN (SELECT position FROM emptied))", s.lastDay)
}

func (tx *Tx) markEmptied(runs ...[2]int64) error {
	var positions []any
	for _, run := range runs {
		for position := run[0]; position <= run[1]; position++ {
			positions = append(positions, position)
		}
	}
	return tx.insertRows(`INSERT OR IGNORE INTO emptied`, 1, positions)
}

// record stores a destruction and drops its batches' content.
func (tx *Tx) record(d *Destruction) (err error) {
	if d.ID, err = destructions.NextID(tx); err != nil {
		return err
	}
	if err := tx.markEmptied(d.Batches...); err != nil {
		return err
	}
	for _, run := range d.Batches {
		for _, table := range []string{"batch_content", "batch_ids"} {
			if err := tx.exec(`DELETE FROM `+table+` WHERE position BETWEEN ? AND ?`, run[0], run[1]); err != nil {
				return err
			}
		}
	}
	return destructions.Put(tx, d.ID, *d)
}
