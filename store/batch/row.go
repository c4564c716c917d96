package batch

import (
	"encoding/binary"
	"hash/maphash"
	"iter"
	"time"

	"omavalvonta/internal/event"
)

// Row is one event in a compact form that lives only in memory and in an import's spool: its time,
// then each field that is set as number, length and text.
type Row string

const timeSize = 8

// AppendRow encodes an event as a Row.
func AppendRow(dst []byte, e *event.Event) []byte {
	dst = binary.BigEndian.AppendUint64(dst, uint64(e.Time.UnixNano()))
	for _, field := range event.StoredFields {
		dst = appendValue(dst, field.Number, field.Get(e))
	}
	return dst
}

func appendValue(dst []byte, number uint8, value string) []byte {
	if value == "" {
		return dst
	}
	return append(binary.AppendUvarint(append(dst, number), uint64(len(value))), value...)
}

// Time is the event's time in Unix nanoseconds.
func (r Row) Time() int64 { return int64(binary.BigEndian.Uint64([]byte(r[:timeSize]))) }

// HasID reports whether the source gave the event an id, which is the first field.
func (r Row) HasID() bool { return len(r) > timeSize && r[timeSize] == event.FieldID.Number }

func (r Row) values() iter.Seq2[uint8, string] {
	return func(yield func(uint8, string) bool) {
		for in := (scanner{rest: string(r[timeSize:])}); in.rest != "" && !in.failed; {
			number := in.byte()
			if !yield(number, in.take(in.number())) {
				return
			}
		}
	}
}

// Fingerprint is equal for events of equal content. It holds only within one run of the program.
type Fingerprint [2]uint64

var fingerprintSeeds = [2]maphash.Seed{maphash.MakeSeed(), maphash.MakeSeed()}

// Fingerprint covers all but the remarks, which are the import's own notes.
func (r Row) Fingerprint() Fingerprint {
	in := scanner{rest: string(r[timeSize:])}
	for in.rest != "" && in.rest[0] < event.FieldRemarks.Number {
		in.byte()
		in.take(in.number())
	}
	content := string(r[:len(r)-len(in.rest)])
	if in.rest != "" && in.rest[0] == event.FieldRemarks.Number {
		in.byte()
		in.take(in.number())
	}
	content += in.rest
	return Fingerprint{maphash.String(fingerprintSeeds[0], content), maphash.String(fingerprintSeeds[1], content)}
}

// Row encodes one of the batch's events.
func (b *Batch) Row(row int) Row {
	encoded := binary.BigEndian.AppendUint64(make([]byte, 0, 512), uint64(b.times[row]))
	for _, number := range b.present {
		encoded = appendValue(encoded, number, b.columns[number].At(row))
	}
	return Row(encoded)
}

// Event fills e with one of the batch's events. Its Ref is left for the caller.
func (b *Batch) Event(row int, e *event.Event) {
	*e = event.Event{Time: time.Unix(0, b.times[row]).In(event.Helsinki)}
	for _, number := range b.present {
		fieldsByNumber[number].Set(e, b.columns[number].At(row))
	}
}

// Project sets only the given fields of e from one of the batch's events.
func (b *Batch) Project(row int, fields []*event.Field, e *event.Event) {
	for _, field := range fields {
		field.Set(e, b.columns[field.Number].At(row))
	}
}
