package store

import (
	"bytes"
	"context"
	"iter"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/store/archive"
)

// Comparison is how the live log stands to an archive.
type Comparison struct {
	Created time.Time
	// Events is how many the archive has, and Unarchived how many later ones the log has.
	Events, Unarchived int64
	// Lingering counts the archive's events that the log has destroyed.
	Lingering int64
	// Differences has the Problems of kind ArchiveDiffers.
	Differences Verification
}

// CompareArchive checks the archive itself, failing with a fault if it is damaged, and then each of its
// batches against the log's.
func (s *Store) CompareArchive(ctx context.Context, folder string, progress Progress) (c Comparison, err error) {
	unlock, err := s.lockArchives(ctx)
	if err != nil {
		return c, err
	}
	defer unlock()
	// Verification reports damaged records. Here they only leave more differences unexplained.
	emptied, _ := destructionMemo.Get(ctx, s)
	names := &verifier{sourceNames: s.sourceNames(ctx)}
	next, stop := iter.Pull2(sealedBatches(ctx, s.readers, `position > 0 ORDER BY position`))
	defer stop()
	live, liveErr, more := next()

	m, err := archive.Check(ctx, folder, s.PublicKey(), func(m archive.Manifest, item archive.Item) error {
		archived := archivedBatch(item)
		for more && liveErr == nil && live.position < archived.position {
			live, liveErr, more = next()
		}
		gone := emptied.has(archived.position)
		if archived.sealed != nil {
			if c.Events += int64(archived.events); gone {
				c.Lingering += int64(archived.events)
			}
		}
		if !more || !bytes.Equal(live.leaf(), item.Head) || !gone && !bytes.Equal(live.sealed, archived.sealed) {
			c.Differences.report(names.problemAt(ArchiveDiffers, archived.header))
		}
		progress.tell(archived.position, m.Batches())
		return liveErr
	})
	if c.Created = m.Created; err != nil {
		return c, err
	}
	err = s.readers.QueryRowContext(ctx, `SELECT coalesce(sum(events), 0) FROM batch WHERE position > ? AND source <> ?`,
		m.Batches(), s.keys.sourceNumber(event.OwnSource)).Scan(&c.Unarchived)
	return c, explain(err)
}
