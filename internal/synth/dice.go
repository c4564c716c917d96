package synth

import (
	"math"
	"math/rand/v2"
)

// topic keeps the random choices on one subject apart from those on another.
type topic uint64

const (
	topicPeople topic = iota
	topicEpisodes
	topicVisits
	topicScript
	topicVacation
	topicAbsence
	topicClient
	topicSeries
	topicSwap
	topicDoses
)

// hash is a random number that depends only on the seed and its arguments (SplitMix64's mixing).
func (w *World) hash(subject topic, a, b int) uint64 {
	x := w.seed
	for _, part := range [...]uint64{uint64(subject), uint64(a), uint64(b)} {
		x += part + 0x9e3779b97f4a7c15
		x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
		x = (x ^ x>>27) * 0x94d049bb133111eb
		x ^= x >> 31
	}
	return x
}

type dice struct{ *rand.Rand }

func (w *World) dice(subject topic, index int) dice {
	return dice{rand.New(rand.NewPCG(w.hash(subject, index, 0), w.hash(subject, index, 1)))}
}

func (d dice) chance(probability float64) bool { return d.Float64() < probability }

// between includes both ends.
func (d dice) between(low, high int) int { return low + d.IntN(high-low+1) }

// about is a whole number whose average is the mean.
func (d dice) about(mean float64) int { return int(mean + d.Float64()) }

// oneOf gives the zero value where there is nothing to choose from.
func oneOf[T any](d dice, choices []T) (choice T) {
	if len(choices) == 0 {
		return choice
	}
	return choices[d.IntN(len(choices))]
}

// mostlyFirst favours the start of the list, as common names do.
func mostlyFirst(d dice, choices []string) string {
	u := d.Float64()
	return choices[int(u*u*math.Sqrt(u)*float64(len(choices)))]
}
