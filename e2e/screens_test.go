package e2e

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/playwright-community/playwright-go"

	"omavalvonta/internal/demo"
	"omavalvonta/internal/i18n"
)

var (
	screenshots = flag.String("screenshots", "", "folder for the screenshots that the docs show")
	gallery     = flag.String("gallery", "", "folder for a screenshot of every screen, language and window size")
)

// inDocs names the screens whose picture the docs show.
var inDocs = map[string]bool{"search-client": true, "overview": true, "finding": true}

const findViolations = `async () => {
	const result = await axe.run({ resultTypes: ["violations"], runOnly: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"] });
	return result.violations.map((v) => v.id + ": " + v.nodes.slice(0, 3).map((n) => n.html).join(" ")).join("\n");
}`

var untranslated = regexp.MustCompile(`(?m)(^|\s)[a-z_]{3,}(\.[a-z_]{3,}){2,}\b|\{\d\}`)

// inspect checks the page on screen: no violation of WCAG 2.2 AA that axe-core can find, no
// catalogue key showing, and nothing wider than the window.
func (u *user) inspect(name string) {
	u.t.Helper()
	axe, err := os.ReadFile(os.Getenv("OMAVALVONTA_AXE"))
	check(u.t, err)
	_, err = u.page.Evaluate(string(axe) + "\n;null")
	check(u.t, err)
	violations, err := u.page.Evaluate(findViolations)
	check(u.t, err)
	if violations != "" {
		u.t.Errorf("%s: %s", name, violations)
	}
	lang, err := u.page.Locator("html").GetAttribute("lang")
	check(u.t, err)
	noteSighting(sighting{u.page.URL(), i18n.Lang(lang)})
	if key := untranslated.FindString(u.text("body")); key != "" {
		u.t.Errorf("%s shows %q", name, key)
	}
	tooWide, err := u.page.Evaluate(`[document.documentElement, document.querySelector("main")].some((e) => e.scrollWidth > e.clientWidth + 1)`)
	check(u.t, err)
	if tooWide != false {
		u.t.Errorf("%s is wider than the window", name)
	}
	if *screenshots != "" && inDocs[name] {
		u.screenshot(filepath.Join(*screenshots, name+".png"))
	}
	if *gallery != "" {
		for _, size := range []playwright.Size{{Width: 1920, Height: 1080}, {Width: 1366, Height: 768}} {
			check(u.t, u.page.SetViewportSize(size.Width, size.Height))
			u.screenshot(filepath.Join(*gallery, fmt.Sprintf("%s-%d.png", name, size.Width)))
		}
	}
}

func (u *user) screenshot(path string) {
	u.t.Helper()
	check(u.t, os.MkdirAll(filepath.Dir(path), 0o750))
	_, err := u.page.Screenshot(playwright.PageScreenshotOptions{Path: &path})
	check(u.t, err)
}

// inspectInEachLanguage ends in Finnish, on the same page.
func (u *user) inspectInEachLanguage(name string) {
	u.t.Helper()
	u.inspect(name)
	u.press("SV")
	u.inspect(name + "-sv")
	u.press("EN")
	u.inspect(name + "-en")
	u.press("FI")
}

func startDemo(t *testing.T) (*installation, *user) {
	in := emptyInstallation(t)
	return in, openBrowser(t, in.start("demo", "--events", "20000").url)
}

func TestEveryScreenOfTheDemo(t *testing.T) {
	in, u := startDemo(t)
	u.sees("DEMO", demo.Password)
	u.inspectInEachLanguage("login")
	u.logIn(demo.Login, demo.Password)

	for _, screen := range []struct{ name, path string }{
		{"search", "/search"}, {"sources", "/sources"}, {"import", "/sources/imports/1"}, {"integrity", "/integrity"},
		{"accounts", "/admin/accounts"}, {"account-new", "/admin/accounts/new"}, {"account", "/admin/accounts/1"},
		{"organisation", "/admin/organisation"}, {"password", "/password"}, {"recover", "/recover"}, {"not-found", "/nowhere"},
	} {
		u.visit(screen.path)
		u.sees("DEMO")
		u.inspectInEachLanguage(screen.name)
	}

	u.visit("/search")
	u.tick("Asiakastiedot", true)
	u.press("Hae")
	u.counts(".grid tbody tr", 100)
	u.unfold("Lisäehdot")
	u.inspectInEachLanguage("search-result")

	u.leadsOn(func() error { return u.page.Locator(".column-name button").Nth(40).Click() })
	check(t, u.page.Locator("td.column-clock").Nth(1).Click())
	u.seesIn(".side", "Käyttäjän tunniste")
	u.inspect("search-client")
	u.popup("Raportti").inspect("printout")

	if _, err := os.Stat(in.data); !os.IsNotExist(err) {
		t.Error("the demo touched the real data folder")
	}
}
