package store

import (
	"errors"
	"strings"
)

// dropGuards drops every trigger, view and index, planted or not, and returns what makes the right ones again.
func (r *repairer) dropGuards() (restore func() error, err error) {
	drops, err := collect(stream(r.ctx, r.sql, scanOne[string], `SELECT format('DROP %s IF EXISTS "%w"', type, name) FROM sqlite_schema
		WHERE type <> 'table' AND sql IS NOT NULL`))
	expected, schemaErr := freshSchema(r.ctx)
	if err := errors.Join(err, schemaErr, r.exec(strings.Join(append(drops, "REINDEX"), ";"))); err != nil {
		return nil, err
	}
	run := func(prefix, replacement string) (err error) {
		for _, statement := range expected {
			if rest, found := strings.CutPrefix(statement, prefix); found {
				err = errors.Join(err, r.exec(replacement+rest))
			}
		}
		return err
	}
	err = errors.Join(run("CREATE TABLE", "CREATE TABLE IF NOT EXISTS"), run("CREATE INDEX", "CREATE INDEX"))
	return func() error { return run("CREATE TRIGGER", "CREATE TRIGGER") }, err
}

// mendRecords puts a damaged class back as the archive has it, if that is what the head pins.
// Otherwise it keeps the rows that open, adds those that only the archive has, and pins the result.
func (r *repairer) mendRecords() error {
	keys := r.store.keys
	sums, broken, err := keys.sumRecords(r.ctx, r.sql, nil)
	if err != nil {
		return err
	}
	for _, record := range broken {
		sums[record.class] = recordSum{1}
		if err := r.exec(`DELETE FROM record WHERE class = ? AND id = ?`, record.class, record.id); err != nil {
			return err
		}
	}
	spares := map[string][]sealedRecord{}
	for _, shard := range r.manifest.Shards {
		if sums[shard.Class] != r.head.RecordSums[shard.Class] {
			records, _ := archivedRecords(r.folder, shard) // A damaged shard gives nothing.
			spares[shard.Class] = append(spares[shard.Class], records...)
		}
	}
	for class, records := range spares {
		var sum recordSum
		for _, record := range records {
			sum = keys.toggle(sum, record)
		}
		if sum == r.head.RecordSums[class] {
			err = r.exec(`DELETE FROM record WHERE class = ?`, class)
		}
		if err := errors.Join(err, r.insertRecords(records)); err != nil {
			return err
		}
	}
	r.head.RecordSums, _, err = keys.sumRecords(r.ctx, r.sql, nil)
	return err
}
