package store

import (
	"context"
	"maps"
	"slices"
	"strings"
	"time"
)

// Void marks a whole import as made in error. Its events stay in the log, but are read only on
// request, link no identifiers and do not count as duplicates.
type Void struct {
	ImportID int64     `json:"import_id"`
	At       time.Time `json:"at"`
	By       string    `json:"by"`
	Reason   string    `json:"reason"`
}

type voidSet map[int64]Void

var (
	voidTable = NewTable[Void]("void")
	voidMemo  = Memo[Void, voidSet]{Table: voidTable, Build: newVoidSet}
)

func newVoidSet(voids []Void) voidSet {
	set := voidSet{}
	for _, void := range voids {
		set[void.ImportID] = void
	}
	return set
}

func (v voidSet) has(importID int64) bool {
	_, voided := v[importID]
	return voided
}

// list is the ids for an SQL "IN (…)".
func (v voidSet) list() string { return strings.Trim(numberList(slices.Sorted(maps.Keys(v))), "[]") }

// excluded is a condition on the table batch, with its leading AND.
func (v voidSet) excluded() string {
	if len(v) == 0 {
		return ""
	}
	return " AND import NOT IN (" + v.list() + ")"
}

// Voids returns the voided imports by id. The map must not be changed.
func (s *Store) Voids(ctx context.Context) (map[int64]Void, error) { return voidMemo.Get(ctx, s) }

func (tx *Tx) voids() (voidSet, error) {
	if tx.head.RecordSums[voidTable.Class] == (recordSum{}) {
		return nil, nil
	}
	all, err := voidTable.All(tx.ctx, tx)
	return newVoidSet(all), err
}

// Void voids an import. The caller logs it.
func (tx *Tx) Void(void Void) error {
	if err := voidTable.Put(tx, void.ImportID, void); err != nil {
		return err
	}
	return tx.rehomeEntries(`SELECT position FROM batch WHERE import = ?`, void.ImportID)
}
