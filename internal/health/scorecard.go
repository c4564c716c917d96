package health

import (
	"context"
	"slices"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/store"
)

// A scorecard is of recent events, so that a vendor's fix shows in it.
const (
	scoredDays   = 90
	scoredEvents = 20_000
)

// Scorecard says which of THL's fields a source supplies. It has counts only, and no value of any event.
type Scorecard struct {
	Source string
	Period event.Period
	Events int
	// Lacking and Met are the requirements that some event fell under.
	Lacking []Score
	Met     []Requirement
	// Unseen are the fields that no event has, and whose condition the log cannot show.
	Unseen []Requirement
}

// Score is how one requirement is met.
type Score struct {
	Requirement
	// Due events fell under it. The source left it out of Missing, and a default fills Defaulted of those.
	Due, Missing, Defaulted int
}

// Percent is the share that is missing, rounded so that only all is 100 and only none is 0.
func (s Score) Percent() int { return max(100*s.Missing/s.Due, min(s.Missing, 1)) }

// Score reads the source's latest uses of client data. Like any reading, it is logged.
func (h *Source) Score(ctx context.Context, s *store.Store, actor access.Actor) (Scorecard, error) {
	last := event.DayOf(s.Now())
	if past := h.DaysUpTo(last); len(past) > 0 {
		last = past[len(past)-1].Day
	}
	reading, err := s.Read(ctx, actor, store.ReadRequest{Purpose: store.ToScore, Criteria: store.Criteria{
		Source: h.Name, Period: event.Period{From: last - scoredDays + 1, To: last},
		Kinds: slices.DeleteFunc(slices.Clone(event.Kinds), func(kind event.Kind) bool { return !kind.UsesClientData() }),
	}})
	if err != nil {
		return Scorecard{}, err
	}
	card, scores, unseen := Scorecard{Source: h.Name}, make([]Score, len(requirements)), slices.Clone(circumstantial)
	var given event.Event
	for e, err := range reading.Events(ctx, store.NewestFirst) {
		if err != nil {
			return card, err
		}
		given = *e
		for _, name := range e.Defaulted.Items() {
			event.FieldNamed(name).Set(&given, "")
		}
		for i, r := range requirements {
			scores[i].count(r, &given, e)
		}
		unseen = slices.DeleteFunc(unseen, func(field *event.Field) bool { return field.Get(&given) != "" })
		card.Period = event.Period{From: e.Day(), To: max(card.Period.To, e.Day())}
		if card.Events++; card.Events == scoredEvents {
			break
		}
	}
	for i, score := range scores {
		if score.Requirement = requirements[i]; score.Missing > 0 {
			card.Lacking = append(card.Lacking, score)
		} else if score.Due > 0 {
			card.Met = append(card.Met, score.Requirement)
		}
	}
	for _, field := range unseen {
		card.Unseen = append(card.Unseen, Requirement{Fields: []*event.Field{field}})
	}
	return card, nil
}

func (s *Score) count(r Requirement, given, withDefaults *event.Event) {
	if !r.When.holds(given) {
		return
	}
	if s.Due++; r.isMetBy(given) {
		return
	}
	if s.Missing++; r.isMetBy(withDefaults) {
		s.Defaulted++
	}
}
