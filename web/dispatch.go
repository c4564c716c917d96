package web

import (
	"crypto/subtle"
	"errors"
	"fmt"
	"mime"
	"net/http"
	"runtime/debug"
	"slices"

	"omavalvonta/handlers"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/static"
)

// maxFormSize is far above any form here. Uploads have their own limit.
const maxFormSize = 1 << 20

func (s *Server) newHandler() http.Handler {
	mux := http.NewServeMux()
	for _, r := range routes {
		mux.Handle(r.pattern, s.serve(r))
	}
	mux.Handle("/", s.refuse(fault.NoSuchPage()))
	mux.HandleFunc("GET /healthz", s.serveHealth)
	mux.HandleFunc("GET /health", s.serveHealth)
	mux.HandleFunc("GET /static/{name}", func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Cache-Control", "max-age=31536000, immutable")
		w.Header().Set("Content-Type", static.ContentType(r.PathValue("name")))
		http.ServeFileFS(w, r, static.Files, r.PathValue("name"))
	})
	// Browsers say where a request comes from, so no form needs a token against forgery.
	crossOrigin := http.NewCrossOriginProtection()
	crossOrigin.SetDenyHandler(s.refuse(fault.New(fault.Forbidden, "failure.cross_origin")))
	return s.protect(crossOrigin.Handler(mux))
}

func (s *Server) refuse(err error) http.Handler {
	return s.serve(route{guard: always, handler: func(*handlers.Call) error { return err }})
}

func (s *Server) serve(r route) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		c := &handlers.Call{W: w, R: request, Site: s.options.Site, Host: s, Store: s.store.Load(), Place: s.placeOf(request), Lang: i18n.Finnish}
		if cookie, err := request.Cookie(languageCookie); err == nil {
			c.Lang, _ = i18n.ParseLang(cookie.Value)
		}
		defer func() {
			if cause := recover(); cause != nil {
				c.ShowError(panicError(cause))
			}
		}()
		if err := s.admitAndServe(c, r); err != nil {
			c.ShowError(err)
		}
	})
}

// panicError gives the type and not the value, which may be personal.
func panicError(cause any) error { return fmt.Errorf("panic of type %T: %s", cause, debug.Stack()) }

func (s *Server) admitAndServe(c *handlers.Call, r route) error {
	if c.Store != nil && !isLoginPage(c.R) {
		if err := s.resume(c); err != nil {
			return err
		}
	}
	if err := s.checkSetup(c, r.guard); err != nil {
		return err
	}
	switch {
	case r.guard.anyone:
	case c.Session == nil:
		return s.toLogin(c)
	case c.Account.MustChangePassword && !r.guard.firstPassword:
		http.Redirect(c.W, c.R, "/password", http.StatusSeeOther)
		return nil
	case c.Account.MustSetUpTOTP() && !r.guard.firstPassword && !r.guard.totpSetUp:
		http.Redirect(c.W, c.R, "/totp", http.StatusSeeOther)
		return nil
	case !r.guard.anySession && !slices.ContainsFunc(r.guard.rights, c.Actor.Rights.Has):
		return refuseAndLog(c, r)
	}
	if err := parseForm(c); err != nil {
		return err
	}
	if r.guard.throttled {
		return s.sessions.attempts.serve(c, r.handler)
	}
	return r.handler(c)
}

// The login page shows no session, and being sent there does not count as using one.
func isLoginPage(r *http.Request) bool { return r.URL.Path == "/login" }

func (s *Server) checkSetup(c *handlers.Call, g guard) error {
	switch {
	case g.setupLink && c.Store != nil:
		return fault.New(fault.NotFound, "setup.link_used")
	case g.setupLink && subtle.ConstantTimeCompare([]byte(c.R.PathValue("token")), []byte(s.setupToken)) != 1,
		c.Store == nil && !g.beforeSetup:
		return fault.New(fault.Forbidden, "setup.link_needed")
	}
	return nil
}

func refuseAndLog(c *handlers.Call, r route) error {
	entry := c.Actor.Entry(event.KindApplication, event.ActionAccess, "refused", event.Facts("").With("route", r.pattern))
	entry.Outcome = event.OutcomeFailure
	refusal := error(fault.New(fault.Forbidden, "failure.not_found"))
	if len(r.guard.rights) > 0 {
		refusal = c.Actor.Need(r.guard.rights[0])
	}
	return errors.Join(refusal, c.Store.Log(c.R.Context(), entry))
}

// parseForm leaves an upload for its handler to stream.
func parseForm(c *handlers.Call) error {
	if kind, _, _ := mime.ParseMediaType(c.R.Header.Get("Content-Type")); c.R.Method != http.MethodPost || kind == "multipart/form-data" {
		c.R.PostForm = map[string][]string{}
		return nil
	}
	c.R.Body = http.MaxBytesReader(c.W, c.R.Body, maxFormSize)
	err := c.R.ParseForm()
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return fault.New(fault.TooLarge, "failure.form_too_large")
	}
	if err != nil {
		return fault.New(fault.Invalid, "failure.form_broken")
	}
	return nil
}
