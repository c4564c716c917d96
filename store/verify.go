package store

import (
	"context"
	"errors"
	"maps"
	"slices"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/seal"
)

// verifier checks one snapshot of the database, trusting nothing in it (L1).
type verifier struct {
	store *Store
	db    querier
	head  head
	// progress, if set, is told how many of how many batches have been checked.
	progress func(done, total int64)
	result   Verification

	// What the batches say that the indexes should hold.
	expected expectedIndexes
	// unreadable marks the batches whose index rows cannot be judged.
	unreadable  map[int64]bool
	sourceNames map[int64]string
}

// Verify checks every batch, the tree, the checkpoints, the indexes and the records. Damage is in the
// result; an error means that the check could not be made. Others may write meanwhile.
//
// It yields no event, so it needs no entry first, and runs even when the log can take none.
func (s *Store) Verify(ctx context.Context, actor access.Actor, progress func(done, total int64)) (Verification, error) {
	v := &verifier{store: s, progress: progress, unreadable: map[int64]bool{}, sourceNames: map[int64]string{}}
	v.result = Verification{At: s.Now(), PublicKey: s.keys.signer.PublicKey}
	if err := v.run(ctx); fault.CodeOf(err) == fault.Damaged {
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

var verifications = Table[Verification]{Class: "verification"}

// LastVerification returns the newest result, if there is one.
func (s *Store) LastVerification(ctx context.Context) (Verification, bool, error) {
	return verifications.Get(ctx, s, 1)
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

	headIntact, err := v.checkHead(ctx, witness)
	if err != nil {
		return err
	}
	// A damaged directory costs only the sources' names here, and is reported below.
	if vocabulary, err := v.store.vocabulary(ctx); err == nil {
		for _, name := range vocabulary.Sources {
			v.sourceNames[v.store.keys.sourceNumber(name)] = name
		}
	}
	if err := v.checkBatches(ctx, witness); err != nil {
		return err
	}
	if err := v.checkIndexes(ctx); err != nil {
		return err
	}
	if err := v.checkRecords(ctx, headIntact); err != nil {
		return err
	}
	return v.checkSQLiteIndexes(ctx)
}

// checkHead falls back on the witness, so that the batches are still checked against something.
func (v *verifier) checkHead(ctx context.Context, witness head) (intact bool, err error) {
	current, signed, err := v.store.loadHead(ctx, v.db)
	if err != nil && !errors.Is(err, errHeadDamaged) {
		return false, err
	}
	signer := v.store.keys.signer
	text, signatureErr := seal.CheckSignature(signer.PublicKey, signed.Checkpoint)
	intact = err == nil && signatureErr == nil && text == current.Tree.Checkpoint(signer.Name)
	if !intact {
		current = witness
	}
	var publicKey string
	if err := v.db.QueryRowContext(ctx, `SELECT coalesce(max(public_key), '') FROM installation`).Scan(&publicKey); err != nil {
		return false, explain(err)
	}
	if !intact || publicKey != signer.PublicKey {
		v.result.report(Problem{Kind: CheckpointChanged})
	}
	v.head, v.result.Checkpoint = current, string(signed.Checkpoint)
	return intact, nil
}

func (v *verifier) checkRecords(ctx context.Context, headIntact bool) error {
	sums, broken := map[string]recordSum{}, map[string]bool{}
	var plain []byte
	for r, err := range sealedRecords(ctx, v.db, `true`) {
		if err != nil {
			return err
		}
		v.result.Records++
		sums[r.class] = v.store.keys.toggle(sums[r.class], r)
		if plain, err = v.store.keys.records.Open(plain[:0], r.sealed, r.context()); err != nil {
			broken[r.class] = true
		}
	}
	for _, class := range distinct(slices.AppendSeq(slices.Collect(maps.Keys(sums)), maps.Keys(v.head.RecordSums))) {
		if broken[class] || headIntact && sums[class] != v.head.RecordSums[class] {
			v.result.report(Problem{Kind: RecordsChanged, Class: class})
		}
	}
	return nil
}

// checkSQLiteIndexes covers the lookups that SQLite itself derives, which could hide a row as well.
func (v *verifier) checkSQLiteIndexes(ctx context.Context) error {
	for _, table := range []string{"batch", "directory", "record"} {
		var verdict string
		if err := v.db.QueryRowContext(ctx, `PRAGMA integrity_check(`+table+`)`).Scan(&verdict); err != nil {
			return explain(err)
		}
		if verdict != "ok" {
			v.result.report(Problem{Kind: DatabaseBroken})
			return nil
		}
	}
	return nil
}

func (v *verifier) problemAt(kind ProblemKind, h header) Problem {
	return Problem{
		Kind: kind, First: h.position, Last: h.position,
		Period: event.Period{From: h.day, To: h.day}, Source: v.sourceNames[h.source],
	}
}
