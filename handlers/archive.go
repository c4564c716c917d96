package handlers

import (
	"context"
	"slices"

	"omavalvonta/internal/fault"
	"omavalvonta/internal/integrity"
	"omavalvonta/store"
	"omavalvonta/views"
)

const archivePath = "/integrity/archive"

// ShowArchives shows where and when the log has been archived.
func ShowArchives(c *Call) error { return showArchives(c, views.Form{}) }

func showArchives(c *Call, form views.Form) error {
	return c.renderArchives(views.ArchiveScreen{Form: form})
}

func (c *Call) renderArchives(screen views.ArchiveScreen) (err error) {
	if screen.Folders, err = integrity.ArchiveFolders(c.ctx(), c.Store); err != nil {
		return err
	}
	if !screen.Form.Values.Has("folder") {
		screen.Form.Values = formOf("folder", screen.Folders.Scheduled()).Values
	}
	screen.Overdue, screen.PublicKey = screen.Folders.Overdue(c.Store.Now()), c.Store.PublicKey()
	screen.Suggested = integrity.SuggestedFolders(c.Store.DataFolder())
	return c.renderForm(screen.Form, views.Archives(screen))
}

// ScheduleArchive sets the folder of the nightly archive.
func ScheduleArchive(c *Call) error {
	s, actor, folder := c.Store, c.Actor, c.value("folder")
	return c.startStoreJob("integrity.archiving", showArchives, func(ctx context.Context, progress store.Progress) (Handler, error) {
		return doneAt(archivePath, "common.saved"), integrity.Schedule(ctx, s, actor, folder, progress)
	})
}

// knownArchive allows only a folder that an administrator or the key's holder has chosen.
func (c *Call) knownArchive() (string, error) {
	folders, err := integrity.ArchiveFolders(c.ctx(), c.Store)
	if err == nil && !slices.ContainsFunc(folders, func(f integrity.Folder) bool { return f.Path == c.secret("path") }) {
		err = fault.New(fault.NotFound, "failure.expired")
	}
	return c.secret("path"), err
}

// ForgetArchive takes a folder off the list.
func ForgetArchive(c *Call) error {
	folder, err := c.knownArchive()
	if err == nil {
		err = integrity.Forget(c.ctx(), c.Store, c.Actor, folder)
	}
	if err != nil {
		return err
	}
	return c.done(archivePath, "common.saved")
}

// RunArchive archives now.
func RunArchive(c *Call) error {
	folder, err := c.knownArchive()
	if err != nil {
		return err
	}
	s, actor := c.Store, c.Actor
	return c.startStoreJob("integrity.archiving", showArchives, func(ctx context.Context, progress store.Progress) (Handler, error) {
		_, err := integrity.Archive(ctx, s, actor, folder, progress)
		return doneAt(archivePath, "integrity.archived", folder), err
	})
}

// CompareArchive checks an archive, and the log against it.
func CompareArchive(c *Call) error {
	folder, err := c.knownArchive()
	if err != nil {
		return err
	}
	s := c.Store
	return c.startStoreJob("integrity.comparing", showArchives, func(ctx context.Context, progress store.Progress) (Handler, error) {
		result, err := s.CompareArchive(ctx, folder, progress)
		return func(c *Call) error {
			return c.renderArchives(views.ArchiveScreen{Comparison: integrity.Comparison(c.Lang, result), Differs: !result.Differences.Intact()})
		}, err
	})
}
