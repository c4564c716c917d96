package notify

import (
	"context"
	"sync"
	"time"

	"omavalvonta/internal/i18n"
	"omavalvonta/store"
)

// Status is how sending has gone.
type Status struct {
	// Succeeded and Failed are the last sendings of each outcome, tests included. A message that
	// reached only some of its recipients is both.
	Succeeded time.Time    `json:"succeeded,omitzero"`
	Failed    time.Time    `json:"failed,omitzero"`
	Failure   i18n.Message `json:"failure,omitzero"`
	// Retrying is set while a message about what waits is held back after a failure.
	Retrying bool `json:"retrying,omitempty"`
	// Notified is when the last message about what waits was sent.
	Notified time.Time `json:"notified,omitzero"`
	// Told is what that message said, less what has been dealt with since.
	Told Waiting `json:"told"`
}

// Failing reports whether the latest sending failed.
func (s Status) Failing() bool { return !s.Failed.IsZero() && !s.Failed.Before(s.Succeeded) }

var statusRecords = store.NewTable[Status]("email_status")

// unsaved holds a status that a damaged or full database would not take. Damage must still be
// reported, and without this it would be reported again every few minutes.
var unsaved = struct {
	sync.Mutex
	of map[*store.Store]Status
}{of: map[*store.Store]Status{}}

// LoadStatus returns how sending has gone.
func LoadStatus(ctx context.Context, s *store.Store) (Status, error) {
	unsaved.Lock()
	defer unsaved.Unlock()
	return currentStatus(ctx, s)
}

func currentStatus(ctx context.Context, s *store.Store) (Status, error) {
	if status, found := unsaved.of[s]; found {
		return status, nil
	}
	status, _, err := statusRecords.Get(ctx, s, onlyID)
	return status, err
}

// updateStatus outlasts its context, so that a message sent as the server stops is not sent again.
func updateStatus(ctx context.Context, s *store.Store, change func(*Status)) error {
	ctx = context.WithoutCancel(ctx)
	unsaved.Lock()
	defer unsaved.Unlock()
	status, err := currentStatus(ctx, s)
	if err != nil {
		return err
	}
	change(&status)
	if err := s.Write(ctx, func(tx *store.Tx) error { return statusRecords.Put(tx, onlyID, status) }); err != nil {
		unsaved.of[s] = status
		return err
	}
	delete(unsaved.of, s)
	return nil
}

func (s *Status) note(o outcome, now time.Time) {
	if o.delivered {
		s.Succeeded = now
	}
	if o.failure != nil {
		s.Failed, s.Failure = now, o.failure.Message
	}
}
