package event

import (
	"slices"
	"time"
)

// Group is the part of THL's table 3.2 that a field belongs to. Each has the label "group.<name>".
type Group string

// The groups.
const (
	GroupEvent   Group = "event"
	GroupUser    Group = "user"
	GroupSystem  Group = "system"
	GroupClient  Group = "client"
	GroupContext Group = "context"
	GroupData    Group = "data"
	GroupWinHIT  Group = "winhit"
)

// Type is the form of a field's value.
type Type uint8

// The types.
const (
	TypeText Type = iota
	TypeTime
	TypeCode
	TypeSwitch
	TypeList
	TypeCodeList
	TypeKind
	TypeOutcome
)

// Repeats reports whether the value is a List.
func (t Type) Repeats() bool { return t == TypeList || t == TypeCodeList }

// Levels is the set of report levels that show a field (columns R1-R3 of THL's table 3.2).
type Levels uint8

const (
	noLevel   Levels = 0
	level3    Levels = 1 << 3
	levels23         = level3 | 1<<2
	levels123        = levels23 | 1<<1
)

// Has reports whether a report of the level, 1 to 3, shows the field.
func (l Levels) Has(level int) bool { return l&(1<<level) != 0 }

// Identity says whom or what a field identifies.
type Identity uint8

// What a field can identify.
const (
	IdentifiesNothing Identity = iota
	IdentifiesClient
	// IdentifiesStaff is a name or register number, which a client may see from level 2 up.
	IdentifiesStaff
	// IdentifiesLogin is never shown to a client (LRY9.1, LRY9.2).
	IdentifiesLogin
	// IdentifiesDevice is never shown to a client (LRY9.3).
	IdentifiesDevice
)

// Field describes one member of Event. Its label is "field.<Name>" in the catalogues.
type Field struct {
	// Number names the field in stored batches. It is never changed or reused.
	Number uint8
	// Name is the column header and the JSON key.
	Name string
	// LKT is THL's id without its prefix, such as "4.1"; empty where THL has none.
	LKT      string
	Group    Group
	Type     Type
	Levels   Levels
	Identity Identity

	member func(*Event) *string
}

// Get returns the value in its stored form; the time is in RFC 3339 with Helsinki's offset.
func (f *Field) Get(e *Event) string {
	if f.Type == TypeTime {
		return e.Time.In(Helsinki).Format(time.RFC3339Nano)
	}
	return *f.member(e)
}

// Set stores a value that is already in its stored form. The time is set through Event.Time.
func (f *Field) Set(e *Event, value string) { *f.member(e) = value }

// FieldNamed finds a field by its Name. It returns nil if there is none.
func FieldNamed(name string) *Field {
	if i := slices.IndexFunc(Fields, func(f *Field) bool { return f.Name == name }); i >= 0 {
		return Fields[i]
	}
	return nil
}

// StoredFields is everything that a batch holds of an event beside its time, in order of Number:
// the Fields, the unknown columns, the remarks and the original message.
var StoredFields = storedFields()

func storedFields() []*Field {
	stored := slices.DeleteFunc(slices.Concat(Fields, []*Field{FieldExtras, FieldRemarks, FieldOriginal}),
		func(f *Field) bool { return f.Type == TypeTime })
	slices.SortFunc(stored, func(a, b *Field) int { return int(a.Number) - int(b.Number) })
	return stored
}
