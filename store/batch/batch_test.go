package batch

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"omavalvonta/internal/event"
)

// randomEvents gives columns that are absent, constant, repeating and all distinct.
func randomEvents(dice *rand.Rand, count int) []event.Event {
	events := make([]event.Event, count)
	instant := []time.Time{event.FirstDay.Start(), event.Date(2026, 5, 4).Start(), event.LastDay.Start()}[dice.IntN(3)]
	for i := range events {
		instant = instant.Add([]time.Duration{0, 1, time.Second, 1500 * time.Millisecond}[dice.IntN(4)])
		events[i].Time = instant
	}
	for _, field := range event.StoredFields {
		shape := dice.IntN(4)
		for i := range events {
			values := []string{"", "ä\x00\xff", strings.Repeat("long", 40), strconv.Itoa(dice.IntN(20))}
			field.Set(&events[i], []string{"", "same", values[dice.IntN(len(values))], strconv.Itoa(i)}[shape])
		}
	}
	return events
}

func build(builder *Builder, events []event.Event) *Batch {
	rows := make([]Row, len(events))
	for i := range events {
		rows[i] = Row(AppendRow(nil, &events[i]))
	}
	return builder.Build(rows)
}

func TestRoundTrip(t *testing.T) {
	dice, builder := rand.New(rand.NewPCG(1, 2)), new(Builder)
	for turn := range 60 {
		events := randomEvents(dice, []int{1, 2, MaxRows, 1 + dice.IntN(MaxRows)}[turn%4])
		decoded, err := Decode(build(builder, events).Encode())
		if err != nil || decoded.Len() != len(events) {
			t.Fatal(err)
		}
		for row := range events {
			var got event.Event
			if decoded.Event(row, &got); got != events[row] || decoded.Row(row) != Row(AppendRow(nil, &got)) {
				t.Fatalf("row %d is %+v, want %+v", row, got, events[row])
			}
		}
	}
}

func TestGroupsAreTheDistinctCombinations(t *testing.T) {
	dice := rand.New(rand.NewPCG(3, 4))
	for range 60 {
		events := randomEvents(dice, 1+dice.IntN(MaxRows))
		groups := build(new(Builder), events).GroupBy(event.UserFields)
		rowsOf := map[[3]string][]int{}
		for row, e := range events {
			key := [3]string{e.UserID, e.UserName, e.Software}
			rowsOf[key] = append(rowsOf[key], row)
		}
		for _, rows := range rowsOf {
			group := groups.Of[rows[0]]
			if len(groups.First) != len(rowsOf) || groups.First[group] != rows[0] || groups.Size[group] != len(rows) ||
				slices.ContainsFunc(rows, func(row int) bool { return groups.Of[row] != group }) {
				t.Fatalf("the rows %v are not one group of %+v", rows, groups)
			}
		}
	}
}

func TestEveryFieldButTheRemarksMakesAnotherEvent(t *testing.T) {
	base := event.Event{Time: event.Date(2026, 5, 4).Start()}
	fingerprint := func(e event.Event) Fingerprint { return Row(AppendRow(nil, &e)).Fingerprint() }
	for _, field := range event.StoredFields {
		changed := base
		field.Set(&changed, "x")
		if same := fingerprint(changed) == fingerprint(base); same != (field == event.FieldRemarks) {
			t.Errorf("%s: same is %v", field.Name, same)
		}
	}
	if fingerprint(base) == fingerprint(event.Event{Time: base.Time.Add(1)}) {
		t.Error("the time plays no part")
	}
}

func TestMalformedBatches(t *testing.T) {
	const twoRows = "\x02\x01\x00\x00\x00"
	if _, err := decodePlain(twoRows + "\x01\x02\x01a\x01b"); err != nil {
		t.Fatal(err)
	}
	for name, plain := range map[string]string{
		"no rows": "\x00", "too many rows": "\x81\x02", "times cut": "\x02\x01", "an endless number": strings.Repeat("\xff", 11),
		"the time as a column": twoRows + "\x03\x01\x01a", "an unknown field": twoRows + "\xf0\x01\x01a",
		"a field twice": twoRows + "\x01\x01\x01a\x01\x01\x01a", "more values than rows": twoRows + "\x01\x03\x01a\x01b\x01c",
		"a value cut": twoRows + "\x01\x01\x05a", "a place past the values": "\x03\x01\x00\x00\x00\x00\x00\x01\x02\x01a\x01b\x00\x01\x02",
	} {
		if _, err := decodePlain(plain); !errors.Is(err, ErrMalformed) {
			t.Errorf("%s gave %v", name, err)
		}
	}
	newer := build(new(Builder), randomEvents(rand.New(rand.NewPCG(5, 6)), 1)).Encode()
	newer[0]++
	for _, encoded := range [][]byte{nil, {formatVersion}, {formatVersion, 1, 2, 3}, newer} {
		if _, err := Decode(encoded); !errors.Is(err, ErrMalformed) {
			t.Errorf("%x gave %v", encoded, err)
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add("\x02\x01\x00\x00\x00\x01\x02\x01a\x01b")
	f.Add("\x03\x01\x00\x00\x00\x00\x00\x09\x02\x01a\x01b\x00\x01\x00\x1a\x01\x00")
	f.Fuzz(func(t *testing.T, plain string) {
		first, err := decodePlain(plain)
		if err != nil {
			return
		}
		first.GroupBy(event.StoredFields)
		second, err := Decode(first.Encode())
		if err != nil {
			t.Fatal(err)
		}
		for row := range first.Len() {
			if first.Row(row) != second.Row(row) {
				t.Fatalf("row %d changed", row)
			}
		}
	})
}
