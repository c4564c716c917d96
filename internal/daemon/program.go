package daemon

import (
	"context"

	"github.com/kardianos/service"
)

// program turns the manager's start and stop into one call of serve.
type program struct {
	serve   func()
	cancel  context.CancelFunc
	stopped chan error
	// ended gets the outcome of the whole run.
	ended chan error
}

func newProgram(ctx context.Context, serve func(context.Context) error) *program {
	ctx, cancel := context.WithCancel(ctx)
	p := &program{cancel: cancel, stopped: make(chan error, 1), ended: make(chan error, 2)}
	p.serve = func() {
		err := serve(ctx)
		if ctx.Err() == nil {
			p.ended <- err
		}
		p.stopped <- err
	}
	return p
}

func (p *program) runUnder(manager func() error) error {
	go func() { p.ended <- manager() }()
	return <-p.ended
}

// Start implements service.Interface. The manager allows it little time, so it does not wait.
func (p *program) Start(service.Service) error {
	go p.serve()
	return nil
}

// Stop implements service.Interface. It waits until the server has closed the store.
func (p *program) Stop(service.Service) error {
	p.cancel()
	return <-p.stopped
}
