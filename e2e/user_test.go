package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/playwright-community/playwright-go"

	"omavalvonta/internal/document/doctest"
)

// user is one person at a browser. Controls are found by the words on the screen.
type user struct {
	t    *testing.T
	page playwright.Page
	base string
}

var expect = playwright.NewPlaywrightAssertions(20_000)

// openBrowser fails the test on any script error or violation of the content security policy.
func openBrowser(t *testing.T, url string, options ...playwright.BrowserNewContextOptions) *user {
	t.Helper()
	if browser == nil {
		t.Skip("browser tests run through scripts/test")
	}
	options = append(options, playwright.BrowserNewContextOptions{})[:1]
	options[0].Viewport = &playwright.Size{Width: 1366, Height: 768}
	session, err := browser.NewContext(options[0])
	check(t, err)
	session.SetDefaultTimeout(20_000)

	var (
		mutex    sync.Mutex
		problems []string
	)
	note := func(problem string) {
		mutex.Lock()
		defer mutex.Unlock()
		problems = append(problems, problem)
	}
	session.OnWebError(func(e playwright.WebError) { note(e.Error().Error()) })
	session.OnConsole(func(message playwright.ConsoleMessage) {
		// Chromium also reports the status of a form that came back with an error beside a field.
		refusedForm := strings.Contains(message.Text(), "status of 4") && !strings.Contains(message.Location().URL, "/static/")
		if message.Type() == "error" && !refusedForm {
			note(message.Text())
		}
	})
	t.Cleanup(func() {
		_ = session.Close()
		mutex.Lock()
		defer mutex.Unlock()
		for _, problem := range problems {
			t.Error("in the browser's console:", problem)
		}
	})

	page, err := session.NewPage()
	check(t, err)
	_, err = page.Goto(url)
	check(t, err)
	return &user{t: t, page: page, base: strings.Join(strings.SplitN(url, "/", 4)[:3], "/")}
}

func loggedIn(t *testing.T, url string) *user {
	t.Helper()
	u := openBrowser(t, url)
	u.logIn(login, password)
	return u
}

func (u *user) logIn(login, password string) {
	u.t.Helper()
	u.fill("Käyttäjätunnus", login)
	u.fill("Salasana", password)
	u.press("Kirjaudu")
}

func (u *user) visit(path string) {
	u.t.Helper()
	_, err := u.page.Goto(u.base + path)
	check(u.t, err)
}

// field finds a control by its whole label, which may go on with "(valinnainen)".
func (u *user) field(label string) playwright.Locator {
	exact := playwright.PageGetByLabelOptions{Exact: new(true)}
	return u.page.GetByLabel(label, exact).Or(u.page.GetByLabel(label+" (valinnainen)", exact)).And(u.page.Locator("input, select, textarea"))
}

func (u *user) fill(label, text string) {
	u.t.Helper()
	check(u.t, u.field(label).Fill(text))
}

func (u *user) choose(label, option string) {
	u.t.Helper()
	_, err := u.field(label).SelectOption(playwright.SelectOptionValues{Labels: &[]string{option}})
	check(u.t, err)
}

// tick sets the checkbox or radio button whose label holds the text.
func (u *user) tick(label string, checked bool) {
	u.t.Helper()
	check(u.t, u.page.Locator("label.choice").Filter(playwright.LocatorFilterOptions{HasText: label}).First().Locator("input").SetChecked(checked))
}

func (u *user) attach(label, path string) {
	u.t.Helper()
	check(u.t, u.field(label).SetInputFiles(path))
}

func (u *user) control(name string) playwright.Locator {
	named := playwright.PageGetByRoleOptions{Name: name, Exact: new(true)}
	return u.page.GetByRole("button", named).Or(u.page.GetByRole("link", named)).First()
}

// leadsOn does something that loads another page, and waits for that page.
func (u *user) leadsOn(action func() error) {
	u.t.Helper()
	_, err := u.page.ExpectEvent("load", action)
	check(u.t, err)
}

// press uses a button or link that leads to another page.
func (u *user) press(name string) {
	u.t.Helper()
	u.leadsOn(func() error { return u.control(name).Click() })
}

// unfold opens a folded part of the page.
func (u *user) unfold(summary string) {
	u.t.Helper()
	check(u.t, u.page.Locator("summary").Filter(playwright.LocatorFilterOptions{HasText: summary}).First().Click())
}

func (u *user) keys(keys ...string) {
	u.t.Helper()
	for _, key := range keys {
		check(u.t, u.page.Keyboard().Press(key))
	}
}

func (u *user) sees(texts ...string) {
	u.t.Helper()
	u.seesIn("body", texts...)
}

func (u *user) seesIn(selector string, texts ...string) {
	u.t.Helper()
	for _, text := range texts {
		check(u.t, expect.Locator(u.page.Locator(selector)).ToContainText(text, playwright.LocatorAssertionsToContainTextOptions{UseInnerText: new(true)}))
	}
}

func (u *user) text(selector string) string {
	u.t.Helper()
	texts, err := u.page.Locator(selector).AllInnerTexts()
	check(u.t, err)
	return strings.Join(texts, "\n")
}

func (u *user) counts(selector string, wanted int) {
	u.t.Helper()
	check(u.t, expect.Locator(u.page.Locator(selector)).ToHaveCount(wanted))
}

// download presses a control and returns the file's name and content.
func (u *user) download(name string) (fileName string, content []byte) {
	u.t.Helper()
	return u.downloadBy(func() error { return u.control(name).Click() })
}

func (u *user) downloadBy(action func() error) (fileName string, content []byte) {
	u.t.Helper()
	file, err := u.page.ExpectDownload(action)
	check(u.t, err)
	path, err := file.Path()
	check(u.t, err)
	content, err = os.ReadFile(path)
	check(u.t, err)
	if *gallery != "" {
		check(u.t, os.WriteFile(filepath.Join(*gallery, file.SuggestedFilename()), content, 0o600))
	}
	return file.SuggestedFilename(), content
}

// downloadPDF gives the file's text.
func (u *user) downloadPDF(control string) string {
	u.t.Helper()
	_, pdf := u.download(control)
	return doctest.Text(u.t, pdf)
}

// popup presses a control that opens a new tab.
func (u *user) popup(name string) *user {
	u.t.Helper()
	page, err := u.page.Context().ExpectPage(func() error { return u.control(name).Click() })
	check(u.t, err)
	check(u.t, page.WaitForLoadState())
	return &user{t: u.t, page: page, base: u.base}
}
