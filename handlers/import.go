package handlers

import (
	"context"

	"omavalvonta/internal/fault"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/logfile"
	"omavalvonta/views"
)

const rejectedPerPage = 100

// ShowImportForm asks for a source and a file.
func ShowImportForm(c *Call) error { return showImportForm(c, views.Form{}) }

func showImportForm(c *Call, form views.Form) error {
	sources, err := intake.Sources(c.ctx(), c.Store)
	if err != nil {
		return err
	}
	names := make([]string, len(sources))
	for i, source := range sources {
		names[i] = source.Name
	}
	if form.Values == nil && len(names) == 1 {
		form = formOf("source", names[0])
	}
	imports, err := intake.Receipts(c.ctx(), c.Store, 50)
	if err != nil {
		return err
	}
	return c.renderForm(form, views.ImportForm(form, names, imports))
}

// Import receives a file and imports it in the background.
func Import(c *Call) error {
	file, err := c.receive()
	if err != nil {
		return c.retry(err, showImportForm)
	}
	s, actor, typed := c.Store, c.Actor, c.R.PostForm
	options := intake.Options{Source: c.value("source"), Read: logfile.Options{DateOrder: logfile.DateOrder(c.value("date_order"))}}
	return c.startJob("sources.importing", func(ctx context.Context, progress func(float64)) (Handler, error) {
		defer file.spool.Close()
		options.Progress = progress
		result, err := intake.ImportFile(ctx, s, actor, intake.File{Name: file.name, Content: file.spool.Reader()}, options)
		if faults := fault.All(err); len(faults) > 0 {
			return func(c *Call) error { return showImportForm(c, views.Form{Values: typed, Faults: faults}) }, nil
		}
		return redirectTo(views.ImportPath(result.ID)), err
	})
}

// ShowImport shows how one import went.
func ShowImport(c *Call) error {
	receipt, err := intake.ReceiptByID(c.ctx(), c.Store, c.pathID("id"))
	if err != nil {
		return err
	}
	var rejected []logfile.Rejection
	if receipt.Rejected > 0 {
		if rejected, err = intake.Rejected(c.ctx(), c.Store, c.Actor, receipt.ID, c.queryCount("skip"), rejectedPerPage); err != nil {
			return err
		}
	}
	return c.render(views.Import(receipt, rejected, c.queryCount("skip")))
}
