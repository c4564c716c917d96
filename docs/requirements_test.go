// Package docs_test keeps the documentation true to the code.
package docs_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func read(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// requirement is a row of requirements.md.
type requirement struct {
	ids, tests []string
	state      string
}

var (
	requirementID = regexp.MustCompile(`\b(?:LKT|LL|L|LK|LV|LRY|LRK|LRT|INF|LUO|KIE|SUO|TAH|TOI)\d+(?:\.\d+)*`)
	citedTest     = regexp.MustCompile("`([a-z0-9]+\\.Test\\w+)`")
	declaredTest  = regexp.MustCompile(`(?m)^func (Test\w+)\(`)
)

func requirements(t *testing.T) (rows []requirement) {
	for line := range strings.Lines(read(t, "requirements.md")) {
		if cells := strings.Split(line, "|"); len(cells) == 6 && requirementID.MatchString(cells[1]) {
			row := requirement{ids: requirementID.FindAllString(cells[1], -1), state: strings.TrimSpace(cells[3])}
			for _, match := range citedTest.FindAllStringSubmatch(cells[4], -1) {
				row.tests = append(row.tests, match[1])
			}
			rows = append(rows, row)
		}
	}
	if len(rows) == 0 {
		t.Fatal("requirements.md has no rows")
	}
	return rows
}

// declaredTests names each test as folder.TestName.
func declaredTests(t *testing.T) (names []string) {
	err := filepath.WalkDir("..", func(path string, _ fs.DirEntry, err error) error {
		if strings.HasSuffix(path, "_test.go") {
			for _, match := range declaredTest.FindAllStringSubmatch(read(t, path), -1) {
				names = append(names, filepath.Base(filepath.Dir(path))+"."+match[1])
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return names
}

func TestEveryTestThatARequirementCitesExists(t *testing.T) {
	declared := declaredTests(t)
	for _, row := range requirements(t) {
		if claimsSomething := strings.HasPrefix(row.state, "Met") || row.state == "Partly"; claimsSomething && len(row.tests) == 0 {
			t.Errorf("%v is %q but cites no test", row.ids, row.state)
		}
		for _, name := range row.tests {
			if !slices.Contains(declared, name) {
				t.Errorf("%v cites %s, which does not exist", row.ids, name)
			}
		}
	}
}

var specifications = []string{"thl-lokivaatimukset-1.2.txt", "kanta-tahdonilmaisut-1.2.txt"}

func TestEveryRequirementOfTheSpecificationsIsListed(t *testing.T) {
	const folder = "../../shared/spec"
	if _, err := os.Stat(folder); err != nil {
		t.Skip("the specifications are not beside the checkout, in " + folder)
	}
	listed := map[string]bool{}
	for _, row := range requirements(t) {
		for _, id := range row.ids {
			listed[id] = true
		}
	}
	for _, name := range specifications {
		for _, id := range requirementID.FindAllString(read(t, filepath.Join(folder, name)), -1) {
			if !listed[id] {
				t.Errorf("%s is not in requirements.md", id)
				listed[id] = true
			}
		}
	}
}

var relativeLink = regexp.MustCompile(`\]\(([^):#]+)[#)]`)

func TestLinksLeadSomewhere(t *testing.T) {
	pages, _ := filepath.Glob("*.md")
	for _, page := range append(pages, "../README.md") {
		for _, match := range relativeLink.FindAllStringSubmatch(read(t, page), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), match[1])); err != nil {
				t.Errorf("%s links to %s, which does not exist", page, match[1])
			}
		}
	}
}
