package store

import (
	"context"
	"iter"
)

// Between yields the records whose ids are from one to another, in order.
func (t Table[T]) Between(ctx context.Context, v View, first, last int64) iter.Seq2[T, error] {
	return t.where(ctx, v, `id BETWEEN ? AND ? ORDER BY id`, first, last)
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
