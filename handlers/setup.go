package handlers

import (
	"omavalvonta/internal/fault"
	"omavalvonta/internal/setup"
	"omavalvonta/views"
)

// ShowSetup shows the set-up form. The web package has checked the one-time link.
func ShowSetup(c *Call) error { return showSetup(c, views.Form{}) }

func showSetup(c *Call, form views.Form) error {
	return c.renderForm(form, views.Setup(form, c.R.URL.Path))
}

// SetUp creates the installation and logs its first user in.
func SetUp(c *Call) error {
	password, err := c.newPassword()
	if err != nil {
		return c.retry(err, showSetup)
	}
	form := setup.Form{Organisation: c.postedOrganisation(), Login: c.value("login"), Name: c.value("name"), Password: password}
	made, err := setup.Create(c.ctx(), c.Config, form, c.Place)
	if err != nil {
		return c.retry(err, showSetup)
	}
	c.Store = made.Store
	if err := c.Host.Installed(made.Store); err != nil {
		return err
	}
	if err := c.logIn(form.Login, password); err != nil {
		return err
	}
	c.Session.recoveryCode.put(made.RecoveryCode)
	return c.redirect("/recovery-code")
}

// ShowRecoveryCode shows the code to the session that made it, until it is confirmed.
func ShowRecoveryCode(c *Call) error { return showRecoveryCode(c, views.Form{}) }

func showRecoveryCode(c *Call, form views.Form) error {
	code, waiting := c.Session.recoveryCode.peek()
	if !waiting {
		return c.redirect("/")
	}
	return c.renderForm(form, views.RecoveryCode(form, code, c.Config.DataFolder, c.Config.KeyFile))
}

// ConfirmRecoveryCode forgets the code.
func ConfirmRecoveryCode(c *Call) error {
	if !c.checked("kept") {
		return c.retry(fault.InField("kept", "setup.code_not_kept"), showRecoveryCode)
	}
	c.Session.recoveryCode.take()
	return c.done("/", "setup.done")
}
