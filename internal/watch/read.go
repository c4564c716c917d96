package watch

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"io"
	"strings"

	"omavalvonta/internal/access"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/logfile"
	"omavalvonta/internal/table"
	"omavalvonta/store"
)

// channel is the name under which a row that was never finished is kept.
const channel = "folder"

// read imports a file from its start. The log knows its duplicates, so only new rows are stored,
// wherever in the file they are.
func (w *watcher) read(ctx context.Context, id int64, how reading, profile string) error {
	w.importing.Lock()
	defer w.importing.Unlock()
	spool := w.store.NewSpool()
	defer spool.Close()
	before, name := w.known[id], w.seen[id].name
	copied, err := w.folder.copyOf(name, spool)
	if err != nil {
		return err
	}
	continues, err := before.Content.begins(copied)
	if err != nil {
		return err
	}
	next := record{ID: id, Name: name, Version: copied.version, Content: copied.mark, Kept: before.Kept}
	if continues {
		next.Grows, next.Stored = before.Grows || copied.mark != before.Content, before.Stored
	} else if err := w.keepHeldEnd(ctx, before); err != nil {
		return err
	}
	_, wasTakenWhole, err := imports.Get(ctx, w.store, w.folder.contentID(w.store, copied.mark))
	if err != nil {
		return err
	}
	// What was decided of a held end does not hold for one that has been written since.
	end := ending{whole: copied.Size()}
	if !wasTakenWhole && (how == wholeRows || !copied.version.equal(w.seen[id].version)) {
		if end, err = endingOf(copied.Reader()); err != nil {
			return err
		}
	}
	if end.whole < copied.Size() {
		next.Held = &heldEnd{textOf(io.NewSectionReader(copied, end.whole, copied.Size()-end.whole)), end.isShort}
	}
	if end.whole > 0 {
		content := io.NewSectionReader(copied, 0, end.whole)
		if err = w.importOnce(ctx, &next, content, how == again); isRefusal(err) {
			next.Refusal, next.Profile, next.Held = fault.As(err).Message, profile, nil
		} else if err != nil {
			return err
		}
	}
	if err := w.store.Write(ctx, func(tx *store.Tx) error { return files.PutOwned(tx, id, w.folder.ID, next) }); err != nil {
		return err
	}
	w.known[id], w.seen[id].version = next, next.Version
	return nil
}

// isRefusal tells a fault in the content from one that may pass by itself.
func isRefusal(err error) bool {
	code := fault.CodeOf(err)
	return code == fault.Invalid || code == fault.Conflict || code == fault.TooLarge
}

// importOnce leaves no second receipt for a file that has only been renamed, copied or touched, and
// does not bring back one whose import was voided.
func (w *watcher) importOnce(ctx context.Context, file *record, content *io.SectionReader, evenIfKnown bool) error {
	identity, err := markOf(content, content.Size())
	if err != nil {
		return err
	}
	id := w.folder.contentID(w.store, identity)
	before, known, err := imports.Get(ctx, w.store, id)
	if err = errors.Join(err, w.noteVoids(ctx)); err != nil {
		return err
	}
	voids := w.voided[identity.SHA256]
	file.Taken, file.Despite, file.Rejected = identity.SHA256, before.Despite, before.Rejected
	if (known || voids > 0) && !evenIfKnown {
		return nil
	}
	if voids > file.Despite && !file.Grows {
		file.Stored, file.Kept = 0, nil // What the voided import stored and kept no longer counts.
	}
	rows := rejectedRows{before: file.Kept, now: rowCounts{}}
	result, err := intake.ImportFile(ctx, w.store, access.System(access.Place{}),
		intake.File{Name: file.Name, Content: content}, intake.Options{Source: w.folder.Source, IsKept: rows.isKept})
	if err != nil {
		return err
	}
	result.Rejected = rows.count
	file.Stored, file.Rejected, file.Kept, file.Despite = file.Stored+result.Stored, rows.count, rows.now, voids
	return w.store.Write(ctx, func(tx *store.Tx) error { return imports.Put(tx, id, imported{result.Counts, voids}) })
}

// noteVoids opens receipts only when there is a new void, as none is ever undone.
func (w *watcher) noteVoids(ctx context.Context) error {
	voids, err := w.store.Voids(ctx)
	if err != nil || len(voids) == w.voidsSeen {
		return err
	}
	if w.voided, err = intake.VoidedFiles(ctx, w.store, w.folder.Source); err == nil {
		w.voidsSeen = len(voids)
	}
	return err
}

// textOf decodes the start of a part of a file, as well as can be done without the rest.
func textOf(part *io.SectionReader) string {
	if file, err := table.Open(part, table.Options{}); err == nil {
		return file.Start()
	}
	raw, _ := table.ReadAt(part, 0, min(part.Size(), 64<<10)) // Whatever was read is better than nothing.
	return strings.ToValidUTF8(string(raw), "\ufffd")
}

// keepHeldEnd is for a file that has gone or been replaced. Unless it lives on under another name,
// the end that was held back becomes a rejected row, so that it is not lost unseen.
func (w *watcher) keepHeldEnd(ctx context.Context, gone record) error {
	if gone.Held == nil {
		return nil
	}
	for id, other := range w.seen {
		if id == gone.ID || other.Size < gone.Content.Size || other.Modified.Before(gone.Version.Modified) {
			continue
		}
		if file, err := w.folder.open(other.name); err == nil {
			livesOn, err := gone.Content.begins(file)
			if errors.Join(err, file.Close()) == nil && livesOn {
				return nil
			}
		}
	}
	row := logfile.Rejection{Line: 1, Raw: gone.Held.Text, Cause: i18n.M("watch.never_finished", gone.Name)}
	return intake.KeepRejected(ctx, w.store, w.folder.Source, channel, []logfile.Rejection{row})
}

func (w *watcher) forgetMissing(ctx context.Context) error {
	for id, file := range w.known {
		if w.seen[id] != nil {
			continue
		}
		if err := w.keepHeldEnd(ctx, file); err != nil {
			return err
		}
		if err := w.store.Write(ctx, func(tx *store.Tx) error { return files.Delete(tx, id) }); err != nil {
			return err
		}
		delete(w.known, id)
	}
	return nil
}

// profileDigest changes whenever the source's profile does.
func (w *watcher) profileDigest(ctx context.Context) (string, error) {
	profile, err := intake.ProfileOf(ctx, w.store, w.folder.Source)
	if err != nil {
		return "", err
	}
	text, err := json.Marshal(profile)
	digest := sha256.Sum256(text)
	return hex.EncodeToString(digest[:]), err
}
