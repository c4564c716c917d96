package handlers

import (
	"context"
	"errors"
	"time"

	"omavalvonta/internal/fault"
	"omavalvonta/views"
)

// A job is long work that goes on while its page shows the progress.
type job struct {
	titleKey string
	share    slot[float64]
	cancel   slot[context.CancelFunc]
	done     chan struct{}
	// then serves the job's page once it is done. It is set before done is closed.
	then Handler
}

// patience is how long a job's page waits before it shows progress, so that quick work shows none.
const patience = 700 * time.Millisecond

// startJob runs work in the background and sends the browser to its page. The work must not touch
// the Call, whose request ends first; it returns the handler that shows its outcome.
func (c *Call) startJob(titleKey string, work func(ctx context.Context, progress func(share float64)) (Handler, error)) error {
	j := &job{titleKey: titleKey, done: make(chan struct{})}
	j.then = func(*Call) error { return errors.New("the job ended in a panic") }
	c.Host.Go(func(ctx context.Context) {
		defer close(j.done)
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		j.cancel.put(cancel)
		then, err := work(ctx, j.share.put)
		if err != nil && ctx.Err() != nil {
			err = fault.New(fault.Conflict, "progress.cancelled")
		}
		if j.then = then; err != nil {
			j.then = func(*Call) error { return err }
		}
	})
	return c.redirect("/jobs/" + c.Session.jobs.add(j))
}

func redirectTo(path string) Handler { return func(c *Call) error { return c.redirect(path) } }

func (c *Call) job() (*job, error) {
	j, found := c.Session.jobs.get(c.R.PathValue("id"))
	if !found {
		return nil, fault.New(fault.NotFound, "failure.expired")
	}
	return j, nil
}

// ShowJob shows a job's progress or its outcome.
func ShowJob(c *Call) error {
	j, err := c.job()
	if err != nil {
		return err
	}
	select {
	case <-j.done:
		return j.then(c)
	case <-time.After(patience):
	}
	share, _ := j.share.peek()
	c.W.Header().Set("Refresh", "1")
	return c.render(views.Progress(c.Lang.T(j.titleKey), share, c.R.URL.Path+"/cancel"))
}

// CancelJob stops a job.
func CancelJob(c *Call) error {
	j, err := c.job()
	if err != nil {
		return err
	}
	if cancel, started := j.cancel.peek(); started {
		cancel()
	}
	return c.redirect("/jobs/" + c.R.PathValue("id"))
}
