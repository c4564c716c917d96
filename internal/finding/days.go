package finding

import (
	"context"
	"errors"
	"maps"
	"reflect"
	"slices"
	"strconv"

	"omavalvonta/internal/detect"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/store"
)

// Both have the day as their id.
var (
	dayFigures = store.NewTable[detect.Figures]("analysis_figures")
	dayLetters = store.NewTable[map[int64]string]("analysis_letters")
)

// saveDays writes only what has changed, as most runs change little.
func saveDays(tx *store.Tx, judged event.Period, days []detect.Day) error {
	stored, err := Figures(tx.Context(), tx, judged)
	if err != nil {
		return err
	}
	old := map[event.Day]detect.Figures{}
	for _, figures := range stored {
		old[figures.Day] = figures
	}
	for _, day := range days {
		letters, _, err := dayLetters.Get(tx.Context(), tx, int64(day.Day))
		if err == nil && !maps.Equal(letters, day.Letters) {
			err = dayLetters.Put(tx, int64(day.Day), day.Letters)
		}
		if err == nil && !reflect.DeepEqual(old[day.Day], day.Figures) {
			err = dayFigures.Put(tx, int64(day.Day), day.Figures)
		}
		if err != nil {
			return err
		}
		delete(old, day.Day)
	}
	// The events of the days that are left have been voided.
	for _, day := range slices.Sorted(maps.Keys(old)) {
		if err := errors.Join(dayFigures.Delete(tx, int64(day)), dayLetters.Delete(tx, int64(day))); err != nil {
			return err
		}
	}
	return nil
}

// Figures gives the analysed days of a period that have events, in order. They say nothing of any person.
func Figures(ctx context.Context, v store.View, period event.Period) (days []detect.Figures, err error) {
	for figures, err := range dayFigures.Between(ctx, v, int64(period.From), int64(period.To)) {
		if err != nil {
			return nil, err
		}
		days = append(days, figures)
	}
	return days, nil
}

// Sum adds days up.
func Sum(days []detect.Figures) (sum detect.Figures) {
	for _, day := range days {
		sum.Add(day)
	}
	return sum
}

// LatestDays is so many days up to the latest analysed one that is not in the future, or else up to today.
func LatestDays(ctx context.Context, s *store.Store, days event.Day) (event.Period, error) {
	extent, err := dayFigures.Extent(ctx, s)
	last := event.DayOf(s.Now())
	if extent.Records > 0 {
		last = min(last, event.Day(extent.LastID))
	}
	return event.Period{From: last - days + 1, To: last}, err
}

// Explain gives the explanation of each event, which the caller has read. It is NotAnAccess too for
// one that the analysis has not reached.
func Explain(ctx context.Context, s *store.Store, events ...event.Event) ([]detect.Explanation, error) {
	explanations, days := make([]detect.Explanation, len(events)), make([]int64, len(events))
	for i := range events {
		days[i] = int64(events[i].Day())
	}
	byDay, err := dayLetters.Some(ctx, s, days)
	for i := range events {
		ref := events[i].Ref
		if letters := byDay[days[i]][ref.Batch]; ref.Row < len(letters) && letters[ref.Row] != ' ' {
			explanations[i] = detect.Explanation(letters[ref.Row])
		}
	}
	return explanations, err
}

// Unexplained lists the accesses of a period that the analysis could not explain, unless they are too many.
func Unexplained(ctx context.Context, s *store.Store, period event.Period, most int) (refs []event.Ref, err error) {
	for byBatch, err := range dayLetters.Between(ctx, s, int64(period.From), int64(period.To)) {
		if err != nil {
			return nil, err
		}
		for _, batch := range slices.Sorted(maps.Keys(byBatch)) {
			for row, letter := range []byte(byBatch[batch]) {
				if detect.Explanation(letter) == detect.Unexplained {
					refs = append(refs, event.Ref{Batch: batch, Row: row})
				}
			}
		}
		if len(refs) > most {
			return nil, fault.New(fault.TooLarge, "finding.too_many_unexplained", strconv.Itoa(most))
		}
	}
	return refs, nil
}
