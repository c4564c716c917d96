package health

import (
	"cmp"
	"slices"

	"omavalvonta/internal/event"
	"omavalvonta/internal/intake"
	"omavalvonta/store"
)

// quantile is the value with that share of the rest below it. There must be at least one.
func quantile[T cmp.Ordered](values []T, share float64) T {
	return slices.Sorted(slices.Values(values))[int(share*float64(len(values)))]
}

func median[T cmp.Ordered](values []T) T { return quantile(values, 0.5) }

func latest[T any](values []T, count int) []T { return values[max(0, len(values)-count):] }

// usualPause is twice the longest ordinary step between days with events: six days for a clinic
// that closes for weekends, which leaves room for Easter and Christmas.
func usualPause(days []store.DayCount) int {
	const examined, fewest, whileUnknown, shortest = 60, 10, 6, 3
	if days = latest(days, examined); len(days) < 2 {
		return whileUnknown
	}
	steps := make([]int, len(days)-1)
	for i := range steps {
		steps[i] = int(days[i+1].Day - days[i].Day)
	}
	if len(days) < fewest {
		return max(2*median(steps), whileUnknown)
	}
	return max(2*quantile(steps, 0.9), shortest)
}

// deliveryInterval is the usual number of days between files. Until two have come on different days,
// it is taken to be a month.
func deliveryInterval(imports []intake.Receipt) int {
	const examined, month = 7, 31
	var days []event.Day
	for _, r := range imports {
		if r.Void == nil && r.List == "" && r.RetryOf == 0 && r.Stored > 0 {
			days = append(days, event.DayOf(r.Started))
		}
	}
	var steps []int
	for days = slices.Compact(days); len(days) > 1 && len(steps) < examined; days = days[1:] {
		steps = append(steps, int(days[0]-days[1]))
	}
	if steps == nil {
		return month
	}
	return median(steps)
}
