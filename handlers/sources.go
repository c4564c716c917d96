package handlers

import (
	"io"

	"omavalvonta/internal/access"
	"omavalvonta/internal/document"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/health"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/organisation"
	"omavalvonta/store"
	"omavalvonta/views"
)

const importsListed = 50

// ShowSources lists the sources. Only one who may read the log sees the imports, whose file names
// are someone's free text.
func ShowSources(c *Call) error {
	sources, err := health.Overview(c.ctx(), c.Store)
	var imports []intake.Receipt
	if err == nil && c.Actor.Rights.Has(access.Monitor) {
		imports, err = intake.Receipts(c.ctx(), c.Store, importsListed)
	}
	if err != nil {
		return err
	}
	return c.render(views.Sources(sources, imports))
}

// ShowSource shows one source's health.
func ShowSource(c *Call) error {
	source, err := intake.SourceByID(c.ctx(), c.Store, c.pathID("id"))
	if err != nil {
		return err
	}
	d, err := c.Store.Defaults(c.ctx(), source.Name)
	if err != nil {
		return err
	}
	return showSource(c, formOf("controller_id", d.ControllerID, "controller_name", d.ControllerName, "register", d.Register,
		"unit_id", d.UnitID, "unit_name", d.UnitName, "software", d.Software))
}

func showSource(c *Call, form views.Form) error {
	source, err := health.Of(c.ctx(), c.Store, c.pathID("id"))
	if err != nil {
		return err
	}
	page := views.SourcePage{Source: source, Today: c.today(), Year: c.queryCount("year")}
	if page.Scorecard, err = source.Score(c.ctx(), c.Store, c.Actor); fault.CodeOf(err) == fault.Damaged {
		page.Unscored = c.explain(err)
	} else if err != nil {
		return err
	}
	// Further down, only the imports that still need attention are worth their room.
	for i, r := range source.Imports {
		if i < importsListed || r.Void == nil && r.Unresolved() > 0 {
			page.Imports = append(page.Imports, r)
		}
	}
	return c.renderForm(form, views.Source(form, page))
}

// SaveDefaults sets what stands in where the source's rows lack it.
func SaveDefaults(c *Call) error {
	err := health.SetDefaults(c.ctx(), c.Store, c.Actor, c.pathID("id"), store.Defaults{
		ControllerID: c.value("controller_id"), ControllerName: c.value("controller_name"), Register: c.value("register"),
		UnitID: c.value("unit_id"), UnitName: c.value("unit_name"), Software: c.value("software"),
	})
	if err != nil {
		return c.retry(err, showSource)
	}
	return c.done(views.SourcePath(c.pathID("id")), "common.saved")
}

// MarkClosure explains a gap as a closure, or takes that back.
func MarkClosure(c *Call) error {
	if err := health.MarkClosure(c.ctx(), c.Store, c.Actor, c.pathID("id"), c.value("gap"), c.checked("closed")); err != nil {
		return err
	}
	return c.done(views.SourcePath(c.pathID("id")), "common.saved")
}

// DownloadScorecard sends the scorecard as a PDF, in the screen's language.
func DownloadScorecard(c *Call) error {
	source, err := health.Of(c.ctx(), c.Store, c.pathID("id"))
	if err != nil {
		return err
	}
	card, err := source.Score(c.ctx(), c.Store, c.Actor)
	if err != nil {
		return err
	}
	if card.Events == 0 {
		return fault.New(fault.NotFound, "scorecard.no_events")
	}
	sender, err := organisation.Get(c.ctx(), c.Store)
	if err != nil {
		return err
	}
	return c.downloadWritten(c.Lang.T("scorecard.file_name")+"-"+c.today().String(), "pdf", func(out io.Writer) error {
		return document.WritePDF(out, card.Document(c.Lang, sender, source.Clock, c.Store.Now()))
	})
}
