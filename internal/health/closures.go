package health

import (
	"context"
	"errors"
	"slices"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/store"
)

// closures holds, under a source's id, the gaps during which the place is said to have been closed.
var closures = store.NewTable[[]event.Period]("source_closures")

// IsClosure reports whether a gap has been explained as a closure, and so does not count against the source.
func (h *Source) IsClosure(gap event.Period) bool {
	return slices.ContainsFunc(h.closures, func(closed event.Period) bool { return closed.Contains(gap.From) && closed.Contains(gap.To) })
}

// OpenGaps are the Gaps that no closure explains.
func (h *Source) OpenGaps() []event.Period {
	return slices.DeleteFunc(slices.Clone(h.Gaps), h.IsClosure)
}

// MarkClosure says whether the place was closed during one of the source's gaps, named as Period.Finnish
// gives it. A gap that has changed since it was shown is refused.
func MarkClosure(ctx context.Context, s *store.Store, actor access.Actor, sourceID int64, shown string, closed bool) error {
	if err := actor.Need(access.Monitor); err != nil {
		return err
	}
	source, err := Of(ctx, s, sourceID)
	if err != nil {
		return err
	}
	i := slices.IndexFunc(source.Gaps, func(gap event.Period) bool { return gap.Finnish() == shown })
	if i < 0 {
		return fault.New(fault.NotFound, "failure.expired")
	}
	return s.Write(ctx, func(tx *store.Tx) error {
		periods, _, err := closures.Get(tx.Context(), tx, sourceID)
		periods = slices.DeleteFunc(periods, source.Gaps[i].Overlaps)
		function := "closure_unmarked"
		if closed {
			periods, function = append(periods, source.Gaps[i]), "closure_marked"
		}
		entry := actor.Entry(event.KindSettings, event.ActionAmend, function, event.Facts("").With("source", source.Name).With("gap", shown))
		return errors.Join(err, closures.Put(tx, sourceID, periods), tx.Log(entry))
	})
}
