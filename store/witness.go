package store

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
)

// The witness is a copy of the newest head, kept beside the key. Someone who can write only to the
// data folder cannot move it back, so it exposes a cut tail or an older database swapped in (L1).

func (c Config) witnessFile() string { return c.KeyFile + ".checkpoint" }

// witnessEntry is the newest head of one data folder. The file lists them, the latest first, so that
// trying a restore in another folder does not make the original look forged.
type witnessEntry struct {
	Folder string `json:"folder"`
	signedHead
}

const witnessedFolders = 4

// witnessEntries treats an unreadable file as a missing one: a power cut can leave it empty.
func (s *Store) witnessEntries() (entries []witnessEntry, folder string) {
	folder, _ = filepath.Abs(s.config.DataFolder)
	if content, err := os.ReadFile(s.config.witnessFile()); err != nil || json.Unmarshal(content, &entries) != nil {
		return nil, folder
	}
	return entries, folder
}

// loadWitness holds a folder that has no entry, such as a moved or copied one, to the latest.
func (s *Store) loadWitness() (witness head, found bool) {
	entries, folder := s.witnessEntries()
	if len(entries) == 0 {
		return head{}, false
	}
	own := max(0, slices.IndexFunc(entries, func(e witnessEntry) bool { return e.Folder == folder }))
	witness, err := s.keys.openHead(entries[own].signedHead)
	return witness, err == nil
}

// saveWitness runs after the commit, so a crash leaves the witness behind the log and never ahead.
func (s *Store) saveWitness(signed signedHead) {
	if s.config.KeyFile == "" {
		return
	}
	entries, folder := s.witnessEntries()
	entries = slices.DeleteFunc(entries, func(e witnessEntry) bool { return e.Folder == folder })
	entries = slices.Insert(entries[:min(len(entries), witnessedFolders-1)], 0, witnessEntry{folder, signed})
	draft := s.config.witnessFile() + "." + rand.Text()[:8]
	content, err := json.Marshal(entries)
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
	return grewFrom(ctx, db, witness, current)
}

func grewFrom(ctx context.Context, db querier, earlier, current head) (bool, error) {
	if earlier.Commit > current.Commit || earlier.Tree.Size > current.Tree.Size {
		return false, nil
	}
	tree := earlier.Tree.Clone()
	for leaf, err := range headers(ctx, db, `position > ? AND position <= ? ORDER BY position`, tree.Size, current.Tree.Size) {
		if err != nil {
			return false, err
		}
		tree.Append(leaf.leaf())
	}
	return tree.Root() == current.Tree.Root(), nil
}
