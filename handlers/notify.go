package handlers

import (
	"cmp"
	"strings"

	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/notify"
	"omavalvonta/views"
)

const emailPath = "/admin/email"

// ShowEmail shows the settings of e-mail notifications.
func ShowEmail(c *Call) error { return showEmail(c, views.Form{}) }

func showEmail(c *Call, form views.Form) error {
	saved, err := notify.Load(c.ctx(), c.Store)
	if err != nil {
		return err
	}
	status, err := notify.LoadStatus(c.ctx(), c.Store)
	if err != nil {
		return err
	}
	if form.Values == nil {
		form = formOf("enabled", flag(saved.Enabled), "server", saved.Server, "port", saved.Port, "security", string(saved.Security),
			"smtp_login", saved.Login, "sender", saved.Sender, "recipients", strings.Join(saved.Recipients, "\n"),
			"message_lang", string(cmp.Or(saved.Lang, c.Lang)), "link", saved.Link)
	}
	return c.renderForm(form, views.Email(form, views.EmailPage{Enabled: saved.Enabled, HasPassword: saved.Password != "", Status: status}))
}

// SaveEmail saves them, and then sends a test message if asked: what is tested is what is on the screen.
func SaveEmail(c *Call) error {
	settings := notify.Settings{
		Enabled: c.checked("enabled"), Server: c.value("server"), Port: c.value("port"), Security: notify.Security(c.value("security")),
		Login: c.value("smtp_login"), Password: c.secret("smtp_password"), Sender: c.value("sender"),
		Recipients: []string{c.value("recipients")}, Lang: i18n.Lang(c.value("message_lang")), Link: c.value("link"),
	}
	if err := notify.Save(c.ctx(), c.Store, c.Actor, settings); err != nil {
		return c.retry(err, showEmail)
	}
	if !c.checked("test") {
		return c.done(emailPath, "common.saved")
	}
	err := notify.SendTest(c.ctx(), c.Store, c.Actor)
	if notify.IsFailure(err) {
		// The page's status gives the cause.
		err = fault.New(fault.Invalid, "notify.test_failed")
	}
	if err != nil {
		return c.retry(err, showEmail)
	}
	return c.done(emailPath, "notify.test_sent")
}
