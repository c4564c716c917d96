package handlers

import (
	"bytes"
	"io"
	"mime"
	"net/http"
	"net/url"
	"strconv"
	"sync"

	"github.com/a-h/templ"

	"omavalvonta/internal/fault"
	"omavalvonta/views"
)

// StatusOf is the one place where errors become HTTP statuses.
func StatusOf(err error) int {
	switch fault.CodeOf(err) {
	case fault.Invalid:
		return http.StatusUnprocessableEntity
	case fault.NotFound:
		return http.StatusNotFound
	case fault.Forbidden:
		return http.StatusForbidden
	case fault.Conflict:
		return http.StatusConflict
	case fault.TooLarge:
		return http.StatusRequestEntityTooLarge
	case fault.Unavailable:
		return http.StatusServiceUnavailable
	default:
		return http.StatusInternalServerError
	}
}

func (c *Call) render(page templ.Component) error { return c.send(http.StatusOK, c.frame(), page) }

// renderForm gives a form that has faults the status of the first.
func (c *Call) renderForm(form views.Form, page templ.Component) error {
	if len(form.Faults) > 0 {
		return c.send(StatusOf(form.Faults[0]), c.frame(), page)
	}
	return c.render(page)
}

// renderFragment sends a part of a page for a script to put in place.
func (c *Call) renderFragment(part templ.Component, err error) error {
	status := http.StatusOK
	if err != nil {
		status, part = StatusOf(err), views.FailureFragment(c.explain(err))
	}
	return c.send(status, views.Frame{Words: c.words(), User: c.Actor}, part)
}

var pageBuffers = sync.Pool{New: func() any { return new(bytes.Buffer) }}

// send renders first, so that a failure never leaves half a page.
func (c *Call) send(status int, frame views.Frame, page templ.Component) error {
	body := pageBuffers.Get().(*bytes.Buffer)
	defer pageBuffers.Put(body)
	body.Reset()
	if err := page.Render(views.WithFrame(c.ctx(), frame), body); err != nil {
		return err
	}
	c.W.Header().Set("Content-Type", "text/html; charset=utf-8")
	c.W.WriteHeader(status)
	_, _ = body.WriteTo(c.W) // The browser has gone, and there is no one to tell.
	return nil
}

// ShowError is the page for an error that no handler dealt with.
func (c *Call) ShowError(err error) {
	if c.ctx().Err() != nil {
		return
	}
	if c.send(StatusOf(err), c.frame(), views.Failure(c.explain(err))) != nil {
		c.W.WriteHeader(http.StatusInternalServerError)
	}
}

// explain words a fault. A technical error goes to the error log, and the user only learns of that (L6).
func (c *Call) explain(err error) string {
	found := fault.As(err)
	if (found == nil || found.Code == fault.Damaged || found.Code == fault.Unavailable) && c.ctx().Err() == nil {
		c.Config.Errors.Error("request failed", "route", c.R.Pattern, "error", err)
	}
	if found == nil {
		return c.Lang.T("failure.technical")
	}
	return c.Lang.Say(found.Message)
}

// here is the address that shows this page again. A posted form is shown at the page that it came from.
func (c *Call) here() string {
	if c.R.Method == http.MethodGet {
		return c.R.URL.RequestURI()
	}
	if from, err := url.Parse(c.R.Referer()); err == nil && from.Host == c.R.Host {
		return from.RequestURI()
	}
	return "/"
}

// contentTypes does not ask the system, whose table on Windows is whatever the registry says.
var contentTypes = map[string]string{
	"pdf":    "application/pdf",
	"html":   "text/html; charset=utf-8",
	"csv":    "text/csv; charset=utf-8",
	"jsonl":  "application/x-ndjson",
	"ndjson": "application/fhir+ndjson",
	"sqlite": "application/vnd.sqlite3",
	"xlsx":   "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}

// download sends a file. Its name must not name a person.
func (c *Call) download(name, extension string, content io.Reader, size int64) error {
	header := c.W.Header()
	header.Set("Content-Type", contentTypes[extension])
	header.Set("Content-Length", strconv.FormatInt(size, 10))
	header.Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name + "." + extension}))
	_, _ = io.Copy(c.W, content) // The browser sees from the length that the file is incomplete.
	return nil
}

// downloadWritten makes the whole file before it sends any, so that a failure is a message and not a
// file that looks complete.
func (c *Call) downloadWritten(name, extension string, write func(io.Writer) error) error {
	spool := c.Store.NewSpool()
	defer spool.Close()
	if err := write(spool); err != nil {
		return err
	}
	return c.download(name, extension, spool.Reader(), spool.Size())
}
