package e2e

import (
	"strings"
	"testing"
)

func TestHelpOpensTheGuideAtTheScreensChapter(t *testing.T) {
	u := openBrowser(t, newInstallation(t).start("serve").url)
	guide := u.popup("Ohje")
	guide.sees("Salasana unohtui")
	guide.inspectInEachLanguage("guide")
	check(t, guide.page.Close())

	u.logIn(login, password)
	for screen := range strings.Lines(u.text(".tabs a")) {
		screen = strings.TrimSpace(screen)
		u.press(screen)
		guide := u.popup("Ohje")
		guide.seesIn(":target h2", screen)
		check(t, guide.page.Close())
	}
}
