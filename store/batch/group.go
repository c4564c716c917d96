package batch

import "omavalvonta/internal/event"

// Groups sorts a batch's rows by the values of some fields, so that work on those values is done
// once for each combination and not for each row.
type Groups struct {
	// Of gives each row's group.
	Of [MaxRows]uint8
	// First gives each group's first row, and Size its number of rows.
	First, Size []int
}

// GroupBy groups the rows that agree in every one of the fields.
func (b *Batch) GroupBy(fields []*event.Field) Groups {
	var groups Groups
	count := 1
	for _, field := range fields {
		if column := b.Column(field); len(column.Values) > 1 {
			count = groups.split(column, b.Len())
		}
	}
	counts := make([]int, 2*count)
	groups.First, groups.Size = counts[:count], counts[count:]
	for row := b.Len() - 1; row >= 0; row-- {
		groups.First[groups.Of[row]] = row
		groups.Size[groups.Of[row]]++
	}
	return groups
}

// split divides the groups by one more column, and returns how many there now are.
func (g *Groups) split(column *Column, rows int) int {
	const slotCount = 2 * MaxRows
	var slots [slotCount]struct {
		pair  uint16
		group uint16 // Plus one; 0 is free.
	}
	count := 0
	for row := range rows {
		pair := uint16(g.Of[row])<<8 | uint16(column.Place(row))
		slot := uint32(pair) * 2654435761 >> 16 % slotCount
		for slots[slot].group != 0 && slots[slot].pair != pair {
			slot = (slot + 1) % slotCount
		}
		if slots[slot].group == 0 {
			count++
			slots[slot].pair, slots[slot].group = pair, uint16(count)
		}
		g.Of[row] = uint8(slots[slot].group - 1)
	}
	return count
}
