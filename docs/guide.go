// Package docs carries the Finnish user guide into the program.
package docs

import (
	_ "embed"
	"strings"
	"sync"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
)

//go:embed kayttoohje.md
var guide string

// Chapter is one second-level section of the guide.
type Chapter struct {
	Title string
	// HTML is safe to show: the renderer drops any raw HTML.
	HTML string
}

// Anchor names the chapter with this title in an address.
func Anchor(title string) string { return strings.ReplaceAll(strings.ToLower(title), " ", "-") }

// Guide is the user guide. Each main screen has a chapter of its own name.
var Guide = sync.OnceValues(func() (chapters []Chapter, err error) {
	markdown := goldmark.New(goldmark.WithExtensions(extension.Table))
	for _, section := range strings.Split(guide, "\n## ")[1:] {
		title, text, _ := strings.Cut(section, "\n")
		var html strings.Builder
		if err := markdown.Convert([]byte(text), &html); err != nil {
			return nil, err
		}
		chapters = append(chapters, Chapter{Title: strings.TrimSpace(title), HTML: html.String()})
	}
	return chapters, nil
})
