package handlers

import (
	"errors"
	"slices"

	"omavalvonta/internal/fault"
	"omavalvonta/internal/finding"
	"omavalvonta/internal/monitoring"
	"omavalvonta/internal/organisation"
	"omavalvonta/internal/search"
	"omavalvonta/views"
)

const recordsPath = findingsPath + "/records"

// ShowRecords shows the self-monitoring record of a period as it would be signed, and the signed ones.
func ShowRecords(c *Call) error {
	form := views.Form{Values: c.R.URL.Query()}
	if !form.Values.Has("from") {
		setPeriod(form.Values, monitoring.LastMonth(c.today()))
	}
	return showRecords(c, form)
}

func showRecords(c *Call, form views.Form) error {
	screen := views.RecordScreen{Form: form}
	period, err := search.ParsePeriod(form.Values.Get("from"), form.Values.Get("to"))
	if err == nil {
		screen.Draft, err = monitoring.Draft(c.ctx(), c.Store, c.Actor, period)
	}
	if fault.CodeOf(err) == fault.Invalid {
		screen.Form.Faults, err = fault.All(err), nil
	}
	var statusErr, signedErr error
	screen.Status, statusErr = finding.StatusOf(c.ctx(), c.Store)
	screen.Signed, signedErr = monitoring.Signed(c.ctx(), c.Store)
	if err := errors.Join(err, statusErr, signedErr); err != nil {
		return err
	}
	return c.renderForm(screen.Form, views.Records(screen))
}

// SignRecord signs one off.
func SignRecord(c *Call) error {
	period, err := search.ParsePeriod(c.value("from"), c.value("to"))
	if err == nil {
		_, err = monitoring.Sign(c.ctx(), c.Store, c.Actor, period, c.value("remarks"))
	}
	if err != nil {
		return c.retry(err, showRecords)
	}
	return c.done(recordsPath+views.PeriodQuery(period), "record.signed", period.Finnish())
}

// DownloadRecord sends a signed one.
func DownloadRecord(c *Call) error {
	all, signedErr := monitoring.Signed(c.ctx(), c.Store)
	org, err := organisation.Get(c.ctx(), c.Store)
	if err := errors.Join(signedErr, err); err != nil {
		return err
	}
	i := slices.IndexFunc(all, func(r monitoring.Record) bool { return r.ID == c.pathID("id") })
	if i < 0 {
		return fault.NoSuchPage()
	}
	return c.downloadPDF(c.Lang.T("record.file_name")+"-"+all[i].Period.From.String()+"-"+all[i].Period.To.String(), all[i].Document(c.Lang, org))
}
