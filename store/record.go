package store

import (
	"context"
	"crypto/sha256"
	"crypto/subtle"
	"database/sql"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"reflect"
	"slices"

	"omavalvonta/internal/fault"
	"omavalvonta/internal/parallel"
)

// Table is one class of sealed record, such as accounts or imports, held as JSON. The class name and
// the JSON names of T are part of the storage format. Rights are for the feature that owns it to check.
type Table[T any] struct {
	Class string
}

// recordTypes has the type of each class's records.
var recordTypes = map[string]reflect.Type{}

// NewTable declares a class, as a package is initialised. Two tables of one class would overwrite each
// other's records.
func NewTable[T any](class string) Table[T] {
	if recordTypes[class] != nil {
		panic("the record class " + class + " is declared twice")
	}
	recordTypes[class] = reflect.TypeFor[T]()
	return Table[T]{Class: class}
}

// View is a Store, or a Tx when the caller must see its own writes.
type View interface {
	view() (*Store, *Tx)
}

func (s *Store) view() (*Store, *Tx) { return s, nil }

func (tx *Tx) view() (*Store, *Tx) { return tx.store, tx }

func querierOf(v View) (*Store, querier) {
	s, tx := v.view()
	if tx != nil {
		return s, tx.sql
	}
	return s, s.readers
}

// NameID is the id for a record that is found by a name, which the id does not reveal.
func NameID(v View, name string) int64 {
	s, _ := v.view()
	return s.keys.index.Number("record", name)
}

// sealedRecord is one row of the table record.
type sealedRecord struct {
	class     string
	id, owner int64
	sealed    []byte
}

const recordColumns = `class, id, owner, sealed`

func scanRecord(rows *sql.Rows) (r sealedRecord, err error) {
	err = rows.Scan(&r.class, &r.id, &r.owner, &r.sealed)
	return r, err
}

func sealedRecords(ctx context.Context, db querier, where string, args ...any) iter.Seq2[sealedRecord, error] {
	return stream(ctx, db, scanRecord, `SELECT `+recordColumns+` FROM record WHERE `+where, args...)
}

func (r sealedRecord) context() []byte { return fmt.Appendf(nil, "%s/%d/%d", r.class, r.id, r.owner) }

// recordSum is the XOR of a keyed hash of each record's place and nonce, so a change updates it in
// constant time. It is stored sealed, since sums seen in clear could be combined into new ones.
type recordSum [sha256.Size]byte

func (k subkeys) toggle(sum recordSum, r sealedRecord) recordSum {
	const nonceSize = 24
	hash := k.recordSums.Sum(string(r.context()), string(r.sealed[:min(len(r.sealed), nonceSize)]))
	subtle.XORBytes(sum[:], sum[:], hash[:])
	return sum
}

func (sum recordSum) MarshalText() ([]byte, error) {
	return base64.StdEncoding.AppendEncode(nil, sum[:]), nil
}

func (sum *recordSum) UnmarshalText(text []byte) error {
	raw, err := base64.StdEncoding.AppendDecode(nil, text)
	copy(sum[:], raw)
	return err
}

func recordsDamaged(class string) error {
	return fault.New(fault.Damaged, "store.records_damaged", class)
}

func (t Table[T]) open(s *Store, r sealedRecord) (value T, err error) {
	plain, err := s.keys.records.Open(nil, r.sealed, r.context())
	if err != nil {
		return value, recordsDamaged(t.Class)
	}
	err = json.Unmarshal(plain, &value)
	return value, err
}

func (t Table[T]) where(ctx context.Context, v View, condition string, args ...any) iter.Seq2[T, error] {
	s, db := querierOf(v)
	return func(yield func(T, error) bool) {
		for r, err := range sealedRecords(ctx, db, `class = ? AND `+condition, append([]any{t.Class}, args...)...) {
			var value T
			if err == nil {
				value, err = t.open(s, r)
			}
			if !yield(value, err) || err != nil {
				return
			}
		}
	}
}

