package handlers

import (
	"bytes"
	"image/png"

	"omavalvonta/internal/account"
	"omavalvonta/internal/fault"
	"omavalvonta/views"
)

// ShowLoginCode is the second step of logging in.
func ShowLoginCode(c *Call) error { return showLoginCode(c, views.Form{}) }

func showLoginCode(c *Call, form views.Form) error {
	if !c.Account.AwaitsCode {
		return c.redirect("/login?ended=code")
	}
	form.Values = nil // A code is never sent back.
	return c.renderForm(form, views.LoginCode(form))
}

// FinishLogIn starts the session of someone whose password was right.
func FinishLogIn(c *Call) error {
	before := c.Account
	a, err := account.FinishLogIn(c.ctx(), c.Store, before, c.value("code"), c.Place)
	if err != nil {
		return c.retry(err, showLoginCode)
	}
	if err := c.Host.SignIn(c, a); err != nil {
		return err
	}
	if left := len(a.TOTP.BackupHashes); left < len(before.TOTP.BackupHashes) {
		return c.done("/", "totp.backup_used", c.Lang.Number(left))
	}
	return c.redirect("/")
}

// ShowTOTP offers to set up the user's second factor, or to remove it.
func ShowTOTP(c *Call) error { return showTOTP(c, views.Form{}) }

func showTOTP(c *Call, form views.Form) (err error) {
	form.Values = nil // A code is never sent back.
	if codes, waiting := c.Session.backupCodes.peek(); waiting {
		return c.render(views.BackupCodes(codes))
	}
	if c.Account.HasTOTP() {
		return c.renderForm(form, views.TOTPInUse(form, len(c.Account.TOTP.BackupHashes), c.Account.TOTPRequired))
	}
	// The key outlasts a mistyped code, or the app would have to read it again.
	key, offered := c.Session.totpKey.peek()
	if !offered {
		if key, err = account.NewTOTPKey(c.Account); err != nil {
			return err
		}
		c.Session.totpKey.put(key)
	}
	return c.renderForm(form, views.SetUpTOTP(form, key.Secret(), c.Account.TOTPRequired))
}

// ShowTOTPImage is the QR code of the key on offer. A key in use is never shown.
func ShowTOTPImage(c *Call) error {
	key, offered := c.Session.totpKey.peek()
	if !offered {
		return fault.NoSuchPage()
	}
	picture, err := key.Image(views.QRSize, views.QRSize)
	if err != nil {
		return err
	}
	var body bytes.Buffer
	if err := png.Encode(&body, picture); err != nil {
		return err
	}
	c.W.Header().Set("Content-Type", "image/png")
	_, _ = body.WriteTo(c.W) // The browser has gone, and there is no one to tell.
	return nil
}

// EnableTOTP takes the key on offer into use, and goes on in a new session since all the old ones end.
func EnableTOTP(c *Call) error {
	key, offered := c.Session.totpKey.peek()
	if !offered {
		return c.redirect("/totp")
	}
	a, codes, err := account.EnableTOTP(c.ctx(), c.Store, c.Actor, c.secret("current_password"), key, c.value("code"))
	if err != nil {
		return c.retry(err, showTOTP)
	}
	if err := c.Host.SignIn(c, a); err != nil {
		return err
	}
	c.Session.backupCodes.put(codes)
	return c.redirect("/totp")
}

// ForgetBackupCodes ends the showing of the recovery codes.
func ForgetBackupCodes(c *Call) error {
	if _, shown := c.Session.backupCodes.take(); !shown {
		return c.redirect("/totp")
	}
	return c.done("/", "totp.enabled")
}

// RemoveTOTP removes the user's own second factor.
func RemoveTOTP(c *Call) error {
	a, err := account.RemoveTOTP(c.ctx(), c.Store, c.Actor, c.secret("current_password"), c.value("code"))
	if err != nil {
		return c.retry(err, showTOTP)
	}
	if err := c.Host.SignIn(c, a); err != nil {
		return err
	}
	return c.done("/totp", "totp.removed")
}

// RequireTOTP saves whether everyone must have a second factor.
func RequireTOTP(c *Call) error {
	if err := account.RequireTOTP(c.ctx(), c.Store, c.Actor, c.checked("required")); err != nil {
		return err
	}
	return c.done("/admin/accounts", "common.saved")
}

// ResetTOTP removes another account's second factor.
func ResetTOTP(c *Call) error {
	if err := account.ResetTOTP(c.ctx(), c.Store, c.Actor, c.pathID("id")); err != nil {
		return err
	}
	return c.done(accountPath(c.pathID("id")), "totp.removed")
}
