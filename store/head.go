package store

import (
	"bytes"
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"maps"
	"time"

	"omavalvonta/internal/fault"
	"omavalvonta/internal/seal"
	"omavalvonta/store/merkle"
)

// head is the state of the whole installation after a commit.
type head struct {
	Commit int64       `json:"commit"`
	Tree   merkle.Tree `json:"tree"`
	// At and the counts let a restore say what an archive lacks.
	At         time.Time `json:"at,omitzero"`
	Events     int64     `json:"events,omitempty"`
	OwnEntries int64     `json:"own_entries,omitempty"`
	// RecordSums pins the current version of every record, by class. Without it an old row, validly
	// sealed, could be put back to regain a right that was taken away.
	RecordSums map[string]recordSum `json:"record_sums"`
}

func (h head) clone() head {
	sums := map[string]recordSum{}
	maps.Copy(sums, h.RecordSums)
	h.Tree, h.RecordSums = h.Tree.Clone(), sums
	return h
}

// withdrawals changes whenever stored events are voided or destroyed.
func (h head) withdrawals() [2]recordSum {
	return [2]recordSum{h.RecordSums[voidTable.Class], h.RecordSums[destructions.Class]}
}

// A basis stays the same while the log only grows. What is kept in memory of the log holds while it does.
type basis struct {
	withdrawals [2]recordSum
	// A repair ends in a verification.
	verification recordSum
}

func (h head) basis() basis { return basis{h.withdrawals(), h.RecordSums[verifications.Class]} }

// signedHead is a head as stored: a checkpoint that anyone can check, and the rest sealed to it.
type signedHead struct {
	Checkpoint []byte `json:"checkpoint"`
	State      []byte `json:"state"`
}

func (h signedHead) equal(other signedHead) bool {
	return bytes.Equal(h.Checkpoint, other.Checkpoint) && bytes.Equal(h.State, other.State)
}

func (k subkeys) sign(h head) (signedHead, error) {
	checkpoint, err := k.signer.Sign(h.Tree.Checkpoint(k.signer.Name))
	if err != nil {
		return signedHead{}, err
	}
	state, err := json.Marshal(h)
	return signedHead{Checkpoint: checkpoint, State: k.head.Seal(state, checkpoint)}, err
}

var errHeadDamaged = fault.New(fault.Damaged, "store.head_damaged")

// openHead need not check the signature: the seal already binds the checkpoint's every byte.
func (k subkeys) openHead(signed signedHead) (head, error) {
	var h head
	state, err := k.head.Open(nil, signed.State, signed.Checkpoint)
	if errors.Is(err, seal.ErrBroken) || json.Unmarshal(state, &h) != nil {
		return head{}, errHeadDamaged
	}
	return h, nil
}

// openedHead spares opening the same head for each table that a page reads.
type openedHead struct {
	head
	signed signedHead
}

// loadHead gives a head that is shared: clone it to change it.
func (s *Store) loadHead(ctx context.Context, db querier) (head, signedHead, error) {
	var signed signedHead
	err := db.QueryRowContext(ctx, `SELECT checkpoint, state FROM head`).Scan(&signed.Checkpoint, &signed.State)
	if err != nil && !errors.Is(err, sql.ErrNoRows) {
		return head{}, signed, explain(err)
	}
	if last := s.lastHead.Load(); last != nil && last.signed.equal(signed) {
		return last.head, signed, nil
	}
	h, err := s.keys.openHead(signed)
	if err == nil {
		s.lastHead.Store(&openedHead{h, signed})
	}
	return h, signed, err
}
