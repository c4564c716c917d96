package watch

import (
	"context"
	"errors"
	"slices"
	"time"

	"golang.org/x/time/rate"

	"omavalvonta/internal/i18n"
)

const (
	// settleTime is how long size and time must stand still, and maxWait the wait for a file that never does.
	settleTime = 3 * time.Second
	maxWait    = 5 * time.Minute
	// Each reading leaves a receipt, so a busy file is read a few times at once and then at intervals.
	readsAtOnce = 5
	readEvery   = 5 * time.Minute
	// An end that is held back is taken after shortPatience if the file looks like a finished export,
	// and otherwise after longPatience, as a program may leave half a row in its buffer over a holiday.
	shortPatience = 2 * time.Minute
	longPatience  = 7 * 24 * time.Hour
	// A file whose size is a multiple of bufferUnit has most likely been cut where a buffer filled.
	bufferUnit = 512
)

// watcher follows one folder.
type watcher struct {
	*Service
	folder Folder

	// The Service's mutex guards these.
	busy      bool
	status    Status
	requested map[int64]bool

	// These belong to the pass under way. All maps are by file id.
	known     map[int64]record
	seen      map[int64]*sighting
	restUntil time.Time

	// voided counts the source's voided imports by their hash, as of when the log had voidsSeen in all.
	voided    map[string]int
	voidsSeen int
}

// sighting is a file's recent history. It goes by our clock, which a share's need not agree with.
type sighting struct {
	listed
	// since is when this version was first seen, and unreadSince the first version that is yet to be read.
	since, unreadSince time.Time
	reads              *rate.Limiter
	// trouble is why the last reading failed, where that was not the content's fault.
	trouble i18n.Message
}

func (w *watcher) pass(ctx context.Context) (err error) {
	started := w.store.Now()
	if started.Before(w.restUntil) && w.restUntil.Sub(started) <= maxWait {
		return nil
	}
	present, problem := w.folder.list()
	now := w.store.Now()
	if w.restUntil = now.Add(min(restFactor*now.Sub(started), maxWait)); problem != nil {
		return problem
	}
	if w.known == nil {
		if w.known, err = knownFiles(ctx, w.store, w.folder.ID); err != nil {
			return err
		}
	}
	profile, err := w.profileDigest(ctx)
	if err != nil {
		return err
	}
	ids := w.note(present, now)
	if err := errors.Join(w.forgetMissing(ctx), w.noteVoids(ctx)); err != nil {
		return err
	}
	w.publish(ids)
	for _, id := range ids {
		file := w.seen[id]
		how := w.plan(id, profile, now)
		if how == leave || !w.isWatched() {
			continue
		}
		// It stays so if a reader panics.
		before := file.trouble
		file.trouble = i18n.M("watch.technical")
		switch err := w.read(ctx, id, how, profile); {
		case ctx.Err() != nil:
			return ctx.Err()
		case err == nil || errors.Is(err, errRewritten):
			file.trouble, file.unreadSince = i18n.Message{}, time.Time{}
		default:
			file.trouble = w.problemOf(err, before)
		}
		w.publish(ids)
	}
	return nil
}

// note updates the sightings, and returns the ids of the files in their order.
func (w *watcher) note(present []listed, now time.Time) []int64 {
	ids, seen := make([]int64, len(present)), make(map[int64]*sighting, len(present))
	for i, file := range present {
		id := w.folder.fileID(w.store, file.name)
		s := w.seen[id]
		if s == nil {
			s = &sighting{since: now, reads: rate.NewLimiter(rate.Every(readEvery), readsAtOnce)}
		}
		if !s.equal(file.version) || now.Before(s.since) {
			s.since = now
		}
		if s.listed = file; s.unreadSince.IsZero() && w.hasChanged(id, s) {
			s.unreadSince = now
		}
		ids[i], seen[id] = id, s
	}
	w.seen = seen
	return ids
}

func (w *watcher) hasChanged(id int64, s *sighting) bool {
	known, found := w.known[id]
	return !found || !known.Version.equal(s.version)
}

// reading is how a file is to be read.
type reading uint8

const (
	leave reading = iota
	wholeRows
	toTheEnd
	// again is toTheEnd, even if the content has been imported.
	again
)

func (w *watcher) plan(id int64, profile string, now time.Time) reading {
	w.mutex.Lock()
	requested := w.requested[id]
	delete(w.requested, id)
	w.mutex.Unlock()

	s, known := w.seen[id], w.known[id]
	still, how := now.Sub(s.since), leave
	switch {
	case requested:
		return again
	case w.hasChanged(id, s):
		if still >= settleTime || now.Sub(s.unreadSince) >= maxWait {
			how = wholeRows
		}
	case known.Refusal.Key != "" && known.Profile != profile:
		how = wholeRows
	case known.Held != nil && !known.Held.IsShort:
		if looksFinished := !known.Grows && s.Size%bufferUnit != 0; looksFinished && still >= shortPatience || now.Sub(s.Modified) >= longPatience {
			how = toTheEnd
		}
	}
	if how == leave && s.trouble.Key != "" && still >= settleTime {
		how = wholeRows
	}
	if how != leave && !s.reads.AllowN(now, 1) {
		return leave
	}
	return how
}

func (w *watcher) isWatched() bool {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return w.watchers[w.folder.ID] == w
}

func (w *watcher) publish(ids []int64) {
	status := Status{Checked: w.store.Now(), Files: make([]File, 0, len(ids))}
	for _, id := range slices.Backward(ids) {
		s, known := w.seen[id], w.known[id]
		file := File{ID: id, Name: s.name, State: Imported, Modified: s.Modified, Stored: known.Stored, Rejected: known.Rejected}
		switch {
		case s.trouble.Key != "":
			file.State, file.Problem = Failing, s.trouble
		case known.Refusal.Key != "":
			file.State, file.Problem = Refused, known.Refusal
		case w.hasChanged(id, s):
			file.State = Waiting
		case w.voided[known.Taken] > known.Despite:
			if file.State = Voided; !known.Grows {
				file.Stored, file.Rejected = 0, 0
			}
		case known.Held != nil:
			file.State, file.IsAbandoned = Unfinished, status.Checked.Sub(s.Modified) >= longPatience
		}
		status.Files = append(status.Files, file)
	}
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.status = status
}
