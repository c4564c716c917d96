package finding

import (
	"errors"
	"reflect"
	"slices"

	"omavalvonta/internal/access"
	"omavalvonta/internal/detect"
	"omavalvonta/internal/event"
	"omavalvonta/store"
)

// A moment tells a user's event again after it has been voided and imported anew.
type moment struct {
	user  event.UserKey
	nanos int64
}

// nearby is a stored finding that a run's signals may belong to.
type nearby struct {
	Finding
	signals detect.Episode
	moments map[moment]bool
	last    int64
	matched bool
}

func (n *nearby) shares(s detect.Signal) bool {
	return slices.ContainsFunc(s.Events, func(m detect.Mark) bool { return n.moments[moment{s.User.Key, m.Nanos}] })
}

func (n *nearby) has(s detect.Signal) bool {
	wanted := identify(s)
	return slices.ContainsFunc(n.signals, func(own detect.Signal) bool { return own.Rule == s.Rule && identify(own) == wanted })
}

// reconciler brings the stored findings into line with one run, so that none is doubled or reopened.
type reconciler struct {
	tx            *store.Tx
	judged        event.Period
	decided, rest []*nearby
	mutes         []Mute
	added, lapsed int
}

// reconcile lets no finding lapse unless the run read every batch.
func reconcile(tx *store.Tx, judged event.Period, signals []detect.Signal, whole bool) error {
	r := &reconciler{tx: tx, judged: judged}
	if err := r.load(); err != nil {
		return err
	}
	signals, err := r.withoutDecided(signals)
	if err != nil {
		return err
	}
	for _, episode := range r.keptTogether(detect.Episodes(r.withKept(signals, whole))) {
		if err := r.file(episode); err != nil {
			return err
		}
	}
	for _, n := range r.rest {
		if !n.matched && (n.State == New || n.State == Muted) {
			n.State, r.lapsed = Lapsed, r.lapsed+1
			if err := findings.Put(tx, n.ID, n.Finding); err != nil {
				return err
			}
		}
	}
	if r.added+r.lapsed == 0 {
		return nil
	}
	facts := event.Facts("").WithCount("findings_added", r.added).WithCount("findings_lapsed", r.lapsed)
	return tx.Log(access.System(access.Place{}).Entry(event.KindApplication, event.ActionOriginate, "findings_made", facts))
}

func (r *reconciler) load() (err error) {
	all, err := findings.All(r.tx.Context(), r.tx)
	if err != nil {
		return err
	}
	near := detect.Context(r.judged)
	for _, f := range all {
		if !f.Period.Overlaps(near) {
			continue
		}
		n := &nearby{Finding: f, moments: map[moment]bool{}}
		if n.signals, _, err = evidence.Get(r.tx.Context(), r.tx, f.ID); err != nil {
			return err
		}
		for _, s := range n.signals {
			for _, mark := range s.Events {
				n.moments[moment{s.User.Key, mark.Nanos}], n.last = true, max(n.last, mark.Nanos)
			}
		}
		if f.State.IsDecided() {
			r.decided = append(r.decided, n)
		} else {
			r.rest = append(r.rest, n)
		}
	}
	// Where two have grown together, the one that a person is working on lives on.
	rank := func(n *nearby) int { return slices.Index([]State{UnderReview, New, Muted, Lapsed}, n.State) }
	slices.SortStableFunc(r.rest, func(a, b *nearby) int { return rank(a) - rank(b) })
	r.mutes, err = mutes.All(r.tx.Context(), r.tx)
	return err
}

// withoutDecided leaves of a signal that touches a decided finding only what happened after that.
func (r *reconciler) withoutDecided(signals []detect.Signal) ([]detect.Signal, error) {
	for _, n := range r.decided {
		later := slices.Clone(n.Later)
		for i, s := range signals {
			if !n.shares(s) {
				continue
			}
			signals[i].Events = slices.DeleteFunc(slices.Clone(s.Events), func(m detect.Mark) bool { return m.Nanos <= n.last })
			isNews := !slices.ContainsFunc(slices.Concat(n.Reasons, later), func(known detect.Reason) bool { return known.Rule == s.Rule })
			if len(signals[i].Events) == 0 && isNews && s.Weight >= detect.Threshold {
				later = append(later, detect.Episode{s}.Reasons()...)
			}
		}
		if len(later) > len(n.Later) {
			n.Later = later
			if err := findings.Put(r.tx, n.ID, n.Finding); err != nil {
				return nil, err
			}
		}
	}
	return slices.DeleteFunc(signals, func(s detect.Signal) bool { return len(s.Events) == 0 }), nil
}

