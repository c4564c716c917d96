package handlers

import (
	"context"
	"crypto/rand"
	"runtime"

	"omavalvonta/internal/access"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/seal"
	"omavalvonta/store"
)

// importDraft is an upload, or rejected rows, waiting for the user's word. A session has one at most.
type importDraft struct {
	id string
	// file is zero for rejected rows.
	file upload
	// header stands above the one rejected row that is being corrected.
	header string
	shown  slot[*importPreview]
}

// importPreview is one reading of a draft. It never changes, so what is imported is what was seen.
type importPreview struct {
	*intake.Preview
	id    string
	retry intake.Retry
}

// newImportDraft replaces the session's draft.
func (s *Session) newImportDraft(file upload) *importDraft {
	s.dropImportDraft()
	draft := &importDraft{id: rand.Text()[:12], file: file}
	if file.spool != nil {
		// A session ends by being forgotten, in any of several ways, and its upload goes with it.
		runtime.AddCleanup(draft, func(spool *seal.Spool) { _ = spool.Close() }, file.spool)
	}
	s.importDraft.put(draft)
	return draft
}

func (s *Session) dropImportDraft() {
	if draft, held := s.importDraft.take(); held {
		draft.close()
	}
}

func (c *Call) importDraft() (*importDraft, *importPreview, error) {
	if draft, held := c.Session.importDraft.peek(); held && draft.id == c.R.PathValue("id") {
		if shown, ready := draft.shown.peek(); ready {
			return draft, shown, nil
		}
	}
	return nil, nil, fault.New(fault.NotFound, "import.draft_gone")
}

func (d *importDraft) path() string { return "/sources/import/" + d.id }

func (d *importDraft) close() {
	if d.file.spool != nil {
		_ = d.file.spool.Close()
	}
}

func (d *importDraft) content() intake.File {
	return intake.File{Name: d.file.name, Content: d.file.spool.Reader()}
}

func (d *importDraft) preview(ctx context.Context, s *store.Store, actor access.Actor, retry intake.Retry, options intake.Options) (err error) {
	next := &importPreview{id: rand.Text()[:12], retry: retry}
	if d.file.spool == nil {
		next.Preview, err = intake.PreviewRetry(ctx, s, actor, retry, options)
	} else {
		next.Preview, err = intake.PreviewFile(ctx, s, actor, d.content(), options)
	}
	if err == nil {
		d.shown.put(next)
	}
	return err
}

func (d *importDraft) store(ctx context.Context, s *store.Store, actor access.Actor, retry intake.Retry, options intake.Options) (intake.Result, error) {
	if d.file.spool == nil {
		return intake.ImportRetry(ctx, s, actor, retry, options)
	}
	return intake.ImportFile(ctx, s, actor, d.content(), options)
}
