package store

import (
	"context"
	"database/sql"
	"maps"
	"slices"

	"omavalvonta/internal/event"
)

// DayCount is the number of events on one day.
type DayCount struct {
	Day    event.Day
	Events int
}

// Tally is the size of a result.
type Tally struct {
	Total int
	// Days lists the days that have events, in order.
	Days   []DayCount
	Damage Damage
}

// Tally counts the result by day. With one condition or none it reads only the index; otherwise it
// opens every candidate batch, which can take seconds.
func (r *Reading) Tally(ctx context.Context) (Tally, error) {
	var (
		damage = r.knownDamage()
		counts = map[event.Day]int{}
		err    error
	)
	switch {
	case r.filter.impossible || r.period.From > r.period.To:
	case r.filter.answeredByIndex() && r.filter.lookup == nil && len(r.hidden) == len(r.voids):
		return r.tallyOfAll(ctx)
	case r.filter.answeredByIndex():
		err = r.countFromIndex(ctx, counts)
	default:
		damage, err = r.countByScan(ctx, counts)
	}
	return tallyOf(counts, damage), err
}

// Tally counts the page's own events. For a result of one page, that spares a second pass over the log.
func (p Page) Tally() Tally {
	counts := map[event.Day]int{}
	for i := range p.Events {
		counts[p.Events[i].Day()]++
	}
	return tallyOf(counts, p.Damage)
}

func tallyOf(counts map[event.Day]int, damage Damage) Tally {
	tally := Tally{Damage: damage}
	for _, day := range slices.Sorted(maps.Keys(counts)) {
		tally.Days = append(tally.Days, DayCount{Day: day, Events: counts[day]})
		tally.Total += counts[day]
	}
	return tally
}

func (r *Reading) tallyOfAll(ctx context.Context) (Tally, error) {
	totals, err := r.store.dayTotals(ctx, r.LogSize)
	tally := Tally{Damage: r.knownDamage()}
	for _, total := range totals {
		if !r.period.Contains(total.Day) || r.source != 0 && r.source != total.source {
			continue
		}
		if last := len(tally.Days) - 1; last >= 0 && tally.Days[last].Day == total.Day {
			tally.Days[last].Events += total.Events
		} else {
			tally.Days = append(tally.Days, total.DayCount)
		}
		tally.Total += total.Events
	}
	return tally, err
}

func (r *Reading) countFromIndex(ctx context.Context, counts map[event.Day]int) error {
	if r.source == 0 && len(r.hidden) == 0 {
		if postings, areFew, err := r.clientPostings(ctx); areFew || err != nil {
			for _, p := range postings {
				counts[p.day] += p.events
			}
			return err
		}
	}
	query := `SELECT day, sum(events) FROM batch WHERE` + r.inView() + ` GROUP BY day`
	args := []any{r.period.From, r.period.To, r.LogSize, r.source}
	if r.filter.lookup != nil {
		// Grouping by the term too follows the index's own order, and so needs no sort.
		query = `SELECT day, sum(events) FROM posting
			WHERE term IN (SELECT value FROM json_each(?5)) AND day BETWEEN ?1 AND ?2 AND position <= ?3
			AND (?4 = 0 OR ?4 = (SELECT source FROM batch WHERE batch.position = posting.position))`
		if len(r.hidden) > 0 {
			query += ` AND position NOT IN (SELECT position FROM batch WHERE day BETWEEN ?1 AND ?2 AND import IN (` + r.hidden.list() + `))`
		}
		query += ` GROUP BY term, day`
		args = append(args, r.lookupTerms(r.period))
	}
	for count, err := range stream(ctx, r.store.readers, func(rows *sql.Rows) (c DayCount, err error) {
		err = rows.Scan(&c.Day, &c.Events)
		return c, err
	}, query, args...) {
		if err != nil {
			return err
		}
		counts[count.Day] += count.Events
	}
	return nil
}

func (r *Reading) countByScan(ctx context.Context, counts map[event.Day]int) (Damage, error) {
	damage := r.knownDamage()
	for opened, err := range r.opened(ctx, OldestFirst, nil, ahead) {
		if err != nil {
			return damage, err
		}
		damage.add(opened.damaged)
		for _, matches := range opened.runs {
			counts[matches.day] += len(matches.rows)
		}
	}
	return damage, nil
}
