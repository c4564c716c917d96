package handlers

import (
	"context"
	"strconv"
	"strings"

	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/intake"
	"omavalvonta/views"
)

const importsBesideUpload = 10

// ShowUpload asks for a source and a file.
func ShowUpload(c *Call) error { return showUpload(c, views.Form{}) }

func showUpload(c *Call, form views.Form) error {
	sources, err := intake.Sources(c.ctx(), c.Store)
	if err != nil {
		return err
	}
	var page views.UploadPage
	for _, source := range sources {
		page.Sources = append(page.Sources, source.Name)
	}
	if form.Values == nil && len(sources) == 1 {
		form = formOf("source", sources[0].Name)
	}
	if draft, held := c.Session.importDraft.peek(); held {
		if _, ready := draft.shown.peek(); ready {
			page.Waiting = draft.path()
		}
	}
	if page.Imports, err = intake.Receipts(c.ctx(), c.Store, importsBesideUpload); err != nil {
		return err
	}
	return c.renderForm(form, views.Upload(form, page))
}

// Upload receives a file and previews it. Nothing is stored yet.
func Upload(c *Call) error {
	file, err := c.receive()
	if err != nil {
		return c.retry(err, showUpload)
	}
	if err := intake.CheckSource(c.ctx(), c.Store, c.value("source")); err != nil {
		_ = file.spool.Close()
		return c.retry(err, showUpload)
	}
	return c.startPreview(c.Session.newImportDraft(file), intake.Retry{}, intake.Options{Source: c.value("source")}, "")
}

// RetryRejected previews one rejected row, to be corrected there, or all of them.
func RetryRejected(c *Call) error {
	number, _ := strconv.Atoi(c.value("row"))
	retry := intake.Retry{ImportID: c.pathID("id"), Row: max(number, 0)}
	_, rows, err := retry.Rows(c.ctx(), c.Store, c.Actor)
	if err != nil {
		return err
	}
	draft := c.Session.newImportDraft(upload{})
	if retry.Row > 0 {
		retry.Text, draft.header = rows[0].Raw, rows[0].Header
	}
	return c.startPreview(draft, retry, intake.Options{}, "")
}

// startPreview ends at the anchor, if there is one.
func (c *Call) startPreview(draft *importDraft, retry intake.Retry, options intake.Options, anchor string) error {
	s, actor, path := c.Store, c.Actor, draft.path()
	return c.startJob("import.previewing", func(ctx context.Context, progress func(float64)) (Handler, error) {
		options.Progress = progress
		return redirectTo(path + anchor), draft.preview(ctx, s, actor, retry, options)
	})
}

// ShowPreview shows what importing the draft would do.
func ShowPreview(c *Call) error {
	draft, shown, err := c.importDraft()
	if err != nil {
		return err
	}
	if err := shown.LogLook(c.ctx(), c.Store, c.Actor); err != nil {
		return err
	}
	columns := mappedColumns(shown.Preview)
	return c.render(views.ImportPreview(views.Form{Values: shown.formValues(columns)}, views.PreviewPage{
		Preview: shown.Preview, Path: draft.path(), Reading: shown.id, Columns: columns, OneRow: shown.retry.Row > 0, Header: draft.header,
	}))
}

// SubmitPreview imports the draft as it was shown. If the form says anything else, that is previewed first.
func SubmitPreview(c *Call) error {
	draft, shown, err := c.importDraft()
	if err != nil {
		return err
	}
	if c.value("reading") != shown.id {
		return c.done(draft.path(), "import.stale")
	}
	columns, wanted := mappedColumns(shown.Preview), c.value("do") == "import"
	if !differs(c.R.PostForm, shown.formValues(columns)) {
		if wanted && shown.Importable() {
			return c.startImport(draft, shown)
		}
		return c.done(draft.path(), "import.unchanged")
	}
	if wanted {
		c.Session.flash.put(i18n.M("import.look_again"))
	}
	retry := shown.retry
	if retry.Row > 0 {
		retry.Text = strings.ReplaceAll(c.secret("text"), "\r\n", "\n")
	}
	options := intake.Options{Source: shown.Source, Read: c.readOptions(shown.Preview, columns)}
	return c.startPreview(draft, retry, options, anchorAfter(c.R.PostForm, columns))
}

// startImport takes the draft from the session, so that it is neither dropped nor imported again meanwhile.
func (c *Call) startImport(draft *importDraft, shown *importPreview) error {
	s, actor, session, options := c.Store, c.Actor, c.Session, shown.Options
	if _, held := session.importDraft.take(); !held {
		return fault.New(fault.NotFound, "import.draft_gone")
	}
	return c.startJob("sources.importing", func(ctx context.Context, progress func(float64)) (Handler, error) {
		options.Progress = progress
		result, err := draft.store(ctx, s, actor, shown.retry, options)
		if _, replaced := session.importDraft.peek(); err != nil && !replaced {
			session.importDraft.put(draft)
		} else {
			draft.close()
		}
		return redirectTo(views.ImportPath(result.ID)), err
	})
}

// DropPreview frees the draft.
func DropPreview(c *Call) error {
	_, shown, err := c.importDraft()
	if err != nil {
		return c.redirect("/sources/import")
	}
	c.Session.dropImportDraft()
	if shown.RetryOf != 0 {
		return c.redirect(views.ImportPath(shown.RetryOf))
	}
	return c.done("/sources/import", "import.dropped")
}
