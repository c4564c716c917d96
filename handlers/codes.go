package handlers

import (
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/lists"
	"omavalvonta/internal/request"
	"omavalvonta/views"
)

// ShowCodes lists the codes that need a name, and the loaded code lists.
func ShowCodes(c *Call) error { return showCodes(c, views.Form{}) }

func showCodes(c *Call, form views.Form) error {
	unlabelled, err := lists.UnlabelledCodes(c.ctx(), c.Store, c.Actor, request.DefaultPeriod(c.today()))
	if err != nil {
		return err
	}
	return c.renderForm(form, views.Codes(form, unlabelled))
}

// ImportCodes loads a code list.
func ImportCodes(c *Call) error {
	return c.importList(showCodes, func() (intake.List, string, error) {
		field, err := lists.CodeField(c.value("code_list"))
		return lists.NewCodes(field), i18n.Finnish.T("codes.service"), err
	})
}

// ShowCode asks for one code's name.
func ShowCode(c *Call) error {
	list, code := c.R.URL.Query().Get("list"), c.R.URL.Query().Get("code")
	label := c.words().Codes[list][code]
	return showCode(c, formOf("code_list", list, "code", code, "fi", label.Finnish, "sv", label.Swedish, "en", label.English))
}

func showCode(c *Call, form views.Form) error { return c.renderForm(form, views.Code(form)) }

// NameCode saves the name.
func NameCode(c *Call) error {
	name := lists.CodeName{List: c.value("code_list"), Code: c.value("code"), Finnish: c.value("fi"), Swedish: c.value("sv"), English: c.value("en")}
	if err := lists.NameCode(c.ctx(), c.Store, c.Actor, name); err != nil {
		return c.retry(err, showCode)
	}
	return c.done("/sources/codes", "common.saved")
}
