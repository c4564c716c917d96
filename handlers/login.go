package handlers

import (
	"math"
	"net/http"
	"strconv"
	"strings"
	"time"

	"omavalvonta/internal/account"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/seal"
	"omavalvonta/views"
)

// ShowLogin shows the login page, and why the user is there.
func ShowLogin(c *Call) error { return showLogin(c, formOf("login", c.DemoLogin)) }

func showLogin(c *Call, form views.Form) error {
	note, _ := c.Lang.Lookup("login.ended." + c.R.URL.Query().Get("ended"))
	if c.DemoLogin != "" {
		note = strings.TrimSpace(note + " " + c.Lang.T("login.demo", c.DemoLogin, c.DemoPassword))
	}
	return c.renderForm(form, views.Login(form, note))
}

// LogIn starts a session, or leads on to the code.
func LogIn(c *Call) error {
	if c.value("login") == "" {
		return c.retry(fault.InField("login", "invalid.required"), showLogin)
	}
	if err := c.logIn(c.value("login"), c.secret("password")); err != nil {
		return c.retry(err, showLogin)
	}
	if c.Account.AwaitsCode {
		return c.redirect("/login/code")
	}
	return c.redirect("/")
}

// ShowThrottled answers an address that has failed too often.
func (c *Call) ShowThrottled(wait time.Duration) error {
	c.W.Header().Set("Retry-After", strconv.Itoa(int(math.Ceil(wait.Seconds()))))
	minutes := c.Lang.Number(int(math.Ceil(wait.Minutes())))
	return c.send(http.StatusTooManyRequests, c.frame(), views.Failure(c.Lang.T("login.throttled", minutes)))
}

func (c *Call) logIn(login, password string) error {
	a, err := account.LogIn(c.ctx(), c.Store, login, password, c.Place)
	if err != nil {
		return err
	}
	return c.Host.SignIn(c, a)
}

// LogOut ends the session before it logs that, so that a full disk cannot keep one open.
func LogOut(c *Call) error {
	actor := c.Actor
	if err := c.Host.SignOut(c); err != nil {
		return err
	}
	if err := account.LogOut(c.ctx(), c.Store, actor, false); err != nil {
		return err
	}
	return c.redirect("/login?ended=logout")
}

// KeepSession is called by a page that is in use. The request itself is what keeps the session.
func KeepSession(c *Call) error {
	c.W.WriteHeader(http.StatusNoContent)
	return nil
}

// ShowPassword shows the form for changing one's own password.
func ShowPassword(c *Call) error { return showPassword(c, views.Form{}) }

func showPassword(c *Call, form views.Form) error {
	return c.renderForm(form, views.Password(form, c.Account.MustChangePassword))
}

func (c *Call) newPassword() (string, error) {
	if c.secret("password") != c.secret("password_again") {
		return "", fault.InField("password_again", "account.passwords_differ")
	}
	return c.secret("password"), nil
}

// ChangePassword changes it, and goes on in a new session since all the old ones end.
func ChangePassword(c *Call) error {
	password, err := c.newPassword()
	if err != nil {
		return c.retry(err, showPassword)
	}
	a, err := account.ChangePassword(c.ctx(), c.Store, c.Actor, c.secret("current_password"), password)
	if err != nil {
		return c.retry(err, showPassword)
	}
	if err := c.Host.SignIn(c, a); err != nil {
		return err
	}
	return c.done("/", "password.changed")
}

// ShowRecover shows the form for a locked-out administrator.
func ShowRecover(c *Call) error { return showRecover(c, views.Form{}) }

func showRecover(c *Call, form views.Form) error { return c.renderForm(form, views.Recover(form)) }

// Recover sets an administrator's password for the holder of the recovery code.
func Recover(c *Call) error {
	key, err := seal.ParseRecoveryCode(c.value("code"))
	if err != nil {
		return c.retry(err, showRecover)
	}
	password, err := c.newPassword()
	if err == nil {
		err = account.Recover(c.ctx(), c.Store, key, c.value("login"), password, c.Place)
	}
	if err != nil {
		return c.retry(err, showRecover)
	}
	return c.redirect("/login?ended=recovered")
}

// SetLanguage changes the screen's language and returns to the page.
func SetLanguage(c *Call) error {
	lang, _ := i18n.ParseLang(c.value("lang"))
	c.Host.SetLanguage(c, lang)
	// Browsers read "//" and "/\" as the start of another host.
	back := c.value("back")
	if !strings.HasPrefix(back, "/") || strings.HasPrefix(back, "//") || strings.ContainsAny(back, "\\\t\r\n") {
		back = "/"
	}
	return c.redirect(back)
}
