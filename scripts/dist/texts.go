package main

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var licenceName = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice|patents)`)

// copyTexts copies the manual, and the licences of Go and of each module linked for the target.
func (t target) copyTexts(folder string) error {
	manual := regexp.MustCompile(`^(README\.md|LICENSE.*|docs/.*\.(md|png))$`)
	names, err := filesIn(".", "*", "docs/*", "docs/images/*")
	if err != nil {
		return err
	}
	if err := copyFiles(folder, ".", slices.DeleteFunc(names, func(name string) bool { return !manual.MatchString(name) })); err != nil {
		return err
	}
	goRoot, err := t.goTool("env", "GOROOT")
	if err != nil {
		return err
	}
	modules, err := t.goTool("list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}", ".")
	if err != nil {
		return err
	}
	lines := strings.Split(modules+"\ngo "+goRoot, "\n")
	for _, line := range slices.Compact(slices.Sorted(slices.Values(lines))) {
		if module, source, found := strings.Cut(line, " "); found {
			if err := copyLicences(filepath.Join(folder, "licences", module), source); err != nil {
				return err
			}
		}
	}
	return nil
}

func copyLicences(to, source string) error {
	names, err := filesIn(source, "*")
	if err != nil {
		return err
	}
	names = slices.DeleteFunc(names, func(name string) bool { return !licenceName.MatchString(name) })
	if len(names) == 0 {
		return fmt.Errorf("%s has no licence file, so it cannot be distributed", source)
	}
	return copyFiles(to, source, names)
}

func filesIn(folder string, patterns ...string) ([]string, error) {
	var names []string
	for _, pattern := range patterns {
		found, err := fs.Glob(os.DirFS(folder), pattern)
		if err != nil {
			return nil, err
		}
		names = append(names, found...)
	}
	return names, nil
}

func copyFiles(to, from string, names []string) error {
	for _, name := range names {
		content, err := os.ReadFile(filepath.Join(from, name))
		if err != nil {
			return err
		}
		file := filepath.Join(to, name)
		if err := os.MkdirAll(filepath.Dir(file), 0o755); err != nil {
			return err
		}
		if err := os.WriteFile(file, content, 0o644); err != nil {
			return err
		}
	}
	return nil
}
