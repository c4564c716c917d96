package store

import (
	"context"

	"omavalvonta/internal/event"
)

// Census says which fields a result's events have, as their sources gave them.
type Census struct {
	Events int
	// Filled counts the events that have each of event.Fields.
	Filled map[*event.Field]int
	// Codes counts the values of each coded field.
	Codes map[*event.Field]map[event.Code]int
}

// maxCodesOfAField stops at a column of free text that was taken for a coded one.
const maxCodesOfAField = 5000

// Census reads the whole result.
func (r *Reading) Census(ctx context.Context) (Census, error) {
	c := Census{Filled: map[*event.Field]int{}, Codes: map[*event.Field]map[event.Code]int{}}
	var damage Damage
	for opened, err := range r.opened(ctx, OldestFirst, nil, ahead) {
		if err != nil {
			return c, err
		}
		damage.add(opened.damaged)
		for _, matches := range opened.runs {
			c.Events += len(matches.rows)
			for _, field := range event.Fields {
				if field != event.FieldTime {
					c.add(field, matches)
				}
			}
		}
	}
	c.Filled[event.FieldTime] = c.Events
	return c, damage.Err()
}

func (c *Census) add(field *event.Field, matches *run) {
	column := matches.batch.Column(field)
	if len(column.Values) == 0 {
		return
	}
	counts, filled := make([]int, len(column.Values)), 0
	for _, row := range matches.rows {
		counts[column.Place(row)]++
	}
	for place, value := range column.Values {
		if value == "" || counts[place] == 0 {
			continue
		}
		if filled += counts[place]; field.Type != event.TypeCode && field.Type != event.TypeCodeList {
			continue
		}
		if c.Codes[field] == nil {
			c.Codes[field] = map[event.Code]int{}
		}
		for _, item := range event.List(value).Items() {
			if codes := c.Codes[field]; codes[event.Code(item)] > 0 || len(codes) < maxCodesOfAField {
				codes[event.Code(item)] += counts[place]
			}
		}
	}
	c.Filled[field] += filled
}
