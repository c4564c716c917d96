package docs_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// layerOf is lower for a package that more may import.
func layerOf(name string) int {
	top, _, _ := strings.Cut(name, "/")
	switch {
	case slices.Contains([]string{"event", "seal", "access", "hetu", "fault", "i18n", "parallel", "slicing"}, strings.TrimPrefix(name, "internal/")):
		return 0
	case name == "internal/cli":
		return 6
	case top == "internal" || top == "static" || top == "docs":
		return 2
	}
	if layer := slices.Index([]string{"store", "", "views", "handlers", "web"}, top); layer >= 0 {
		return layer + 1
	}
	return 7
}

func TestImportsRunOneWayAndEveryPackageIsDescribed(t *testing.T) {
	listing, err := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "omavalvonta/...").Output()
	if err != nil {
		t.Fatal(err)
	}
	page := read(t, "architecture.md")
	for line := range strings.Lines(string(listing)) {
		paths := strings.Fields(line)
		name := strings.TrimPrefix(paths[0], "omavalvonta/")
		if subject, isInternal := strings.CutPrefix(name, "internal/"); isInternal && !strings.Contains(subject, "/") && !strings.Contains(page, "`"+subject+"`") {
			t.Errorf("architecture.md does not mention %s", name)
		}
		for _, path := range paths[1:] {
			if imported, isOwn := strings.CutPrefix(path, "omavalvonta/"); isOwn && layerOf(imported) > layerOf(name) {
				t.Errorf("%s imports %s", name, imported)
			}
			if path == "database/sql" && layerOf(name) != layerOf("store") && name != "internal/testsite" {
				t.Errorf("%s has SQL", name)
			}
		}
	}
}
