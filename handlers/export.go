package handlers

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/seal"
	"omavalvonta/internal/search"
	"omavalvonta/internal/transfer"
	"omavalvonta/views"
)

// exportKept is how long a finished export waits to be downloaded.
const exportKept = time.Hour

// ShowExport asks what to export, and offers the past year.
func ShowExport(c *Call) error {
	today := c.today()
	return showExport(c, formOf("from", (today.AddMonths(-12)+1).Finnish(), "to", today.Finnish(), "format", string(transfer.JSONL)))
}

func showExport(c *Call, form views.Form) error {
	known, err := c.Store.Vocabulary(c.ctx(), c.Actor)
	if err != nil {
		return err
	}
	return c.renderForm(form, views.Export(form, known.Sources))
}

// Export makes the whole file in the background, and then offers it.
func Export(c *Call) error {
	period, periodErr := search.ParsePeriod(c.value("from"), c.value("to"))
	format, formatErr := transfer.ParseFormat(c.value("format"))
	if err := errors.Join(periodErr, formatErr); err != nil {
		return c.retry(err, showExport)
	}
	request := transfer.Request{Period: period, Source: c.value("source"), Format: format}
	export, err := transfer.Begin(c.ctx(), c.Store, c.Actor, request)
	if err == nil && export.Events == 0 {
		err = fault.New(fault.Invalid, "export.nothing")
	}
	if err == nil {
		err = export.CheckSize()
	}
	if err != nil {
		return c.retry(err, showExport)
	}
	file, host := &exportedFile{request: request, export: export, spool: c.Store.NewSpool()}, c.Host
	return c.startJob("export.running", func(ctx context.Context, progress func(float64)) (Handler, error) {
		export.Progress = progress
		if err := export.Write(ctx, file.spool); err != nil {
			return nil, errors.Join(err, file.spool.Close())
		}
		host.Go(file.expire)
		return file.serve, nil
	})
}

// exportedFile is a finished export, encrypted until it is downloaded.
type exportedFile struct {
	request transfer.Request
	export  *transfer.Export
	spool   *seal.Spool
	expired atomic.Bool
}

func (f *exportedFile) expire(ctx context.Context) {
	select {
	case <-ctx.Done():
	case <-time.After(exportKept):
	}
	f.expired.Store(true)
	_ = f.spool.Close() // Nothing will read it again.
}

// serve checks the right itself, since a job's page asks for none.
func (f *exportedFile) serve(c *Call) error {
	if err := c.Actor.Need(access.Release); err != nil {
		return err
	}
	if f.expired.Load() {
		return fault.New(fault.NotFound, "failure.expired")
	}
	if !c.R.URL.Query().Has("download") {
		return c.render(views.Exported(f.request, f.export.Events, f.spool.Size(), c.R.URL.Path+"?download"))
	}
	name := "omavalvonta-" + f.export.LoggedAt.In(event.Helsinki).Format("2006-01-02-150405")
	return c.download(name, f.request.Format.Extension(), f.spool.Reader(), f.spool.Size())
}
