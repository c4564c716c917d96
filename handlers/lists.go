package handlers

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/lists"
	"omavalvonta/internal/logfile"
	"omavalvonta/internal/search"
	"omavalvonta/store"
	"omavalvonta/views"
)

// ShowLists shows what the lists hold, the staff, and the form that imports a list.
func ShowLists(c *Call) error { return showLists(c, views.Form{}) }

func showLists(c *Call, form views.Form) error {
	summary, summaryErr := lists.Summarise(c.ctx(), c.Store)
	staff, staffErr := lists.StaffAndUsers(c.ctx(), c.Store, c.Actor)
	sources, err := intake.Sources(c.ctx(), c.Store)
	if err := errors.Join(summaryErr, staffErr, err); err != nil {
		return err
	}
	screen := views.ListsScreen{Form: form, Summary: summary, Staff: staff}
	for _, source := range sources {
		screen.Sources = append(screen.Sources, source.Name)
	}
	if form.Values == nil && len(sources) == 1 {
		screen.Form = formOf("source", sources[0].Name)
	}
	return c.renderForm(form, views.Lists(screen))
}

// ImportList imports the chosen list.
func ImportList(c *Call) error {
	return c.importList(showLists, func() (intake.List, string, error) {
		if list := lists.New(c.value("list")); list != nil {
			return list, c.value("source"), nil
		}
		return nil, "", fault.InField("list", "invalid.required")
	})
}

// DownloadListTemplate sends an empty list to fill in.
func DownloadListTemplate(c *Call) error {
	list := lists.New(c.R.PathValue("name"))
	if list == nil {
		return fault.New(fault.NotFound, "failure.expired")
	}
	return c.downloadWritten(c.Lang.T("lists.file_name."+list.Name()), "csv", func(out io.Writer) error {
		return list.Layout().WriteTemplate(out, c.Lang)
	})
}

// listChoice reads from the form which list it is, and whose.
type listChoice func() (list intake.List, source string, err error)

// importList needs no preview: unlike the log, a list can be corrected.
func (c *Call) importList(show func(*Call, views.Form) error, choose listChoice) error {
	return c.importListThen(show, choose, func(result intake.Result) Handler { return redirectTo(views.ImportPath(result.ID)) })
}

func (c *Call) importListThen(show func(*Call, views.Form) error, choose listChoice, then func(intake.Result) Handler) error {
	file, err := c.receive()
	if err != nil {
		return c.retry(err, show)
	}
	list, source, err := choose()
	if err != nil {
		return errors.Join(c.retry(err, show), file.spool.Close())
	}
	s, actor, typed := c.Store, c.Actor, c.R.PostForm
	options := intake.Options{Source: source, Read: logfile.Options{DateOrder: logfile.DateOrder(c.value("date-order"))}}
	return c.startJob("lists.importing", func(ctx context.Context, _ func(float64)) (Handler, error) {
		defer file.spool.Close()
		result, err := intake.ImportList(ctx, s, actor, list, intake.File{Name: file.name, Content: file.spool.Reader()}, options)
		if faults := fault.All(err); len(faults) > 0 {
			return func(c *Call) error { return show(c, views.Form{Values: typed, Faults: faults}) }, nil
		}
		return then(result), err
	})
}

func (c *Call) optionalDayField(name string) (event.Day, error) {
	if c.value(name) == "" {
		return 0, nil
	}
	return search.ParseDay(name, c.value(name))
}

// ShowEmployee shows one row of the staff list. The id 0 is a new one.
func ShowEmployee(c *Call) error { return showEmployee(c, views.Form{}) }

func showEmployee(c *Call, form views.Form) error {
	rows, err := lists.StaffAndUsers(c.ctx(), c.Store, c.Actor)
	if err != nil {
		return err
	}
	var e lists.StaffRow
	if i := slices.IndexFunc(rows, func(row lists.StaffRow) bool { return row.ID == c.pathID("id") }); i >= 0 {
		e = rows[i]
	}
	if form.Values == nil {
		form = formOf("user_id", e.UserID, "other_ids", strings.Join(e.OtherIDs, ", "), "name", e.Name, "hetu", e.Hetu,
			"register_number", e.RegisterNumber, "profession", string(e.Profession), "unit_name", e.UnitName,
			"address", e.Address, "postcode", e.Postcode, "started_on", e.StartedOn.FinnishOrEmpty(), "ended_on", e.EndedOn.FinnishOrEmpty(),
			"booking", flag(e.Booking), "hide_name", flag(e.HideName))
	}
	return c.renderForm(form, views.Employee(form, e))
}

// SaveEmployee saves the form.
func SaveEmployee(c *Call) error {
	e := store.Employee{
		UserID: c.value("user_id"), Name: c.value("name"), Hetu: c.value("hetu"), RegisterNumber: c.value("register_number"),
		Profession: event.Code(c.value("profession")), UnitName: c.value("unit_name"), Address: c.value("address"),
		Postcode: c.value("postcode"), Booking: c.checked("booking"), HideName: c.checked("hide_name"),
	}
	for id := range strings.SplitSeq(c.value("other_ids"), ",") {
		if id = strings.TrimSpace(id); id != "" {
			e.OtherIDs = append(e.OtherIDs, id)
		}
	}
	var startErr, endErr error
	e.StartedOn, startErr = c.optionalDayField("started_on")
	e.EndedOn, endErr = c.optionalDayField("ended_on")
	err := errors.Join(startErr, endErr)
	if err == nil {
		err = lists.SaveEmployee(c.ctx(), c.Store, c.Actor, c.pathID("id"), e)
	}
	if err != nil {
		return c.retry(err, showEmployee)
	}
	return c.done("/sources/lists", "common.saved")
}

// RemoveEmployee takes a row off the list.
func RemoveEmployee(c *Call) error {
	if err := lists.RemoveEmployee(c.ctx(), c.Store, c.Actor, c.pathID("id")); err != nil {
		return err
	}
	return c.done("/sources/lists", "common.saved")
}
