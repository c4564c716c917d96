package store

import (
	"context"
	"crypto/sha256"
	"database/sql"
	"encoding/hex"
	"errors"
	"net/url"
	"path/filepath"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/store/archive"
)

// Progress is told how much of how much is done. It may be nil.
type Progress func(done, total int64)

func (p Progress) tell(done, total int64) {
	if p != nil {
		p(done, total)
	}
}

// Archived is what one run of Archive did.
type Archived struct {
	At                  time.Time
	NewEvents, NewBytes int64
}

// PublicKey checks the installation's checkpoints and archives.
func (s *Store) PublicKey() string { return s.keys.signer.PublicKey }

// segmentSize bounds the memory that a segment takes, and what a destruction writes again.
const segmentSize = 8 << 20

var errLogUnfit = fault.New(fault.Damaged, "archive.log_damaged")

// archiver writes one snapshot of the database into a folder.
type archiver struct {
	store    *Store
	db       querier
	folder   string
	head     head
	emptied  emptiedSet
	progress Progress
	result   Archived
}

// Archive brings the archive in the folder up to date, and drops from it what has been destroyed. It
// refuses to write anything of a damaged or rolled-back log over a good archive.
func (s *Store) Archive(ctx context.Context, actor access.Actor, folder string, progress Progress) (Archived, error) {
	unlock, err := s.lockArchives(ctx)
	if err != nil {
		return Archived{}, err
	}
	defer unlock()
	// The entry comes first, so that the archive holds all that the log does.
	entry := actor.Entry(event.KindApplication, event.ActionArchive, "archive", event.Facts("").With("folder", folder))
	if err := s.Log(ctx, entry); err != nil {
		return Archived{}, err
	}
	a := &archiver{store: s, folder: folder, progress: progress, result: Archived{At: s.Now()}}
	if err := a.run(ctx); err != nil {
		entry.Outcome = event.OutcomeFailure
		return a.result, errors.Join(err, s.Log(context.WithoutCancel(ctx), entry))
	}
	return a.result, nil
}

// lockArchives keeps two processes from writing at once. SQLite's lock works on every platform, and
// ends with its process.
func (s *Store) lockArchives(ctx context.Context) (unlock func(), err error) {
	path := filepath.ToSlash(filepath.Join(s.config.DataFolder, "archive-lock"))
	db, err := sql.Open("sqlite", "file:"+url.PathEscape(path)+"?_txlock=exclusive&_pragma=busy_timeout(120000)&_pragma=journal_mode(OFF)")
	if err != nil {
		return nil, err
	}
	lock, err := db.BeginTx(context.WithoutCancel(ctx), nil)
	if err != nil {
		return nil, errors.Join(explain(err), db.Close())
	}
	return func() { rollback(lock); _ = db.Close() }, nil
}

func (a *archiver) run(ctx context.Context) error {
	s := a.store
	old, err := archive.ReadManifest(a.folder, s.PublicKey())
	if err != nil && fault.CodeOf(err) != fault.NotFound {
		return err
	}
	var archived head
	if err == nil {
		if archived, err = s.keys.openHead(signedHead{[]byte(old.Checkpoint), old.State}); err != nil {
			return err
		}
	}
	snapshot, err := s.readers.BeginTx(ctx, nil)
	if err != nil {
		return explain(err)
	}
	defer rollback(snapshot)
	current, signed, err := s.loadHead(ctx, snapshot)
	if err != nil {
		return err
	}
	all, err := destructions.all(ctx, s, snapshot, current)
	if err != nil {
		return err
	}
	a.db, a.head, a.emptied = snapshot, current, newEmptiedSet(all)
	if follows, err := grewFrom(ctx, snapshot, archived, current); err != nil || !follows {
		if err == nil && archived.Commit > 0 {
			return fault.New(fault.Conflict, "archive.other_history", a.folder)
		}
		return errors.Join(err, errLogUnfit)
	}
	next := archive.Manifest{Created: a.result.At, Checkpoint: string(signed.Checkpoint), State: signed.State}
	if next.Segments, err = a.writeSegments(ctx, old); err != nil {
		return err
	}
	if next.Shards, err = a.writeShards(ctx, old); err != nil {
		return err
	}
	return next.Publish(a.folder, s.keys.signer)
}

func (a *archiver) writeSegments(ctx context.Context, old archive.Manifest) (segments []archive.Segment, err error) {
	for _, segment := range old.Segments {
		if segment.Destroyed != a.emptied.destroyedIn(segment.First, segment.Last) || !segment.IsIn(a.folder) {
			again, _, err := a.writeSegment(ctx, segment.First, segment.Last, false)
			if err != nil {
				return nil, err
			}
			if again.Leaves != segment.Leaves {
				return nil, errLogUnfit
			}
			segment = again
		}
		segments = append(segments, segment)
	}
	for first := old.Batches() + 1; first <= a.head.Tree.Size; {
		segment, events, err := a.writeSegment(ctx, first, a.head.Tree.Size, true)
		if err != nil {
			return nil, err
		}
		segments, first, a.result.NewEvents = append(segments, segment), segment.Last+1, a.result.NewEvents+events
		a.progress.tell(segment.Last-old.Batches(), a.head.Tree.Size-old.Batches())
	}
	return segments, nil
}

// writeSegment writes the batches from first to last or, if it may stop, until the segment is full.
func (a *archiver) writeSegment(ctx context.Context, first, last int64, mayStop bool) (segment archive.Segment, events int64, err error) {
	var content []byte
	leaves := sha256.New()
	for stored, err := range sealedBatches(ctx, a.db, `position BETWEEN ? AND ? ORDER BY position`, first, last) {
		if err != nil {
			return segment, 0, err
		}
		if a.emptied.has(stored.position) {
			stored.sealed = nil
		} else if events += int64(stored.events); !stored.matchesDigest() {
			return segment, 0, errLogUnfit
		}
		content, segment.Last = archive.Item{Head: stored.leaf(), Sealed: stored.sealed}.Append(content), stored.position
		if leaves.Write(stored.leaf()); mayStop && len(content) >= segmentSize {
			break
		}
	}
	if segment.Last < first {
		return segment, 0, errLogUnfit
	}
	segment.First, segment.Destroyed, segment.Leaves = first, a.emptied.destroyedIn(first, segment.Last), hex.EncodeToString(leaves.Sum(nil))
	segment.File, err = archive.Write(a.folder, content)
	a.result.NewBytes += segment.Size
	return segment, events, err
}
