package integrity

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"slices"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/store"
	"omavalvonta/store/archive"
)

// Folder is a place that has been archived to.
type Folder struct {
	Path string `json:"path"`
	// Scheduled marks the one that is archived to every night.
	Scheduled bool      `json:"scheduled,omitempty"`
	Archived  time.Time `json:"archived,omitzero"`
	Attempted time.Time `json:"attempted,omitzero"`
	// Problem is why the last attempt failed, if it did.
	Problem i18n.Message `json:"problem,omitzero"`
	// SameDisk says that the archive was last written to the disk of the data, and so would be lost with it.
	SameDisk bool `json:"same_disk,omitempty"`
	// Destructions is how many the archive knows of. With fewer than the log, it holds destroyed events.
	Destructions int `json:"destructions,omitempty"`
}

// Folders is every such place, the scheduled one first.
type Folders []Folder

var folderTable = store.NewTable[Folders]("archive_folders")

// ArchiveFolders returns them.
func ArchiveFolders(ctx context.Context, v store.View) (Folders, error) {
	folders, _, err := folderTable.Get(ctx, v, 1)
	return folders, err
}

// Scheduled is the path that is archived to every night, or "".
func (f Folders) Scheduled() string {
	if len(f) > 0 && f[0].Scheduled {
		return f[0].Path
	}
	return ""
}

// Latest is the folder with the newest archive. It is zero if there is none.
func (f Folders) Latest() (latest Folder) {
	for _, folder := range f {
		if folder.Archived.After(latest.Archived) {
			latest = folder
		}
	}
	return latest
}

// overdueAfter allows for a computer that is off over a long weekend.
const overdueAfter = 5 * 24 * time.Hour

// Overdue reports whether there is no recent archive.
func (f Folders) Overdue(now time.Time) bool { return now.Sub(f.Latest().Archived) > overdueAfter }

func changeFolder(tx *store.Tx, path string, change func(*Folder)) error {
	folders, err := ArchiveFolders(tx.Context(), tx)
	if err != nil {
		return err
	}
	folder := Folder{Path: path}
	if i := slices.IndexFunc(folders, func(f Folder) bool { return f.Path == path }); i >= 0 {
		folder = folders[i]
		folders = slices.Delete(folders, i, i+1)
	}
	if change(&folder); folder.Scheduled {
		for i := range folders {
			folders[i].Scheduled = false
		}
		folders = slices.Insert(folders, 0, folder)
	} else if !folder.Archived.IsZero() {
		folders = append(folders, folder)
	}
	return folderTable.Put(tx, 1, folders)
}

// Schedule sets the folder of the nightly archive, after archiving to it once. An empty path ends them.
func Schedule(ctx context.Context, s *store.Store, actor access.Actor, path string, progress store.Progress) error {
	if err := actor.Need(access.Admin); err != nil {
		return err
	}
	folders, err := ArchiveFolders(ctx, s)
	target := folders.Scheduled()
	switch {
	case err != nil:
		return err
	case path != "" && !filepath.IsAbs(path):
		return fault.InField("folder", "integrity.folder_not_absolute")
	case path != "":
		target = filepath.Clean(path)
		if _, err := Archive(ctx, s, actor, target, progress); err != nil {
			return err
		}
	}
	return s.Write(ctx, func(tx *store.Tx) error {
		return errors.Join(changeFolder(tx, target, func(f *Folder) { f.Scheduled = path != "" }),
			tx.Log(actor.Entry(event.KindSettings, event.ActionAmend, "archive_scheduled", event.Facts("").With("folder", path))))
	})
}

// Forget takes a folder off the list, such as one on a disk that has been destroyed.
func Forget(ctx context.Context, s *store.Store, actor access.Actor, path string) error {
	if err := actor.Need(access.Admin); err != nil {
		return err
	}
	return s.Write(ctx, func(tx *store.Tx) error {
		return errors.Join(changeFolder(tx, path, func(f *Folder) { *f = Folder{} }),
			tx.Log(actor.Entry(event.KindSettings, event.ActionDestroy, "archive_forgotten", event.Facts("").With("folder", path))))
	})
}

// Archive archives to a folder and remembers it, so that destruction reaches it too.
func Archive(ctx context.Context, s *store.Store, actor access.Actor, path string, progress store.Progress) (store.Archived, error) {
	path, pathErr := filepath.Abs(path)
	destructions, err := s.Destructions(ctx)
	if err := errors.Join(pathErr, err); err != nil {
		return store.Archived{}, err
	}
	result, archiveErr := s.Archive(ctx, actor, path, progress)
	sameDisk := onSameDisk(path, s.DataFolder())
	err = s.Write(context.WithoutCancel(ctx), func(tx *store.Tx) error {
		return changeFolder(tx, path, func(f *Folder) {
			if f.Attempted = tx.Now(); archiveErr == nil {
				f.Archived, f.Destructions, f.Problem = result.At, len(destructions), i18n.Message{}
				f.SameDisk = sameDisk
			} else if found := fault.As(archiveErr); found != nil {
				f.Problem = found.Message
			}
		})
	})
	return result, cmp.Or(archiveErr, err)
}

// Refresh drops destroyed events from every archive that still has them. One that cannot be reached
// is left for a later time, with a warning.
func Refresh(ctx context.Context, s *store.Store, actor access.Actor) (warnings []i18n.Message, err error) {
	folders, folderErr := ArchiveFolders(ctx, s)
	destructions, err := s.Destructions(ctx)
	if err := errors.Join(folderErr, err); err != nil {
		return nil, err
	}
	for _, folder := range folders {
		if folder.Destructions == len(destructions) {
			continue
		}
		// An empty mount point is not the archive, and must not be taken for it.
		if _, err = archive.ReadManifest(folder.Path, s.PublicKey()); err == nil {
			_, err = Archive(ctx, s, actor, folder.Path, nil)
		}
		if err != nil {
			warnings = append(warnings, i18n.M("integrity.archive_not_refreshed", folder.Path))
		}
	}
	return warnings, ctx.Err()
}
