package docs_test

import (
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var (
	bold        = regexp.MustCompile(`\*\*([^*]+)\*\*`)
	finnishText = regexp.MustCompile(`\bfi = "([^"]*)"`)
)

func TestWhatTheGuideSetsInBoldIsOnAScreen(t *testing.T) {
	catalogues, _ := filepath.Glob("../internal/i18n/catalogues/*.toml")
	onScreen := map[string]bool{}
	for _, catalogue := range catalogues {
		for _, match := range finnishText.FindAllStringSubmatch(read(t, catalogue), -1) {
			onScreen[match[1]] = true
		}
	}
	names := bold.FindAllStringSubmatch(read(t, "kayttoohje.md"), -1)
	if len(names) == 0 {
		t.Fatal("the guide names no control")
	}
	for _, match := range names {
		if name := strings.Join(strings.Fields(match[1]), " "); !onScreen[name] {
			t.Errorf("no screen says %q", name)
		}
	}
}
