package request

import (
	"context"
	"slices"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/hetu"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/report"
	"omavalvonta/store"
)

const (
	// maxGapsNamed keeps the warning about a rarely used source readable.
	maxGapsNamed = 6
	adultAge     = 18
)

// Coverage warns of each source that has no data for part of the period. An empty source means all.
func Coverage(ctx context.Context, s *store.Store, period event.Period, source string) ([]i18n.Message, error) {
	sources, err := s.Coverage(ctx)
	if err == nil && len(sources) == 0 {
		return []i18n.Message{i18n.M("request.warning.no_sources")}, nil
	}
	if source != "" {
		sources = slices.DeleteFunc(sources, func(c store.Coverage) bool { return event.Fold(c.Source) != event.Fold(source) })
		if len(sources) == 0 && event.Fold(source) != event.OwnSource {
			return []i18n.Message{i18n.M("request.warning.unknown_source", source)}, err
		}
	}
	period.To = min(period.To, event.DayOf(s.Now()))
	var warnings []i18n.Message
	for _, covered := range sources {
		var gaps []string
		for _, gap := range covered.Gaps(period) {
			gaps = append(gaps, gap.Period.Finnish())
		}
		if len(gaps) > maxGapsNamed {
			gaps = slices.Replace(gaps, maxGapsNamed-1, len(gaps)-1, "…")
		}
		if len(gaps) > 0 {
			warnings = append(warnings, i18n.M("request.warning.gap", covered.Source, strings.Join(gaps, ", ")))
		}
	}
	return warnings, err
}

// cautions is what the issuer should know before handing a report out.
type cautions struct {
	Warnings []i18n.Message
	// Refusal is the number of an earlier request whose refusal still stands, or empty.
	Refusal string
}

func (d *draft) cautions(ctx context.Context) (cautions, error) {
	r := d.request
	var found cautions
	if !r.Client.IsEveryone() {
		found.Warnings = d.aboutClient()
	}
	if r.Audience.IsClientFacing() {
		others, err := requests.All(ctx, d.desk.Store)
		if err != nil {
			return found, err
		}
		found.addHistory(r, slices.DeleteFunc(others, func(other Request) bool {
			return other.ID == r.ID || other.Audience != r.Audience || !overlap(other.Client.Keys, d.subject.Keys)
		}))
	}
	gaps, err := Coverage(ctx, d.desk.Store, r.Period, r.Filter.Source)
	found.Warnings = append(found.Warnings, gaps...)
	return found, err
}

func (d *draft) aboutClient() (warnings []i18n.Message) {
	r := d.request
	if len(d.subject.Aliases) == 0 {
		warnings = append(warnings, i18n.M("request.warning.unseen"))
	}
	if hetu.Shaped(r.Client.Identifier) && !hetu.Valid(r.Client.Identifier) {
		warnings = append(warnings, i18n.M("request.warning.check_character"))
	}
	if born, known := d.subject.Born(); known && r.Audience == report.ForGuardian && born.AddMonths(12*adultAge) <= d.desk.today() {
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
