package store

import (
	"context"
	"database/sql"
	"iter"

	"omavalvonta/internal/event"
	"omavalvonta/internal/parallel"
	"omavalvonta/store/merkle"
)

// checkedBatch is a batch after the work that can be done on it alone.
type checkedBatch struct {
	header
	intact       bool
	indexSum     indexSum
	fingerprints []int64
}

// inGroups hands batches to the workers in groups, since one small batch is less work than handing it over.
func inGroups(batches iter.Seq2[sealedBatch, error]) iter.Seq2[[]sealedBatch, error] {
	return func(yield func([]sealedBatch, error) bool) {
		var group []sealedBatch
		size := 0
		for b, err := range batches {
			if err != nil {
				yield(nil, err)
				return
			}
			if group, size = append(group, b), size+len(b.sealed); len(group) == 256 || size >= 64<<10 {
				if !yield(group, nil) {
					return
				}
				group, size = nil, 0
			}
		}
		yield(group, nil)
	}
}

func (v *verifier) checkGroup(group []sealedBatch) ([]checkedBatch, error) {
	keys := v.store.keys
	checked := make([]checkedBatch, len(group))
	seen := map[directoryEntry]bool{}
	for i, stored := range group {
		checked[i].header = stored.header
		if v.emptied.has(stored.position) {
			checked[i].intact = stored.sealed == nil
			continue
		}
		b := keys.openBatch(stored)
		if b == nil || !stored.matchesDigest() {
			continue
		}
		derived := keys.derive(b, stored.day)
		checked[i].intact, checked[i].indexSum = true, sumOfIndexRows(derived)
		for _, entry := range derived.directory {
			if !seen[entry] {
				seen[entry] = !v.voids.has(stored.importID)
				checked[i].fingerprints = append(checked[i].fingerprints, keys.fingerprint(entry))
			}
		}
	}
	return checked, nil
}

func (v *verifier) checkBatches(ctx context.Context, witness head) error {
	size := v.size
	v.expected = expectedIndexes{sums: make([]indexSum, size+1), directory: map[int64]int64{}}
	var (
		tree merkle.Tree
		// last is the position of the last batch seen. The tree falls behind it at the first gap.
		last           int64
		problemsBefore = len(v.result.Problems)
		forked         bool
	)
	for group, err := range parallel.Map(inGroups(sealedBatches(ctx, v.db, `true ORDER BY position`)), v.checkGroup) {
		if err != nil {
			return err
		}
		for _, b := range group {
			if b.position < 1 || b.position > size {
				v.result.report(v.problemAt(BatchInserted, b.header))
				continue
			}
			if err := v.reportGap(ctx, last+1, b.position-1); err != nil {
				return err
			}
			last = b.position
			v.accept(b)
			if tree.Append(b.leaf()); tree.Size == witness.Tree.Size {
				forked = tree.Root() != witness.Tree.Root()
			}
		}
		v.progress.tell(last, size)
	}
	if err := v.reportGap(ctx, last+1, size); err != nil {
		return err
	}

	// A fault already located explains a wrong root, and need not be told twice.
	explained := len(v.result.Problems) > problemsBefore
	switch {
	case witness.Tree.Size > size:
		v.result.report(Problem{Kind: RolledBack, First: size + 1, Last: witness.Tree.Size})
	case v.headIntact && tree.Root() != v.head.Tree.Root() && !explained:
		v.result.report(Problem{Kind: TreeChanged})
	case witness.Commit > v.head.Commit || forked && !explained:
		v.result.report(Problem{Kind: RolledBack})
	}
	return v.checkStrayContent(ctx)
}

func (v *verifier) accept(b checkedBatch) {
	v.result.Batches++
	if !b.intact {
		v.unreadable[b.position] = true
		v.result.report(v.problemAt(BatchChanged, b.header))
		return
	}
	if v.emptied.has(b.position) {
		return
	}
	v.result.Events += int64(b.events)
	v.expected.sums[b.position] = b.indexSum
	for _, fingerprint := range b.fingerprints {
		v.expected.directory[fingerprint] = betterHome(v.expected.directory[fingerprint], b.position, v.voids.has(b.importID))
	}
}

// reportGap names the days of deleted batches from what the index still says of them or, failing
// that, from the batches on either side.
func (v *verifier) reportGap(ctx context.Context, first, last int64) error {
	if first > last {
		return nil
	}
	for position := first; position <= last; position++ {
		v.unreadable[position] = true
	}
	problem := Problem{Kind: BatchMissing, First: first, Last: last}
	for _, query := range []string{
		`SELECT min(day), max(day) FROM posting WHERE position BETWEEN ?1 AND ?2`,
		`SELECT min(day), max(day) FROM batch WHERE position IN (?1 - 1, ?2 + 1)`,
	} {
		// Asking the index reads all of it, so only the first gaps are dated.
		if len(v.result.Problems) >= 10 {
			break
		}
		var from, to sql.NullInt64
		if err := v.store.readers.QueryRowContext(ctx, query, first, last).Scan(&from, &to); err != nil {
			return explain(err)
		}
		if from.Valid {
			problem.Period = event.Period{From: storedDay(from.Int64), To: storedDay(to.Int64)}
			break
		}
	}
	v.result.report(problem)
	return nil
}

func (v *verifier) checkStrayContent(ctx context.Context) error {
	for position, err := range stream(ctx, v.db, scanOne[int64], `SELECT position FROM batch_content
		WHERE (position < 1 OR position > ?) AND position NOT IN (SELECT position FROM batch)`, v.size) {
		if err != nil {
			return err
		}
		v.result.report(Problem{Kind: BatchInserted, First: position, Last: position})
	}
	return nil
}

// checkEmptied holds the clear list of emptied batches to the sealed destruction records.
func (v *verifier) checkEmptied(ctx context.Context) error {
	var listed, recorded int64
	for h, err := range stream(ctx, v.db, scanHeader, `SELECT `+headerColumns+` FROM emptied JOIN batch USING (position) ORDER BY position`) {
		if err != nil {
			return err
		}
		if v.emptied.has(h.position) {
			listed++
		} else {
			v.result.report(v.problemAt(DestructionForged, h))
		}
	}
	for _, run := range v.emptied.runs {
		recorded += run.last - run.first + 1
	}
	if listed != recorded {
		v.result.report(Problem{Kind: IndexChanged})
	}
	return nil
}
