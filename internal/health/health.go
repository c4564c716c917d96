// Package health says whether each source's log can be relied on: that it keeps arriving, has no
// holes, keeps the right time and holds what THL requires.
package health

import (
	"context"
	"slices"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/watch"
	"omavalvonta/store"
)

// Problem is a kind of trouble with a source. Each has the label "health.problem.<name>".
type Problem string

// The problems, the gravest first.
const (
	Empty    Problem = "empty"
	Silent   Problem = "silent"
	LeftOut  Problem = "left_out"
	ClockOff Problem = "clock"
	Rejected Problem = "rejected"
	Gaps     Problem = "gaps"
)

const (
	// Older gaps and rejected rows stay listed, but no longer count against the source.
	gapsCountFor     = 365
	rejectedCountFor = 90

	importsExamined = 1000
	batchesExamined = 10_000
)

// Source is one source's state. It says nothing of any person, and finding it reads no event.
type Source struct {
	intake.Source
	// Days lists the days that have events, and Events is their sum.
	Days   []store.DayCount
	Events int
	// Last is the time of the latest event. It is zero if there is none.
	Last time.Time
	// QuietDays have passed since the last event, and the source's rhythm explains AllowedDays.
	QuietDays, AllowedDays int
	// Gaps are the weeks or more with no event between two that have some, the latest first.
	Gaps []event.Period
	// Imports are the source's latest, the newest first.
	Imports []intake.Receipt
	// Unresolved counts the recent rejected rows that no retry has taken in, and UnresolvedIn is
	// the latest import that has some.
	Unresolved   int
	UnresolvedIn int64
	// RefusedFiles counts the files of its watched folders that were kept out.
	RefusedFiles int
	// Clock says what was seen that puts the source's clock in doubt (L9).
	Clock []i18n.Message
	// Problems is empty for a source that is fine.
	Problems []Problem

	closures []event.Period
}

// Overview examines every source, by name.
func Overview(ctx context.Context, s *store.Store) ([]Source, error) {
	sources, err := intake.Sources(ctx, s)
	if err != nil {
		return nil, err
	}
	return examine(ctx, s, sources...)
}

// Of examines one source.
func Of(ctx context.Context, s *store.Store, id int64) (Source, error) {
	source, err := intake.SourceByID(ctx, s, id)
	if err != nil {
		return Source{}, err
	}
	examined, err := examine(ctx, s, source)
	if err != nil {
		return Source{}, err
	}
	return examined[0], nil
}

// Summary is all that a line on another page needs.
type Summary struct {
	Sources int
	// Last is the time of the latest event of any source.
	Last time.Time
	// Troubled are the sources that have a problem.
	Troubled []Source
}

// Summarise sums up the Overview.
func Summarise(ctx context.Context, s *store.Store) (Summary, error) {
	sources, err := Overview(ctx, s)
	summary := Summary{Sources: len(sources)}
	for _, source := range sources {
		if source.Last.After(summary.Last) {
			summary.Last = source.Last
		}
		if len(source.Problems) > 0 {
			summary.Troubled = append(summary.Troubled, source)
		}
	}
	return summary, err
}

func examine(ctx context.Context, s *store.Store, sources ...intake.Source) ([]Source, error) {
	coverage, err := s.Coverage(ctx)
	if err != nil {
		return nil, err
	}
	imports, err := intake.Receipts(ctx, s, importsExamined)
	if err != nil {
		return nil, err
	}
	refused, err := watch.RefusedFiles(ctx, s)
	if err != nil {
		return nil, err
	}
	all := make([]Source, len(sources))
	for i, source := range sources {
		h := &all[i]
		h.Source, h.RefusedFiles = source, refused[source.Name]
		h.Imports = slices.DeleteFunc(slices.Clone(imports), func(r intake.Receipt) bool { return r.Source != source.Name })
		if at := slices.IndexFunc(coverage, func(c store.Coverage) bool { return c.Source == source.Name }); at >= 0 {
			if err := h.examineEvents(ctx, s, coverage[at]); err != nil {
				return nil, err
			}
		}
		if h.closures, _, err = closures.Get(ctx, s, source.ID); err != nil {
			return nil, err
		}
		h.conclude(event.DayOf(s.Now()))
	}
	return all, nil
}

func (h *Source) examineEvents(ctx context.Context, s *store.Store, coverage store.Coverage) error {
	h.Days, h.Last = coverage.Days, coverage.Last
	for _, day := range h.Days {
		h.Events += day.Events
	}
	h.Clock = futureEvents(h.Last, h.Imports, s.Now())
	// A day in the future must neither make a gap nor hide a silence.
	today := event.DayOf(s.Now())
	past := h.DaysUpTo(today)
	if len(past) == 0 {
		return nil
	}
	lastDay := past[len(past)-1].Day
	for _, gap := range slices.Backward(coverage.Gaps(event.Period{From: past[0].Day, To: lastDay})) {
		h.Gaps = append(h.Gaps, gap.Period)
	}
	arrivals, err := s.Arrivals(ctx, h.Name, batchesExamined)
	if err != nil {
		return err
	}
	isLive := len(h.Imports) == 0 || slices.ContainsFunc(arrivals, func(a store.Arrival) bool { return !a.Own })
	h.QuietDays, h.AllowedDays = int(today-lastDay), usualPause(past)
	if !isLive {
		h.AllowedDays += deliveryInterval(h.Imports)
	}
	spans, err := s.DaySpans(ctx, h.Name, event.Period{From: lastDay - hoursExaminedFor, To: lastDay})
	h.Clock = slices.Concat(h.Clock, liveOffset(arrivals), shiftedHours(spans))
	return err
}

// DaysUpTo leaves out the days after the given one.
func (h *Source) DaysUpTo(last event.Day) []store.DayCount {
	if at := slices.IndexFunc(h.Days, func(day store.DayCount) bool { return day.Day > last }); at >= 0 {
		return h.Days[:at]
	}
	return h.Days
}

func (h *Source) conclude(today event.Day) {
	for _, r := range h.Imports {
		if r.Void == nil && r.List == "" && r.RetryOf == 0 && r.Unresolved() > 0 && today-event.DayOf(r.Started) <= rejectedCountFor {
			h.Unresolved, h.UnresolvedIn = h.Unresolved+r.Unresolved(), max(h.UnresolvedIn, r.ID)
		}
	}
	add := func(problem Problem, has bool) {
		if has {
			h.Problems = append(h.Problems, problem)
		}
	}
	add(Empty, h.Events == 0)
	add(Silent, h.QuietDays > h.AllowedDays)
	add(LeftOut, h.RefusedFiles > 0)
	add(ClockOff, len(h.Clock) > 0)
	add(Rejected, h.Unresolved > 0)
	gaps := h.OpenGaps()
	add(Gaps, len(gaps) > 0 && today-gaps[0].To <= gapsCountFor)
}
