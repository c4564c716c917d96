package archive

import (
	"bytes"
	"context"
	"crypto/sha256"
	"strings"

	"omavalvonta/internal/seal"
	"omavalvonta/store/merkle"
)

// Check reads the whole archive and checks its signatures, the hash of each file and batch, and the
// Merkle tree, with the public key alone. It passes each batch to visit, which may be nil.
func Check(ctx context.Context, folder, publicKey string, visit func(m Manifest, batch Item) error) (Manifest, error) {
	m, err := ReadManifest(folder, publicKey)
	if err != nil {
		return m, err
	}
	var tree merkle.Tree
	for _, segment := range m.Segments {
		batches, err := segment.Read(folder)
		if err != nil {
			return m, err
		}
		for _, batch := range batches {
			if digest := sha256.Sum256(batch.Sealed); batch.Sealed != nil && !bytes.HasSuffix(batch.Head, digest[:]) {
				return m, damaged(segment.Name())
			}
			if tree.Append(batch.Head); visit != nil {
				if err := visit(m, batch); err != nil {
					return m, err
				}
			}
		}
		if err := ctx.Err(); err != nil {
			return m, err
		}
	}
	name, _, _ := strings.Cut(publicKey, "+")
	if text, err := seal.CheckSignature(publicKey, []byte(m.Checkpoint)); err != nil || text != tree.Checkpoint(name) {
		return m, damaged(ManifestName)
	}
	for _, shard := range m.Shards {
		if _, err := shard.Read(folder); err != nil {
			return m, err
		}
	}
	return m, nil
}
