package views

import (
	"context"

	"omavalvonta/internal/access"
)

// sourcesTabs lists the pages of Lähteet that the user may open.
func sourcesTabs(ctx context.Context, current string) []Tab {
	entries := []Tab{{Key: "sources.title", Path: "/sources"}}
	add := func(right access.Right, key, path string) {
		if may(ctx, right) {
			entries = append(entries, Tab{Key: key, Path: path})
		}
	}
	add(access.Monitor, "sources_tab.import", "/sources/import")
	add(access.Admin, "sources_tab.delivery", "/sources/delivery")
	add(access.Monitor, "sources_tab.lists", "/sources/lists")
	add(access.Monitor, "sources_tab.codes", "/sources/codes")
	add(access.Release, "sources_tab.export", "/sources/export")
	return markCurrent(current, entries...)
}
