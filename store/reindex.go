package store

import (
	"errors"

	"omavalvonta/internal/parallel"
)

// reindex makes every derived table again from the batches and the sealed records.
func (tx *Tx) reindex(progress Progress) error {
	for _, table := range []string{"posting", "batch_ids", "directory", "emptied"} {
		if err := tx.exec(`DELETE FROM ` + table); err != nil {
			return err
		}
	}
	all, destructionErr := destructions.All(tx.ctx, tx)
	voids, err := tx.voids()
	if err := errors.Join(destructionErr, err); err != nil {
		return err
	}
	for _, d := range all {
		if err := tx.markEmptied(d.Batches...); err != nil {
			return err
		}
	}
	keys, known := tx.store.keys, map[directoryEntry]bool{}
	derive := func(group []sealedBatch) (derived []preparedBatch, _ error) {
		for _, stored := range group {
			if b := keys.openBatch(stored); b != nil {
				derived = append(derived, preparedBatch{header: stored.header, derived: keys.derive(b, stored.day)})
			}
		}
		return derived, nil
	}
	const batchesPerRead = 1024
	for first := int64(1); first <= tx.head.Tree.Size; first += batchesPerRead {
		// Read whole before writing, as the transaction has one connection.
		groups, err := collect(inGroups(sealedBatches(tx.ctx, tx.sql, `position BETWEEN ? AND ? ORDER BY position`, first, first+batchesPerRead-1)))
		if err != nil {
			return err
		}
		for group, err := range parallel.Map(parallel.Each(groups), derive) {
			if err = errors.Join(err, tx.index(withoutKnownEntries(group, known))); err != nil {
				return err
			}
		}
		progress.tell(first, tx.head.Tree.Size)
	}
	return tx.rehomeEntries(`SELECT position FROM batch WHERE import IN (` + voids.list() + `)`)
}

func withoutKnownEntries(batches []preparedBatch, known map[directoryEntry]bool) []preparedBatch {
	if len(known) > maxKnownEntries {
		clear(known)
	}
	for i, b := range batches {
		batches[i].directory = nil
		for _, entry := range b.directory {
			if !known[entry] {
				known[entry], batches[i].directory = true, append(batches[i].directory, entry)
			}
		}
	}
	return batches
}
