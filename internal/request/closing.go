package request

import (
	"context"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/validate"
)

// Deliver records that the answer has gone to the requester, which closes the request (LRY4, LRY12).
func (d Desk) Deliver(ctx context.Context, id int64, day event.Day, channel Channel) error {
	return d.change(ctx, id, "request_delivered", func(r *Request) (event.Facts, error) {
		answered := event.DayOf(r.Answered.At)
		switch {
		case r.IsWaiting() || !r.IsOpen():
			return "", fault.New(fault.Conflict, "request.fault.nothing_to_deliver")
		case day > d.today():
			return "", fault.InField("day", "request.fault.future")
		case day < answered:
			return "", fault.InField("day", "request.fault.before_answer", answered.Finnish())
		}
		r.Delivery = Delivery{Day: day, Channel: channel, Recorded: d.stamp()}
		return r.Delivery.facts(), oneOf("channel", channel, Channels)
	})
}

func (d Delivery) facts() event.Facts {
	return event.Facts("").With("delivered", d.Day.String()).With("delivery_channel", string(d.Channel))
}

// Withdraw closes a request that needs no answer, such as one taken back or recorded twice.
func (d Desk) Withdraw(ctx context.Context, id int64, remark string) error {
	type form struct {
		Remark string `form:"remark" validate:"required,max=500,line"`
	}
	return d.changeWaiting(ctx, id, "request_withdrawn", func(r *Request) (event.Facts, error) {
		r.Outcome, r.Answered, r.Remark = Withdrawn, d.stamp(), remark
		return event.Facts("").With("request_remark", remark), validate.Struct(form{remark})
	})
}

// CanReopen reports whether the answer can be made again. A refusal is a decision, and stays.
func (r Request) CanReopen() bool { return !r.IsWaiting() && !r.IsDelivered() && r.Outcome != Refused }

// Reopen takes a request back for correction. The files issued so far are kept.
func (d Desk) Reopen(ctx context.Context, id int64) error {
	return d.change(ctx, id, "request_reopened", func(r *Request) (event.Facts, error) {
		if !r.CanReopen() {
			return "", fault.New(fault.Conflict, "request.fault.cannot_reopen")
		}
		r.Outcome, r.Answered, r.Remark, r.Assessment = "", access.Stamp{}, "", Assessment{}
		return "", nil
	})
}
