// Package watch imports the files that appear or grow in a source's folder. It polls, since network
// shares give no notice of changes, and it only ever reads.
package watch

import (
	"context"
	"errors"
	"os"
	"path"
	"path/filepath"
	"strings"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/validate"
	"omavalvonta/store"
)

// Folder is one that is watched.
type Folder struct {
	ID     int64  `json:"id"`
	Source string `json:"source"`
	Path   string `json:"path" form:"path" validate:"required,max=1000,line"`
	// Pattern limits the files by name, as in "loki*.csv", whatever the letter case. Empty takes all.
	Pattern string `json:"pattern,omitempty" form:"pattern" validate:"max=100,line"`
	// Removed keeps the id from being used again.
	Removed bool `json:"removed,omitempty"`
}

var folders = store.NewTable[Folder]("watched_folder")

// Folders lists those that are watched, the oldest first.
func Folders(ctx context.Context, v store.View) (watched []Folder, err error) {
	all, err := folders.All(ctx, v)
	for _, folder := range all {
		if !folder.Removed {
			watched = append(watched, folder)
		}
	}
	return watched, err
}

// FolderByID returns one that is watched.
func FolderByID(ctx context.Context, v store.View, id int64) (Folder, error) {
	folder, found, err := folders.Get(ctx, v, id)
	if err == nil && (!found || folder.Removed) {
		return Folder{}, fault.New(fault.NotFound, "watch.no_such_folder")
	}
	return folder, err
}

// Add starts watching a folder, and makes the source if it is new. The configuration says which
// folders are the product's own. Faults belong to the fields source, path and pattern.
func Add(ctx context.Context, s *store.Store, config store.Config, actor access.Actor, folder Folder) (Folder, error) {
	if err := actor.Need(access.Admin); err != nil {
		return folder, err
	}
	// Windows adds the quotes when a path is copied.
	folder.Path, folder.Pattern = strings.Trim(folder.Path, `" `), strings.TrimSpace(folder.Pattern)
	if err := errors.Join(intake.CheckSource(ctx, s, folder.Source), folder.check(config)); err != nil {
		return folder, err
	}
	watched, err := Folders(ctx, s)
	if err != nil {
		return folder, err
	}
	for _, other := range watched {
		if samePlace(folder.Path, other.Path) && (folder.Pattern == "" || other.Pattern == "" || strings.EqualFold(folder.Pattern, other.Pattern)) {
			return folder, fault.InField("path", "watch.already_watched", other.Source)
		}
	}
	source, err := intake.EnsureSource(ctx, s, actor, folder.Source)
	if err != nil {
		return folder, err
	}
	folder.Source, folder.Path = source.Name, filepath.Clean(folder.Path)
	err = s.Write(ctx, func(tx *store.Tx) (err error) {
		if folder.ID, err = folders.NextID(tx); err != nil {
			return err
		}
		entry := actor.Entry(event.KindSettings, event.ActionOriginate, "folder_added", folder.facts())
		return errors.Join(folders.Put(tx, folder.ID, folder), tx.Log(entry))
	})
	return folder, err
}

func (f Folder) check(config store.Config) error {
	if err := validate.Struct(f); err != nil {
		return err
	}
	if _, err := path.Match(f.Pattern, ""); err != nil || strings.ContainsAny(f.Pattern, `/\`) {
		return fault.InField("pattern", "watch.bad_pattern")
	}
	if !filepath.IsAbs(f.Path) {
		return fault.InField("path", "watch.not_absolute")
	}
	// A refusal may quote a file's first line, and that of the key file is the key.
	if samePlace(f.Path, config.DataFolder) || samePlace(f.Path, filepath.Dir(config.KeyFile)) {
		return fault.InField("path", "watch.own_folder")
	}
	if _, problem := f.list(); problem != nil {
		return &fault.Error{Code: fault.Invalid, Message: problem.Message, Field: "path"}
	}
	return nil
}

func samePlace(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}

// Remove stops watching a folder. Its files and the events from them stay.
func Remove(ctx context.Context, s *store.Store, actor access.Actor, id int64) error {
	if err := actor.Need(access.Admin); err != nil {
		return err
	}
	return s.Write(ctx, func(tx *store.Tx) error {
		folder, err := FolderByID(tx.Context(), tx, id)
		if err != nil {
			return err
		}
		known, err := knownFiles(tx.Context(), tx, id)
		for _, file := range known {
			err = errors.Join(err, files.Delete(tx, file.ID))
		}
		folder.Removed = true
		entry := actor.Entry(event.KindSettings, event.ActionDeprecate, "folder_removed", folder.facts())
		return errors.Join(err, folders.Put(tx, id, folder), tx.Log(entry))
	})
}

func (f Folder) facts() event.Facts {
	return event.Facts("").With("source", f.Source).With("folder", f.Path).With("file_pattern", f.Pattern)
}
