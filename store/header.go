package store

import (
	"bytes"
	"context"
	"crypto/sha256"
	"database/sql"
	"encoding/binary"
	"iter"

	"omavalvonta/internal/event"
	"omavalvonta/store/batch"
)

// header is a batch's clear metadata: one row of the table batch.
type header struct {
	position int64
	// source is the keyed hash of the source's name.
	source int64
	// importID is the import that brought the batch, or 0.
	importID                int64
	day                     event.Day
	firstSecond, lastSecond int64
	events                  int
	// digest is the SHA-256 of the sealed content.
	digest []byte
}

const headerColumns = `position, source, import, day, first_second, last_second, events, digest`

// storedDay keeps a day that was edited to an absurd number from passing as a real one.
func storedDay(number int64) event.Day {
	return event.Day(min(max(number, int64(event.FirstDay)-1), int64(event.LastDay)+1))
}

// scan reads the headerColumns and then any others.
func (h *header) scan(rows *sql.Rows, more ...any) error {
	var day, events int64
	err := rows.Scan(append([]any{&h.position, &h.source, &h.importID, &day, &h.firstSecond, &h.lastSecond, &events, &h.digest}, more...)...)
	h.day, h.events = storedDay(day), int(events)
	return err
}

func scanHeader(rows *sql.Rows) (h header, err error) {
	err = h.scan(rows)
	return h, err
}

func headers(ctx context.Context, db querier, where string, args ...any) iter.Seq2[header, error] {
	return stream(ctx, db, scanHeader, `SELECT `+headerColumns+` FROM batch WHERE `+where, args...)
}

// context is the associated data of the batch's seal, so that content cannot move to another place,
// day or source.
func (h *header) context() []byte {
	encoded := make([]byte, 0, 7*8+sha256.Size)
	for _, number := range [...]int64{h.position, h.source, h.importID, int64(h.day), h.firstSecond, h.lastSecond, int64(h.events)} {
		encoded = binary.BigEndian.AppendUint64(encoded, uint64(number))
	}
	return encoded
}

// leaf is what the Merkle tree holds for the batch.
func (h *header) leaf() []byte { return append(h.context(), h.digest...) }

// sealedBatch is a batch as stored. Its content is nil where that row is gone.
type sealedBatch struct {
	header
	sealed []byte
}

func scanSealedBatch(rows *sql.Rows) (b sealedBatch, err error) {
	err = b.scan(rows, &b.sealed)
	return b, err
}

func sealedBatches(ctx context.Context, db querier, where string, args ...any) iter.Seq2[sealedBatch, error] {
	return stream(ctx, db, scanSealedBatch,
		`SELECT `+headerColumns+`, sealed FROM batch LEFT JOIN batch_content USING (position) WHERE `+where, args...)
}

// openBatch returns nil if the batch is damaged.
func (k subkeys) openBatch(stored sealedBatch) *batch.Batch {
	opened, _ := k.sift(stored, batch.Sieve{})
	return opened
}

// sift returns nil, too, for an intact batch that the sieve holds back.
func (k subkeys) sift(stored sealedBatch, sieve batch.Sieve) (_ *batch.Batch, intact bool) {
	encoded, err := k.batches.Open(nil, stored.sealed, stored.context())
	if err != nil {
		return nil, false
	}
	opened, err := sieve.Decode(encoded)
	return opened, err == nil
}

func (k subkeys) sourceNumber(name string) int64 { return k.index.Number("source", event.Fold(name)) }

func (b sealedBatch) matchesDigest() bool {
	digest := sha256.Sum256(b.sealed)
	return bytes.Equal(digest[:], b.digest)
}

func (k subkeys) isIntact(b sealedBatch) bool { return b.matchesDigest() && k.openBatch(b) != nil }

// sourceNames is empty if the directory is damaged, which costs only the names.
func (s *Store) sourceNames(ctx context.Context) map[int64]string {
	names, whole := map[int64]string{}, s.wholeDirectory()
	whole.withVoided = true
	if vocabulary, err := whole.vocabulary(ctx); err == nil {
		for _, name := range vocabulary.Sources {
			names[s.keys.sourceNumber(name)] = name
		}
	}
	return names
}
