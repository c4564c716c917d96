package merkle

import (
	"strconv"
	"testing"

	"golang.org/x/mod/sumdb/tlog"
)

func TestRootAgreesWithTlog(t *testing.T) {
	var (
		tree   Tree
		stored []tlog.Hash
	)
	reader := tlog.HashReaderFunc(func(indexes []int64) (hashes []tlog.Hash, _ error) {
		for _, index := range indexes {
			hashes = append(hashes, stored[index])
		}
		return hashes, nil
	})
	for size := range int64(600) {
		if want, err := tlog.TreeHash(size, reader); err != nil || tree.Root() != want {
			t.Fatalf("size %d: root %v, want %v, %v", size, tree.Root(), want, err)
		}
		leaf := []byte(strconv.FormatInt(size, 10))
		more, err := tlog.StoredHashes(size, leaf, reader)
		if err != nil {
			t.Fatal(err)
		}
		stored = append(stored, more...)
		// A clone that grows must leave the original as it was.
		clone := tree.Clone()
		clone.Append([]byte("another"))
		tree.Append(leaf)
	}
}

func TestCheckpointOfTheEmptyTree(t *testing.T) {
	if got := (Tree{}).Checkpoint("origin"); got != "origin\n0\n47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU=\n" {
		t.Error(got)
	}
}
