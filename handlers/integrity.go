package handlers

import (
	"context"
	"errors"
	"io"
	"strconv"

	"omavalvonta/internal/document"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/integrity"
	"omavalvonta/internal/organisation"
	"omavalvonta/store"
	"omavalvonta/views"
)

// ShowIntegrity shows the last verification.
func ShowIntegrity(c *Call) error { return showIntegrity(c, views.Form{}) }

func showIntegrity(c *Call, form views.Form) error {
	verification, _, err := c.Store.LastVerification(c.ctx())
	if err != nil {
		return err
	}
	// The page must open even when these are what is damaged.
	folders, _ := integrity.ArchiveFolders(c.ctx(), c.Store)
	if form.Values == nil {
		form = formOf("folder", folders.Latest().Path)
	}
	return c.renderForm(form, views.Integrity(form, verification, integrity.Problems(c.Lang, verification)))
}

// startStoreJob is startJob for work that counts its progress, and whose faults belong on a form.
func (c *Call) startStoreJob(titleKey string, show func(*Call, views.Form) error, work func(context.Context, store.Progress) (Handler, error)) error {
	typed := c.R.PostForm
	return c.startJob(titleKey, func(ctx context.Context, progress func(float64)) (Handler, error) {
		then, err := work(ctx, func(done, total int64) { progress(float64(done) / float64(max(total, 1))) })
		if faults := fault.All(err); len(faults) > 0 && ctx.Err() == nil {
			return func(c *Call) error { return show(c, views.Form{Values: typed, Faults: faults}) }, nil
		}
		return then, err
	})
}

func doneAt(path, key string, args ...string) Handler {
	return func(c *Call) error { return c.done(path, key, args...) }
}

// Verify checks the log in the background.
func Verify(c *Call) error {
	s, actor := c.Store, c.Actor
	return c.startStoreJob("integrity.verifying", showIntegrity, func(ctx context.Context, progress store.Progress) (Handler, error) {
		_, err := s.Verify(ctx, actor, progress)
		return redirectTo("/integrity"), err
	})
}

// Repair deals with a failed verification.
func Repair(c *Call) error {
	s, actor, reason, folder := c.Store, c.Actor, c.value("reason"), c.value("folder")
	return c.startStoreJob("integrity.repairing", showIntegrity, func(ctx context.Context, progress store.Progress) (Handler, error) {
		result, err := integrity.Repair(ctx, s, actor, reason, folder, progress)
		if err == nil && !result.After.Intact() {
			err = fault.New(fault.Damaged, "integrity.not_repaired")
		}
		return doneAt("/integrity", "integrity.repaired", strconv.Itoa(result.Recovered), strconv.Itoa(result.Lost)), err
	})
}

// DownloadIntegrityCertificate sends the last verification as a document.
func DownloadIntegrityCertificate(c *Call) error {
	verification, found, verificationErr := c.Store.LastVerification(c.ctx())
	org, err := organisation.Get(c.ctx(), c.Store)
	if err := errors.Join(verificationErr, err); err != nil {
		return err
	}
	if !found {
		return c.redirect("/integrity")
	}
	// If these are damaged, the verification says so.
	folders, _ := integrity.ArchiveFolders(c.ctx(), c.Store)
	destructions, _ := c.Store.Destructions(c.ctx())
	return c.downloadPDF(c.Lang.T("integrity.file_name")+"-"+c.today().String(),
		integrity.Certificate(c.Lang, org, verification, destructions, folders.Latest().Archived, c.Store.Now()))
}

func (c *Call) downloadPDF(name string, d document.Document) error {
	return c.downloadWritten(name, "pdf", func(out io.Writer) error { return document.WritePDF(out, d) })
}
