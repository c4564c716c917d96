package finding

import (
	"context"
	"errors"
	"slices"
	"strings"

	"omavalvonta/internal/access"
	"omavalvonta/internal/detect"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/validate"
	"omavalvonta/store"
)

// Mute sets aside the findings that repeat a justified one: the same user, no other rule, and no other client.
type Mute struct {
	access.Stamp
	ID        int64             `json:"id"`
	FindingID int64             `json:"finding"`
	User      detect.User       `json:"user"`
	Rules     []detect.Rule     `json:"rules"`
	Clients   []event.ClientKey `json:"clients,omitempty"`
	Period    event.Period      `json:"period"`
	Reason    string            `json:"reason"`
}

var mutes = store.NewTable[Mute]("finding_mute")

type typedMute struct {
	Reason string `form:"mute_reason" validate:"required,max=4000"`
}

// LongestMute is in months.
const LongestMute = 12

// covers reports whether what the mute leaves of the episode would be no finding.
func (m Mute) covers(episode detect.Episode) bool {
	left := slices.DeleteFunc(slices.Clone(episode), func(s detect.Signal) bool {
		return s.User.Key == m.User.Key && m.Period.Contains(s.Day) && slices.Contains(m.Rules, s.Rule) &&
			(len(m.Clients) == 0 || s.Client == "" || slices.Contains(m.Clients, s.Client))
	})
	return left.Score() < detect.Threshold
}

// Mute mutes the pattern of a justified finding up to a day, for all clients or only the finding's own.
func (d Desk) Mute(ctx context.Context, id int64, until event.Day, anyClient bool, reason string) error {
	reason = strings.TrimSpace(reason)
	_, err := d.mayJudge(ctx, id)
	if latest := d.today().AddMonths(LongestMute); until < d.today() || until > latest {
		err = errors.Join(err, fault.InField("until", "mute.until_range", latest.Finnish()))
	}
	if err = errors.Join(err, validate.Struct(typedMute{reason})); err != nil {
		return err
	}
	return d.change(ctx, id, PatternMuted, "–"+until.Finnish()+": "+reason, func(tx *store.Tx, f *Finding) error {
		if f.State != Justified {
			return fault.New(fault.Conflict, "mute.not_justified")
		}
		m := Mute{Stamp: d.stamp(), FindingID: id, User: f.User, Rules: f.Rules(), Period: event.Period{From: f.Period.From, To: until}, Reason: reason}
		episode, _, err := evidence.Get(tx.Context(), tx, id)
		if err != nil {
			return err
		}
		for _, s := range episode {
			if s.Client != "" && !anyClient && !slices.Contains(m.Clients, s.Client) {
				m.Clients = append(m.Clients, s.Client)
			}
		}
		if m.ID, err = mutes.NextID(tx); err != nil {
			return err
		}
		return errors.Join(mutes.Put(tx, m.ID, m), remute(tx, m.User))
	})
}

// remute settles which of a user's untouched findings are muted.
func remute(tx *store.Tx, user detect.User) error {
	all, findingErr := findings.All(tx.Context(), tx)
	inForce, muteErr := mutes.All(tx.Context(), tx)
	if err := errors.Join(findingErr, muteErr); err != nil {
		return err
	}
	for _, f := range all {
		if f.User.Key != user.Key || f.State != New && f.State != Muted {
			continue
		}
		episode, _, err := evidence.Get(tx.Context(), tx, f.ID)
		if state := untouchedState(episode, inForce); err == nil && state != f.State {
			f.State = state
			err = findings.Put(tx, f.ID, f)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func untouchedState(episode detect.Episode, all []Mute) State {
	if slices.ContainsFunc(all, func(m Mute) bool { return m.covers(episode) }) {
		return Muted
	}
	return New
}

// Mutes lists those that have not run out.
func (d Desk) Mutes(ctx context.Context) ([]Mute, error) {
	all, err := mutes.All(ctx, d.Store)
	if all = slices.DeleteFunc(all, func(m Mute) bool { return m.Period.To < d.today() }); err != nil || len(all) == 0 {
		return nil, err
	}
	if _, err := d.look(ctx, store.ToListFindings, event.AllTime); err != nil {
		return nil, err
	}
	return all, nil
}

// Unmute takes a mute back. What it set aside comes up for review.
func (d Desk) Unmute(ctx context.Context, id int64) error {
	if err := d.Actor.Need(access.Monitor); err != nil {
		return err
	}
	return d.Store.Write(ctx, func(tx *store.Tx) error { return d.endMutes(tx, func(m Mute) bool { return m.ID == id }) })
}

func (d Desk) endMutes(tx *store.Tx, ends func(Mute) bool) error {
	all, err := mutes.All(tx.Context(), tx)
	for _, m := range all {
		if err == nil && ends(m) {
			entry := d.Actor.Entry(event.KindSettings, event.ActionAmend, "mute_ended", Finding{ID: m.FindingID}.facts())
			err = errors.Join(mutes.Delete(tx, m.ID), remute(tx, m.User), tx.Log(entry))
		}
	}
	return err
}
