package store

import (
	"cmp"
	"context"
	"iter"
	"slices"
	"strconv"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/store/batch"
)

// Damage says how many batches a reading could not open, and on which days.
type Damage struct {
	Batches int
	Period  event.Period
}

func (d *Damage) add(days []event.Day) {
	for _, day := range days {
		if d.Batches == 0 {
			d.Period = event.Period{From: day, To: day}
		}
		d.Batches++
		d.Period = event.Period{From: min(d.Period.From, day), To: max(d.Period.To, day)}
	}
}

// Err is the fault that tells the user of the damage, or nil if there is none.
func (d Damage) Err() error {
	if d.Batches == 0 {
		return nil
	}
	return fault.New(fault.Damaged, "store.batches_damaged", d.Period.Finnish())
}

// Events yields the whole result. The event is reused. Where batches are damaged it yields all that
// is intact and then a fault of code Damaged, so that no one takes the result for complete.
func (r *Reading) Events(ctx context.Context, order Order) iter.Seq2[*event.Event, error] {
	return func(yield func(*event.Event, error) bool) {
		wanted := true
		damage, err := r.scan(ctx, order, nil, ahead, func(e *event.Event) bool {
			wanted = yield(e, nil)
			return wanted
		})
		if err = cmp.Or(err, damage.Err()); err != nil && wanted {
			yield(nil, err)
		}
	}
}

// Cursor is a place in a result. Paging from one costs the same at any depth.
type Cursor struct {
	nanos int64
	ref   event.Ref
}

// CursorAt is the place of an event.
func CursorAt(e *event.Event) Cursor { return Cursor{nanos: e.Time.UnixNano(), ref: e.Ref} }

func (c Cursor) compare(other Cursor) int {
	if c.nanos != other.nanos {
		return cmp.Compare(c.nanos, other.nanos)
	}
	return cmp.Or(cmp.Compare(c.ref.Batch, other.ref.Batch), cmp.Compare(c.ref.Row, other.ref.Row))
}

// String gives a form that may stand in a URL.
func (c Cursor) String() string { return strconv.FormatInt(c.nanos, 10) + "_" + c.ref.String() }

// ParseCursor reads what String wrote. It returns nil for anything else.
func ParseCursor(text string) *Cursor {
	nanosText, refText, _ := strings.Cut(text, "_")
	nanos, err := strconv.ParseInt(nanosText, 10, 64)
	ref, ok := event.ParseRef(refText)
	if err != nil || !ok {
		return nil
	}
	return &Cursor{nanos: nanos, ref: ref}
}

// PageRequest asks for the Size events that follow the cursor or, Backwards, that precede it.
// With no cursor it asks for the first page or, Backwards, the last.
type PageRequest struct {
	Order     Order
	Cursor    *Cursor
	Backwards bool
	Size      int
}

// Page is a part of a result.
type Page struct {
	Events               []event.Event
	HasPrevious, HasNext bool
	Damage               Damage
}

// Page reads one page.
func (r *Reading) Page(ctx context.Context, request PageRequest) (Page, error) {
	order := cmp.Or(request.Order, NewestFirst)
	if request.Backwards {
		order = -order
	}
	page := Page{HasPrevious: request.Cursor != nil, Events: make([]event.Event, 0, min(request.Size, batch.MaxRows))}
	// Where every candidate has a match, a page needs so few that those opened ahead would be most of the work.
	pace := ahead
	if r.filter.answeredByIndex() {
		pace = onDemand
	}
	damage, err := r.scan(ctx, order, request.Cursor, pace, func(e *event.Event) bool {
		if page.HasNext = len(page.Events) == request.Size; !page.HasNext {
			page.Events = append(page.Events, *e)
		}
		return !page.HasNext
	})
	if page.Damage = damage; request.Backwards {
		slices.Reverse(page.Events)
		page.HasPrevious, page.HasNext = page.HasNext, page.HasPrevious
	}
	return page, err
}

// IntactOnly drops the closing fault of a damaged result, for a caller that marks its output as such.
func IntactOnly(events iter.Seq2[*event.Event, error]) iter.Seq2[*event.Event, error] {
	return func(yield func(*event.Event, error) bool) {
		for e, err := range events {
			if IsIncomplete(err) || !yield(e, err) {
				return
			}
		}
	}
}

// IsIncomplete reports whether the error is the one that ends a result with damaged batches.
func IsIncomplete(err error) bool {
	found := fault.As(err)
	return found != nil && found.Message.Key == "store.batches_damaged"
}
