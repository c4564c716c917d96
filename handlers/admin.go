package handlers

import (
	"fmt"

	"omavalvonta/internal/access"
	"omavalvonta/internal/account"
	"omavalvonta/internal/organisation"
	"omavalvonta/views"
)

// Admin leads to the first page of administration.
func Admin(c *Call) error { return c.redirect("/admin/accounts") }

// ListAccounts shows every account.
func ListAccounts(c *Call) error {
	accounts, err := account.List(c.ctx(), c.Store)
	if err != nil {
		return err
	}
	return c.render(views.Accounts(accounts, c.Account.TOTPRequired, c.Store.Now()))
}

func (c *Call) postedProfile() account.Profile {
	profile := account.Profile{Login: c.value("login"), Name: c.value("name"), Disabled: c.checked("disabled")}
	for _, right := range c.R.PostForm["rights"] {
		profile.Rights = append(profile.Rights, access.Right(right))
	}
	return profile
}

// firstPassword waits in the session for the one page that shows it.
type firstPassword struct {
	accountID int64
	password  string
}

func (c *Call) showFirstPassword(accountID int64, password string) error {
	c.Session.firstPassword.put(firstPassword{accountID, password})
	return c.redirect(accountPath(accountID))
}

func accountPath(id int64) string { return fmt.Sprintf("/admin/accounts/%d", id) }

// ShowNewAccount shows the form for adding an account.
func ShowNewAccount(c *Call) error { return showNewAccount(c, views.Form{}) }

func showNewAccount(c *Call, form views.Form) error {
	return c.renderForm(form, views.NewAccount(form))
}

// CreateAccount adds one.
func CreateAccount(c *Call) error {
	a, password, err := account.Create(c.ctx(), c.Store, c.Actor, c.postedProfile())
	if err != nil {
		return c.retry(err, showNewAccount)
	}
	return c.showFirstPassword(a.ID, password)
}

// ShowAccount shows the form for one account.
func ShowAccount(c *Call) error { return showAccount(c, views.Form{}) }

func showAccount(c *Call, form views.Form) error {
	a, err := account.ByID(c.ctx(), c.Store, c.pathID("id"))
	if err != nil {
		return err
	}
	if form.Values == nil {
		form = formOf("name", a.Name, "disabled", flag(a.Disabled))
		for _, right := range a.Rights {
			form.Values.Add("rights", string(right))
		}
	}
	first, _ := c.Session.firstPassword.take()
	if first.accountID != a.ID {
		first.password = ""
	}
	return c.renderForm(form, views.EditAccount(form, a, first.password, c.Store.Now()))
}

// EditAccount saves the form.
func EditAccount(c *Call) error {
	profile := c.postedProfile()
	if err := account.Edit(c.ctx(), c.Store, c.Actor, c.pathID("id"), profile); err != nil {
		return c.retry(err, showAccount)
	}
	if c.pathID("id") == c.Account.ID && !profile.Rights.Has(access.Admin) {
		return c.done("/", "common.saved")
	}
	return c.done("/admin/accounts", "common.saved")
}

// ResetPassword gives an account a new first password.
func ResetPassword(c *Call) error {
	password, err := account.ResetPassword(c.ctx(), c.Store, c.Actor, c.pathID("id"))
	if err != nil {
		return err
	}
	return c.showFirstPassword(c.pathID("id"), password)
}

// UnlockAccount ends a lock.
func UnlockAccount(c *Call) error {
	if err := account.Unlock(c.ctx(), c.Store, c.Actor, c.pathID("id")); err != nil {
		return err
	}
	return c.done(accountPath(c.pathID("id")), "accounts.unlocked")
}

func (c *Call) postedOrganisation() organisation.Organisation {
	return organisation.Organisation{
		Name: c.value("organisation"), BusinessID: c.value("business_id"),
		ContactName: c.value("contact_name"), ContactDetails: c.value("contact_details"),
	}
}

// ShowOrganisation shows the organisation's details.
func ShowOrganisation(c *Call) error {
	o, err := organisation.Get(c.ctx(), c.Store)
	if err != nil {
		return err
	}
	return showOrganisation(c, formOf("organisation", o.Name, "business_id", o.BusinessID,
		"contact_name", o.ContactName, "contact_details", o.ContactDetails))
}

func showOrganisation(c *Call, form views.Form) error {
	return c.renderForm(form, views.Organisation(form))
}

// SaveOrganisation saves them.
func SaveOrganisation(c *Call) error {
	if err := organisation.Change(c.ctx(), c.Store, c.Actor, c.postedOrganisation()); err != nil {
		return c.retry(err, showOrganisation)
	}
	return c.done("/admin/organisation", "common.saved")
}
