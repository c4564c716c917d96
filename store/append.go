package store

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"slices"
	"strings"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/store/batch"
)

// preparedBatch is a batch with all the work done that does not depend on its position, so that the
// write lock is held briefly.
type preparedBatch struct {
	header
	encoded []byte
	derived
}

// derived is what the indexes hold of one batch. Writing and verification compute it the same way.
type derived struct {
	postings  []posting
	idHashes  []byte
	directory []directoryEntry
}

func (k subkeys) derive(b *batch.Batch, day event.Day) derived {
	return derived{postings: k.postingsOf(b, day), idHashes: k.idHashesOf(b), directory: directoryEntriesOf(b)}
}

// prepare takes a batch of one source and one day.
func (k subkeys) prepare(b *batch.Batch, importID int64) preparedBatch {
	first, last := time.Unix(0, b.Time(0)), time.Unix(0, b.Time(b.Len()-1))
	h := header{
		source: k.sourceNumber(b.Column(event.FieldSource).At(0)), importID: importID,
		day: event.DayOf(first), firstSecond: first.Unix(), lastSecond: last.Unix(), events: b.Len(),
	}
	return preparedBatch{header: h, encoded: b.Encode(), derived: k.derive(b, h.day)}
}

// append seals the batches at the end of the log and indexes them.
func (tx *Tx) append(batches ...preparedBatch) error {
	if err := tx.setAsideForged(); err != nil {
		return err
	}
	stored, own := make([]sealedBatch, len(batches)), tx.store.keys.sourceNumber(event.OwnSource)
	for i := range batches {
		b := &batches[i]
		b.position = tx.head.Tree.Size + 1
		sealed := tx.store.keys.batches.Seal(b.encoded, b.context())
		digest := sha256.Sum256(sealed)
		b.digest = digest[:]
		tx.head.Tree.Append(b.leaf())
		if tx.appended++; b.source == own {
			tx.head.OwnEntries += int64(b.events)
		} else {
			tx.head.Events += int64(b.events)
		}
		stored[i] = sealedBatch{header: b.header, sealed: sealed}
	}
	if err := tx.insertBatches(stored); err != nil {
		return err
	}
	return tx.index(batches)
}

// setAsideForged copies rows that lie past the signed end of the log to negative positions, where
// verification still finds them. Left in the way, they would stop every write, and so every reading.
func (tx *Tx) setAsideForged() error {
	var inTheWay bool
	err := tx.sql.QueryRowContext(tx.ctx, `SELECT EXISTS (SELECT 1 FROM batch WHERE position > ?1) OR EXISTS (SELECT 1 FROM batch_content WHERE position > ?1)`,
		tx.head.Tree.Size).Scan(&inTheWay)
	if err != nil || !inTheWay {
		return err
	}
	return errors.Join(tx.exec(`INSERT OR IGNORE INTO batch SELECT -`+headerColumns+` FROM batch WHERE position > ?`, tx.head.Tree.Size),
		tx.exec(`INSERT OR IGNORE INTO batch_content SELECT -position, sealed FROM batch_content WHERE position > ?`, tx.head.Tree.Size))
}

func (tx *Tx) insertBatches(batches []sealedBatch) error {
	var leaves, contents []any
	for _, b := range batches {
		leaves = append(leaves, b.position, b.source, b.importID, int64(b.day), b.firstSecond, b.lastSecond, int64(b.events), b.digest)
		if b.sealed != nil {
			contents = append(contents, b.position, b.sealed)
		}
	}
	if err := tx.insertRows(`INSERT OR REPLACE INTO batch`, 8, leaves); err != nil {
		return err
	}
	return tx.insertRows(`INSERT OR REPLACE INTO batch_content`, 2, contents)
}

// index writes the derived rows of batches that have their positions.
func (tx *Tx) index(batches []preparedBatch) error {
	var (
		postings []posting
		ids      []any
	)
	for _, b := range batches {
		for _, p := range b.postings {
			p.position = b.position
			postings = append(postings, p)
		}
		if len(b.idHashes) > 0 {
			ids = append(ids, b.position, b.idHashes)
		}
	}
	// In key order, each page of the index is visited once.
	slices.SortFunc(postings, func(a, b posting) int {
		if a.term != b.term {
			return cmp.Compare(a.term, b.term)
		}
		return cmp.Compare(a.position, b.position)
	})
	values := make([]any, 0, 4*len(postings))
	for _, p := range postings {
		values = append(values, p.term, int64(p.day), p.position, int64(p.events))
	}
	if err := tx.insertRows(`INSERT OR REPLACE INTO posting`, 4, values); err != nil {
		return err
	}
	if err := tx.insertRows(`INSERT OR REPLACE INTO batch_ids`, 2, ids); err != nil {
		return err
	}
	return tx.addToDirectory(batches)
}

// insertRows inserts many rows a statement, since the driver's cost is mostly per statement.
func (tx *Tx) insertRows(insert string, columns int, values []any, onConflict ...string) error {
	const rowsPerStatement = 16
	row := "(?" + strings.Repeat(",?", columns-1) + ")"
	statement := func(rows int) string {
		return insert + " VALUES " + row + strings.Repeat(","+row, rows-1) + strings.Join(onConflict, "")
	}

	if size := rowsPerStatement * columns; len(values) >= size {
		full, err := tx.sql.PrepareContext(tx.ctx, statement(rowsPerStatement))
		if err != nil {
			return err
		}
		defer full.Close()
		for ; len(values) >= size; values = values[size:] {
			if _, err := full.ExecContext(tx.ctx, values[:size]...); err != nil {
				return err
			}
		}
	}
	if len(values) == 0 {
		return nil
	}
	return tx.exec(statement(len(values)/columns), values...)
}