// identity tells a stored signal among those of a run.
type identity struct {
	user   event.UserKey
	rule   detect.Rule
	day    event.Day
	client event.ClientKey
	first  int64
	// chosen tells apart what people have picked from the same first event on.
	chosen string
}

func identify(s detect.Signal) identity {
	id := identity{user: s.User.Key, rule: s.Rule, day: s.Day, client: s.Client, first: s.Events[0].Nanos}
	if s.Rule == detect.ByHand {
		id.chosen = fingerprint(s.Events)
	}
	return id
}

// withKept adds the stored signals that the run did not judge, and all of those under review: what a
// person is looking at may grow, but never shrinks.
func (r *reconciler) withKept(signals []detect.Signal, whole bool) []detect.Signal {
	places := map[identity]int{}
	for i, s := range signals {
		places[identify(s)] = i
	}
	for _, n := range r.rest {
		for _, s := range n.signals {
			if n.State == Lapsed || n.State != UnderReview && whole && r.judged.Contains(s.Day) {
				continue
			}
			if i, found := places[identify(s)]; found {
				signals[i].Weight = max(signals[i].Weight, s.Weight)
			} else {
				places[identify(s)], signals = len(signals), append(signals, s)
			}
		}
	}
	return signals
}

// keptTogether joins the episodes that a finding under review would fall into, as a person may have put
// together what the analysis would not.
func (r *reconciler) keptTogether(episodes []detect.Episode) []detect.Episode {
	for _, n := range r.rest {
		if n.State != UnderReview {
			break
		}
		first := -1
		for i, episode := range episodes {
			switch {
			case len(episode) == 0 || episode[0].User.Key != n.User.Key || !slices.ContainsFunc(episode, n.has):
			case first < 0:
				first = i
			default:
				episodes[first], episodes[i] = slices.Concat(episodes[first], episode), nil
				episodes[first].Sort()
			}
		}
	}
	return slices.DeleteFunc(episodes, func(episode detect.Episode) bool { return len(episode) == 0 })
}

// file puts an episode into the stored finding that it shares an event with, or into a new one. Where it
// spans several that are under review, each keeps its own signals and the first takes the rest.
func (r *reconciler) file(episode detect.Episode) (err error) {
	same := slices.DeleteFunc(slices.Clone(r.rest), func(n *nearby) bool { return n.matched || !slices.ContainsFunc(episode, n.shares) })
	if len(same) == 0 {
		n := &nearby{Finding: Finding{Found: r.tx.Now()}}
		if n.ID, err = findings.NextID(r.tx); err != nil {
			return err
		}
		same, r.added = append(same, n), r.added+1
	}
	first, rest := same[0], episode
	for _, n := range same[1:] {
		if n.State != UnderReview {
			break
		}
		rest = slices.DeleteFunc(slices.Clone(rest), func(s detect.Signal) bool { return n.has(s) && !first.has(s) })
		if own := slices.DeleteFunc(slices.Clone(episode), func(s detect.Signal) bool { return !n.has(s) }); len(own) >= len(n.signals) {
			err = errors.Join(err, r.update(n, own))
		}
	}
	if len(rest) == 0 {
		return err
	}
	return errors.Join(err, r.update(first, rest))
}

func (r *reconciler) update(n *nearby, episode detect.Episode) error {
	n.matched = true
	state := n.State
	if state != UnderReview {
		state = untouchedState(episode, r.mutes)
	}
	if state == n.State && reflect.DeepEqual(episode, n.signals) {
		return nil
	}
	n.State = state
	n.describe(episode)
	return errors.Join(findings.Put(r.tx, n.ID, n.Finding), evidence.Put(r.tx, n.ID, episode))
}
