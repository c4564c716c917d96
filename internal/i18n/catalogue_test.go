package i18n

import (
	"io/fs"
	"maps"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"omavalvonta/internal/event"
)

var placeholder = regexp.MustCompile(`\{\d+\}`)

func placeholders(text string) []string {
	return slices.Compact(slices.Sorted(slices.Values(placeholder.FindAllString(text, -1))))
}

func TestLanguagesAgree(t *testing.T) {
	for key, text := range catalogue() {
		for _, other := range []string{text.sv, text.en} {
			if !slices.Equal(placeholders(other), placeholders(text.fi)) || strings.Count(other, "|") != strings.Count(text.fi, "|") {
				t.Errorf("%s: %q and %q differ in their placeholders or forms", key, text.fi, other)
			}
		}
	}
}

// sources returns the product's hand-written code by path, without its comment lines.
func sources(t *testing.T) map[string]string {
	root, code, comment := os.DirFS("../.."), map[string]string{}, regexp.MustCompile(`(?m)^\s*//.*$`)
	err := fs.WalkDir(root, ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && path != "." && strings.HasPrefix(entry.Name(), "."):
			return fs.SkipDir
		case strings.HasSuffix(path, "_test.go") || strings.HasSuffix(path, "_templ.go"):
		case strings.HasSuffix(path, ".go") || strings.HasSuffix(path, ".templ"):
			content, err := fs.ReadFile(root, path)
			code[path] = comment.ReplaceAllString(string(content), "")
			return err
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return code
}

var (
	dottedLiteral = regexp.MustCompile(`"([a-z_0-9]+\.[a-z_0-9.-]*)"`)
	// keyInCall finds a key whose whole section is missing, which nothing else would mark as a key.
	keyInCall = regexp.MustCompile(`(?:\.[TNMt]\(|\b[tn]\(ctx, |fault\.New\(fault\.\w+, |fault\.InField\("[^"]*", )"([^"]+)"[,)]`)
	fileName  = regexp.MustCompile(`\.(css|js|svg|csv|xlsx|json|jsonl|pdf|txt|log|db|key|xml)$`)
)

// A literal that ends in a dot begins the keys of an enumeration.
func TestKeysAndCodeAgree(t *testing.T) {
	texts, sections := catalogue(), map[string]bool{}
	for key := range texts {
		section, _, _ := strings.Cut(key, ".")
		sections[section] = true
	}
	unused := maps.Clone(texts)
	for path, code := range sources(t) {
		missing := map[string]bool{}
		for _, match := range dottedLiteral.FindAllStringSubmatch(code, -1) {
			literal := match[1]
			section, _, _ := strings.Cut(literal, ".")
			if _, found := texts[literal]; strings.HasSuffix(literal, ".") {
				maps.DeleteFunc(unused, func(key string, _ translations) bool { return strings.HasPrefix(key, literal) })
			} else if !found && sections[section] && !fileName.MatchString(literal) {
				missing[literal] = true
			}
			delete(unused, literal)
		}
		for _, match := range keyInCall.FindAllStringSubmatch(code, -1) {
			if _, found := texts[match[1]]; !found {
				missing[match[1]] = true
			}
		}
		for key := range missing {
			t.Errorf("%s uses the missing key %s", path, key)
		}
	}
	for _, key := range slices.Sorted(maps.Keys(unused)) {
		t.Errorf("%s is not used", key)
	}
}

func TestEveryFieldHasALabel(t *testing.T) {
	for _, field := range event.Fields {
		if _, found := Finnish.Lookup("field." + field.Name); !found {
			t.Errorf("field.%s is missing", field.Name)
		}
	}
}

// The code spells out the values of each enumeration, if not their keys.
func TestEnumerationsHaveTheirTexts(t *testing.T) {
	code := strings.Join(slices.Collect(maps.Values(sources(t))), "\n")
	for _, enumeration := range [][2]string{
		{"group.", `\bGroup = (".+?")`},
		{"kind.", `\bKind = (".+?")`},
		{"outcome.", `\bOutcome\w+ +Outcome = (".+?")`},
		{"remark.", `\bRemark\w+ += (".+?")`},
		{"code.action.", `\bAction\w+ +Code = (".+?")`},
		{"right.", `\bRight = (".+?")`},
		{"access.needs.", `\bRight = (".+?")`},
		{"problem.", `\bProblemKind = (".+?")`},
		{"own.function.", `(?:Purpose\{|\.Entry\(event\.\w+, [\w."]+, |administer\(ctx, s, actor, id, )(".+?")`},
		{"own.fact.", `\bWith(?:Count|Flag)?\(("\w+"), `},
	} {
		matches := regexp.MustCompile(enumeration[1]).FindAllStringSubmatch(code, -1)
		if len(matches) == 0 {
			t.Errorf("no value of %s was found", enumeration[0])
		}
		for _, match := range matches {
			value, _ := strconv.Unquote(match[1])
			if _, found := Finnish.Lookup(enumeration[0] + value); !found {
				t.Errorf("%s%s is missing", enumeration[0], value)
			}
		}
	}
}
