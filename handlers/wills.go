package handlers

import (
	"errors"
	"maps"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/wills"
	"omavalvonta/views"
)

const willsPath = disclosuresPath + "/wills"

func (c *Call) wills() wills.Desk { return wills.Desk{Store: c.Store, Actor: c.Actor} }

// ShowWills asks for a client, and has the register's import and settings.
func ShowWills(c *Call) error { return showWills(c, views.Form{}) }

func showWills(c *Call, form views.Form) error { return c.renderWills(form, nil) }

func (c *Call) renderWills(form views.Form, imported *intake.Result) error {
	settings, settingsErr := c.wills().Settings(c.ctx())
	updated, err := wills.LastUpdated(c.ctx(), c.Store)
	if err = errors.Join(settingsErr, err); err != nil {
		return err
	}
	form = withDefaults(form, "text_version", settings.TextVersion, "renew_before", settings.RenewBefore.FinnishOrEmpty())
	return c.renderForm(form, views.Wills(form, updated, imported))
}

// withDefaults gives the form, as names and values in turn, what was not typed into it.
func withDefaults(form views.Form, pairs ...string) views.Form {
	values := formOf(pairs...).Values
	maps.Copy(values, form.Values)
	return views.Form{Values: values, Faults: form.Faults}
}

// FindWills keeps the hetu in the session, so that it is in no address.
func FindWills(c *Call) error {
	person, err := wills.FindPerson(c.ctx(), c.Store, c.value("hetu"))
	if err != nil {
		return c.retry(err, showWills)
	}
	return c.redirect(willsPath + "/" + c.Session.willClients.add(person.Hetu))
}

// SaveWillSettings saves what is known of the national texts.
func SaveWillSettings(c *Call) error {
	renewBefore, err := c.optionalDayField("renew_before")
	if err == nil {
		err = c.wills().SetSettings(c.ctx(), wills.Settings{TextVersion: c.value("text_version"), RenewBefore: renewBefore})
	}
	if err != nil {
		return c.retry(err, showWills)
	}
	return c.done(willsPath, "common.saved")
}

// ImportWills shows its result itself, as the pages of imports need the monitor right.
func ImportWills(c *Call) error {
	return c.importListThen(showWills, func() (intake.List, string, error) { return wills.NewImport(), i18n.Finnish.T("will.title"), nil },
		func(result intake.Result) Handler {
			return func(c *Call) error { return c.renderWills(views.Form{}, &result) }
		})
}

func (c *Call) willHetu() (string, error) {
	code, found := c.Session.willClients.get(c.R.PathValue("id"))
	if !found {
		return "", fault.New(fault.NotFound, "failure.expired")
	}
	return code, nil
}

func (c *Call) willScreen(form views.Form) (screen views.WillScreen, err error) {
	code, err := c.willHetu()
	if err != nil {
		return screen, err
	}
	screen = views.WillScreen{Form: form, Path: willsPath + "/" + c.R.PathValue("id"), At: c.Store.Now()}
	var settingsErr error
	screen.Settings, settingsErr = c.wills().Settings(c.ctx())
	screen.Client, err = c.wills().Open(c.ctx(), code)
	return screen, errors.Join(err, settingsErr)
}

// ShowClientWills shows every document of a client, as it is now or was at some moment.
func ShowClientWills(c *Call) error {
	screen, err := c.willScreen(views.Form{Values: c.R.URL.Query()})
	if err != nil {
		return err
	}
	if typed := screen.Form.Values.Get("at"); typed != "" {
		if at, err := parseMoment("at", typed); err != nil {
			screen.Form.Faults = fault.All(err)
		} else {
			screen.At, screen.IsPast = event.EndOfMinute(at), true
		}
	}
	return c.renderForm(screen.Form, views.ClientWills(screen))
}

// DownloadBanSummary sends it in the client's or the guardian's form.
func DownloadBanSummary(c *Call) error {
	code, err := c.willHetu()
	if err != nil {
		return err
	}
	doc, err := c.wills().BanSummary(c.ctx(), code, c.R.URL.Query().Get("for") == "guardian", c.Lang)
	if err != nil {
		return err
	}
	return c.downloadPDF(c.Lang.T("will.summary_file_name"), doc)
}
