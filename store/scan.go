package store

import (
	"cmp"
	"container/heap"
	"context"
	"iter"
	"slices"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/parallel"
	"omavalvonta/store/batch"
)

// run is the matching rows of one batch that are still to come, in the order of the result.
type run struct {
	position int64
	day      event.Day
	voided   bool
	batch    *batch.Batch
	rows     []int
}

func (r *run) cursor() Cursor {
	return Cursor{nanos: r.batch.Time(r.rows[0]), ref: event.Ref{Batch: r.position, Row: r.rows[0]}}
}

// openedParcel is a parcel after decryption and filtering.
type openedParcel struct {
	runs    []*run
	horizon int64
	// damaged lists the days of the batches that could not be opened, one for each batch.
	damaged []event.Day
}

// pace says whether batches are opened ahead of the reader, on the other cores.
type pace bool

const ahead, onDemand pace = true, false

// opened yields the reading's batches that reach past the cursor, if there is one.
func (r *Reading) opened(ctx context.Context, order Order, after *Cursor, pace pace) iter.Seq2[openedParcel, error] {
	period := r.period
	if after != nil {
		if day := event.DayOf(time.Unix(0, after.nanos)); order == OldestFirst {
			period.From = max(period.From, day)
		} else {
			period.To = min(period.To, day)
		}
	}
	parcels, open := r.parcels(ctx, period, order), func(p parcel) (openedParcel, error) { return r.open(ctx, p, order, after) }
	if pace == ahead {
		return parallel.Map(parcels, open)
	}
	return func(yield func(openedParcel, error) bool) {
		for p, err := range parcels {
			var opened openedParcel
			if err == nil {
				opened, err = open(p)
			}
			if !yield(opened, err) || err != nil {
				return
			}
		}
	}
}

func (r *Reading) open(ctx context.Context, p parcel, order Order, after *Cursor) (openedParcel, error) {
	opened := openedParcel{horizon: p.horizon}
	var positions []int64
	for _, c := range p.candidates {
		if after == nil || c.end >= after.nanos*int64(order) {
			positions = append(positions, c.position)
		}
	}
	if len(positions) == 0 {
		return opened, nil
	}
	for stored, err := range sealedBatches(ctx, r.store.readers, `position IN (SELECT value FROM json_each(?))`, numberList(positions)) {
		if err != nil {
			return opened, err
		}
		b, intact := r.store.keys.sift(stored, r.filter.sieve)
		if !intact {
			opened.damaged = append(opened.damaged, stored.day)
		}
		if b == nil {
			continue
		}
		next := &run{position: stored.position, day: stored.day, voided: r.voids.has(stored.importID), batch: b, rows: r.filter.rows(stored.position, b)}
		if order == NewestFirst {
			slices.Reverse(next.rows)
		}
		for after != nil && len(next.rows) > 0 && next.cursor().compare(*after)*int(order) <= 0 {
			next.rows = next.rows[1:]
		}
		if len(next.rows) > 0 {
			opened.runs = append(opened.runs, next)
		}
	}
	return opened, nil
}

// runs is a heap whose top holds the next row of the result.
type runs struct {
	order Order
	items []*run
}

func (h *runs) Len() int      { return len(h.items) }
func (h *runs) Swap(i, j int) { h.items[i], h.items[j] = h.items[j], h.items[i] }
func (h *runs) Push(item any) { h.items = append(h.items, item.(*run)) }

func (h *runs) Less(i, j int) bool {
	return h.items[i].cursor().compare(h.items[j].cursor())*int(h.order) < 0
}

func (h *runs) Pop() any {
	last := h.items[len(h.items)-1]
	h.items = h.items[:len(h.items)-1]
	return last
}

// scan merges the batches into one ordered result, and calls each with an event that is reused, until
// it returns false. Only batches that overlap in time are in memory together.
func (r *Reading) scan(ctx context.Context, order Order, after *Cursor, pace pace, each func(*event.Event) bool) (Damage, error) {
	var (
		damage  = r.knownDamage()
		e       event.Event
		pending = &runs{order: cmp.Or(order, NewestFirst)}
	)
	for opened, err := range r.opened(ctx, pending.order, after, pace) {
		if err != nil {
			return damage, err
		}
		damage.add(opened.damaged)
		for _, next := range opened.runs {
			heap.Push(pending, next)
		}
		for pending.Len() > 0 {
			top := pending.items[0]
			cursor := top.cursor()
			if cursor.nanos*int64(pending.order) >= opened.horizon {
				break
			}
			top.batch.Event(top.rows[0], &e)
			r.defaults.apply(&e)
			r.staffNames.apply(&e)
			if e.Ref, e.Voided = cursor.ref, top.voided; !each(&e) {
				return damage, nil
			}
			if top.rows = top.rows[1:]; len(top.rows) == 0 {
				heap.Pop(pending)
			} else {
				heap.Fix(pending, 0)
			}
		}
	}
	return damage, nil
}
