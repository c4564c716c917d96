package handlers

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/finding"
	"omavalvonta/internal/search"
	"omavalvonta/store"
	"omavalvonta/views"
)

const (
	findingsPath    = "/findings"
	findingsPerPage = 100
	// statusDays is the stretch of the log by which rules count as idle.
	statusDays = 90
)

func (c *Call) findings() finding.Desk { return finding.Desk{Store: c.Store, Actor: c.Actor} }

// openFindings is the count on the tab. A failure shows on the findings' own page.
func (c *Call) openFindings() int {
	summary, _ := finding.Summarise(c.ctx(), c.Store)
	return summary.New + summary.UnderReview + summary.Checklists
}

// openPeriod reads two days, of which an empty one leaves that end open.
func openPeriod(from, to string) (event.Period, error) {
	return search.ParsePeriod(cmp.Or(from, event.FirstDay.String()), cmp.Or(to, event.LastDay.String()))
}

// ListFindings shows those that need work, or those of one state.
func ListFindings(c *Call) error {
	query := c.R.URL.Query()
	screen := views.FindingList{Form: views.Form{Values: query}, Page: c.queryCount("page")}
	period, err := openPeriod(query.Get("from"), query.Get("to"))
	if err != nil {
		screen.Form.Faults, period = fault.All(err), event.AllTime
	}
	// The choice of users is of all time, so that is what is logged.
	all, err := c.findings().List(c.ctx(), event.AllTime)
	if err != nil {
		return err
	}
	// A user is named by the number of one of their findings, which keeps names out of the address.
	screen.Users = finding.FirstOfEachUser(all)
	if wanted := query.Get("user"); wanted != "" {
		at := slices.IndexFunc(screen.Users, func(f finding.Finding) bool { return f.Number() == wanted })
		all = slices.DeleteFunc(all, func(f finding.Finding) bool { return at < 0 || f.User.Key != screen.Users[at].User.Key })
	}
	state := finding.State(query.Get("state"))
	all = slices.DeleteFunc(all, func(f finding.Finding) bool {
		return !f.Period.Overlaps(period) || state != views.AnyState && f.State != state && (state != "" || !f.NeedsWork())
	})
	first := min(screen.Page, len(all)) * findingsPerPage
	screen.Total, screen.HasNext = len(all), first+findingsPerPage < len(all)
	screen.Findings = all[min(first, len(all)):min(first+findingsPerPage, len(all))]

	var statusErr, hindranceErr error
	screen.Hindrance, hindranceErr = c.hindrance()
	screen.Status, statusErr = finding.StatusOf(c.ctx(), c.Store)
	screen.Rules, err = c.ruleStatuses()
	if err = errors.Join(statusErr, hindranceErr, err); err != nil {
		return err
	}
	return c.renderForm(screen.Form, views.Findings(screen))
}

func (c *Call) ruleStatuses() ([]finding.RuleStatus, error) {
	period, err := finding.LatestDays(c.ctx(), c.Store, statusDays)
	if err != nil {
		return nil, err
	}
	return finding.RuleStatuses(c.ctx(), c.Store, period)
}

func (c *Call) hindrance() (finding.Hindrance, error) {
	period, err := finding.LatestDays(c.ctx(), c.Store, statusDays)
	if err != nil {
		return "", err
	}
	return finding.HindranceIn(c.ctx(), c.Store, period)
}

// Analyse is for someone who will not wait for the server's own round.
func Analyse(c *Call) error { return c.analyseThen(findingsPath, "finding.analysed") }

func (c *Call) analyseThen(path, key string) error {
	s := c.Store
	return c.startStoreJob("finding.analysing", func(_ *Call, form views.Form) error { return form.Faults[0] },
		func(ctx context.Context, progress store.Progress) (Handler, error) {
			return doneAt(path, key), finding.CatchUp(ctx, s, progress)
		})
}
