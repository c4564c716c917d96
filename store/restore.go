package store

import (
	"context"
	"errors"
	"os"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/seal"
	"omavalvonta/store/archive"
)

// Restored is what a restore gave back.
type Restored struct {
	Created time.Time
	// Witnessed is set if a checkpoint lay beside the key. Only then is it known what is missing: so
	// many events and own entries, stored up to Until.
	Witnessed                 bool
	MissingEvents, MissingOwn int64
	Until                     time.Time
}

// Restore rebuilds an installation from an archive into a folder that has none. It writes the key file
// if that is missing.
func Restore(ctx context.Context, config Config, key *seal.Key, folder string, place access.Place, progress Progress) (r Restored, err error) {
	if err := config.canHoldData(); err != nil {
		return r, err
	}
	var archived head
	err = build(ctx, config, key, func(draft *Store) error {
		m, err := draft.fillFrom(ctx, folder, progress)
		if err != nil {
			return err
		}
		r.Created = m.Created
		if archived, _, err = draft.loadHead(ctx, draft.readers); err != nil {
			return err
		}
		if _, err := os.Stat(config.KeyFile); err != nil {
			return key.Save(config.KeyFile)
		}
		return nil
	})
	if err != nil {
		return r, err
	}
	s, err := OpenWithKey(ctx, config, key)
	if err != nil {
		return r, err
	}
	var witness head
	if witness, r.Witnessed = s.loadWitness(); witness.Tree.Size > archived.Tree.Size {
		r.MissingEvents, r.MissingOwn, r.Until = witness.Events-archived.Events, witness.OwnEntries-archived.OwnEntries, witness.At
	}
	facts := event.Facts("").With("folder", folder).With("archived", event.DayOf(r.Created).String()).WithCount("missing", int(r.MissingEvents+r.MissingOwn))
	err = s.Write(ctx, func(tx *Tx) error {
		// The step back is deliberate and logged, so the witness may follow it.
		s.witnessed = true
		return tx.Log(access.System(place).Entry(event.KindApplication, event.ActionReceive, "restored", facts))
	})
	return r, errors.Join(err, s.Close())
}

// fillFrom fills an empty database, and ends by giving it the archive's own signed head.
func (s *Store) fillFrom(ctx context.Context, folder string, progress Progress) (m archive.Manifest, err error) {
	err = s.Write(ctx, func(tx *Tx) error {
		m, err = archive.Check(ctx, folder, s.PublicKey(), func(m archive.Manifest, item archive.Item) error {
			b := archivedBatch(item)
			progress.tell(b.position, 2*m.Batches())
			return tx.insertBatches([]sealedBatch{b})
		})
		if err != nil {
			return err
		}
		for _, shard := range m.Shards {
			records, err := archivedRecords(folder, shard)
			if err = errors.Join(err, tx.insertRecords(records)); err != nil {
				return err
			}
		}
		if tx.head, err = s.keys.openHead(signedHead{[]byte(m.Checkpoint), m.State}); err != nil {
			return fault.New(fault.Damaged, "archive.file_damaged", archive.ManifestName)
		}
		return tx.reindex(func(done, total int64) { progress.tell(total+done, 2*total) })
	})
	return m, err
}

// insertRecords leaves any record that is there already.
func (tx *Tx) insertRecords(records []sealedRecord) error {
	var values []any
	for _, r := range records {
		values = append(values, r.class, r.id, r.owner, r.sealed)
	}
	return tx.insertRows(`INSERT OR IGNORE INTO record`, 4, values)
}
