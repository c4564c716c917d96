package handlers

import (
	"cmp"
	"slices"
	"strings"

	"omavalvonta/internal/access"
	"omavalvonta/internal/integrity"
	"omavalvonta/internal/organisation"
	"omavalvonta/internal/retention"
	"omavalvonta/views"
)

// screens is the main navigation. Any one of a screen's rights shows it.
var screens = []struct {
	key, path string
	rights    access.Rights
	// waiting counts what needs attention there. It may be nil.
	waiting func(*Call) int
}{
	{"overview.title", "/", access.All, nil},
	{"search.title", "/search", access.Rights{access.Monitor}, nil},
	{"finding.title", findingsPath, access.Rights{access.Monitor}, (*Call).openFindings},
	{"request.title", "/requests", access.Rights{access.Release}, (*Call).openRequests},
	{"notice.title", disclosuresPath, access.Rights{access.Release, access.Wills}, (*Call).unfiledNotices},
	{"sources.title", "/sources", access.Rights{access.Monitor, access.Release, access.Admin}, nil},
	{"integrity.title", "/integrity", access.Rights{access.Monitor, access.Admin}, nil},
	{"frame.admin", "/admin", access.Rights{access.Admin}, nil},
}

func (c *Call) tabs() []views.Tab {
	var tabs []views.Tab
	for _, screen := range screens {
		if slices.ContainsFunc(screen.rights, c.Actor.Rights.Has) {
			here := cmp.Or(c.onBehalfOf, c.R.URL.Path)
			tab := views.Tab{Key: screen.key, Path: screen.path, Current: here == screen.path || strings.HasPrefix(here, screen.path+"/")}
			if screen.waiting != nil {
				tab.Waiting = screen.waiting(c)
			}
			tabs = append(tabs, tab)
		}
	}
	return tabs
}

// frame never fails, since the page about a failure needs one too. What cannot be read counts as damage.
func (c *Call) frame() views.Frame {
	frame := views.Frame{Words: c.words(), Here: c.here()}
	if c.Store == nil {
		return frame
	}
	org, orgErr := organisation.Get(c.ctx(), c.Store)
	frame.Organisation, frame.Demo = org.Name, org.Demo
	if c.Session == nil {
		return frame
	}
	frame.User, frame.Tabs, frame.IdleLimit = c.Actor, c.tabs(), IdleLimit
	if flash, waiting := c.Session.flash.take(); waiting {
		frame.Flash = c.Lang.Say(flash)
	}
	verification, _, err := c.Store.LastVerification(c.ctx())
	frame.Verified, frame.Damaged = verification.At, orgErr != nil || err != nil || !verification.Intact()
	if i := slices.IndexFunc(frame.Tabs, func(tab views.Tab) bool { return tab.Path == "/integrity" }); i >= 0 {
		folders, _ := integrity.ArchiveFolders(c.ctx(), c.Store)
		frame.ArchiveOverdue = folders.Overdue(c.Store.Now())
		if waiting, _ := retention.IsWaiting(c.ctx(), c.Store); waiting {
			frame.Tabs[i].Waiting = 1
		}
	}
	return frame
}
