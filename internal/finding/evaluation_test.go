package finding_test

import (
	"flag"
	"fmt"
	"maps"
	"slices"
	"testing"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/finding"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/lists"
	"omavalvonta/internal/synth"
	"omavalvonta/internal/testsite"
)

var (
	firstSeed = flag.Uint64("first-seed", 101, "the first world to evaluate on; the rules were tuned on 1 to 4")
	seeds     = flag.Uint64("seeds", 0, "how many worlds of each kind to evaluate on, for the figures in the docs")
)

// outcome is how the findings stand to what was planted.
type outcome struct {
	weeks                  float64
	planted, found, wrong  int
	missed, wrongByRules   map[string]int
	explained, allAccesses int
}

func (o *outcome) add(t *testing.T, site *testsite.Site, world *synth.World) {
	desk := analysed(t, site)
	all, err := desk.List(t.Context(), event.AllTime)
	must(t, err)
	episodeOf, found := map[string]*synth.Episode{}, map[*synth.Episode]bool{}
	for _, episode := range world.Planted {
		for _, id := range episode.EventIDs {
			episodeOf[id] = episode
		}
	}
	for _, f := range all {
		if f.State != finding.New {
			continue
		}
		ids, err := desk.EventIDs(t.Context(), f)
		must(t, err)
		right := false
		for _, id := range ids {
			if episode := episodeOf[id]; episode != nil && episode.UserID == f.User.ID {
				found[episode], right = true, true
			}
		}
		if !right {
			o.wrong++
			o.wrongByRules[fmt.Sprint(f.Rules())]++
		}
	}
	for _, episode := range world.Planted {
		if !found[episode] {
			o.missed[string(episode.Kind)]++
		}
	}
	days, err := finding.Figures(t.Context(), site.Store, event.AllTime)
	must(t, err)
	sum := finding.Sum(days)
	o.planted, o.found, o.weeks = o.planted+len(world.Planted), o.found+len(found), o.weeks+float64(world.Period.To-world.Period.From+1)/7
	o.explained, o.allAccesses = o.explained+sum.Explained(), o.allAccesses+sum.AllAccesses()
}

func (o *outcome) recall() float64       { return 100 * float64(o.found) / float64(o.planted) }
func (o *outcome) wrongPerWeek() float64 { return float64(o.wrong) / o.weeks }

func (o *outcome) String() string {
	counts := func(of map[string]int) (text string) {
		for _, name := range slices.Sorted(maps.Keys(of)) {
			text += fmt.Sprintf(" %s:%d", name, of[name])
		}
		return text
	}
	return fmt.Sprintf("found %d of %d (%.1f%%), %.2f false a week, %.1f%% explained\n  missed:%s\n  false:%s",
		o.found, o.planted, o.recall(), o.wrongPerWeek(), 100*float64(o.explained)/float64(o.allAccesses), counts(o.missed), counts(o.wrongByRules))
}

// evaluate imports each world's log alone, and then its lists.
func evaluate(t *testing.T, options synth.Options, worlds uint64) (alone, listed *outcome) {
	alone = &outcome{missed: map[string]int{}, wrongByRules: map[string]int{}}
	listed = &outcome{missed: map[string]int{}, wrongByRules: map[string]int{}}
	options.Until = testsite.Start.Add(-13 * time.Hour)
	for options.Seed = *firstSeed; options.Seed < *firstSeed+worlds; options.Seed++ {
		world, site := synth.New(options), testsite.New(t)
		_, err := intake.ImportEvents(t.Context(), site.Store, site.Actor, "log", intake.Options{Source: options.Only}, func(add func(*event.Event) error) error {
			for e := range world.Events() {
				if err := add(e); err != nil {
					return err
				}
			}
			return nil
		})
		must(t, err)
		alone.add(t, site, world)
		for _, name := range lists.Names {
			site.ImportList(lists.New(name), options.Only, world.ListFile(name))
		}
		listed.add(t, site, world)
	}
	return alone, listed
}

// With no flags it takes one world of each kind, in which a single miss is two per cent.
func TestPlantedMisuseIsFoundAndLittleElse(t *testing.T) {
	worlds, leastRecall := *seeds, 95.0
	if worlds == 0 {
		worlds, leastRecall = 1, 90
	}
	for _, source := range []string{synth.ClinicSource, synth.PharmacySource} {
		for _, bare := range []bool{false, true} {
			t.Run(fmt.Sprintf("%s/bare=%t", source, bare), func(t *testing.T) {
				t.Parallel()
				alone, listed := evaluate(t, synth.Options{Only: source, Bare: bare, Days: 182, Rounds: 2}, worlds)
				t.Logf("\nlog alone: %v\nwith lists: %v", alone, listed)
				if listed.recall() < leastRecall || listed.wrongPerWeek() > 3 || alone.wrongPerWeek() > 3 {
					t.Error("too few found, or too many false")
				}
			})
		}
	}
}
