package store

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"slices"
)

// Between yields the records whose ids are from one to another, in order.
func (t Table[T]) Between(ctx context.Context, v View, first, last int64) iter.Seq2[T, error] {
	return t.where(ctx, v, `id BETWEEN ? AND ? ORDER BY id`, first, last)
}

// Some returns those of the records that exist, by id. A damaged one costs only itself, and an error.
func (t Table[T]) Some(ctx context.Context, v View, ids []int64) (found map[int64]T, damage error) {
	s, db := querierOf(v)
	found = map[int64]T{}
	for r, err := range sealedRecords(ctx, db, `class = ? AND id IN (SELECT value FROM json_each(?))`, t.Class, numberList(ids)) {
		if err == nil {
			found[r.id], err = t.open(s, r)
		}
		damage = cmp.Or(damage, err)
	}
	return found, damage
}

// Extent is the size of a table, and zero for an empty one.
type Extent struct {
	Records         int
	FirstID, LastID int64
}

// Extent opens no record.
func (t Table[T]) Extent(ctx context.Context, v View) (x Extent, err error) {
	_, db := querierOf(v)
	err = db.QueryRowContext(ctx, `SELECT count(*), coalesce(min(id), 0), coalesce(max(id), 0) FROM record WHERE class = ?`, t.Class).
		Scan(&x.Records, &x.FirstID, &x.LastID)
	return x, explain(err)
}

// DeleteWhere deletes the records that gone picks, and returns their ids.
func (t Table[T]) DeleteWhere(tx *Tx, gone func(T) bool) (ids []int64, err error) {
	for r, err := range sealedRecords(tx.ctx, tx.sql, `class = ?`, t.Class) {
		if err != nil {
			return nil, err
		}
		value, err := t.open(tx.store, r)
		if err != nil {
			return nil, err
		}
		if gone(value) {
			ids = append(ids, r.id)
		}
	}
	return ids, t.DeleteEach(tx, ids)
}

// DeleteEach deletes the records with those ids.
func (t Table[T]) DeleteEach(tx *Tx, ids []int64) error {
	for _, id := range ids {
		if err := t.Delete(tx, id); err != nil {
			return err
		}
	}
	return nil
}

// DeleteBefore deletes the records with ids below one, except those that keep picks. It opens none.
func (t Table[T]) DeleteBefore(tx *Tx, id int64, keep func(id int64) bool) error {
	ids, err := collect(stream(tx.ctx, tx.sql, scanOne[int64], `SELECT id FROM record WHERE class = ? AND id < ?`, t.Class, id))
	return errors.Join(err, t.DeleteEach(tx, slices.DeleteFunc(ids, keep)))
}

// DeleteOwned deletes the records of the owners. It opens none.
func (t Table[T]) DeleteOwned(tx *Tx, owners []int64) error {
	ids, err := collect(stream(tx.ctx, tx.sql, scanOne[int64],
		`SELECT id FROM record WHERE class = ? AND owner IN (SELECT value FROM json_each(?))`, t.Class, numberList(owners)))
	return errors.Join(err, t.DeleteEach(tx, ids))
}
