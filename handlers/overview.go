package handlers

import (
	"errors"
	"slices"

	"omavalvonta/internal/access"
	"omavalvonta/internal/attention"
	"omavalvonta/internal/event"
	"omavalvonta/internal/finding"
	"omavalvonta/internal/lists"
	"omavalvonta/internal/monitoring"
	"omavalvonta/views"
)

// Home shows what needs attention, and how the systems have been used. It reads no event.
func Home(c *Call) error {
	if len(c.Actor.Rights) == 0 {
		return c.render(views.NoRights())
	}
	screen := views.OverviewScreen{Today: c.today(), Length: views.OverviewLengths[0]}
	if days := c.queryCount("days"); slices.Contains(views.OverviewLengths, days) {
		screen.Length = days
	}
	var errs [7]error
	screen.Now, errs[0] = attention.Gather(c.ctx(), c.Store)
	if c.Actor.Rights.Has(access.Monitor) {
		screen.Status, errs[1] = finding.StatusOf(c.ctx(), c.Store)
		screen.Period, errs[2] = finding.LatestDays(c.ctx(), c.Store, event.Day(screen.Length))
		screen.Days, errs[3] = finding.Figures(c.ctx(), c.Store, screen.Period)
		screen.Hindrance, errs[4] = c.hindrance()
		screen.Lists, errs[5] = lists.Summarise(c.ctx(), c.Store)
		screen.HasSigned, errs[6] = monitoring.AnySigned(c.ctx(), c.Store)
	}
	// Everyone comes through this page, also on the way to mend what is damaged.
	if err := errors.Join(errs[:]...); err != nil {
		screen.Failure = c.explain(err)
	}
	return c.render(views.Overview(screen))
}
