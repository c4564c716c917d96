// Package lists keeps what the organisation knows beside its log: staff, clients, appointments,
// shifts and the names of codes.
package lists

import (
	"context"
	"maps"
	"reflect"
	"slices"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/listfile"
	"omavalvonta/store"
)

// Names lists what New knows.
var Names = []string{"staff", "clients", "appointments", "shifts"}

// New starts the import of a list. It returns nil for an unknown name.
func New(name string) intake.List {
	switch name {
	case "staff":
		return &staffImport{}
	case "clients":
		return &clientImport{}
	case "appointments":
		return &calendarImport{calendar: Appointments}
	case "shifts":
		return &calendarImport{calendar: Shifts}
	}
	return nil
}

// update gathers changes to a table's records. Rows that a file lacks stay as they are.
type update[T any] struct {
	store  *store.Store
	source string
	table  store.Table[T]
	// records holds the stored records and, over them, the changed ones.
	records map[int64]T
	changed map[int64]bool
	rows    int
}

func (u *update[T]) begin(ctx context.Context, s *store.Store, actor access.Actor, source string, table store.Table[T], idOf func(T) int64) error {
	if err := actor.Need(access.Monitor); err != nil {
		return err
	}
	*u = update[T]{store: s, source: source, table: table, records: map[int64]T{}, changed: map[int64]bool{}}
	stored, err := table.All(ctx, s)
	for _, record := range stored {
		u.records[idOf(record)] = record
	}
	return err
}

// set takes a row's record, unless the row has failed.
func (u *update[T]) set(row *listfile.Row, id int64, record T) {
	if !row.Failed() && !reflect.DeepEqual(u.records[id], record) {
		u.records[id], u.changed[id] = record, true
		u.rows++
	}
}

// recordsPerWrite keeps each hold of the write lock short.
const recordsPerWrite = 500

// Save implements intake.List.
func (u *update[T]) Save(ctx context.Context, dryRun bool) (int, []i18n.Message, error) {
	if dryRun {
		return u.rows, nil, nil
	}
	for ids := range slices.Chunk(slices.Sorted(maps.Keys(u.changed)), recordsPerWrite) {
		err := u.store.Write(ctx, func(tx *store.Tx) error {
			for _, id := range ids {
				if err := u.table.Put(tx, id, u.records[id]); err != nil {
					return err
				}
			}
			return nil
		})
		if err != nil {
			return 0, nil, err
		}
	}
	return u.rows, nil, nil
}

// setIfPresent leaves a value as it was where the file has no such column.
func setIfPresent[T any](row *listfile.Row, name string, target *T, read func(string) T) {
	if row.Has(name) {
		*target = read(name)
	}
}

// setSwitch leaves a value as it was where the cell is empty, which means unknown.
func setSwitch(row *listfile.Row, name string, target *bool) {
	if value := row.Switch(name); value != event.Unknown {
		*target = value == event.True
	}
}
