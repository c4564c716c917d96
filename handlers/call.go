// Package handlers serves the screens: each handler parses a request, calls a feature and renders a
// view. The web package has already checked the session and the route's right.
package handlers

import (
	"context"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/account"
	"omavalvonta/internal/describe"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/lists"
	"omavalvonta/store"
	"omavalvonta/views"
)

// Handler serves one route. An error that it returns is shown as a page of its own.
type Handler func(*Call) error

// Host is what the server does for a handler.
type Host interface {
	// SignIn starts a new session and makes it the call's.
	SignIn(c *Call, a account.Account) error
	SignOut(c *Call) error
	SetLanguage(c *Call, lang i18n.Lang)
	// Installed takes a newly made installation into use, and ends set-up.
	Installed(s *store.Store) error
	// Go runs work that outlives the request. Its context ends when the server stops.
	Go(work func(context.Context))
}

// Site is what holds for every request.
type Site struct {
	Config store.Config
	// DemoLogin and DemoPassword are shown on the login page of a demo.
	DemoLogin, DemoPassword string
	// Patience is how long a page waits for its work before it shows progress. Zero is the default.
	Patience time.Duration
}

// Call is one request.
type Call struct {
	W http.ResponseWriter
	R *http.Request
	Site
	Host Host
	// Store is nil before set-up.
	Store *store.Store
	Lang  i18n.Lang
	Place access.Place
	// Session is nil, and Account and Actor are zero, before login.
	Session *Session
	Account account.Account
	Actor   access.Actor
	// onBehalfOf is the address whose tab is current, if not the request's own.
	onBehalfOf string
}

func (c *Call) ctx() context.Context { return c.R.Context() }

// words does without the code lists if they cannot be read: codes then show as unknown.
func (c *Call) words() describe.Words {
	if c.Session == nil {
		return describe.Words{Lang: c.Lang}
	}
	words, _ := lists.Words(c.ctx(), c.Store, c.Lang)
	return words
}

func (c *Call) today() event.Day { return event.DayOf(c.Store.Now()) }

// value is a posted field, trimmed. Passwords are read with secret.
func (c *Call) value(name string) string { return strings.TrimSpace(c.secret(name)) }

func (c *Call) secret(name string) string { return c.R.PostForm.Get(name) }

func (c *Call) checked(name string) bool { return c.value(name) == "true" }

// pathID is a number in the path. A malformed one is 0, which nothing has.
func (c *Call) pathID(name string) int64 {
	id, _ := strconv.ParseInt(c.R.PathValue(name), 10, 64)
	return id
}

// queryCount is a number in the query, or 0.
func (c *Call) queryCount(name string) int {
	count, _ := strconv.Atoi(c.R.URL.Query().Get(name))
	return max(count, 0)
}

// formOf starts a form with names and values in turn.
func formOf(pairs ...string) views.Form {
	values := url.Values{}
	for i := 0; i < len(pairs); i += 2 {
		values.Add(pairs[i], pairs[i+1])
	}
	return views.Form{Values: values}
}

// flag is a checkbox's value.
func flag(set bool) string {
	if set {
		return "true"
	}
	return ""
}

// retry shows a form again with what was typed and what was wrong with it. Any other error is returned.
func (c *Call) retry(err error, show func(*Call, views.Form) error) error {
	faults := fault.All(err)
	if len(faults) == 0 {
		return err
	}
	return show(c, views.Form{Values: c.R.PostForm, Faults: faults})
}

func (c *Call) redirect(path string) error {
	http.Redirect(c.W, c.R, path, http.StatusSeeOther)
	return nil
}

// done redirects, and has the next page say how it went.
func (c *Call) done(path, key string, args ...string) error {
	c.Session.flash.put(i18n.M(key, args...))
	return c.redirect(path)
}
