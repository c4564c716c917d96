package store

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"os"
)

// The witness is a copy of the newest head, kept beside the key. Someone who can write only to the
// data folder cannot move it back, so it exposes a cut tail or an older database swapped in (L1).

func (c Config) witnessFile() string { return c.KeyFile + ".checkpoint" }

// loadWitness treats an unreadable file as a missing one: a power cut can leave it empty.
func (s *Store) loadWitness() (witness head, found bool) {
	content, err := os.ReadFile(s.config.witnessFile())
	var signed signedHead
	if err != nil || json.Unmarshal(content, &signed) != nil {
		return head{}, false
	}
	witness, err = s.keys.openHead(signed)
	return witness, err == nil
}

// saveWitness runs after the commit, so a crash leaves the witness behind the log and never ahead.
func (s *Store) saveWitness(signed signedHead) {
	if s.config.KeyFile == "" {
		return
	}
	draft := s.config.witnessFile() + "." + rand.Text()[:8]
	content, err := json.Marshal(signed)
	if err == nil {
		err = os.WriteFile(draft, content, 0o600)
	}
	if err == nil {
		err = os.Rename(draft, s.config.witnessFile())
	}
	if err != nil {
		_ = os.Remove(draft)
		s.config.Errors.Error("cannot keep the checkpoint beside the key", "error", err)
	}
}

// followsWitness reports whether the log is the witnessed one or has grown from it. While it is not,
// the witness is evidence and stays as it is.
func (s *Store) followsWitness(ctx context.Context, db querier, current head) (bool, error) {
	witness, found := s.loadWitness()
	if !found {
		return true, nil
	}
	if witness.Commit > current.Commit || witness.Tree.Size > current.Tree.Size {
		return false, nil
	}
	tree := witness.Tree
	for leaf, err := range headers(ctx, db, `position > ? AND position <= ? ORDER BY position`, tree.Size, current.Tree.Size) {
		if err != nil {
			return false, err
		}
		tree.Append(leaf.leaf())
	}
	return tree.Root() == current.Tree.Root(), nil
}
