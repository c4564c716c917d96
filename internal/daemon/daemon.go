// Package daemon keeps the server running under the Windows service manager or systemd.
package daemon

import (
	"context"
	"errors"
	"runtime"
	"strings"

	"github.com/kardianos/service"

	"omavalvonta/internal/fault"
)

const name = "omavalvonta"

// Spec is what the service runs.
type Spec struct {
	Description string
	Arguments   []string
	// Account runs a systemd service. A Windows service runs as the local system.
	Account string
}

// systemd would read these as an escape, a specifier and a variable.
var systemdLiteral = strings.NewReplacer(`\`, `\\`, "%", "%%", "$", "$$")

func (s Spec) config(system string) *service.Config {
	config := &service.Config{Name: name, DisplayName: "Omavalvonta", Description: s.Description}
	if system == "windows" {
		config.Arguments = s.Arguments
		config.Option = service.KeyValue{"OnFailure": "restart", "OnFailureDelayDuration": "2m"}
		return config
	}
	for _, argument := range s.Arguments {
		config.Arguments = append(config.Arguments, systemdLiteral.Replace(argument))
	}
	config.UserName = s.Account
	config.Dependencies = []string{"Wants=network-online.target", "After=network-online.target"}
	return config
}

// Service is the program's entry in the service manager, installed or not.
type Service struct{ manager service.Service }

// Find reaches the service manager. Only Install uses the spec.
func Find(spec Spec) (Service, error) {
	if runtime.GOOS != "windows" && service.Platform() != "linux-systemd" {
		return Service{}, fault.New(fault.Unavailable, "service.unsupported")
	}
	manager, err := service.New(nil, spec.config(runtime.GOOS))
	return Service{manager}, err
}

// Running reports whether the service runs. It is a fault if there is none.
func (s Service) Running() (bool, error) {
	status, err := s.manager.Status()
	if errors.Is(err, service.ErrNotInstalled) {
		return false, fault.New(fault.NotFound, "service.not_installed")
	}
	return status == service.StatusRunning, refused(err)
}

// Install registers the service to start with the machine.
func (s Service) Install() error {
	if _, err := s.Running(); err == nil {
		return fault.New(fault.Conflict, "service.already_installed")
	}
	return refused(s.manager.Install())
}

// Uninstall stops and removes the service, also one that has failed.
func (s Service) Uninstall() error {
	if running, err := s.Running(); running || fault.CodeOf(err) == fault.NotFound {
		if err := s.Stop(); err != nil {
			return err
		}
	}
	return refused(s.manager.Uninstall())
}

// Start starts the service unless it runs.
func (s Service) Start() error {
	if running, err := s.Running(); running || fault.CodeOf(err) == fault.NotFound {
		return err
	}
	return refused(s.manager.Start())
}

// Stop stops the service if it runs.
func (s Service) Stop() error {
	if running, err := s.Running(); !running {
		return err
	}
	return refused(s.manager.Stop())
}

func refused(err error) error {
	if err == nil {
		return nil
	}
	return fault.New(fault.Unavailable, "service.refused", err.Error())
}

// UnderWindowsManager reports whether the Windows service manager started this process.
// systemd needs no such care: it speaks in signals, and keeps what the process prints.
func UnderWindowsManager() bool { return runtime.GOOS == "windows" && !service.Interactive() }

// Run serves until the Windows service manager says stop. If serving ends by itself, Run writes
// describe's text to the event log and returns at once, so that the manager sees a failure and restarts it.
func Run(ctx context.Context, serve func(context.Context) error, describe func(error) string) error {
	// A user's logging off reaches a service as a signal, and must not stop it.
	p := newProgram(context.WithoutCancel(ctx), serve)
	manager, err := service.New(p, &service.Config{Name: name})
	if err != nil {
		return err
	}
	if err = p.runUnder(manager.Run); err != nil {
		if eventLog, failed := manager.SystemLogger(nil); failed == nil {
			_ = eventLog.Error(describe(err)) // There is nowhere else to tell.
		}
	}
	return err
}
