// Package web is the server: its routes and the right that each needs, sessions, and background work.
package web

import (
	"context"
	"crypto/rand"
	"errors"
	"io"
	"log"
	"net"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"omavalvonta/handlers"
	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/store"
)

// Options configures a server.
type Options struct {
	handlers.Site
	Network
}

// Server serves one installation, or the set-up page until there is one.
type Server struct {
	options    Options
	listener   net.Listener
	sessions   *registry
	setupToken string
	// store and collectors are nil before set-up.
	store      atomic.Pointer[store.Store]
	collectors atomic.Pointer[collectors]

	// background ends when the server stops.
	background     context.Context
	stopBackground context.CancelFunc
	working        sync.WaitGroup
}

// Listen opens the installation, if there is one, and the port. The caller must call Run.
func Listen(ctx context.Context, options Options) (*Server, error) {
	config := options.Config
	if !config.Exists() {
		if err := config.CanCreate(); err != nil {
			return nil, err
		}
	}
	var err error
	if options.Network, err = options.prepared(config.KeyFile); err != nil {
		return nil, err
	}
	listener, err := options.listen(ctx)
	if err != nil {
		return nil, err
	}
	_, port, _ := net.SplitHostPort(listener.Addr().String())
	s := &Server{options: options, listener: listener, sessions: newRegistry(port, options.secure()), setupToken: rand.Text()}
	s.background, s.stopBackground = context.WithCancel(context.WithoutCancel(ctx))
	if config.Exists() {
		installation, err := store.Open(ctx, config)
		if err == nil {
			err = s.Installed(installation)
		}
		if err != nil {
			return nil, errors.Join(err, listener.Close(), s.close())
		}
	}
	return s, nil
}

// URL is the address to open: before set-up, the one-time link.
func (s *Server) URL() string {
	if s.NeedsSetup() {
		return s.options.url(s.listener.Addr()) + "/setup/" + s.setupToken
	}
	return s.options.url(s.listener.Addr())
}

// NeedsSetup reports whether there is no installation yet.
func (s *Server) NeedsSetup() bool { return s.store.Load() == nil }

// Installed implements handlers.Host. It logs the start-up with the version (L5).
func (s *Server) Installed(installation *store.Store) error {
	s.collectors.Store(s.newCollectors(installation))
	s.store.Store(installation)
	facts := event.Facts("").With("version", s.options.Config.Version).With("address", s.listener.Addr().String())
	if err := installation.Log(s.background, access.System(access.Place{}).Entry(event.KindApplication, "", "started", facts)); err != nil {
		return err
	}
	s.every(time.Minute, "end idle sessions", s.endIdleSessions)
	// Whatever keeps this from working is told to the first search that needs it.
	s.Go(func(ctx context.Context) { _ = installation.Warm(ctx) })
	s.startCollecting()
	s.startNightlyWork()
	s.startWatching()
	return nil
}

// Go implements handlers.Host.
func (s *Server) Go(work func(context.Context)) {
	s.working.Go(func() {
		defer func() {
			if cause := recover(); cause != nil {
				s.options.Config.Errors.Error("background work failed", "error", panicError(cause))
			}
		}()
		work(s.background)
	})
}

// every runs a job now and then at intervals, until the server stops.
func (s *Server) every(interval time.Duration, name string, job func(context.Context) error) {
	s.Go(func(ctx context.Context) {
		for ticks := time.Tick(interval); ; {
			if err := job(ctx); err != nil && ctx.Err() == nil {
				s.options.Config.Errors.Error("job failed", "job", name, "error", err)
			}
			select {
			case <-ticks:
			case <-ctx.Done():
				return
			}
		}
	})
}

const (
	headerTimeout   = 10 * time.Second
	idleConnTimeout = 2 * time.Minute
	shutdownTimeout = 10 * time.Second
	maxHeaderSize   = 64 << 10
)

// Run serves until the context ends, and then lets the requests in hand finish.
func (s *Server) Run(ctx context.Context) error {
	server := &http.Server{
		Handler: dropStalled(stallTimeout, s.withIntake(s.newHandler())),

		ReadHeaderTimeout: headerTimeout, IdleTimeout: idleConnTimeout, MaxHeaderBytes: maxHeaderSize,
		// Its own messages are about peers' broken handshakes, and carry their addresses.
		ErrorLog: log.New(io.Discard, "", 0),
	}
	s.keepCertificateValid()
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(s.listener) }()

	var err error
	select {
	case err = <-failed:
	case <-ctx.Done():
		grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), shutdownTimeout)
		defer cancel()
		if server.Shutdown(grace) != nil {
			err = server.Close()
		}
	}
	s.stopBackground()
	s.working.Wait()
	if installation := s.store.Load(); installation != nil {
		stopped := access.System(access.Place{}).Entry(event.KindApplication, "", "stopped", "")
		err = errors.Join(err, installation.Log(context.WithoutCancel(ctx), stopped))
	}
	return errors.Join(err, s.close())
}

func (s *Server) close() error {
	s.stopBackground()
	if installation := s.store.Load(); installation != nil {
		return installation.Close()
	}
	return nil
}
