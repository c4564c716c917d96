package store

import (
	"context"
	"crypto/rand"
	"database/sql"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/store/batch"
)

// Tx is one write transaction. Everything in it, log entries and records alike, reaches the disk
// together under one signed checkpoint, or not at all.
type Tx struct {
	ctx   context.Context
	store *Store
	sql   *sql.Tx
	head  head
	// appended counts the batches added so far.
	appended int64
}

// Write runs change in a transaction. When it returns nil, the change is on the disk.
func (s *Store) Write(ctx context.Context, change func(*Tx) error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	s.writing.Lock()
	defer s.writing.Unlock()
	// Once begun, a write runs to its end, so that the caller always learns whether it was kept.
	return explain(s.transact(context.WithoutCancel(ctx), s.trustedHead, change))
}

// trustedHead also settles whether the witness may be moved on.
func (s *Store) trustedHead(ctx context.Context, db querier) (head, error) {
	current, signed, err := s.loadHead(ctx, db)
	if err != nil || signed.equal(s.lastCommit) {
		return current, err
	}
	if s.witnessed, err = s.followsWitness(ctx, db, current); err == nil && !s.witnessed {
		s.config.Errors.Error("the log does not follow from the checkpoint beside the key")
	}
	return current, err
}

func (s *Store) transact(ctx context.Context, begin func(context.Context, querier) (head, error), change func(*Tx) error) error {
	conn, err := s.writer.Conn(ctx)
	if err != nil {
		return err
	}
	defer conn.Close()
	sqlTx, err := beginWrite(ctx, conn)
	if err != nil {
		return err
	}
	defer rollback(sqlTx)
	current, err := begin(ctx, sqlTx)
	if err != nil {
		return err
	}
	tx := &Tx{ctx: ctx, store: s, sql: sqlTx, head: current.clone()}
	if err := change(tx); err != nil {
		return err
	}
	tx.head.Commit, tx.head.At = tx.head.Commit+1, s.Now()
	signed, err := s.keys.sign(tx.head)
	if err != nil {
		return err
	}
	if err := tx.exec(`UPDATE head SET checkpoint = ?, state = ?`, signed.Checkpoint, signed.State); err != nil {
		return err
	}
	if err := tx.checkKept(tx.head.Tree.Size - tx.appended); err != nil {
		return err
	}
	if err := sqlTx.Commit(); err != nil {
		return err
	}
	s.lastCommit = signed
	s.lastHead.Store(&openedHead{tx.head, signed})
	if s.witnessed {
		s.saveWitness(signed)
	}
	return nil
}

// checkKept looks for the new batches last of all. A planted trigger can drop a row without an error,
// which would leave a reading with no entry (L4).
func (tx *Tx) checkKept(sizeBefore int64) error {
	var kept int64
	err := tx.sql.QueryRowContext(tx.ctx, `SELECT count(*) FROM batch JOIN batch_content USING (position)
		WHERE position > ? AND position <= ?`, sizeBefore, tx.head.Tree.Size).Scan(&kept)
	if err == nil && kept != tx.head.Tree.Size-sizeBefore {
		return errNotADatabase
	}
	return err
}

func (tx *Tx) exec(query string, args ...any) error {
	_, err := tx.sql.ExecContext(tx.ctx, query, args...)
	return err
}

// Context is for reading inside the transaction.
func (tx *Tx) Context() context.Context { return tx.ctx }

// Now is the installation's clock.
func (tx *Tx) Now() time.Time { return tx.store.Now() }

// Log appends an entry about the product's own use (L4, L5, L7), giving it its id, time and source.
func (tx *Tx) Log(entry event.Event) error { return tx.LogAt(entry, tx.Now()) }

// LogAt is Log for something that was done earlier and is only now recorded, such as a disclosure.
func (tx *Tx) LogAt(entry event.Event, at time.Time) error {
	entry.ID = "omavalvonta-" + rand.Text()
	entry.Time = at.Truncate(time.Millisecond)
	entry.Source = event.OwnSource
	entry.Module = "Omavalvonta"
	entry.Software = "Omavalvonta " + tx.store.config.Version
	if entry.UserID == "" && entry.UserName == "" {
		// With no version in it, the program stays one user across upgrades.
		entry.UserName = entry.Module
	}
	rows := []batch.Row{batch.Row(batch.AppendRow(nil, &entry))}
	return tx.append(tx.store.keys.prepare(new(batch.Builder).Build(rows), 0))
}

// Log is Tx.Log in a transaction of its own.
func (s *Store) Log(ctx context.Context, entry event.Event) error {
	return s.Write(ctx, func(tx *Tx) error { return tx.Log(entry) })
}
