// Package disclosure keeps the notices of disclosures made outside Kanta, and judges disclosures by
// the register of wills.
package disclosure

import (
	"errors"
	"slices"
	"strconv"
	"strings"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/validate"
	"omavalvonta/internal/wills"
	"omavalvonta/store"
)

// Basis is what a disclosure rests on. Each has the label "notice.basis.<name>".
type Basis string

// The bases. A statute or a separate consent stands in place of the permit and the bans.
const (
	Permit    Basis = "permit"
	Statute   Basis = "statute"
	Consent   Basis = "consent"
	Emergency Basis = "emergency"
)

// Delivery is how the data was handed over (LV5). Each has the label "notice.delivery.<name>".
type Delivery string

// The choices of a notice.
var (
	Bases      = []Basis{Permit, Statute, Consent, Emergency}
	Deliveries = []Delivery{"paper", "electronic", "e_letter"}
	DataKinds  = []wills.Sector{wills.Health, wills.Prescriptions, wills.Social}
	Recipients = []wills.Sector{wills.Health, wills.Social, wills.Outsider, wills.ToClient}
)

// Facts is what 10 § of act 703/2023 asks of a disclosure, and what the check needs.
type Facts struct {
	Hetu string    `json:"hetu"`
	At   time.Time `json:"at"`
	// LoggedRecipient is set if a source has logged the disclosure already. With the time, it tells that event.
	LoggedRecipient string `json:"logged_recipient,omitempty"`

	Data      string       `json:"data" form:"data" validate:"required,max=2000"`
	From      wills.Sector `json:"from"`
	DataFrom  event.Day    `json:"data_from,omitempty"`
	DataTo    event.Day    `json:"data_to,omitempty"`
	Items     string       `json:"items,omitempty" form:"items" validate:"max=4000"`
	Encounter string       `json:"encounter,omitempty" form:"encounter" validate:"max=200,line"`
	Register  string       `json:"register,omitempty" form:"register" validate:"max=200,line"`
	Service   string       `json:"service,omitempty" form:"service" validate:"max=200,line"`
	// Controller is empty for the organisation itself.
	Controller string `json:"controller,omitempty" form:"controller" validate:"max=200,line"`
	// Hidden keeps the notice off a guardian's report, and Withheld off the client's too (LRY7, LRY8).
	Hidden   bool `json:"hidden,omitempty"`
	Withheld bool `json:"withheld,omitempty"`

	Discloser   string       `json:"discloser" form:"discloser" validate:"required,max=200,line"`
	To          wills.Sector `json:"to"`
	Recipient   string       `json:"recipient" form:"recipient" validate:"max=200,line"`
	RecipientID string       `json:"recipient_id,omitempty" form:"recipient_id" validate:"max=200,line"`
	IsPublic    bool         `json:"public,omitempty"`
	Purpose     string       `json:"purpose" form:"purpose" validate:"required,max=500,line"`
	Basis       Basis        `json:"basis"`
	BasisText   string       `json:"basis_text,omitempty" form:"basis_text" validate:"max=1000,line"`
	Delivery    Delivery     `json:"delivery"`
	// RuledOut is the maker's word that the bans which could not be judged do not cover the data.
	RuledOut bool `json:"bans_ruled_out,omitempty"`
}

// Notice is a finished one. Nothing changes it (LV21).
type Notice struct {
	ID int64 `json:"id"`
	Facts
	ClientName string       `json:"client_name,omitempty"`
	Recorded   access.Stamp `json:"recorded"`
	// Verdict is what the register said when the notice was made.
	Verdict wills.Verdict `json:"verdict"`
	// Filed is kept apart from the notice, and is zero until someone marks it as filed in Kanta.
	Filed access.Stamp `json:"-"`
}

// FilingTime is how soon the notice must be in Kanta (LV7).
const FilingTime = 24 * time.Hour

// Deadline is when that time ends.
func (f Facts) Deadline() time.Time { return f.At.Add(FilingTime) }

// Number is how people refer to the notice.
func (n Notice) Number() string { return strconv.FormatInt(n.ID, 10) }

func (n Notice) facts() event.Facts { return event.Facts("").With("notice", n.Number()) }

func (f Facts) check(now time.Time) error {
	faults := []error{validate.Struct(f)}
	need := func(field, key string, fails bool) {
		if fails {
			faults = append(faults, fault.InField(field, key))
		}
	}
	need("from", "invalid.required", !slices.Contains(DataKinds, f.From))
	need("to", "invalid.required", !slices.Contains(Recipients, f.To))
	need("recipient", "invalid.required", f.Recipient == "" && f.To != wills.ToClient)
	need("delivery", "invalid.required", !slices.Contains(Deliveries, f.Delivery))
	need("basis", "invalid.required", !slices.Contains(Bases, f.Basis))
	need("basis_text", "notice.state_the_basis", f.Basis != Permit && slices.Contains(Bases, f.Basis) && f.BasisText == "")
	need("at", "notice.bad_time", f.At.After(now) || event.DayOf(f.At) <= store.RetentionCutoff(event.DayOf(now)))
	need("data_to", "will.ends_before_start", f.DataTo != 0 && f.DataTo < f.DataFrom)
	return errors.Join(faults...)
}

// ItemList is the items one by one.
func (f Facts) ItemList() (items []string) {
	for line := range strings.Lines(f.Items) {
		if line = strings.TrimSpace(line); line != "" {
			items = append(items, line)
		}
	}
	return items
}
