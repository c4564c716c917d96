package intake

import (
	"omavalvonta/internal/event"
	"omavalvonta/internal/parallel"
	"omavalvonta/store"
)

const eventsPerHandful = 256

// feeder stages events on a goroutine of its own, which leaves the first core to reading the file.
type feeder struct {
	stage *store.Stage
	// One handful fills while the other is staged.
	filling, staging []event.Event
	// wait ends the staging under way, and is nil if there is none.
	wait func() error
}

// add may return the failure of an earlier event.
func (f *feeder) add(e *event.Event) error {
	if f.filling = append(f.filling, *e); len(f.filling) < eventsPerHandful {
		return nil
	}
	return f.handOver()
}

func (f *feeder) handOver() error {
	if err := f.settle(); err != nil {
		return err
	}
	f.filling, f.staging = f.staging[:0], f.filling
	f.wait = parallel.Start(func() error {
		for i := range f.staging {
			if err := f.stage.Add(&f.staging[i]); err != nil {
				return err
			}
		}
		return nil
	})
	return nil
}

func (f *feeder) settle() (err error) {
	if f.wait != nil {
		err, f.wait = f.wait(), nil
	}
	return err
}

// finish returns when the stage has every event.
func (f *feeder) finish() error {
	if err := f.handOver(); err != nil {
		return err
	}
	return f.settle()
}
