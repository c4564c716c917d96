package notify

import (
	"context"
	"errors"
	"strings"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/organisation"
	"omavalvonta/store"
)

// Waiting is what needs attention, in counts alone.
type Waiting struct {
	// NewFindings are those that no one has taken up.
	NewFindings int `json:"new_findings,omitempty"`
	// RequestsDue are late or due soon.
	RequestsDue   int `json:"requests_due,omitempty"`
	SilentSources int `json:"silent_sources,omitempty"`
	// BreachesToNotify are cases of confirmed misuse whose notice to the ombudsman is undecided.
	BreachesToNotify int `json:"breaches_to_notify,omitempty"`
	// NoticesToFile are disclosure notices not yet marked as filed in Kanta.
	NoticesToFile  int  `json:"notices_to_file,omitempty"`
	Damaged        bool `json:"damaged,omitempty"`
	ArchiveOverdue bool `json:"archive_overdue,omitempty"`
}

// atMost is the lesser of each count.
func (w Waiting) atMost(limit Waiting) Waiting {
	return Waiting{
		NewFindings:      min(w.NewFindings, limit.NewFindings),
		RequestsDue:      min(w.RequestsDue, limit.RequestsDue),
		SilentSources:    min(w.SilentSources, limit.SilentSources),
		BreachesToNotify: min(w.BreachesToNotify, limit.BreachesToNotify),
		NoticesToFile:    min(w.NoticesToFile, limit.NoticesToFile),
		Damaged:          w.Damaged && limit.Damaged,
		ArchiveOverdue:   w.ArchiveOverdue && limit.ArchiveOverdue,
	}
}

const (
	firstHour    = 7
	reminderDays = 7
	retryAfter   = time.Hour
)

// SendIfDue is for one background job to call every few minutes. It sends at most one message a day,
// from 7 o'clock, when a count has grown, and a weekly reminder while anything waits. New damage is
// sent at once, so waiting is called at any hour, unless mail is off or failed within the last hour.
func SendIfDue(ctx context.Context, s *store.Store, waiting func(context.Context) (Waiting, error)) error {
	settings, err := Load(ctx, s)
	if err != nil || !settings.Enabled {
		return err
	}
	status, err := LoadStatus(ctx, s)
	if err != nil || status.Retrying && s.Now().Sub(status.Failed).Abs() < retryAfter {
		return err
	}
	current, err := waiting(ctx)
	if fault.CodeOf(err) == fault.Damaged {
		// Damage that stops the counting is the very thing to report.
		current = Waiting{Damaged: true}
	} else if err != nil {
		return err
	}
	// Five findings told and dealt with must not hide two new ones.
	told := status.Told.atMost(current)
	if !isDue(current, told, status.Notified, s.Now()) {
		if told == status.Told {
			return nil
		}
		return updateStatus(ctx, s, func(status *Status) { status.Told = status.Told.atMost(current) })
	}
	return send(ctx, s, settings, current.letter(settings.Lang), func(status *Status, delivered bool) {
		status.Retrying, status.Told = !delivered, told
		if delivered {
			status.Notified, status.Told = s.Now(), current
		}
	})
}

func isDue(current, told Waiting, notified, now time.Time) bool {
	days := event.DayOf(now) - event.DayOf(notified)
	switch {
	case current.Damaged && !told.Damaged:
		return true
	case current == Waiting{} || days == 0 || now.In(event.Helsinki).Hour() < firstHour:
		return false
	}
	// A day in the future was written under a wrong clock, and must not put the reminder off.
	return current != told || days >= reminderDays || days < 0
}

// SendTest sends a test message with the saved settings, even if they are off. It leaves the schedule as it is.
func SendTest(ctx context.Context, s *store.Store, actor access.Actor) error {
	if err := actor.Need(access.Admin); err != nil {
		return err
	}
	settings, err := Load(ctx, s)
	if err != nil {
		return err
	}
	if err := settings.missing(); err != nil {
		return err
	}
	facts := event.Facts("").With("email_server", settings.Server).With("email_recipients", strings.Join(settings.Recipients, ", "))
	if err := s.Log(ctx, actor.Entry(event.KindSettings, event.ActionAmend, "email_test", facts)); err != nil {
		return err
	}
	return send(ctx, s, settings, testLetter(settings.Lang), func(status *Status, delivered bool) {
		status.Retrying = status.Retrying && !delivered
	})
}

// send records the outcome together with the caller's own change to the status.
func send(ctx context.Context, s *store.Store, settings Settings, l letter, change func(status *Status, delivered bool)) error {
	// A name that cannot be read is left out, so that damage is still reported.
	org, _ := organisation.Get(ctx, s)
	result := deliver(ctx, settings, l.encode(settings, org.Name, s.Now()))
	if !result.delivered && ctx.Err() != nil {
		return ctx.Err()
	}
	err := updateStatus(ctx, s, func(status *Status) {
		status.note(result, s.Now())
		change(status, result.delivered)
	})
	if result.failure != nil {
		return errors.Join(result.failure, err)
	}
	return err
}
