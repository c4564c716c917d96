package store

import (
	"context"
	"errors"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/store/batch"
)

// batchesPerDestruction bounds a transaction at some years of a busy clinic.
const batchesPerDestruction = 20_000

// doomed is what one destruction takes, and what it must carry over.
type doomed struct {
	Destruction
	postings []posting
	carried  []preparedBatch
	// last is the position at which the search stopped, or 0 if it reached the end.
	last int64
}

// findDoomed opens each batch that is due. Only the seal vouches for a batch's day, so a damaged one
// is left alone.
func (s *Store) findDoomed(ctx context.Context, db querier, after int64, limit int) (doomed, error) {
	d := doomed{Destruction: Destruction{At: s.Now(), Cutoff: RetentionCutoff(event.DayOf(s.Now()))}}
	holds, err := s.holdsInForce(ctx)
	if err != nil {
		return d, err
	}
	taken := 0
	for stored, err := range sealedBatches(ctx, db, `position IN (SELECT position FROM batch WHERE day <= ? AND +position > ?)
		AND sealed IS NOT NULL ORDER BY position`, d.Cutoff, after) {
		if err != nil {
			return d, err
		}
		b := s.keys.openBatch(stored)
		if b == nil {
			continue
		}
		held := heldRows(holds, stored.header, b)
		if d.Held += len(held); len(held) == b.Len() {
			continue
		}
		d.add(stored.position, stored.day, b.Column(event.FieldSource).At(0), b.Len()-len(held))
		if limit == 0 {
			continue
		}
		for _, p := range s.keys.postingsOf(b, stored.day) {
			d.postings = append(d.postings, posting{term: p.term, day: p.day, position: stored.position})
		}
		for _, carried := range s.keys.prepareRows(held, stored.importID) {
			// Its entries are in the directory already, and only need a new home.
			carried.directory = nil
			d.carried = append(d.carried, carried)
		}
		if taken++; taken == limit {
			d.last = stored.position
			break
		}
	}
	return d, nil
}

func heldRows(holds []*Reading, h header, b *batch.Batch) (rows []batch.Row) {
	var held [batch.MaxRows]bool
	for _, hold := range holds {
		if hold.period.Contains(h.day) {
			for _, row := range hold.filter.rows(h.position, b) {
				held[row] = true
			}
		}
	}
	for row := range b.Len() {
		if held[row] {
			rows = append(rows, b.Row(row))
		}
	}
	return rows
}

// Due is what Destroy would destroy now.
func (s *Store) Due(ctx context.Context) (Destruction, error) {
	d, err := s.findDoomed(ctx, s.readers, 0, 0)
	return d.Destruction, err
}

// Destroy destroys the events that are due and under no hold (L3). Each batch keeps its leaf, so the
// log still verifies. Asking for confirmation is the caller's business.
func (s *Store) Destroy(ctx context.Context, actor access.Actor) (done []Destruction, err error) {
	for after := int64(0); ; {
		var d doomed
		err := s.Write(ctx, func(tx *Tx) (err error) {
			// The holds are read under the write lock, so none can be placed too late.
			if d, err = s.findDoomed(tx.ctx, tx.sql, after, batchesPerDestruction); err != nil || d.Events == 0 {
				return err
			}
			d.By = actor.Name
			return tx.destroy(actor, &d)
		})
		if err != nil {
			return done, err
		}
		if d.Events > 0 {
			done = append(done, d.Destruction)
		}
		if after = d.last; after == 0 {
			return done, s.OverwriteFreed(ctx)
		}
	}
}

func (tx *Tx) destroy(actor access.Actor, d *doomed) error {
	remove, err := tx.sql.PrepareContext(tx.ctx, `DELETE FROM posting WHERE term = ? AND day = ? AND position = ?`)
	if err != nil {
		return err
	}
	defer remove.Close()
	for _, p := range d.postings {
		if _, err := remove.ExecContext(tx.ctx, p.term, p.day, p.position); err != nil {
			return err
		}
	}
	if err := errors.Join(tx.record(&d.Destruction), tx.append(d.carried...)); err != nil {
		return err
	}
	if err := tx.rehomeEntries(`SELECT position FROM emptied`); err != nil {
		return err
	}
	facts := event.Facts("").WithCount("certificate", int(d.ID)).With("from", d.Period.From.String()).With("to", d.Period.To.String()).
		WithCount("events", d.Events).WithCount("held", d.Held)
	return tx.Log(actor.Entry(event.KindApplication, event.ActionDestroy, "destroyed", facts))
}

// OverwriteFreed moves the zeros that deleting wrote from the write-ahead log into the database, and
// empties that log of the old pages. A reader in the way only puts it off until the next time.
func (s *Store) OverwriteFreed(ctx context.Context) error {
	s.writing.Lock()
	defer s.writing.Unlock()
	_, err := s.writer.ExecContext(ctx, `PRAGMA wal_checkpoint(TRUNCATE)`)
	return explain(err)
}
