package finding

import (
	"context"
	"errors"
	"slices"
	"strconv"

	"omavalvonta/internal/access"
	"omavalvonta/internal/detect"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/lists"
	"omavalvonta/internal/wills"
	"omavalvonta/store"
)

// RuleSet is how the organisation has tuned the analysis.
type RuleSet struct {
	Tunings detect.Settings `json:"tunings,omitempty"`
	// Since, if set, is the first day of which findings are made. Earlier events are still explained.
	Since event.Day `json:"since,omitempty"`
}

var ruleSets = store.NewTable[RuleSet]("analysis_rules")

// Rules returns the set in force. It is read like a right, since an older set could have a rule turned off.
func Rules(ctx context.Context, v store.View) (RuleSet, error) {
	all, err := ruleSets.All(ctx, v)
	if len(all) == 0 {
		return RuleSet{}, err
	}
	return all[0], err
}

// Tune replaces the set, and logs each change (L5).
func (d Desk) Tune(ctx context.Context, wanted RuleSet) error {
	faults := []error{d.Actor.Need(access.Monitor)}
	next := RuleSet{Tunings: detect.Settings{}, Since: wanted.Since}
	for _, rule := range detect.Definitions {
		tuning, limit := wanted.Tunings[rule.Rule], rule.Limit
		if tuning.Limit == limit.Default {
			tuning.Limit = 0
		} else if tuning.Limit != 0 && (tuning.Limit < limit.Least || tuning.Limit > limit.Most) {
			faults = append(faults, fault.InField("limit_"+string(rule.Rule), "rule.limit_range", strconv.Itoa(limit.Least), strconv.Itoa(limit.Most)))
		}
		if tuning != (detect.Tuning{}) {
			next.Tunings[rule.Rule] = tuning
		}
	}
	if wanted.Since > d.today() {
		faults = append(faults, fault.InField("since", "rule.since_in_future"))
	}
	if err := errors.Join(faults...); err != nil {
		return err
	}
	return d.Store.Write(ctx, func(tx *store.Tx) error {
		current, err := Rules(tx.Context(), tx)
		changes := next.changesFrom(current)
		if err != nil || len(changes) == 0 {
			return err
		}
		for _, facts := range changes {
			if err := tx.Log(d.Actor.Entry(event.KindSettings, event.ActionAmend, "rule_changed", facts)); err != nil {
				return err
			}
		}
		return ruleSets.Put(tx, 1, next)
	})
}

func (r RuleSet) changesFrom(old RuleSet) (changes []event.Facts) {
	for _, definition := range detect.Definitions {
		rule := definition.Rule
		was, is := old.Tunings[rule], r.Tunings[rule]
		facts := event.Facts("").With("rule", string(rule)).WithFlag("disabled", is.Off && !was.Off).WithFlag("enabled", was.Off && !is.Off)
		if was.Limit != is.Limit {
			facts = facts.WithCount("limit_before", old.Tunings.Limit(rule)).WithCount("limit", r.Tunings.Limit(rule))
		}
		if was != is {
			changes = append(changes, facts)
		}
	}
	if r.Since != old.Since {
		changes = append(changes, event.Facts("").With("findings_since", max(r.Since, event.FirstDay).String()))
	}
	return changes
}

// RuleStatus is whether a rule has what it works from.
type RuleStatus struct {
	detect.Definition
	Off, Idle bool
	// Lacking would wake an idle rule, or let a working one do more.
	Lacking []detect.Input
}

// RuleStatuses judges by the log and the calendars of a period, and by the lists as they are.
func RuleStatuses(ctx context.Context, s *store.Store, period event.Period) ([]RuleStatus, error) {
	rules, ruleErr := Rules(ctx, s)
	days, dayErr := Figures(ctx, s, period)
	staff, staffErr := s.Staff(ctx)
	clients, clientErr := s.ListedClients(ctx)
	calendars, calendarErr := lists.Summarise(ctx, s)
	present := slices.Concat(Sum(days).Inputs, detect.InputsOf(staff, clients))
	present.Add(detect.AppointmentList, calendars.Appointments.Overlaps(period))
	register, registerErr := wills.LastUpdated(ctx, s)
	present.Add(detect.WillRegister, !register.IsZero())
	present.Add(detect.ShiftList, calendars.Shifts.Overlaps(period))
	statuses := make([]RuleStatus, len(detect.Definitions))
	for i, definition := range detect.Definitions {
		statuses[i] = RuleStatus{Definition: definition, Off: rules.Tunings[definition.Rule].Off}
		statuses[i].Idle, statuses[i].Lacking = definition.Lacks(present)
	}
	return statuses, errors.Join(ruleErr, dayErr, staffErr, clientErr, calendarErr, registerErr)
}
