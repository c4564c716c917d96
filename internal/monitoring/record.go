// Package monitoring sums up a period of the organisation's self-monitoring, as a record that is signed off.
package monitoring

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/detect"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/finding"
	"omavalvonta/internal/integrity"
	"omavalvonta/store"
)

// Record is what was covered, found and decided in a period. It has no field for a client or for any
// employee but its signer (LL3).
type Record struct {
	// ID and Signed are zero in a draft.
	ID      int64        `json:"id"`
	Signed  access.Stamp `json:"signed"`
	Period  event.Period `json:"period"`
	Remarks string       `json:"remarks,omitempty"`

	Sources   []Source          `json:"sources"`
	Use       detect.Figures    `json:"use"`
	Hindrance finding.Hindrance `json:"hindrance,omitempty"`
	// Working counts the rules that are neither off nor idle, and Ran lists them.
	Working int           `json:"working"`
	Ran     []detect.Rule `json:"ran,omitempty"`
	Off     []detect.Rule `json:"off,omitempty"`
	Idle    []detect.Rule `json:"idle,omitempty"`
	Tuned   []detect.Rule `json:"tuned,omitempty"`
	// Since is set if findings are not made of the period's first days.
	Since event.Day `json:"since,omitempty"`

	// Findings counts each under the family of its weightiest rule.
	Findings map[detect.Family]map[finding.State]int `json:"findings"`
	OwnCases int                                     `json:"own_cases,omitempty"`
	Notices  Notices                                 `json:"notices"`
	Spot     Spot                                    `json:"spot"`

	Verified time.Time `json:"verified,omitzero"`
	Damaged  bool      `json:"damaged,omitempty"`
	Archived time.Time `json:"archived,omitzero"`
}

// Source is how much of the period one system's log covers.
type Source struct {
	Name   string         `json:"name"`
	Events int            `json:"events"`
	Gaps   []event.Period `json:"gaps,omitempty"`
}

// Notices counts confirmed misuse by its notice to the ombudsman.
type Notices struct {
	InTime    int `json:"in_time"`
	Late      int `json:"late"`
	NotNeeded int `json:"not_needed"`
	Waiting   int `json:"waiting"`
}

// Spot counts the accesses of the period's spot checks.
type Spot struct {
	Checks  int `json:"checks"`
	Drawn   int `json:"drawn"`
	Checked int `json:"checked"`
	Doubted int `json:"doubted"`
}

var records = store.NewTable[Record]("monitoring_record")

// Count is the number of findings in any of the states.
func (r Record) Count(states ...finding.State) (count int) {
	for _, ofFamily := range r.Findings {
		for _, state := range states {
			count += ofFamily[state]
		}
	}
	return count
}

// Draft gathers the record as it would be signed now.
func Draft(ctx context.Context, s *store.Store, actor access.Actor, period event.Period) (Record, error) {
	if today := event.DayOf(s.Now()); period.To > today {
		return Record{}, fault.InField("to", "record.in_future", today.Finnish())
	}
	all, err := finding.Desk{Store: s, Actor: actor}.List(ctx, period)
	if err != nil {
		return Record{}, err
	}
	r := Record{Period: period, Findings: map[detect.Family]map[finding.State]int{}}
	for _, f := range all {
		r.addFinding(f)
	}
	days, dayErr := finding.Figures(ctx, s, period)
	verification, _, verificationErr := s.LastVerification(ctx)
	folders, folderErr := integrity.ArchiveFolders(ctx, s)
	r.Use, r.Verified, r.Damaged, r.Archived = finding.Sum(days), verification.At, !verification.Intact(), folders.Latest().Archived
	r.Hindrance, err = finding.HindranceIn(ctx, s, period)
	err = errors.Join(err, dayErr, verificationErr, folderErr, r.addSources(ctx, s), r.addRules(ctx, s), r.addSpotChecks(ctx, s))
	return r, err
}

