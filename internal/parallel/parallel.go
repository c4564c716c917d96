// Package parallel spreads work over the cores without changing its order.
package parallel

import (
	"fmt"
	"iter"
	"runtime"
	"runtime/debug"
	"sync"
)

// More workers than this would only hold more results in memory.
const maxWorkers = 4

// Map applies work to each input on a few goroutines and yields the results in the order of the
// inputs, running only a little ahead of the consumer. It ends at the first error, and no goroutine
// outlives it.
func Map[In, Out any](inputs iter.Seq2[In, error], work func(In) (Out, error)) iter.Seq2[Out, error] {
	type result struct {
		value Out
		err   error
	}
	return func(yield func(Out, error) bool) {
		pending := make(chan chan result, min(runtime.GOMAXPROCS(0), maxWorkers))
		stop := make(chan struct{})
		var running sync.WaitGroup
		defer running.Wait()
		defer close(stop)

		running.Go(func() {
			defer close(pending)
			for input, err := range inputs {
				done := make(chan result, 1)
				select {
				case pending <- done:
				case <-stop:
					return
				}
				if err != nil {
					done <- result{err: err}
					return
				}
				running.Go(func() {
					var r result
					defer func() { done <- r }()
					defer panicAsError(&r.err)
					r.value, r.err = work(input)
				})
			}
		})
		for done := range pending {
			if next := <-done; !yield(next.value, next.err) || next.err != nil {
				return
			}
		}
	}
}

// Start does work on a goroutine. The caller must wait for it, once.
func Start(work func() error) (wait func() error) {
	done := make(chan error, 1)
	go func() {
		var err error
		defer func() { done <- err }()
		defer panicAsError(&err)
		err = work()
	}()
	return func() error { return <-done }
}

// panicAsError keeps one request's bug from ending the server, which recovers only its own goroutines.
func panicAsError(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
	}
}

// Each turns a slice into inputs for Map.
func Each[T any](values []T) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		for _, value := range values {
			if !yield(value, nil) {
				return
			}
		}
	}
}

// Range does a small piece of work for each number below count. A few are done with no goroutine.
func Range(count int, work func(i int) error) error {
	const perRun = 512
	run := func(first int) (_ struct{}, err error) {
		for i := first; i < min(first+perRun, count) && err == nil; i++ {
			err = work(i)
		}
		return struct{}{}, err
	}
	if count <= perRun {
		_, err := run(0)
		return err
	}
	var firsts []int
	for first := 0; first < count; first += perRun {
		firsts = append(firsts, first)
	}
	for _, err := range Map(Each(firsts), run) {
		if err != nil {
			return err
		}
	}
	return nil
}
