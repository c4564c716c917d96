package views

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/finding"
)

// FindingScreen is one finding under review.
type FindingScreen struct {
	finding.Case
	Form Form
	Held bool
	Now  time.Time
}

// The values of the choices that are not the plain "done" and "fine".
const (
	NotNeeded = "not_needed"
	Doubted   = "doubted"
)

// linesShown is what a person reads. The case file has every event.
const linesShown = 200

func (s FindingScreen) path(action string) string { return findingPath(s.ID) + "/" + action }

// clientOptions gives the date of birth too, which tells namesakes apart.
func (s FindingScreen) clientOptions() []Option {
	list := make([]Option, len(s.Clients))
	for i, client := range s.Clients {
		list[i] = Option{Value: s.Pick(client), Label: cmp.Or(client.Name(), client.Identifier())}
		if born, known := client.Born(); known {
			list[i].Label += ", " + born.Finnish()
		}
	}
	return list
}

// isAt reports whether one of the fields has a fault, so that its part of the page must be unfolded.
func (f Form) isAt(ctx context.Context, fields ...string) bool {
	return slices.ContainsFunc(fields, func(name string) bool { return f.faultIn(ctx, name) != "" })
}

// withoutGeneralFaults is for a page of several forms, which shows those once at its top.
func (f Form) withoutGeneralFaults() Form {
	kept := Form{Values: f.Values}
	for _, found := range f.Faults {
		if found.Field != "" {
			kept.Faults = append(kept.Faults, found)
		}
	}
	return kept
}

func (s FindingScreen) clock(ctx context.Context) (Tone, string) {
	deadline := s.Breach.Deadline()
	if left := deadline.Sub(s.Now); left > 0 {
		return Warn, t(ctx, "breach.time_left", moment(deadline), strconv.Itoa(int(left.Hours())), strconv.Itoa(int(left.Minutes())%60))
	}
	return Bad, t(ctx, "breach.overdue", moment(deadline))
}

// timeline places instants on an axis of whole days.
type timeline struct {
	event.Period
}

func (l timeline) x(at time.Time) string {
	const margin = 2.0
	from, to := l.From.Start(), (l.To + 1).Start()
	return fmt.Sprintf("%.2f%%", margin+(100-2*margin)*float64(at.Sub(from))/float64(to.Sub(from)))
}

type axisLabel struct{ X, Text string }

// labels are hours for one day, and otherwise days.
func (l timeline) labels() (labels []axisLabel) {
	if l.From == l.To {
		year, month, day := l.From.Date()
		for hour := 0; hour <= 24; hour += 3 {
			labels = append(labels, axisLabel{l.x(time.Date(year, month, day, hour, 0, 0, 0, event.Helsinki)), strconv.Itoa(hour)})
		}
		return labels
	}
	const most = 10
	for day := l.From; day <= l.To; day += (l.To-l.From)/most + 1 {
		labels = append(labels, axisLabel{l.x(day.Start()), day.Start().In(event.Helsinki).Format("2.1.")})
	}
	return labels
}
