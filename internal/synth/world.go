// Package synth invents a dental clinic and a pharmacy, and the log that they would write. Everyone
// in it is synthetic, and the same options always give the same world.
//
// Each day is computed from the seed alone. The roster says who works and who visits; the routines
// (routines_*.go) turn that into innocent steps; the episodes (episodes*.go) add misuse; and each step
// becomes an event from its template (acts.go).
package synth

import (
	"math"
	"time"

	"omavalvonta/internal/event"
)

// The two organisations and their sources.
const (
	ClinicName     = "Hammasklinikka Esimerkki Oy"
	PharmacyName   = "Esimerkin apteekki"
	ClinicSource   = "hammasklinikka"
	PharmacySource = "apteekki"
)

// Options choose a world.
type Options struct {
	Seed uint64
	// Until is the moment after which there is no event. The zero value is the end of 2025.
	Until time.Time
	// Days is the length of the log, Until's day included. The default is 365.
	Days int
	// Events is the exact total. Zero gives the natural volume: about 140,000 a year in the mixed world.
	Events int
	// Only is ClinicSource or PharmacySource for that organisation alone, with 25 posts. Empty gives both.
	Only string
	// Bare leaves out relationship_verified and encounter, as a WinHIT export does.
	Bare bool
	// Rounds is how many times each kind of misuse is planted. Zero is about once a year, and more in a large world.
	Rounds int
}

// World is the people and their log. It never changes after New, so goroutines may share it.
type World struct {
	Period event.Period
	// Total is the number of events.
	Total   int
	Staff   []*Employee
	Clients []*Client
	// Planted is the misuse in the log. A very small or short log has room for only some kinds.
	Planted []*Episode

	*layout
	seed   uint64
	until  time.Time
	bare   bool
	rounds int
	// scale is the volume of work, 1 being natural. It is shared by this many teams of staff.
	scale float64
	teams int
	// load is one team's share of the scale.
	load float64

	posts         []*post
	activeClients int
	// byHetu is the clients in the order of their hetus, where a slip of the finger finds a neighbour.
	byHetu []*Client
	// closings is the dead, by the day on which their affairs are closed.
	closings     map[event.Day][]*Client
	plantedSteps map[event.Day][]step
	// repeats is, for each day, the number of second looks that make the total exact.
	repeats []int
}

const (
	daysPerYear   = 365
	heaviestLoad  = 1.2
	mostTeams     = 100
	aimedShare    = 0.95
	smallestShare = 0.85
)

// New builds the people and settles each day's number of events, without keeping any.
// It panics if Only names no source.
func New(options Options) *World {
	if layouts[options.Only] == nil {
		panic("synth: no source is called " + options.Only)
	}
	if options.Days <= 0 {
		options.Days = daysPerYear
	}
	if options.Until.IsZero() {
		options.Until = event.Date(2026, time.January, 1).Start().Add(-time.Second)
	}
	wanted, scale := float64(options.Events), 1.0
	if wanted > 0 {
		scale = aimedShare * wanted / layouts[options.Only].naturalYear * daysPerYear / float64(max(options.Days, 30))
	}
	// Work is scaled to fall a little short of the total, since cutting events would break stories.
	for attempt := 1; ; attempt++ {
		w := populate(options, scale)
		repeatable := w.count()
		share := float64(w.Total) / wanted
		if wanted <= 0 || share <= 1 && (share >= smallestShare || attempt > 3) {
			w.fillTo(options.Events, repeatable)
			w.identifyPlanted()
			return w
		}
		scale *= min(aimedShare/share, 4)
	}
}

func populate(options Options, scale float64) *World {
	last := event.DayOf(options.Until)
	scale = min(scale, mostTeams*heaviestLoad)
	w := &World{
		Period: event.Period{From: last - event.Day(options.Days-1), To: last},
		layout: layouts[options.Only], seed: options.Seed, until: options.Until, bare: options.Bare, rounds: options.Rounds,
		scale: scale, teams: max(1, int(math.Ceil(scale/heaviestLoad))),
		repeats: make([]int, options.Days),
	}
	w.load = scale / float64(w.teams)
	people := newCensus(w)
	people.hireStaff()
	people.registerClients()
	people.recordDeaths()
	room := math.MaxInt
	if options.Events > 0 {
		room = options.Events / 3
	}
	w.plantEpisodes(room)
	return w
}

// count sets Total, and returns each day's number of steps that may be repeated.
func (w *World) count() []int {
	repeatable := make([]int, len(w.repeats))
	s := newScript(w)
	for i := range repeatable {
		s.compose(w.Period.From + event.Day(i))
		w.Total += len(s.steps)
		repeatable[i] = len(s.repeatable)
	}
	return repeatable
}

// fillTo shares the missing events among the days by their weights.
func (w *World) fillTo(total int, weights []int) {
	missing, weight := total-w.Total, 0
	if missing <= 0 {
		return
	}
	w.Total = total
	for _, dayWeight := range weights {
		weight += dayWeight
	}
	if weight == 0 {
		w.repeats[0] = missing
		return
	}
	for i, dayWeight := range weights {
		if dayWeight > 0 {
			w.repeats[i] = missing * dayWeight / weight
			missing, weight = missing-w.repeats[i], weight-dayWeight
		}
	}
}
