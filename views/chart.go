package views

import (
	"omavalvonta/internal/event"
	"omavalvonta/store"
)

// dayChart is events over time, in bars of a day or, for a long period, of a month.
type dayChart struct {
	Period  event.Period
	Bars    []bar
	Highest int
	Monthly bool
}

type bar struct {
	Period event.Period
	Events int
}

const (
	maxDailyBars = 400
	// The chart's height in its own units. A bar is one unit wide.
	chartHeight = 100.0
)

func newDayChart(period event.Period, days []store.DayCount) dayChart {
	// "All time" would squeeze the events into a sliver.
	if period.To-period.From >= maxDailyBars && len(days) > 0 {
		period = event.Period{From: days[0].Day, To: days[len(days)-1].Day}
	}
	chart := dayChart{Period: period, Monthly: period.To-period.From >= maxDailyBars}
	for from := period.From; from <= period.To; {
		next := bar{Period: event.Period{From: from, To: from}}
		if chart.Monthly {
			next.Period.To = min(period.To, from.FirstOfMonth().AddMonths(1)-1)
		}
		for ; len(days) > 0 && days[0].Day <= next.Period.To; days = days[1:] {
			next.Events += days[0].Events
		}
		chart.Bars, chart.Highest, from = append(chart.Bars, next), max(chart.Highest, next.Events), next.Period.To+1
	}
	return chart
}

// height keeps a single event visible beside thousands.
func (c dayChart) height(b bar) float64 {
	return max(4, float64(b.Events*int(chartHeight)/c.Highest))
}

func (c dayChart) captionKey() string {
	if c.Monthly {
		return "chart.by_month"
	}
	return "chart.by_day"
}
