// Package merkle keeps the right edge of an RFC 6962 tree, which is all that appending needs.
package merkle

import (
	"crypto/sha256"
	"fmt"
	"slices"

	"golang.org/x/mod/sumdb/tlog"
)

// Tree is a tree of Size leaves. The zero value is empty.
type Tree struct {
	Size int64 `json:"size"`
	// Edge holds the roots of the perfect subtrees, the largest first: one for each set bit of Size.
	Edge []tlog.Hash `json:"edge"`
}

// Clone returns a tree that can grow apart from this one.
func (t Tree) Clone() Tree { return Tree{Size: t.Size, Edge: slices.Clone(t.Edge)} }

// Append adds a leaf.
func (t *Tree) Append(leaf []byte) {
	hash := tlog.RecordHash(leaf)
	for size := t.Size; size&1 == 1; size >>= 1 {
		last := len(t.Edge) - 1
		hash, t.Edge = tlog.NodeHash(t.Edge[last], hash), t.Edge[:last]
	}
	t.Edge = append(t.Edge, hash)
	t.Size++
}

// Root is the hash of the whole tree.
func (t Tree) Root() tlog.Hash {
	if t.Size == 0 {
		return sha256.Sum256(nil)
	}
	root := t.Edge[len(t.Edge)-1]
	for _, left := range slices.Backward(t.Edge[:len(t.Edge)-1]) {
		root = tlog.NodeHash(left, root)
	}
	return root
}

// Checkpoint is the text that is signed for the tree: its origin, size and root, a line each.
func (t Tree) Checkpoint(origin string) string {
	return fmt.Sprintf("%s\n%d\n%s\n", origin, t.Size, t.Root())
}
