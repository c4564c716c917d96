package daemon

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/kardianos/service"

	"omavalvonta/internal/fault"
)

func TestConfigurationKeepsPathsLiteral(t *testing.T) {
	spec := Spec{Arguments: []string{"serve", `--data=a\b 100% $HOME`}, Account: "vieno"}
	if got := spec.config("linux"); got.UserName != "vieno" || !slices.Equal(got.Arguments, []string{"serve", `--data=a\\b 100%% $$HOME`}) {
		t.Errorf("systemd gets %+v", got)
	}
	if got := spec.config("windows"); got.UserName != "" || !slices.Equal(got.Arguments, spec.Arguments) || got.Option["OnFailure"] != "restart" {
		t.Errorf("Windows gets %+v", got)
	}
}

type fakeManager struct {
	service.Service
	status service.Status
	calls  []string
}

func (m *fakeManager) Status() (service.Status, error) {
	if m.status == service.StatusUnknown {
		return m.status, service.ErrNotInstalled
	}
	return m.status, nil
}
func (m *fakeManager) record(call string) error { m.calls = append(m.calls, call); return nil }
func (m *fakeManager) Install() error           { return m.record("install") }
func (m *fakeManager) Uninstall() error         { return m.record("uninstall") }
func (m *fakeManager) Start() error             { return m.record("start") }
func (m *fakeManager) Stop() error              { return m.record("stop") }

func TestActionsFollowTheState(t *testing.T) {
	for i, c := range []struct {
		status service.Status
		action func(Service) error
		calls  []string
		fault  string
	}{
		{service.StatusUnknown, Service.Install, []string{"install"}, ""},
		{service.StatusStopped, Service.Install, nil, "service.already_installed"},
		{service.StatusRunning, Service.Uninstall, []string{"stop", "uninstall"}, ""},
		{service.StatusStopped, Service.Uninstall, []string{"uninstall"}, ""},
		{service.StatusUnknown, Service.Uninstall, nil, "service.not_installed"},
		{service.StatusUnknown, Service.Start, nil, "service.not_installed"},
		{service.StatusStopped, Service.Start, []string{"start"}, ""},
		{service.StatusRunning, Service.Start, nil, ""},
		{service.StatusStopped, Service.Stop, nil, ""},
	} {
		manager, key := &fakeManager{status: c.status}, ""
		if err := c.action(Service{manager}); err != nil {
			key = fault.As(err).Message.Key
		}
		if key != c.fault || !slices.Equal(manager.calls, c.calls) {
			t.Errorf("case %d: calls %v, fault %q", i, manager.calls, key)
		}
	}
}

func TestStopWaitsForTheServer(t *testing.T) {
	closed := false
	p := newProgram(t.Context(), func(ctx context.Context) error {
		<-ctx.Done()
		closed = true
		return nil
	})
	if err := p.runUnder(func() error { return errors.Join(p.Start(nil), p.Stop(nil)) }); err != nil || !closed {
		t.Errorf("error %v, closed %t", err, closed)
	}
}

func TestFailureEndsTheRunWithoutTheManager(t *testing.T) {
	failure := errors.New("port taken")
	p := newProgram(t.Context(), func(context.Context) error { return failure })
	err := p.runUnder(func() error {
		err := p.Start(nil)
		<-t.Context().Done()
		return err
	})
	if !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
}
