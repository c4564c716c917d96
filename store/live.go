package store

import (
	"context"
	"fmt"
	"sync"

	"omavalvonta/internal/event"
	"omavalvonta/store/batch"
)

// Appended says where a live event is.
type Appended struct {
	Ref event.Ref
	// Duplicate is set if the log had the event already.
	Duplicate bool
}

// sourceDay is the scope of a batch, and of looking for duplicates.
type sourceDay struct {
	source string
	day    event.Day
}

// appendCall is one caller's events, waiting for a commit.
type appendCall struct {
	rows    []batch.Row
	scopes  []sourceDay
	results []Appended
	err     error
	done    chan struct{}
}

// liveQueue lets the callers that arrive during one commit share the next.
type liveQueue struct {
	mutex   sync.Mutex
	waiting []*appendCall
	// leader is held by the caller that commits for all. It also guards the rest.
	leader chan struct{}
	days   map[sourceDay]*liveDay
	// basis changes when stored events stop counting as originals.
	basis [2]recordSum
}

// liveDay is the content of a source's day, up to a position in the log.
type liveDay struct {
	upTo   int64
	stored map[batch.Fingerprint]storedCopies
}

type storedCopies struct {
	count int
	last  event.Ref
}

const (
	rowsPerLiveCommit = 10_000
	liveDaysKept      = 16
)

// Append stores events as they arrive. When it returns nil they are on the disk. Each call is treated
// as a file of its own, so repeating one stores nothing again.
func (s *Store) Append(ctx context.Context, source string, events []event.Event) ([]Appended, error) {
	if err := ctx.Err(); err != nil || len(events) == 0 {
		return nil, err
	}
	call := &appendCall{results: make([]Appended, len(events)), done: make(chan struct{})}
	for _, e := range events {
		if !Storable(e.Time) {
			return nil, fmt.Errorf("event time in year %d cannot be stored", e.Time.Year())
		}
		if e.Source = source; e.Kind == "" {
			e.Kind = event.KindData
		}
		call.rows, call.scopes = append(call.rows, batch.Row(batch.AppendRow(nil, &e))), append(call.scopes, sourceDay{source, e.Day()})
	}
	q := &s.live
	q.mutex.Lock()
	q.waiting = append(q.waiting, call)
	q.mutex.Unlock()
	for {
		select {
		case <-call.done:
			return call.results, call.err
		case q.leader <- struct{}{}:
			// The commit is for everyone waiting, so one caller's hanging up must not end it.
			s.commitWaiting(context.WithoutCancel(ctx), call)
		}
	}
}

func (q *liveQueue) take() (calls []*appendCall) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	for rows := 0; len(q.waiting) > 0 && rows < rowsPerLiveCommit; q.waiting = q.waiting[1:] {
		calls, rows = append(calls, q.waiting[0]), rows+len(q.waiting[0].rows)
	}
	return calls
}

func (s *Store) commitWaiting(ctx context.Context, own *appendCall) {
	q := &s.live
	defer func() { <-q.leader }()
	select {
	case <-own.done:
		return
	default:
	}
	calls := q.take()
	err := error(errNotADatabase)
	// Deferred, so that not even a panic leaves the others waiting.
	defer func() {
		if err != nil || len(q.days) > liveDaysKept {
			q.days = nil
		}
		for _, call := range calls {
			call.err = err
			close(call.done)
		}
	}()
	err = s.Write(ctx, func(tx *Tx) error { return q.write(tx, calls) })
}

func (q *liveQueue) write(tx *Tx, calls []*appendCall) error {
	if basis := tx.head.withdrawals(); q.days == nil || q.basis != basis {
		q.days, q.basis = map[sourceDay]*liveDay{}, basis
	}
	var scopes []sourceDay
	fresh := map[sourceDay][]batch.Row{}
	for _, call := range calls {
		met := map[batch.Fingerprint]int{}
		for i, row := range call.rows {
			scope, fingerprint := call.scopes[i], row.Fingerprint()
			day, err := q.day(tx, scope)
			if err != nil {
				return err
			}
			// As in a file, equal rows with no id are separate events.
			copies := day.stored[fingerprint]
			met[fingerprint]++
			if call.results[i].Duplicate = copies.count >= met[fingerprint] || copies.count > 0 && row.HasID(); call.results[i].Duplicate {
				continue
			}
			copies.count++
			if day.stored[fingerprint] = copies; fresh[scope] == nil {
				scopes = append(scopes, scope)
			}
			fresh[scope] = append(fresh[scope], row)
		}
	}
	var batches []preparedBatch
	for _, scope := range scopes {
		rows, stored := fresh[scope], q.days[scope].stored
		for _, b := range tx.store.keys.prepareRows(rows, 0) {
			batches = append(batches, b)
			for i, row := range rows[:b.events] {
				fingerprint := row.Fingerprint()
				stored[fingerprint] = storedCopies{stored[fingerprint].count, event.Ref{Batch: tx.head.Tree.Size + int64(len(batches)), Row: i}}
			}
			rows = rows[b.events:]
		}
	}
	if err := tx.append(batches...); err != nil {
		return err
	}
	for _, call := range calls {
		for i, row := range call.rows {
			day := q.days[call.scopes[i]]
			day.upTo, call.results[i].Ref = tx.head.Tree.Size, day.stored[row.Fingerprint()].last
		}
	}
	return nil
}

// day brings a day up to date with what imports and other processes have stored.
func (q *liveQueue) day(tx *Tx, scope sourceDay) (*liveDay, error) {
	if q.days[scope] == nil {
		q.days[scope] = &liveDay{stored: map[batch.Fingerprint]storedCopies{}}
	}
	day := q.days[scope]
	if day.upTo == tx.head.Tree.Size {
		return day, nil
	}
	voids, err := tx.voids()
	if err != nil {
		return nil, err
	}
	err = tx.store.eachStored(tx.ctx, tx.sql, scope, voids, day.upTo, tx.head.Tree.Size, func(fingerprint batch.Fingerprint, ref event.Ref) {
		day.stored[fingerprint] = storedCopies{day.stored[fingerprint].count + 1, ref}
	})
	day.upTo = tx.head.Tree.Size
	return day, err
}
