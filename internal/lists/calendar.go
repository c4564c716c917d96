package lists

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/listfile"
	"omavalvonta/store"
)

// Slot is an appointment, a dispensing or a shift. A shift has no client.
type Slot struct {
	// Source is the system whose client id ClientID is.
	Source     string    `json:"source,omitempty"`
	ClientHetu string    `json:"client_hetu,omitempty"`
	ClientID   string    `json:"client_id,omitempty"`
	UserID     string    `json:"user_id,omitempty"`
	Start      time.Time `json:"start"`
	// End is zero if it is not known.
	End time.Time `json:"end,omitzero"`
}

func (s Slot) compare(other Slot) int {
	return cmp.Or(s.Start.Compare(other.Start), cmp.Compare(event.Fold(s.UserID), event.Fold(other.UserID)),
		cmp.Compare(s.ClientHetu, other.ClientHetu), cmp.Compare(s.ClientID, other.ClientID))
}

// Calendar is a list of slots, kept as one record for each day, with the day as its id.
type Calendar struct {
	table store.Table[[]Slot]
}

// The two calendars.
var (
	Appointments = Calendar{store.NewTable[[]Slot]("appointments")}
	Shifts       = Calendar{store.NewTable[[]Slot]("shifts")}
)

// In returns the slots that start in the period, in order.
func (c Calendar) In(ctx context.Context, v store.View, period event.Period) ([]Slot, error) {
	var slots []Slot
	for day, err := range c.table.Between(ctx, v, int64(period.From), int64(period.To)) {
		if err != nil {
			return nil, err
		}
		slots = append(slots, day...)
	}
	return slots, nil
}

type calendarImport struct {
	calendar Calendar
	store    *store.Store
	source   string
	days     map[event.Day][]Slot
}

func (i *calendarImport) Name() string { return i.calendar.table.Class }

func (i *calendarImport) Layout() listfile.Layout {
	times := listfile.Layout{
		{Name: "start", Other: []string{"Alkaa", "Alkuaika", "Aika"}},
		{Name: "end", Other: []string{"Päättyy", "Loppuaika"}},
	}
	if i.calendar == Shifts {
		return append(listfile.Layout{asKey(userColumn)}, times...)
	}
	return append(listfile.Layout{ClientHetuColumn, clientIDColumn, userColumn}, times...)
}

func (i *calendarImport) Begin(_ context.Context, s *store.Store, actor access.Actor, source string) error {
	i.store, i.source, i.days = s, source, map[event.Day][]Slot{}
	return actor.Need(access.Monitor)
}

func (i *calendarImport) Take(row *listfile.Row) {
	slot := Slot{UserID: row.Text("user_id"), Start: row.Time("start").UTC(), End: row.Time("end").UTC()}
	if i.calendar == Shifts {
		row.Required("user_id")
	} else {
		requireClient(row)
		if slot.ClientHetu, slot.ClientID = row.Hetu("client_hetu"), row.Text("client_id"); slot.ClientID != "" {
			slot.Source = i.source
		}
	}
	if row.Required("start"); !slot.End.IsZero() && slot.End.Before(slot.Start) {
		row.Fail("lists.ends_before_start")
	}
	if day := event.DayOf(slot.Start); !row.Failed() {
		i.days[day] = append(i.days[day], slot)
	}
}

// daysPerWrite keeps each hold of the write lock short.
const daysPerWrite = 30

func (i *calendarImport) Save(ctx context.Context, dryRun bool) (changed int, _ []i18n.Message, err error) {
	for days := range slices.Chunk(slices.Sorted(maps.Keys(i.days)), daysPerWrite) {
		merge := func(v store.View, put func(int64, []Slot) error) error {
			for _, day := range days {
				stored, _, err := i.calendar.table.Get(ctx, v, int64(day))
				if err != nil {
					return err
				}
				merged, added := i.merge(stored, i.days[day])
				if changed += added; added > 0 || len(merged) != len(stored) {
					if err := put(int64(day), merged); err != nil {
						return err
					}
				}
			}
			return nil
		}
		if dryRun {
			err = merge(i.store, func(int64, []Slot) error { return nil })
		} else {
			err = i.store.Write(ctx, func(tx *store.Tx) error {
				return merge(tx, func(id int64, slots []Slot) error {
					return errors.Join(i.calendar.table.Put(tx, id, slots), tx.Touch(event.Period{From: event.Day(id), To: event.Day(id)}))
				})
			})
		}
		if err != nil {
			return 0, nil, err
		}
	}
	return changed, nil, nil
}

// merge adds appointments to a day. Shifts replace the user's earlier ones of that day, as a rota is
// a plan that changes.
func (i *calendarImport) merge(stored, given []Slot) (merged []Slot, added int) {
	slices.SortStableFunc(given, Slot.compare)
	given = slices.CompactFunc(given, func(a, b Slot) bool { return a.compare(b) == 0 })
	users := map[string]bool{}
	for _, slot := range given {
		users[event.Fold(slot.UserID)] = true
		if at, found := slices.BinarySearchFunc(stored, slot, Slot.compare); !found || !stored[at].End.Equal(slot.End) {
			added++
		}
	}
	merged = slices.Clone(given)
	for _, slot := range stored {
		_, replaced := slices.BinarySearchFunc(given, slot, Slot.compare)
		if !replaced && (i.calendar != Shifts || !users[event.Fold(slot.UserID)]) {
			merged = append(merged, slot)
		}
	}
	slices.SortFunc(merged, Slot.compare)
	return merged, added
}
