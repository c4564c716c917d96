package store

import (
	"context"
	"database/sql"
	"encoding/binary"
	"fmt"
	"iter"
	"math"
	"slices"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/store/batch"
)

// The directory lists, sealed, each distinct client, user, unit and so on that the log has seen. It
// links a person's identifiers, and spares name searches and suggestions a scan of the log.

// A directoryClass is one kind of entry: the distinct combinations of some fields. Its number and
// the order of its fields are part of the format.
type directoryClass struct {
	number int64
	fields []*event.Field
	// describes tells whether an event has such an entry at all.
	describes func(*event.Event) bool
}

var (
	clientClass = &directoryClass{1, event.ClientFields, func(e *event.Event) bool {
		// A search for a mistyped hetu must not make up a client.
		return e.ClientKey() != "" && !e.IsOwn()
	}}
	userClass = &directoryClass{2,
		[]*event.Field{event.FieldSource, event.FieldUserID, event.FieldUserName, event.FieldUserRegisterNumber, event.FieldOSUser},
		func(e *event.Event) bool { return e.UserID != "" || e.UserName != "" || e.OSUser != "" }}
	deviceClass = &directoryClass{3, []*event.Field{event.FieldDevice, event.FieldSystemOID},
		func(e *event.Event) bool { return e.Device != "" || e.SystemOID != "" }}
	contextClass = &directoryClass{4,
		[]*event.Field{event.FieldSource, event.FieldSoftware, event.FieldRegister, event.FieldUnitID, event.FieldUnitName},
		func(*event.Event) bool { return true }}

	directoryClasses = []*directoryClass{clientClass, userClass, deviceClass, contextClass}
)

// directoryEntry is the number of its class and then each of the class's fields behind its length.
type directoryEntry string

func directoryEntriesOf(b *batch.Batch) []directoryEntry {
	var (
		entries []directoryEntry
		encoded []byte
		e       event.Event
	)
	for _, class := range directoryClasses {
		for _, row := range b.GroupBy(class.fields).First {
			if b.Project(row, class.fields, &e); !class.describes(&e) {
				continue
			}
			encoded = append(encoded[:0], byte(class.number))
			for _, field := range class.fields {
				value := field.Get(&e)
				encoded = append(binary.AppendUvarint(encoded, uint64(len(value))), value...)
			}
			entries = append(entries, directoryEntry(encoded))
		}
	}
	return entries
}

// fill sets the entry's fields in e, and no others. An entry is trusted: it has passed the seal.
func (entry directoryEntry) fill(e *event.Event) {
	class := directoryClasses[slices.IndexFunc(directoryClasses, func(c *directoryClass) bool { return c.number == int64(entry[0]) })]
	rest := string(entry[1:])
	for _, field := range class.fields {
		size, used := binary.Uvarint([]byte(rest[:min(len(rest), binary.MaxVarintLen32)]))
		field.Set(e, rest[used:used+int(size)])
		rest = rest[used+int(size):]
	}
}

// directoryKeys are the clear columns of an entry's row.
type directoryKeys struct {
	fingerprint, class int64
	byHetu, byID       sql.NullInt64
}

func (k subkeys) fingerprint(entry directoryEntry) int64 {
	return k.index.Number("directory", string(entry))
}

func (k subkeys) hetuLookup(hetu string) int64 { return k.index.Number("hetu", hetu) }

func (k subkeys) clientIDLookup(id string) int64 { return k.index.Number("client_id", event.Fold(id)) }

func (k subkeys) keysOf(entry directoryEntry, scratch *event.Event) directoryKeys {
	keys := directoryKeys{fingerprint: k.fingerprint(entry), class: int64(entry[0])}
	if keys.class != clientClass.number {
		return keys
	}
	entry.fill(scratch)
	if scratch.ClientHetu != "" {
		keys.byHetu = sql.NullInt64{Int64: k.hetuLookup(scratch.ClientHetu), Valid: true}
	}
	if scratch.ClientID != "" {
		keys.byID = sql.NullInt64{Int64: k.clientIDLookup(scratch.ClientID), Valid: true}
	}
	return keys
}

func fingerprintContext(fingerprint int64) []byte {
	return binary.BigEndian.AppendUint64(nil, uint64(fingerprint))
}

// addToDirectory takes batches in the order of the log, as a row keeps the position of the first
// batch that had its entry.
func (tx *Tx) addToDirectory(batches []preparedBatch) error {
	var (
		values  []any
		scratch event.Event
		k       = tx.store.keys
		added   = map[directoryEntry]bool{}
	)
	for _, b := range batches {
		for _, entry := range b.directory {
			if added[entry] {
				continue
			}
			added[entry] = true
			keys := k.keysOf(entry, &scratch)
			sealed := k.directory.Seal([]byte(entry), fingerprintContext(keys.fingerprint))
			values = append(values, keys.fingerprint, keys.class, keys.byHetu, keys.byID, b.position, sealed)
		}
	}
	return tx.insertRows(`INSERT INTO directory`, 6, values,
		` ON CONFLICT (fingerprint) DO UPDATE SET position = excluded.position WHERE position < 0`)
}

var errIndexDamaged = fault.New(fault.Damaged, "store.index_damaged")

// directory is the directory as it was at some size of the log. A later import may link or part
// identifiers, and must not change a result that has been logged.
type directory struct {
	store   *Store
	logSize int64
	// withVoided adds the entries that only voided imports have.
	withVoided bool
}

// inView is a condition on the table directory, with its leading AND.
func (d directory) inView() string {
	if d.withVoided {
		return fmt.Sprintf(" AND position <= %d", d.logSize)
	}
	return fmt.Sprintf(" AND position BETWEEN 1 AND %d", d.logSize)
}

func (s *Store) wholeDirectory() directory { return directory{store: s, logSize: math.MaxInt64} }

type sealedEntry struct {
	fingerprint, position int64
	sealed                []byte
}

// sealedEntries yields those that meet the condition, in the order of the log.
func (d directory) sealedEntries(ctx context.Context, condition string, value int64) iter.Seq2[sealedEntry, error] {
	return stream(ctx, d.store.readers, func(rows *sql.Rows) (entry sealedEntry, err error) {
		err = rows.Scan(&entry.fingerprint, &entry.position, &entry.sealed)
		return entry, err
	}, `SELECT fingerprint, position, sealed FROM directory WHERE `+condition+d.inView()+` ORDER BY position`, value)
}

func (k subkeys) openEntry(entry sealedEntry, e *event.Event) error {
	plain, err := k.directory.Open(nil, entry.sealed, fingerprintContext(entry.fingerprint))
	if err != nil {
		return errIndexDamaged
	}
	directoryEntry(plain).fill(e)
	return nil
}

// entries opens them into an event that is reused.
func (d directory) entries(ctx context.Context, condition string, value int64) iter.Seq2[*event.Event, error] {
	return func(yield func(*event.Event, error) bool) {
		var e event.Event
		for entry, err := range d.sealedEntries(ctx, condition, value) {
			if err == nil {
				err = d.store.keys.openEntry(entry, &e)
			}
			if !yield(&e, err) || err != nil {
				return
			}
		}
	}
}

func (d directory) of(ctx context.Context, class *directoryClass) iter.Seq2[*event.Event, error] {
	return d.entries(ctx, `class = ?`, class.number)
}
