package finding

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/fnv"
	"iter"
	"slices"
	"strconv"
	"strings"

	"omavalvonta/internal/detect"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/validate"
	"omavalvonta/store"
)

// Suspicion is one user's events, of which a supervisor is about to make a finding.
type Suspicion struct {
	// Draft has no number yet.
	Draft Finding
	Lines []Line
	// Earlier are the findings that have some of the events already.
	Earlier []Finding

	signal detect.Signal
}

// Suspect takes events that the caller is reading, the oldest first.
func (d Desk) Suspect(ctx context.Context, chosen iter.Seq2[*event.Event, error]) (s Suspicion, err error) {
	var events []event.Event
	signal := detect.Signal{Rule: detect.ByHand, Weight: detect.Threshold}
	for e, err := range chosen {
		switch {
		case err != nil:
			return s, err
		case len(events) > 0 && e.UserKey() != signal.User.Key:
			return s, fault.New(fault.Invalid, "by_hand.several_users")
		case len(events) == detect.MaxEvents:
			return s, fault.New(fault.Invalid, "by_hand.too_many", strconv.Itoa(detect.MaxEvents))
		}
		events = append(events, e.Detached())
		kept := &events[len(events)-1]
		signal.User, signal.Day, signal.Events = userOf(kept), kept.Day(), append(signal.Events, detect.MarkOf(kept))
	}
	if len(events) == 0 {
		return s, fault.New(fault.Invalid, "by_hand.no_events")
	}
	signal.Reason = i18n.M("reason.by_hand", d.today().Finnish())
	s.signal = signal
	s.Draft.describe(detect.Episode{signal})
	var linesErr error
	s.Lines, linesErr = explained(ctx, d.Store, events)
	s.Earlier, err = d.having(ctx, signal.User.Key, signal.Events)
	return s, errors.Join(linesErr, err)
}

func userOf(e *event.Event) detect.User {
	return detect.User{Key: e.UserKey(), ID: e.UserID, Name: cmp.Or(e.UserName, e.UserID, e.Software)}
}

// Fingerprint tells these events from any others, so that no finding is made of what no one has seen.
func (s Suspicion) Fingerprint() string { return fingerprint(s.signal.Events) }

func fingerprint(marks []detect.Mark) string {
	sum := fnv.New64a()
	for _, mark := range marks {
		fmt.Fprintln(sum, mark.Ref())
	}
	return strconv.FormatUint(sum.Sum64(), 36)
}

// Joins is the undecided finding that the events would be added to, or 0.
func (s Suspicion) Joins() int64 {
	for _, state := range []State{UnderReview, New, Muted} {
		if i := slices.IndexFunc(s.Earlier, func(f Finding) bool { return f.State == state && f.User.Key == s.signal.User.Key }); i >= 0 {
			return s.Earlier[i].ID
		}
	}
	return 0
}

// Raise makes the finding, or adds to the one that the suspicion Joins, and takes it under review. The
// reason goes into the history and not among the Reasons, as it may name a client.
func (d Desk) Raise(ctx context.Context, s Suspicion, seen, reason string) (id int64, err error) {
	if reason = strings.TrimSpace(reason); seen != s.Fingerprint() {
		return 0, fault.New(fault.Conflict, "by_hand.changed")
	}
	if err := validate.Struct(typedReason{reason}); err != nil {
		return 0, err
	}
	err = d.Store.Write(ctx, func(tx *store.Tx) (err error) {
		if s.Earlier, err = d.having(tx.Context(), s.signal.User.Key, s.signal.Events); err != nil {
			return err
		}
		if id, err = d.takeUp(tx, s.Joins(), s.signal, Entry{Stamp: d.stamp(), Kind: Raised, Text: reason}); err != nil {
			return err
		}
		return tx.Log(d.Actor.Entry(event.KindApplication, event.ActionOriginate, "finding_raised", Finding{ID: id}.facts()))
	})
	return id, err
}

// takeUp puts a person's own signal under review, in a new finding if the id is 0.
func (d Desk) takeUp(tx *store.Tx, id int64, signal detect.Signal, entry Entry) (_ int64, err error) {
	f, episode := Finding{Found: tx.Now()}, detect.Episode{}
	if id == 0 {
		f.ID, err = findings.NextID(tx)
	} else if f, err = d.load(tx.Context(), tx, id); err == nil {
		episode, _, err = evidence.Get(tx.Context(), tx, id)
	}
	if err != nil {
		return 0, err
	}
	episode = append(episode, signal)
	episode.Sort()
	f.State, f.History = UnderReview, append(f.History, entry)
	f.describe(episode)
	return f.ID, errors.Join(findings.Put(tx, f.ID, f), evidence.Put(tx, f.ID, episode))
}
