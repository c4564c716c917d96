package syslog

import (
	"context"
	"crypto/tls"
	"errors"
	"log/slog"
	"net"
	"os"
	"strconv"
	"sync"
	"time"

	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/store"
)

// limits are the listener's bounds and waits.
type limits struct {
	connections int
	// rate is messages a second on one connection. A faster sender is slowed down.
	rate      int
	handshake time.Duration
	// idle is the silence allowed between messages, and stalled that within one.
	idle, stalled time.Duration
	// At shutdown a connection is read until it has been quiet, for at most drain; storing may take until grace.
	quiet, drain, grace time.Duration
	// poll is how often the settings are read, and a failed write or listening is tried again.
	poll time.Duration
}

var standardLimits = limits{
	connections: 64, rate: 5000, handshake: 10 * time.Second,
	// Long, as many senders notice a closed connection only by losing a message. Keep-alives find the dead ones.
	idle: 7 * 24 * time.Hour, stalled: time.Minute,
	quiet: 200 * time.Millisecond, drain: 5 * time.Second, grace: 10 * time.Second, poll: time.Second,
}

// Status is the listener's state since the program started.
type Status struct {
	Listening bool
	Address   string
	// Problem is the latest trouble, and has no key if there is none.
	Problem i18n.Message
	// Received counts the messages, stored or rejected, and Last is when the latest came.
	Received int
	Last     time.Time
}

// Service is the listener.
type Service struct {
	store  *store.Store
	errors *slog.Logger
	limits limits

	mutex  sync.Mutex
	status Status
}

// NewService makes a listener that does nothing until Run.
func NewService(s *store.Store, errors *slog.Logger) *Service {
	return &Service{store: s, errors: errors, limits: standardLimits}
}

// Status is safe to call while the service runs.
func (s *Service) Status() Status {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.status
}

func (s *Service) update(change func(*Status)) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	change(&s.status)
}

func (s *Service) report(problem i18n.Message) {
	s.update(func(status *Status) { status.Problem = problem })
}

// Run follows the settings until ctx ends, and returns once what was received is stored.
func (s *Service) Run(ctx context.Context) {
	storing, giveUp := context.WithCancel(context.WithoutCancel(ctx))
	defer giveUp()
	context.AfterFunc(ctx, func() { time.AfterFunc(s.limits.grace, giveUp) })

	var active Settings
	stop := func() {}
	defer func() { stop() }()
	for running := true; running; running = pause(ctx, s.limits.poll) {
		wanted, err := Load(ctx, s.store)
		if err != nil {
			if ctx.Err() == nil && !s.Status().Listening {
				s.report(i18n.M("syslog.settings_unreadable"))
			}
			continue
		}
		if wanted != active {
			stop()
			active, stop = Settings{}, func() {}
		}
		if !wanted.Enabled {
			s.report(i18n.Message{})
		} else if wanted != active {
			if started, err := s.start(ctx, storing, wanted); err != nil {
				s.report(fault.As(err).Message)
			} else {
				active, stop = wanted, started
			}
		}
	}
}

// pause reports whether the context outlived the wait.
func pause(ctx context.Context, wait time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(wait):
		return true
	}
}

// start listens until ctx ends or stop is called. The error is a fault.
func (s *Service) start(ctx, storing context.Context, settings Settings) (stop func(), err error) {
	config, err := settings.check()
	if err != nil {
		return nil, err
	}
	listener, err := net.Listen("tcp", settings.Listen)
	if err != nil {
		return nil, fault.New(fault.Unavailable, "syslog.cannot_listen", settings.Listen)
	}
	s.update(func(status *Status) {
		status.Listening, status.Address, status.Problem = true, listener.Addr().String(), i18n.Message{}
	})
	ctx, cancel := context.WithCancel(ctx)
	var serving sync.WaitGroup
	serving.Go(func() { s.accept(ctx, storing, listener.(*net.TCPListener), config, settings.Source) })
	return func() {
		cancel()
		serving.Wait()
		s.update(func(status *Status) { status.Listening, status.Address = false, "" })
	}, nil
}

func (s *Service) accept(ctx, storing context.Context, listener *net.TCPListener, config *tls.Config, source string) {
	var open sync.WaitGroup
	defer open.Wait()
	defer listener.Close()
	// A deadline, where closing would drop the connections that still wait with their messages.
	context.AfterFunc(ctx, func() { _ = listener.SetDeadline(time.Now().Add(s.limits.quiet)) })
	slots := make(chan struct{}, s.limits.connections)
	for {
		socket, err := listener.Accept()
		if err != nil {
			if errors.Is(err, os.ErrDeadlineExceeded) && ctx.Err() != nil || !pause(ctx, s.limits.poll) {
				return
			}
			s.errors.Error("syslog: accepting a connection", "error", err)
			continue
		}
		select {
		case slots <- struct{}{}:
			open.Go(func() {
				defer func() { <-slots }()
				s.serve(ctx, storing, socket, config, source)
			})
		default:
			s.report(i18n.M("syslog.too_many_connections", strconv.Itoa(s.limits.connections)))
			_ = socket.Close()
		}
	}
}
