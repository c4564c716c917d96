package handlers

import (
	"cmp"
	"context"
	"errors"
	"time"

	"omavalvonta/internal/fault"
	"omavalvonta/views"
)

// A job is long work that goes on while a page shows its progress.
type job struct {
	share  slot[float64]
	cancel context.CancelFunc
	done   chan struct{}
}

var errPanicked = errors.New("the job ended in a panic")

// launch runs work in the background. The work must not touch the Call, whose request ends first.
func (c *Call) launch(work func(ctx context.Context, progress func(share float64))) *job {
	ctx, cancel := context.WithCancel(context.Background())
	j := &job{cancel: cancel, done: make(chan struct{})}
	c.Host.Go(func(serving context.Context) {
		defer close(j.done)
		defer cancel()
		defer context.AfterFunc(serving, cancel)()
		work(ctx, j.share.put)
	})
	return j
}

func (j *job) isDone() bool {
	select {
	case <-j.done:
		return true
	default:
		return false
	}
}

// defaultPatience lets quick work show no progress.
const defaultPatience = 700 * time.Millisecond

// waitFor reports whether the job ended within the site's patience.
func (c *Call) waitFor(j *job) bool {
	select {
	case <-j.done:
		return true
	case <-time.After(cmp.Or(c.Patience, defaultPatience)):
		return false
	}
}

// pagedJob is a job with a page of its own.
type pagedJob struct {
	*job
	titleKey, startedAt string
	// then serves that page once the job is done.
	then Handler
}

// startJob launches work and sends the browser to its page. The work returns the handler that shows its outcome.
func (c *Call) startJob(titleKey string, work func(ctx context.Context, progress func(share float64)) (Handler, error)) error {
	j := &pagedJob{titleKey: titleKey, startedAt: c.R.URL.Path, then: func(*Call) error { return errPanicked }}
	j.job = c.launch(func(ctx context.Context, progress func(float64)) {
		then, err := work(ctx, progress)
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

func (c *Call) job() (*pagedJob, error) {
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
	if c.onBehalfOf = j.startedAt; c.waitFor(j.job) {
		return j.then(c)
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
	j.cancel()
	return c.redirect("/jobs/" + c.R.PathValue("id"))
}
