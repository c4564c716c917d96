package handlers

import (
	"fmt"
	"strconv"

	"omavalvonta/internal/finding"
	"omavalvonta/internal/monitoring"
	"omavalvonta/internal/search"
	"omavalvonta/views"
)

const spotChecksPath = findingsPath + "/spot-checks"

// ListSpotChecks shows the earlier ones, and offers a new one of last month.
func ListSpotChecks(c *Call) error {
	form := formOf("size", "5")
	setPeriod(form.Values, monitoring.LastMonth(c.today()))
	return listSpotChecks(c, form)
}

func listSpotChecks(c *Call, form views.Form) error {
	checks, err := finding.SpotChecks(c.ctx(), c.Store)
	if err != nil {
		return err
	}
	return c.renderForm(form, views.SpotChecks(form, checks))
}

// DrawSpotCheck draws one.
func DrawSpotCheck(c *Call) error {
	period, err := search.ParsePeriod(c.value("from"), c.value("to"))
	var id int64
	if err == nil {
		size, _ := strconv.Atoi(c.value("size"))
		id, err = c.findings().Draw(c.ctx(), period, size)
	}
	if err != nil {
		return c.retry(err, listSpotChecks)
	}
	return c.redirect(fmt.Sprintf("%s/%d/samples", spotChecksPath, id))
}

// ShowSpotCheck shows the accesses that were drawn.
func ShowSpotCheck(c *Call) error { return showSpotCheck(c, views.Form{}) }

func showSpotCheck(c *Call, form views.Form) error {
	check, lines, err := c.findings().OpenSpotCheck(c.ctx(), c.pathID("id"))
	if err != nil {
		return err
	}
	return c.renderForm(form, views.SpotCheckPage(form, check, lines))
}

// RecordSpotCheck takes the results that were marked.
func RecordSpotCheck(c *Call) error {
	doubts := map[int]bool{}
	for i := range finding.MostDrawn {
		if result := c.value("result_" + strconv.Itoa(i)); result != "" {
			doubts[i] = result == views.Doubted
		}
	}
	if err := c.findings().RecordSpotCheck(c.ctx(), c.pathID("id"), doubts, c.value("note")); err != nil {
		return c.retry(err, showSpotCheck)
	}
	return c.done(c.R.URL.Path, "spot.recorded")
}
