package request

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/hetu"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/report"
	"omavalvonta/store"
)

// maxGapsNamed keeps the warning about a rarely used source readable.
const maxGapsNamed = 6

// coverage warns of each source that has no data for part of the period, or has lost some.
func (d *draft) coverage(ctx context.Context) ([]i18n.Message, error) {
	s, period, filter := d.desk.Store, d.request.Period, d.request.Filter
	sources, sourcesErr := s.Coverage(ctx)
	gaps, gapsErr := s.Gaps(ctx, period)
	var warnings []i18n.Message
	switch {
	case len(sources) == 0:
		warnings = append(warnings, i18n.M("request.warning.no_sources"))
	case !filter.admits(event.OwnSource) && !slices.ContainsFunc(sources, func(c store.Coverage) bool { return filter.admits(c.Source) }):
		warnings = append(warnings, i18n.M("request.warning.unknown_source", filter.Source))
	}
	period.To = min(period.To, d.desk.today())
	for _, covered := range sources {
		var named []string
		for _, quiet := range covered.Gaps(period) {
			named = append(named, quiet.Period.Finnish())
			if i := slices.Index(gaps, quiet); i >= 0 {
				gaps = slices.Delete(gaps, i, i+1)
			}
		}
		if len(named) > maxGapsNamed {
			named = slices.Replace(named, maxGapsNamed-1, len(named)-1, "…")
		}
		if len(named) > 0 && filter.admits(covered.Source) {
			warnings = append(warnings, i18n.M("request.warning.gap", covered.Source, strings.Join(named, ", ")))
		}
	}
	// The other gaps are what repairs wrote off. None is left unsaid, as its source may not be known.
	for _, lost := range gaps {
		warnings = append(warnings, i18n.M("request.warning.lost", lost.Source, lost.Period.Finnish()))
	}
	return warnings, errors.Join(sourcesErr, gapsErr)
}

// UnnamedWarning counts the users whom a report cannot name, and gives the first of their ids.
func UnnamedWarning(ids []string) i18n.Message {
	const mostNamed = 20
	named := ids
	if len(ids) > mostNamed {
		named = slices.Concat(ids[:mostNamed], []string{"…"})
	}
	return i18n.M("request.warning.unnamed", strconv.Itoa(len(ids)), strings.Join(named, ", "))
}

// cautions is what the issuer should know before handing a report out.
type cautions struct {
	Doubts   Doubts
	Warnings []i18n.Message
	// Refusal is the number of an earlier request whose refusal still stands, or empty.
	Refusal string
}

func (d *draft) cautions(ctx context.Context) (cautions, error) {
	r := d.request
	doubts, err := d.doubts(ctx)
	if err != nil {
		return cautions{}, err
	}
	found := cautions{Doubts: doubts}
	if !r.Client.IsEveryone() {
		found.Warnings = d.aboutClient()
	}
	if r.Audience.IsClientFacing() {
		others, err := requests.All(ctx, d.desk.Store)
		if err != nil {
			return found, err
		}
		keys := slices.Concat(d.subject.Keys, r.ClientKeys())
		found.addHistory(r, slices.DeleteFunc(others, func(other Request) bool {
			return other.ID == r.ID || other.Audience != r.Audience || !overlap(other.ClientKeys(), keys)
		}))
	}
	gaps, err := d.coverage(ctx)
	found.Warnings = append(found.Warnings, gaps...)
	return found, err
}

func (d *draft) aboutClient() (warnings []i18n.Message) {
	r := d.request
	if hetu.Shaped(r.Client.Identifier) && !hetu.Valid(r.Client.Identifier) {
		warnings = append(warnings, i18n.M("request.warning.check_character"))
	}
	if born, known := d.subject.Born(); known && r.Audience == report.ForGuardian && born.ComesOfAge() <= d.desk.today() {
		warnings = append(warnings, i18n.M("request.warning.adult"))
	}
	return warnings
}

// addHistory looks at the other requests made in the same capacity about the same client.
func (c *cautions) addHistory(r Request, others []Request) {
	slices.SortStableFunc(others, func(a, b Request) int { return a.Answered.At.Compare(b.Answered.At) })
	for _, other := range others {
		samePeriod := other.Period.From <= r.Period.To && r.Period.From <= other.Period.To
		switch {
		case other.Outcome == Refused:
			c.Refusal = other.Number()
		case other.Outcome == Reported && samePeriod && other.Level == r.Level: // 703/2023 11 § 3
			c.Warnings = append(c.Warnings, i18n.M("request.warning.repeat", other.Number(), other.Period.Finnish()))
		case other.Outcome == Reported && samePeriod:
			c.Warnings = append(c.Warnings, i18n.M("request.warning.other_level", other.Number(), other.Period.Finnish()))
		case other.IsWaiting() && samePeriod:
			c.Warnings = append(c.Warnings, i18n.M("request.warning.duplicate", other.Number()))
		}
		if other.Outcome == Reported && other.Level > 1 {
			c.Refusal = ""
		}
	}
	if r.Level == 1 {
		c.Refusal = ""
	}
}
