package handlers

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"omavalvonta/internal/fault"
	"omavalvonta/internal/wills"
	"omavalvonta/views"
)

func (c *Call) willDocument() wills.Document { return wills.Document(c.R.PathValue("document")) }

// ShowWill shows one document, with a form that starts from its current version.
func ShowWill(c *Call) error { return showWill(c, views.Form{}) }

func showWill(c *Call, form views.Form) error {
	d := c.willDocument()
	if !slices.Contains(wills.Documents, d) {
		return fault.NoSuchPage()
	}
	screen, err := c.willScreen(form)
	if err != nil {
		return err
	}
	// What was typed over an older version is dropped with it.
	if len(form.Faults) == 0 || !form.Values.Has("role") || form.Faults[0].Code == fault.Conflict {
		screen.Form = willForm(screen.Client.History.Latest(d), screen.Settings)
		screen.Form.Faults = form.Faults
	}
	return c.renderForm(screen.Form, views.Will(screen, d))
}

func willForm(current wills.State, settings wills.Settings) views.Form {
	form := formOf("role", string(wills.Self), "text_version", settings.TextVersion, "text", current.Text, "emergency", flag(current.Emergency),
		"data_from", current.DataFrom.FinnishOrEmpty(), "data_to", current.DataTo.FinnishOrEmpty())
	var providers, tasks []string
	for _, t := range current.Targets {
		switch {
		case t.Value == wills.PublicProviders:
			form.Values.Set("public", "true")
		case t.Scope == wills.Controller:
			providers = append(providers, t.Value)
		default:
			tasks = append(tasks, t.Value)
		}
	}
	if form.Values.Set("providers", strings.Join(providers, "\n")); current.Document == wills.PermitHealthToSocial {
		form.Values["data"] = tasks
	} else {
		form.Values.Set("data", strings.Join(tasks, "\n"))
	}
	return form
}

// SaveWill makes a new version.
func SaveWill(c *Call) error {
	code, err := c.willHetu()
	if err != nil {
		return err
	}
	edit, err := c.postedWill()
	if err == nil {
		err = c.wills().Save(c.ctx(), code, edit)
	}
	if err != nil {
		return c.retry(err, showWill)
	}
	return c.done(willsPath+"/"+c.R.PathValue("id"), "will.saved")
}

func (c *Call) revision() int64 {
	revision, _ := strconv.ParseInt(c.value("revision"), 10, 64)
	return revision
}

func (c *Call) postedWill() (e wills.Edit, err error) {
	e = wills.Edit{
		Document: c.willDocument(), Revision: c.revision(), Revoke: c.checked("revoke"), Emergency: c.checked("emergency"),
		Details: wills.Details{TextVersion: c.value("text_version"), Text: c.value("text"), Proxy: wills.Proxy{Role: wills.Role(c.value("role")), Name: c.value("proxy_name")}},
	}
	var fromErr, toErr error
	if c.value("at") != "" {
		e.At, err = parseMoment("at", c.value("at"))
	}
	e.DataFrom, fromErr = c.optionalDayField("data_from")
	e.DataTo, toErr = c.optionalDayField("data_to")
	for _, place := range c.R.PostForm["lift"] {
		if n, err := strconv.Atoi(place); err == nil {
			e.Lift = append(e.Lift, n)
		}
	}
	if scope := wills.Scope(c.value("scope")); scope != "" {
		e.Targets = []wills.Target{{Scope: scope, Value: c.value("target"), Controller: c.value("controller"), Hidden: c.checked("hidden")}}
	} else if c.value("target") != "" {
		err = errors.Join(err, fault.InField("scope", "will.choose_scope"))
	}
	addLines := func(scope wills.Scope, texts ...string) {
		for line := range strings.Lines(strings.Join(texts, "\n")) {
			if line = strings.TrimSpace(line); line != "" {
				e.Targets = append(e.Targets, wills.Target{Scope: scope, Value: line})
			}
		}
	}
	if c.checked("public") {
		addLines(wills.Controller, wills.PublicProviders)
	}
	addLines(wills.Controller, c.value("providers"))
	addLines(wills.Service, c.R.PostForm["data"]...)
	return e, errors.Join(err, fromErr, toErr)
}

// VoidWill takes back a document that was recorded for the wrong person.
func VoidWill(c *Call) error {
	code, err := c.willHetu()
	if err != nil {
		return err
	}
	if err := c.wills().Void(c.ctx(), code, c.willDocument(), c.revision(), c.value("reason")); err != nil {
		return c.retry(err, showWill)
	}
	return c.done(willsPath+"/"+c.R.PathValue("id"), "will.voided")
}

// DownloadWill sends the client's copy.
func DownloadWill(c *Call) error {
	code, err := c.willHetu()
	if err != nil {
		return err
	}
	doc, err := c.wills().Copy(c.ctx(), code, c.willDocument(), c.Lang)
	if err != nil {
		return err
	}
	return c.downloadPDF(c.Lang.T("will.file_name"), doc)
}
