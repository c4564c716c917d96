package views

import "github.com/a-h/templ"

//go:generate go run github.com/a-h/templ/cmd/templ@v0.3.1118 generate -log-level warn

// heading describes the top of an ordinary page.
type heading struct {
	Title string
	// Subject follows the title on the page, but stays out of the browser's history.
	Subject string
	Lead    string
	Width   width
	Back    Tab
	Tabs    []Tab
	Actions templ.Component
	// Assets are further style sheets and scripts.
	Assets []string
}

type width = string

const (
	narrow width = "narrow"
	tiny   width = "tiny"
)

// Tone is how a notice or badge is coloured.
type Tone string

// The tones.
const (
	Neutral Tone = "tone-neutral"
	Info    Tone = "tone-info"
	Good    Tone = "tone-good"
	Warn    Tone = "tone-warn"
	Bad     Tone = "tone-bad"
)

// column is a table's header cell.
type column struct {
	Key     string
	Numeric bool
}

func columns(keys ...string) []column {
	all := make([]column, len(keys))
	for i, key := range keys {
		all[i].Key = key
	}
	return all
}

func numericColumns(keys ...string) []column {
	all := columns(keys...)
	for i := range all {
		all[i].Numeric = true
	}
	return all
}
