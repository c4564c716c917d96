// Package request is the request desk: it takes a request for log data from its arrival to the
// delivery of a report, a refusal or a statement, and keeps every file that it issues.
package request

import (
	"fmt"
	"slices"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/letter"
)

// Request is one request and all that was done about it. Its JSON names are part of the storage format.
type Request struct {
	ID int64 `json:"id"`
	// Revision grows with each change, so that a decision can name the state that it was made on.
	Revision int          `json:"revision"`
	Recorded access.Stamp `json:"recorded"`
	Order
	Particulars
	Client Client `json:"client"`

	// Sought is the further names and identifiers under which the issuer has looked for the client.
	Sought     []string        `json:"sought,omitempty"`
	Decisions  []MatchDecision `json:"decisions,omitempty"`
	Masks      []Mask          `json:"masks,omitempty"`
	Assessment Assessment      `json:"assessment,omitzero"`

	Outcome  Resolution   `json:"outcome,omitempty"`
	Answered access.Stamp `json:"answered,omitzero"`
	// Remark says why the request was closed without an answer.
	Remark   string   `json:"remark,omitempty"`
	Delivery Delivery `json:"delivery,omitzero"`
}

// Assessment is the judgement on whether handing the data out could cause serious harm (LRY3.1).
type Assessment struct {
	access.Stamp
	// Ground is set if the request was refused.
	Ground letter.Ground `json:"ground,omitempty"`
	// Note stays inside the organisation.
	Note string `json:"note,omitempty"`
}

// Resolution is how a request was answered. Each has the label "request.outcome.<name>".
type Resolution string

// The resolutions. A request that has none is waiting for its answer.
const (
	Reported  Resolution = "reported"
	Refused   Resolution = "refused"
	Explained Resolution = "explained"
	Withdrawn Resolution = "withdrawn"
)

// Channel is how an answer was delivered. Each has the label "request.channel.<name>".
type Channel string

// Channels lists paper and the secure electronic ways. Ordinary email is not one of them (LRY4).
var Channels = []Channel{"in_person", "post", "secure_email", "e_service"}

// Delivery is when and how the answer reached the requester (LRY12).
type Delivery struct {
	Day      event.Day    `json:"day"`
	Channel  Channel      `json:"channel"`
	Recorded access.Stamp `json:"recorded"`
}

// Number is how people refer to the request.
func (r Request) Number() string {
	year, _, _ := event.DayOf(r.Recorded.At).Date()
	return fmt.Sprintf("%d/%d", r.ID, year)
}

// Deadline is the last day to answer on (703/2023 11 § 1).
func (r Request) Deadline() event.Day { return r.Received.AddMonths(2) }

// IsWaiting reports whether the request has no answer yet.
func (r Request) IsWaiting() bool { return r.Outcome == "" }

// IsDelivered reports whether the answer's delivery has been recorded.
func (r Request) IsDelivered() bool { return r.Delivery.Channel != "" }

// IsOpen reports whether the deadline still runs. An answer counts only once it has been delivered.
func (r Request) IsOpen() bool { return r.Outcome != Withdrawn && !r.IsDelivered() }

// ClientKeys lists every key of the client and of the matches accepted as them.
func (r Request) ClientKeys() []event.ClientKey {
	keys := slices.Clone(r.Client.Keys)
	for _, decision := range r.Decisions {
		if decision.Same {
			keys = append(keys, decision.Keys...)
		}
	}
	return keys
}

// Urgency is how near a deadline is.
type Urgency uint8

// The degrees of urgency.
const (
	InTime Urgency = iota
	DueSoon
	Late
)

// dueSoonDays leaves time to look into a case and post the answer.
const dueSoonDays = 14

// UrgencyOf judges the deadline of an open request.
func UrgencyOf(deadline, today event.Day) Urgency {
	switch {
	case today > deadline:
		return Late
	case deadline-today <= dueSoonDays:
		return DueSoon
	}
	return InTime
}

func overlap(a, b []event.ClientKey) bool {
	return slices.ContainsFunc(a, func(key event.ClientKey) bool { return slices.Contains(b, key) })
}
