package health

import (
	"fmt"
	"slices"
	"strconv"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/intake"
	"omavalvonta/store"
)

const (
	// slack is the difference between two clocks that passes without a word.
	slack = 5 * time.Minute
	// hoursExaminedFor days always hold a change of the clocks, with weeks on both sides of it.
	hoursExaminedFor = 270
)

// futureEvents finds events that are later than their arrival. A receipt remembers it for a file whose
// times have since passed, until a later file is in order.
func futureEvents(last time.Time, imports []intake.Receipt, now time.Time) []i18n.Message {
	if last.After(now.Add(slack)) {
		return []i18n.Message{i18n.M("health.clock.future", event.Moment(last))}
	}
	at := slices.IndexFunc(imports, func(r intake.Receipt) bool { return r.Void == nil && r.List == "" && r.Stored > 0 })
	if at < 0 {
		return nil
	}
	r := imports[at]
	warned := slices.ContainsFunc(r.Warnings, func(warning i18n.Message) bool { return warning.Key == "logfile.warning.future" })
	if warned || r.Period.To > event.DayOf(r.Started.Add(slack)) && r.Period.To > event.DayOf(r.Finished.Add(slack)) {
		return []i18n.Message{i18n.M("health.clock.future_in_file", event.Moment(r.Started))}
	}
	return nil
}

// liveOffset compares live events with the own entries stored between them. An event came before the
// entry that follows it and after the one that precedes it, so each pair gives a least offset.
func liveOffset(arrivals []store.Arrival) []i18n.Message {
	const examined, fewest = 9, 3
	var ahead, behind []time.Duration
	for i := 1; i < len(arrivals); i++ {
		switch earlier, later := arrivals[i-1], arrivals[i]; {
		case !earlier.Own && later.Own:
			ahead = append(ahead, earlier.Last.Sub(later.Last))
		case earlier.Own && !later.Own:
			behind = append(behind, earlier.Last.Sub(later.Last))
		}
	}
	seen := func(key string, offsets []time.Duration) []i18n.Message {
		offsets = latest(offsets, examined)
		over := slices.DeleteFunc(slices.Clone(offsets), func(offset time.Duration) bool { return offset <= slack })
		if len(over) < fewest || 2*len(over) <= len(offsets) {
			return nil
		}
		return []i18n.Message{i18n.M(key, strconv.Itoa(int(median(over).Minutes())), strconv.Itoa(len(over)), strconv.Itoa(len(offsets)))}
	}
	return slices.Concat(seen("health.clock.ahead", ahead), seen("health.clock.behind", behind))
}

// hours is the usual working day, in minutes from midnight in Helsinki.
type hours struct{ start, end int }

func hoursOf(days []store.DaySpan) hours {
	minute := func(at time.Time) int {
		hour, minute, _ := at.In(event.Helsinki).Clock()
		return 60*hour + minute
	}
	starts, ends := make([]int, len(days)), make([]int, len(days))
	for i, day := range days {
		starts[i], ends[i] = minute(day.First), minute(day.Last)
	}
	return hours{median(starts), median(ends)}
}

func (h hours) String() string {
	return fmt.Sprintf("%d.%02d–%d.%02d", h.start/60, h.start%60, h.end/60, h.end%60)
}

// shiftedHours looks for a clock that knows no Finnish time: the working day lies hours too early, or
// both its ends moved by an hour when the clocks were last changed.
func shiftedHours(days []store.DaySpan) []i18n.Message {
	const examined, fewest = 20, 10
	days = slices.DeleteFunc(days, func(day store.DaySpan) bool {
		weekday := event.DayOf(day.First).Weekday()
		return weekday == time.Saturday || weekday == time.Sunday
	})
	if len(days) < fewest {
		return nil
	}
	// A day that starts before three is one of night jobs, and says nothing of the staff.
	now := hoursOf(latest(days, examined))
	if now.start >= 3*60 && now.start <= 6*60+15 && now.end <= 16*60 {
		return []i18n.Message{i18n.M("health.clock.early_hours", now.String())}
	}
	isSummer := func(day store.DaySpan) bool { return day.First.In(event.Helsinki).IsDST() }
	for change := len(days) - fewest; change >= fewest; change-- {
		if isSummer(days[change-1]) == isSummer(days[change]) {
			continue
		}
		before, after := hoursOf(latest(days[:change], examined)), hoursOf(days[change:min(change+examined, len(days))])
		// Once the hours have moved again, the clock has been put right.
		if (movedBy(before, after, 60) || movedBy(before, after, -60)) && movedBy(after, now, 0) {
			return []i18n.Message{i18n.M("health.clock.moved_hours", event.DayOf(days[change].First).Finnish(), before.String(), after.String())}
		}
		break
	}
	return nil
}

func movedBy(before, after hours, minutes int) bool {
	const tolerance = 20
	near := func(moved int) bool { return moved >= minutes-tolerance && moved <= minutes+tolerance }
	return near(after.start-before.start) && near(after.end-before.end)
}
