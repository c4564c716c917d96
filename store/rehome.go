package store

import (
	"database/sql"
	"math"

	"omavalvonta/internal/parallel"
)

// A directory row's position is its home: the first batch in force that has the entry. An entry that
// only voided batches have is at home in the first of those, written as a negative number.

// betterHome chooses between a home found earlier in the log, or 0, and a later batch.
func betterHome(earlier, position int64, voided bool) int64 {
	switch {
	case earlier > 0 || earlier < 0 && voided:
		return earlier
	case voided:
		return -position
	}
	return position
}

// rehomeEntries finds a new home for the entries of the batches that the query lists, which have just
// been voided or destroyed. An entry that no batch has any more is deleted.
func (tx *Tx) rehomeEntries(batches string, args ...any) error {
	homes, from := map[int64]int64{}, int64(math.MaxInt64)
	for row, err := range stream(tx.ctx, tx.sql, func(rows *sql.Rows) (row [2]int64, err error) {
		err = rows.Scan(&row[0], &row[1])
		return row, err
	}, `SELECT fingerprint, abs(position) FROM directory WHERE abs(position) IN (`+batches+`)`, args...) {
		if err != nil {
			return err
		}
		homes[row[0]], from = 0, min(from, row[1])
	}
	if err := tx.findHomes(homes, from); err != nil {
		return err
	}
	for fingerprint, home := range homes {
		query := `UPDATE directory SET position = ?2 WHERE fingerprint = ?1`
		if home == 0 {
			query = `DELETE FROM directory WHERE fingerprint = ?1 AND ?2 = 0`
		}
		if err := tx.exec(query, fingerprint, home); err != nil {
			return err
		}
	}
	return nil
}

// findHomes reads the log from a position until every entry has a home in force.
func (tx *Tx) findHomes(homes map[int64]int64, from int64) error {
	voids, err := tx.voids()
	if err != nil {
		return err
	}
	type batchEntries struct {
		header
		fingerprints []int64
	}
	keys, homeless := tx.store.keys, len(homes)
	for group, err := range parallel.Map(inGroups(sealedBatches(tx.ctx, tx.sql, `position >= ? ORDER BY position`, from)),
		func(group []sealedBatch) ([]batchEntries, error) {
			opened := make([]batchEntries, len(group))
			for i, stored := range group {
				opened[i].header = stored.header
				if b := keys.openBatch(stored); b != nil {
					for _, entry := range directoryEntriesOf(b) {
						opened[i].fingerprints = append(opened[i].fingerprints, keys.fingerprint(entry))
					}
				}
			}
			return opened, nil
		}) {
		if err != nil || homeless == 0 {
			return err
		}
		for _, b := range group {
			for _, fingerprint := range b.fingerprints {
				if earlier, wanted := homes[fingerprint]; wanted && earlier <= 0 {
					if homes[fingerprint] = betterHome(earlier, b.position, voids.has(b.importID)); homes[fingerprint] > 0 {
						homeless--
					}
				}
			}
		}
	}
	return nil
}
