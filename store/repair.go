package store

import (
	"context"
	"errors"
	"strings"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/store/archive"
	"omavalvonta/store/merkle"
)

// Repaired is how a failed verification was dealt with.
type Repaired struct {
	Before, After Verification
	// Recovered and Lost count batches.
	Recovered, Lost int
}

// repairer works inside one transaction, in a database that it does not trust.
type repairer struct {
	*Tx
	folder   string
	manifest archive.Manifest
	result   *Repaired
}

// Repair deals with a failed verification. It takes what is damaged back from the archive, if a folder
// is given, writes off what cannot be had, rebuilds the indexes and signs a new checkpoint. The log
// then verifies, and keeps an entry of what was found. The caller checks the right.
func (s *Store) Repair(ctx context.Context, actor access.Actor, reason, folder string, progress Progress) (result Repaired, err error) {
	if result.Before, err = s.Verify(ctx, actor, nil); err != nil || result.Before.Intact() {
		result.After = result.Before
		return result, err
	}
	r := &repairer{folder: folder, result: &result}
	if folder != "" {
		if r.manifest, err = archive.ReadManifest(folder, s.PublicKey()); err != nil {
			return result, err
		}
	}
	s.writing.Lock()
	err = s.transact(context.WithoutCancel(ctx), s.salvageHead, func(tx *Tx) error {
		r.Tx = tx
		return r.run(actor, reason, progress)
	})
	s.writing.Unlock()
	if err != nil {
		return result, explain(err)
	}
	result.After, err = s.Verify(ctx, actor, nil)
	return result, err
}

// salvageHead falls back on the witness, grown by the later batches that still open.
func (s *Store) salvageHead(ctx context.Context, db querier) (head, error) {
	s.witnessed = true
	current, _, err := s.loadHead(ctx, db)
	if !errors.Is(err, errHeadDamaged) {
		return current, err
	}
	current, _ = s.loadWitness()
	for stored, err := range sealedBatches(ctx, db, `position > ? ORDER BY position`, current.Tree.Size) {
		if err != nil {
			return current, err
		}
		if s.keys.openBatch(stored) != nil {
			current.Tree.Size = stored.position
		}
	}
	return current, nil
}

func (r *repairer) run(actor access.Actor, reason string, progress Progress) error {
	restoreSchema, err := r.dropGuards()
	if err != nil {
		return err
	}
	lost := Destruction{At: r.Now(), By: actor.Name, Lost: true, Reason: reason}
	if err := r.mendRecords(); err != nil {
		return err
	}
	if err := r.mendBatches(&lost); err != nil {
		return err
	}
	if len(lost.Batches) > 0 {
		if err := r.record(&lost); err != nil {
			return err
		}
	}
	if err := errors.Join(r.reindex(progress), restoreSchema()); err != nil {
		return err
	}
	var found []string
	for _, problem := range r.result.Before.Problems {
		found = append(found, string(problem.Kind))
	}
	checkpoint, _, _ := strings.Cut(r.result.Before.Checkpoint, "\n\n")
	facts := event.Facts("").With("reason", reason).With("found", strings.Join(distinct(found), ",")).WithCount("recovered", r.result.Recovered).
		WithCount("lost", r.result.Lost).With("checkpoint", strings.Join(strings.Fields(checkpoint), " "))
	return errors.Join(r.exec(`UPDATE installation SET public_key = ?`, r.store.PublicKey()),
		r.exec(`INSERT OR IGNORE INTO head VALUES (1, x'', x'')`), r.Log(actor.Entry(event.KindApplication, event.ActionAmend, "repaired", facts)))
}

// mendBatches leaves a leaf at every position, and makes the tree again from them.
func (r *repairer) mendBatches(lost *Destruction) error {
	size := r.head.Tree.Size
	all, err := destructions.All(r.ctx, r.Tx)
	if err != nil {
		return err
	}
	emptied, names := newEmptiedSet(all), r.store.sourceNames(r.ctx)
	for _, table := range []string{"batch", "batch_content"} {
		if err := r.exec(`DELETE FROM `+table+` WHERE position NOT BETWEEN 1 AND ?`, size); err != nil {
			return err
		}
	}
	var (
		tree     merkle.Tree
		archived map[int64]sealedBatch
	)
	previous := header{day: event.DayOf(r.Now())}
	for position := int64(1); position <= size; position++ {
		found, err := collect(sealedBatches(r.ctx, r.sql, `position = ?`, position))
		if err != nil {
			return err
		}
		// A batch that is wholly gone is taken to be of its neighbour's day.
		b := sealedBatch{header: header{position: position, day: previous.day, digest: make([]byte, 32)}}
		if len(found) > 0 {
			b = found[0]
		}
		gone := emptied.has(position)
		if intact := len(found) > 0 && (gone && b.sealed == nil || !gone && r.store.keys.isIntact(b)); !intact {
			if _, loaded := archived[position]; !loaded {
				archived = r.archivedAround(position)
			}
			if spare, has := archived[position]; has && (gone || r.store.keys.isIntact(spare)) {
				b, r.result.Recovered = spare, r.result.Recovered+1
			} else if !gone {
				b.day, r.result.Lost = min(max(b.day, event.FirstDay), event.LastDay), r.result.Lost+1
				lost.add(position, b.day, names[b.source], b.events)
			}
			if err := r.replaceBatch(b, gone); err != nil {
				return err
			}
		}
		tree.Append(b.leaf())
		previous = b.header
	}
	r.head.Tree = tree
	return nil
}

func (r *repairer) replaceBatch(b sealedBatch, gone bool) error {
	if gone {
		b.sealed = nil
	}
	return errors.Join(r.exec(`DELETE FROM batch WHERE position = ?`, b.position),
		r.exec(`DELETE FROM batch_content WHERE position = ?`, b.position), r.insertBatches([]sealedBatch{b}))
}

// archivedAround reads the archive's segment that holds the position. A damaged one gives nothing.
func (r *repairer) archivedAround(position int64) map[int64]sealedBatch {
	batches := map[int64]sealedBatch{}
	for _, segment := range r.manifest.Segments {
		if segment.First <= position && position <= segment.Last {
			items, _ := segment.Read(r.folder)
			for _, item := range items {
				b := archivedBatch(item)
				batches[b.position] = b
			}
		}
	}
	return batches
}
