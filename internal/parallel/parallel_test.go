package parallel

import (
	"errors"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

func endless(yield func(int, error) bool) {
	for i := 0; yield(i, nil); {
		i++
	}
}

func TestOrderIsKeptAndNoWorkOutlivesTheLoop(t *testing.T) {
	var (
		running atomic.Int32
		got     []int
	)
	for value, err := range Map(endless, func(i int) (int, error) {
		running.Add(1)
		defer running.Add(-1)
		time.Sleep(time.Duration(3-i%4) * time.Millisecond)
		return 2 * i, nil
	}) {
		if got = append(got, value); len(got) == 6 || err != nil {
			break
		}
	}
	if !slices.Equal(got, []int{0, 2, 4, 6, 8, 10}) || running.Load() != 0 {
		t.Errorf("got %v, with %d still running", got, running.Load())
	}
}

func TestTheFirstFailureEndsIt(t *testing.T) {
	for cause, fail := range map[string]func() error{
		"failed": func() error { return errors.New("failed") },
		"a bug":  func() error { panic("a bug") },
	} {
		var errs []error
		for _, err := range Map(Each([]int{0, 1, 2, 3}), func(i int) (int, error) {
			if i > 0 {
				return 0, fail()
			}
			return 0, nil
		}) {
			errs = append(errs, err)
		}
		if len(errs) != 2 || errs[0] != nil || !strings.Contains(errs[1].Error(), cause) {
			t.Errorf("%s gave %v", cause, errs)
		}
	}
	failure := errors.New("no input")
	var last error
	for _, err := range Map(func(yield func(int, error) bool) { yield(0, failure) }, func(i int) (int, error) { return i, nil }) {
		last = err
	}
	if !errors.Is(last, failure) {
		t.Errorf("a failed input gave %v", last)
	}
}
