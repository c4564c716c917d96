package handlers

import (
	"omavalvonta/internal/intake"
	"omavalvonta/views"
)

const rejectedPerPage = 100

// ShowImport shows how one import went.
func ShowImport(c *Call) error { return showImport(c, views.Form{}) }

func showImport(c *Call, form views.Form) error {
	receipt, err := intake.ReceiptByID(c.ctx(), c.Store, c.pathID("id"))
	if err != nil {
		return err
	}
	var rejected []intake.RejectedRow
	skip := c.queryCount("skip")
	if receipt.Rejected > 0 {
		if rejected, err = intake.RejectedRows(c.ctx(), c.Store, c.Actor, receipt, skip, rejectedPerPage); err != nil {
			return err
		}
	}
	page := views.RejectedPage{Rows: rejected, Skipped: skip, Size: rejectedPerPage}
	return c.renderForm(form, views.Import(form, receipt, page))
}

// VoidImport marks an import as made in error.
func VoidImport(c *Call) error {
	if err := intake.Void(c.ctx(), c.Store, c.Actor, c.pathID("id"), c.value("reason")); err != nil {
		return c.retry(err, showImport)
	}
	return c.done(views.ImportPath(c.pathID("id")), "import.void_done")
}