func (r *Record) addFinding(f finding.Finding) {
	family := f.Reasons[0].Rule.Definition().Family
	if r.Findings[family] == nil {
		r.Findings[family] = map[finding.State]int{}
	}
	if r.Findings[family][f.State]++; f.Decision.OwnCase {
		r.OwnCases++
	}
	switch tick := f.Breach.Steps[finding.TellOmbudsman]; {
	case f.State != finding.Misuse:
	case f.Breach.Waits():
		r.Notices.Waiting++
	case tick.NotNeeded:
		r.Notices.NotNeeded++
	case tick.At.After(f.Breach.Deadline()):
		r.Notices.Late++
	default:
		r.Notices.InTime++
	}
}

func (r *Record) addSources(ctx context.Context, s *store.Store) error {
	coverage, coverageErr := s.Coverage(ctx)
	for _, covered := range coverage {
		source := Source{Name: covered.Source}
		for _, day := range covered.Days {
			if r.Period.Contains(day.Day) {
				source.Events += day.Events
			}
		}
		r.Sources = append(r.Sources, source)
	}
	gaps, err := s.Gaps(ctx, r.Period)
	for _, gap := range gaps {
		// A repair may have written off all of a source.
		at := slices.IndexFunc(r.Sources, func(source Source) bool { return source.Name == gap.Source })
		if at < 0 {
			at, r.Sources = len(r.Sources), append(r.Sources, Source{Name: gap.Source})
		}
		r.Sources[at].addGap(event.Period{From: max(gap.Period.From, r.Period.From), To: min(gap.Period.To, r.Period.To)})
	}
	return errors.Join(coverageErr, err)
}

func (s *Source) addGap(gap event.Period) {
	if !slices.ContainsFunc(s.Gaps, func(known event.Period) bool { return known.Contains(gap.From) && known.Contains(gap.To) }) {
		s.Gaps = append(s.Gaps, gap)
		slices.SortFunc(s.Gaps, func(a, b event.Period) int { return cmp.Compare(a.From, b.From) })
	}
}

// SameLog reports whether each source has as many events in both.
func (r Record) SameLog(other Record) bool {
	events := func(of Record) map[string]int {
		counts := map[string]int{}
		for _, source := range of.Sources {
			if source.Events > 0 {
				counts[source.Name] = source.Events
			}
		}
		return counts
	}
	return maps.Equal(events(r), events(other))
}

// SameFindings reports whether both count as many findings in each state, and as many notices.
func (r Record) SameFindings(other Record) bool {
	return r.Notices == other.Notices && maps.EqualFunc(r.Findings, other.Findings, maps.Equal)
}

func (r *Record) addRules(ctx context.Context, s *store.Store) error {
	rules, ruleErr := finding.Rules(ctx, s)
	statuses, err := finding.RuleStatuses(ctx, s, r.Period)
	for _, status := range statuses {
		switch {
		case status.Off:
			r.Off = append(r.Off, status.Rule)
		case status.Idle:
			r.Idle = append(r.Idle, status.Rule)
		default:
			if r.Working, r.Ran = r.Working+1, append(r.Ran, status.Rule); rules.Tunings[status.Rule].Limit != 0 {
				r.Tuned = append(r.Tuned, status.Rule)
			}
		}
	}
	if rules.Since > r.Period.From {
		r.Since = rules.Since
	}
	return errors.Join(ruleErr, err)
}

func (r *Record) addSpotChecks(ctx context.Context, s *store.Store) error {
	checks, err := finding.SpotChecks(ctx, s)
	for _, check := range checks {
		if check.Period.Overlaps(r.Period) {
			checked, doubted := check.Counts()
			r.Spot = Spot{r.Spot.Checks + 1, r.Spot.Drawn + len(check.Samples), r.Spot.Checked + checked, r.Spot.Doubted + doubted}
		}
	}
	return err
}
