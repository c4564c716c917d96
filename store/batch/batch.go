// Package batch is the plain form of a sealed batch: a few hundred events, column by column.
//
// A column lists each of its values once. That halves the compressed size, and lets a search test a
// value once for all the rows that share it.
package batch

import (
	"hash/maphash"

	"omavalvonta/internal/event"
)

// MaxRows is the most events in a batch, so that a row's place in a column's values fits a byte.
const MaxRows = 256

var fieldsByNumber = func() []*event.Field {
	fields := make([]*event.Field, event.StoredFields[len(event.StoredFields)-1].Number+1)
	for _, field := range event.StoredFields {
		fields[field.Number] = field
	}
	return fields
}()

// Column is one field of every row.
type Column struct {
	// Values holds each distinct value in order of first use. It is empty if no row has the field.
	Values []string
	// places gives each row's place in Values. It is empty where all rows share one value.
	places string
}

// Place is where the row's value stands in Values.
func (c *Column) Place(row int) int {
	if c.places == "" {
		return 0
	}
	return int(c.places[row])
}

// At is the row's value.
func (c *Column) At(row int) string {
	if len(c.Values) == 0 {
		return ""
	}
	return c.Values[c.Place(row)]
}

// Batch holds events in time order. It is not changed once built.
type Batch struct {
	times   []int64
	columns []Column
	// present lists the numbers of the columns that have values, ascending.
	present []uint8
}

// Len is the number of events.
func (b *Batch) Len() int { return len(b.times) }

// Time is an event's time in Unix nanoseconds.
func (b *Batch) Time(row int) int64 { return b.times[row] }

// Column returns a field's column.
func (b *Batch) Column(field *event.Field) *Column { return &b.columns[field.Number] }

// Builder makes batches, reusing its work space. The zero value is ready.
type Builder struct {
	cells [][MaxRows]string
}

// Build makes a batch of 1 to MaxRows rows that are in time order.
func (builder *Builder) Build(rows []Row) *Batch {
	b := &Batch{times: make([]int64, len(rows)), columns: make([]Column, len(fieldsByNumber))}
	if len(rows) == 1 {
		b.times[0] = rows[0].Time()
		for number, value := range rows[0].values() {
			b.columns[number].Values = []string{value}
			b.present = append(b.present, number)
		}
		return b
	}
	if builder.cells == nil {
		builder.cells = make([][MaxRows]string, len(fieldsByNumber))
	}
	var used [256]bool
	for i, row := range rows {
		b.times[i] = row.Time()
		for number, value := range row.values() {
			builder.cells[number][i], used[number] = value, true
		}
	}
	for number := range b.columns {
		if used[number] {
			cells := builder.cells[number][:len(rows)]
			b.columns[number] = newColumn(cells)
			b.present = append(b.present, uint8(number))
			clear(cells)
		}
	}
	return b
}

var columnSeed = maphash.MakeSeed()

// newColumn finds the distinct values with a small open-addressed table, as a Go map for each column
// of each batch would be most of an import's time.
func newColumn(cells []string) Column {
	const slotCount = 2 * MaxRows
	var (
		slots  [slotCount]uint16 // A place in values plus one; 0 is free.
		places [MaxRows]byte
		values = make([]string, 0, 16)
	)
	for row, cell := range cells {
		if row > 0 && cell == cells[row-1] {
			places[row] = places[row-1]
			continue
		}
		slot := maphash.String(columnSeed, cell) % slotCount
		for slots[slot] != 0 && values[slots[slot]-1] != cell {
			slot = (slot + 1) % slotCount
		}
		if slots[slot] == 0 {
			values = append(values, cell)
			slots[slot] = uint16(len(values))
		}
		places[row] = byte(slots[slot] - 1)
	}
	if len(values) == 1 {
		return Column{Values: values}
	}
	return Column{Values: values, places: string(places[:len(cells)])}
}
