package web

import (
	"net/http"

	"omavalvonta/handlers"
	"omavalvonta/internal/api"
	"omavalvonta/internal/syslog"
	"omavalvonta/internal/watch"
	"omavalvonta/store"
)

// collectors are the ways in which events arrive by themselves.
type collectors struct {
	watcher *watch.Service
	syslog  *syslog.Service
	api     *api.Service
}

var _ handlers.Collector = (*Server)(nil)

// Watcher implements handlers.Collector.
func (s *Server) Watcher() *watch.Service { return s.collectors.Load().watcher }

// Syslog implements handlers.Collector.
func (s *Server) Syslog() *syslog.Service { return s.collectors.Load().syslog }

func (s *Server) newCollectors(installation *store.Store) *collectors {
	errors := s.options.Config.Errors
	return &collectors{watch.NewService(installation, errors), syslog.NewService(installation, errors), api.New(installation, errors, s.placeOf)}
}

func (s *Server) startCollecting() {
	s.Go(s.Syslog().Run)
	s.Go(s.Watcher().Run)
}

// withIntake passes the senders' routes by everything that has to do with a session or a cookie.
func (s *Server) withIntake(screens http.Handler) http.Handler {
	beforeSetup := api.New(nil, s.options.Config.Errors, s.placeOf)
	intake := s.protect(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		defer func() {
			if cause := recover(); cause != nil {
				s.options.Config.Errors.Error("request failed", "route", r.Pattern, "error", panicError(cause))
				w.WriteHeader(http.StatusInternalServerError)
			}
		}()
		if installed := s.collectors.Load(); installed != nil {
			installed.api.ServeHTTP(w, r)
		} else {
			beforeSetup.ServeHTTP(w, r)
		}
	}))
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if api.Serves(r.URL.Path) {
			intake.ServeHTTP(w, r)
		} else {
			screens.ServeHTTP(w, r)
		}
	})
}
