package handlers

import (
	"context"
	"errors"
	"slices"
	"strconv"

	"omavalvonta/internal/access"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/hold"
	"omavalvonta/internal/organisation"
	"omavalvonta/internal/retention"
	"omavalvonta/store"
	"omavalvonta/views"
)

const retentionPath = "/integrity/retention"

// ShowRetention shows what is due, the holds and the destructions.
func ShowRetention(c *Call) error { return showRetention(c, views.Form{}) }

func showRetention(c *Call, form views.Form) error {
	screen := views.RetentionScreen{Form: form}
	var dueErr, destructionErr, holdErr error
	screen.Due, dueErr = c.Store.Due(c.ctx())
	screen.Destructions, destructionErr = c.Store.Destructions(c.ctx())
	if c.Actor.Rights.Has(access.Monitor) {
		screen.Holds, holdErr = hold.List(c.ctx(), c.Store, c.Actor)
	}
	if err := errors.Join(dueErr, destructionErr, holdErr); err != nil {
		return err
	}
	screen.NeedsConfirmation = retention.NeedsConfirmation(screen.Due)
	return c.renderForm(form, views.Retention(screen))
}

// Purge destroys what is due now.
func Purge(c *Call) error {
	s, actor, confirmed := c.Store, c.Actor, c.checked("confirmed")
	return c.startStoreJob("retention.destroying", showRetention, func(ctx context.Context, _ store.Progress) (Handler, error) {
		outcome, err := retention.Purge(ctx, s, actor, confirmed)
		if err == nil && len(outcome.Warnings) > 0 {
			err = &fault.Error{Code: fault.Conflict, Message: outcome.Warnings[0]}
		}
		return doneAt(retentionPath, "retention.destroyed", strconv.Itoa(outcome.Events())), err
	})
}

// DownloadDestruction sends a certificate.
func DownloadDestruction(c *Call) error {
	all, destructionErr := c.Store.Destructions(c.ctx())
	org, err := organisation.Get(c.ctx(), c.Store)
	if err := errors.Join(destructionErr, err); err != nil {
		return err
	}
	i := slices.IndexFunc(all, func(d store.Destruction) bool { return d.ID == c.pathID("id") })
	if i < 0 {
		return fault.NoSuchPage()
	}
	return c.downloadPDF(c.Lang.T("retention.file_name")+"-"+c.R.PathValue("id"), retention.Certificate(c.Lang, org, all[i]))
}

// PlaceHold places one. A day left empty leaves that end open.
func PlaceHold(c *Call) error {
	period, err := openPeriod(c.value("from"), c.value("to"))
	if err == nil {
		_, err = hold.Place(c.ctx(), c.Store, c.Actor, store.Hold{Client: c.value("client"), User: c.value("user"), Period: period, Reason: c.value("reason")})
	}
	if err != nil {
		return c.retry(err, showRetention)
	}
	return c.done(retentionPath, "common.saved")
}

// ShowHold asks why a hold is lifted.
func ShowHold(c *Call) error { return showHold(c, views.Form{}) }

func showHold(c *Call, form views.Form) error {
	holds, err := hold.List(c.ctx(), c.Store, c.Actor)
	if err != nil {
		return err
	}
	i := slices.IndexFunc(holds, func(h store.Hold) bool { return h.ID == c.pathID("id") })
	if i < 0 {
		return fault.NoSuchPage()
	}
	return c.renderForm(form, views.LiftHold(form, holds[i]))
}

// LiftHold lifts one.
func LiftHold(c *Call) error {
	if err := hold.Lift(c.ctx(), c.Store, c.Actor, c.pathID("id"), c.value("reason")); err != nil {
		return c.retry(err, showHold)
	}
	return c.done(retentionPath, "common.saved")
}
