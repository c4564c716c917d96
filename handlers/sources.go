package handlers

import (
	"omavalvonta/internal/intake"
	"omavalvonta/views"
)

const importsListed = 50

// ShowSources lists the latest imports.
func ShowSources(c *Call) error {
	imports, err := intake.Receipts(c.ctx(), c.Store, importsListed)
	if err != nil {
		return err
	}
	return c.render(views.Sources(imports))
}
