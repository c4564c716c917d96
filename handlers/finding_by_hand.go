package handlers

import (
	"fmt"

	"omavalvonta/internal/fault"
	"omavalvonta/internal/finding"
	"omavalvonta/store"
	"omavalvonta/views"
)

// StartFinding keeps the ticks of a search, and goes on to ask for the reason.
func StartFinding(c *Call) error {
	saved, err := c.savedSearch()
	if err != nil {
		return err
	}
	if _, err := c.keepSelection(saved); err != nil {
		return err
	}
	return c.redirect(c.searchPath() + "/finding")
}

func (c *Call) suspicion() (finding.Suspicion, error) {
	_, reading, err := c.readChosen(store.ToRaiseFinding, "")
	if err != nil {
		return finding.Suspicion{}, err
	}
	return c.findings().Suspect(c.ctx(), reading.Events(c.ctx(), store.OldestFirst))
}

// ShowSuspicion shows what the finding would hold, or why there can be none.
func ShowSuspicion(c *Call) error { return showSuspicion(c, views.Form{}) }

func showSuspicion(c *Call, form views.Form) error {
	suspicion, err := c.suspicion()
	if fault.CodeOf(err) == fault.Invalid {
		form.Faults = fault.All(err)
	} else if err != nil {
		return err
	}
	return c.renderForm(form, views.SuspicionPage(form, c.searchPath(), suspicion))
}

// RaiseFinding makes it.
func RaiseFinding(c *Call) error {
	var id int64
	suspicion, err := c.suspicion()
	if err == nil {
		id, err = c.findings().Raise(c.ctx(), suspicion, c.value("events"), c.value("reason"))
	}
	if err != nil {
		return c.retry(err, showSuspicion)
	}
	return c.done(fmt.Sprintf("%s/%d", findingsPath, id), "finding.taken")
}
