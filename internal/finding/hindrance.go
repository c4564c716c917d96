package finding

import (
	"context"
	"errors"
	"slices"

	"omavalvonta/internal/detect"
	"omavalvonta/internal/event"
	"omavalvonta/internal/lists"
	"omavalvonta/store"
)

// Hindrance is why the rules about unexplained access cannot do their work, so that having no findings
// is no all-clear. It is empty if they can. Each has the label "hindrance.why.<name>".
type Hindrance string

// The hindrances.
const (
	NoVisits        Hindrance = "no_visits"
	LittleExplained Hindrance = "little_explained"
)

// HindranceIn judges by the figures and the appointments of a period.
func HindranceIn(ctx context.Context, s *store.Store, period event.Period) (Hindrance, error) {
	days, dayErr := Figures(ctx, s, period)
	calendars, err := lists.Summarise(ctx, s)
	if err := errors.Join(dayErr, err); err != nil {
		return "", err
	}
	sum := Sum(days)
	all, present := sum.AllAccesses(), slices.Clone(sum.Inputs)
	present.Add(detect.AppointmentList, calendars.Appointments.Overlaps(period))
	// A share of a handful of accesses says nothing.
	const fewest = 20
	switch idle, _ := detect.NoRelationship.Definition().Lacks(present); {
	case sum.Explained() == all:
		return "", nil
	case idle:
		return NoVisits, nil
	case 10*sum.Unweighed > all || all >= fewest && 2*sum.Explained() < all:
		return LittleExplained, nil
	}
	return "", nil
}
