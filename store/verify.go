package store

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/parallel"
	"omavalvonta/internal/seal"
)

// verifier checks one snapshot of the database, trusting nothing in it (L1).
type verifier struct {
	store *Store
	db    querier
	head  head
	// size is how many batches there should be.
	size                      int64
	headIntact, schemaChanged bool
	progress                  Progress
	result                    Verification

	// What the batches say that the indexes should hold.
	expected expectedIndexes
	voids    voidSet
	emptied  emptiedSet
	// unreadable marks the batches whose index rows cannot be judged.
	unreadable  map[int64]bool
	sourceNames map[int64]string
}

// Verify checks every batch, the tree, the checkpoints, the indexes and the records. Damage is in the
// result; an error means that the check could not be made. Others may write meanwhile.
//
// It yields no event, so it needs no entry first, and runs even when the log can take none.
func (s *Store) Verify(ctx context.Context, actor access.Actor, progress Progress) (Verification, error) {
	v := &verifier{store: s, progress: progress, unreadable: map[int64]bool{}}
	v.result = Verification{At: s.Now(), PublicKey: s.keys.signer.PublicKey}
	if err := v.run(ctx); fault.CodeOf(err) == fault.Damaged || err != nil && v.schemaChanged && ctx.Err() == nil {
		v.result.report(Problem{Kind: DatabaseBroken})
	} else if err != nil {
		return v.result, err
	}

	facts := event.Facts("").WithCount("events", int(v.result.Events)).WithCount("problems", len(v.result.Problems)+v.result.Unlisted)
	entry := actor.Entry(event.KindApplication, event.ActionAccess, "verify", facts)
	if !v.result.Intact() {
		entry.Outcome = event.OutcomeFailure
	}
	err := s.Write(ctx, func(tx *Tx) error { return errors.Join(tx.Log(entry), verifications.Put(tx, 1, v.result)) })
	if err != nil && !v.result.Intact() {
		s.config.Errors.Error("cannot record a failed verification", "error", err)
		return v.result, nil
	}
	return v.result, err
}

var (
	verifications = NewTable[Verification]("verification")
	// indexDoubted tells whether the last verification found rows missing from the index.
	indexDoubted = Memo[Verification, bool]{Table: verifications, Build: func(results []Verification) bool {
		return len(results) > 0 && slices.ContainsFunc(results[0].Problems, func(p Problem) bool { return p.Kind == IndexChanged })
	}}
)

// LastVerification returns the newest result, if there is one. A result that was removed, or replaced
// by an older one, is a failed verification in itself.
func (s *Store) LastVerification(ctx context.Context) (Verification, bool, error) {
	results, err := verifications.All(ctx, s)
	switch {
	case errors.Is(err, errHeadDamaged):
		return Verification{At: s.Now(), Problems: []Problem{{Kind: CheckpointChanged}}}, true, nil
	case fault.CodeOf(err) == fault.Damaged:
		return Verification{At: s.Now(), Problems: []Problem{{Kind: RecordsChanged, Class: verifications.Class}}}, true, nil
	case len(results) == 0:
		return Verification{}, false, err
	}
	return results[0], true, nil
}

func (v *verifier) run(ctx context.Context) error {
	// The witness is read first: it is written after its commit, so the snapshot cannot be older.
	witness, witnessed := v.store.loadWitness()
	v.result.Witnessed = witnessed

	snapshot, err := v.store.readers.BeginTx(ctx, nil)
	if err != nil {
		return explain(err)
	}
	defer rollback(snapshot)
	v.db = snapshot

	if err := v.checkSchema(ctx); err != nil {
		return err
	}
	if err := v.checkHead(ctx, witness); err != nil {
		return err
	}
	v.sourceNames = v.store.sourceNames(ctx)
	// Damaged records are reported below.
	voids, _ := voidTable.all(ctx, v.store, v.db, v.head)
	destroyed, _ := destructions.all(ctx, v.store, v.db, v.head)
	v.voids, v.emptied = newVoidSet(voids), newEmptiedSet(destroyed)
	if err := v.checkBatches(ctx, witness); err != nil {
		return err
	}
	if err := v.checkEmptied(ctx); err != nil {
		return err
	}
	return v.checkTables(ctx)
}

// checkTables has SQLite's own check run beside ours. It compares nothing with the head, so it needs no snapshot.
func (v *verifier) checkTables(ctx context.Context) error {
	var hold bool
	wait := parallel.Start(func() (err error) {
		hold, err = sqliteIndexesHold(ctx, v.store.readers)
		return err
	})
	err := v.checkIndexes(ctx)
	if err == nil {
		err = v.checkRecords(ctx)
	}
	if err = cmp.Or(err, wait()); err == nil && !hold {
		v.result.report(Problem{Kind: DatabaseBroken})
	}
	return err
}

// checkHead falls back on the witness, so that the batches are still checked against something.
func (v *verifier) checkHead(ctx context.Context, witness head) error {
	current, signed, err := v.store.loadHead(ctx, v.db)
	if err != nil && !errors.Is(err, errHeadDamaged) {
		return err
	}
	signer := v.store.keys.signer
	text, signatureErr := seal.CheckSignature(signer.PublicKey, signed.Checkpoint)
	v.headIntact = err == nil && signatureErr == nil && text == current.Tree.Checkpoint(signer.Name)
	v.head, v.size, v.result.Checkpoint = current, current.Tree.Size, string(signed.Checkpoint)

	var (
		publicKey string
		batches   int64
	)
	err = v.db.QueryRowContext(ctx, `SELECT coalesce(max(public_key), ''), (SELECT count(*) FROM batch) FROM installation`).Scan(&publicKey, &batches)
	if err != nil {
		return explain(err)
	}
	if !v.headIntact {
		// The witness may be behind or missing, which does not make the later batches forged.
		v.head, v.size = witness, max(witness.Tree.Size, batches)
	}
	if !v.headIntact || publicKey != signer.PublicKey {
		v.result.report(Problem{Kind: CheckpointChanged})
	}
	return nil
}

// sumRecords opens every record, counting them if asked, and lists those that are broken.
func (k subkeys) sumRecords(ctx context.Context, db querier, count *int64) (sums map[string]recordSum, broken []sealedRecord, err error) {
	sums = map[string]recordSum{}
	for r, err := range sealedRecords(ctx, db, `true`) {
		if err != nil {
			return nil, nil, err
		}
		if sums[r.class] = k.toggle(sums[r.class], r); !k.recordOpens(r) {
			broken = append(broken, sealedRecord{class: r.class, id: r.id})
		}
		if count != nil {
			*count++
		}
	}
	return sums, broken, nil
}

func (v *verifier) checkRecords(ctx context.Context) error {
	sums, broken, err := v.store.keys.sumRecords(ctx, v.db, &v.result.Records)
	if err != nil {
		return err
	}
	for _, class := range distinct(slices.AppendSeq(slices.Collect(maps.Keys(sums)), maps.Keys(v.head.RecordSums))) {
		if slices.ContainsFunc(broken, func(r sealedRecord) bool { return r.class == class }) || v.headIntact && sums[class] != v.head.RecordSums[class] {
			v.result.report(Problem{Kind: RecordsChanged, Class: class})
		}
	}
	return nil
}

func (v *verifier) problemAt(kind ProblemKind, h header) Problem {
	problem := Problem{Kind: kind, First: h.position, Last: h.position, Source: v.sourceNames[h.source]}
	if event.AllTime.Contains(h.day) {
		problem.Period = event.Period{From: h.day, To: h.day}
	}
	return problem
}