// Get returns one record, and whether it exists.
func (t Table[T]) Get(ctx context.Context, v View, id int64) (value T, found bool, err error) {
	for value, err := range t.where(ctx, v, `id = ?`, id) {
		return value, err == nil, err
	}
	return value, false, nil
}

// Of yields the records of one owner in order of id.
func (t Table[T]) Of(ctx context.Context, v View, owner int64) iter.Seq2[T, error] {
	return t.where(ctx, v, `owner = ? ORDER BY id`, owner)
}

// Latest returns the records with the highest ids, the highest first.
func (t Table[T]) Latest(ctx context.Context, v View, limit int) ([]T, error) {
	return collect(t.where(ctx, v, `true ORDER BY id DESC LIMIT ?`, limit))
}

// All returns every record in order of id, and fails if any was removed or replaced by an older
// version. Whatever grants access is read this way.
func (t Table[T]) All(ctx context.Context, v View) ([]T, error) {
	s, tx := v.view()
	if tx != nil {
		return t.all(ctx, s, tx.sql, tx.head)
	}
	snapshot, err := s.readers.BeginTx(ctx, nil)
	if err != nil {
		return nil, explain(err)
	}
	defer rollback(snapshot)
	current, _, err := s.loadHead(ctx, snapshot)
	if err != nil {
		return nil, err
	}
	return t.all(ctx, s, snapshot, current)
}

func (t Table[T]) all(ctx context.Context, s *Store, db querier, current head) ([]T, error) {
	records, err := collect(sealedRecords(ctx, db, `class = ? ORDER BY id`, t.Class))
	if err != nil {
		return nil, err
	}
	var sum recordSum
	for i, r := range records {
		// Two copies of an old row would cancel out in the sum.
		if i > 0 && r.id <= records[i-1].id {
			return nil, recordsDamaged(t.Class)
		}
		sum = s.keys.toggle(sum, r)
	}
	if sum != current.RecordSums[t.Class] {
		return nil, recordsDamaged(t.Class)
	}
	values := slices.Grow([]T(nil), len(records))[:len(records)]
	err = parallel.Range(len(records), func(i int) (err error) {
		values[i], err = t.open(s, records[i])
		return err
	})
	if err != nil {
		return nil, err
	}
	return values, nil
}

// NextID is one more than the highest id in use.
func (t Table[T]) NextID(tx *Tx) (id int64, err error) {
	err = tx.sql.QueryRowContext(tx.ctx, `SELECT coalesce(max(id), 0) + 1 FROM record WHERE class = ?`, t.Class).Scan(&id)
	return id, err
}

// Put stores a record that has no owner, replacing any with the same id.
func (t Table[T]) Put(tx *Tx, id int64, value T) error { return t.PutOwned(tx, id, 0, value) }

// PutOwned is Put for a record that Of finds by its owner.
func (t Table[T]) PutOwned(tx *Tx, id, owner int64, value T) error {
	plain, err := json.Marshal(value)
	if err != nil {
		return err
	}
	if err := t.Delete(tx, id); err != nil {
		return err
	}
	r := sealedRecord{class: t.Class, id: id, owner: owner}
	r.sealed = tx.store.keys.records.Seal(plain, r.context())
	tx.head.RecordSums[t.Class] = tx.store.keys.toggle(tx.head.RecordSums[t.Class], r)
	return tx.exec(`INSERT INTO record VALUES (?, ?, ?, ?)`, r.class, r.id, r.owner, r.sealed)
}

// Delete removes a record if it exists.
func (t Table[T]) Delete(tx *Tx, id int64) error {
	r := sealedRecord{class: t.Class, id: id}
	err := tx.sql.QueryRowContext(tx.ctx, `DELETE FROM record WHERE class = ? AND id = ? RETURNING owner, sealed`, t.Class, id).
		Scan(&r.owner, &r.sealed)
	if errors.Is(err, sql.ErrNoRows) {
		return nil
	}
	if err == nil {
		tx.head.RecordSums[t.Class] = tx.store.keys.toggle(tx.head.RecordSums[t.Class], r)
	}
	return err
}
