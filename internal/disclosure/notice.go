// Package disclosure keeps the notices of disclosures made outside Kanta, and judges disclosures by
// the register of wills.
package disclosure

import (
	"cmp"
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

// FactsOf fills in what a disclosure in the log tells. The log never has all of it (LV26).
func FactsOf(e *event.Event, client store.Person) Facts {
	f := Facts{
		Hetu: client.Hetu, At: e.Time, LoggedRecipient: loggedRecipient(e), From: wills.Health, Basis: Permit,
		Items:     strings.Join(e.DataIDs.Items(), "\n"),
		Encounter: e.Encounter, Register: string(e.Register), Service: string(e.SocialService), Controller: cmp.Or(e.ControllerID, e.ControllerName),
		Hidden: e.HiddenFromGuardian == event.True, Withheld: e.Delayed == event.True || e.SpecialContent == event.True,
		Discloser: cmp.Or(e.UserName, e.UserID, e.Software), Recipient: cmp.Or(e.OtherControllerName, e.RecipientName, e.OtherControllerID),
		RecipientID: e.OtherControllerID, DataFrom: dayOf(e.DataFrom), DataTo: dayOf(e.DataTo),
	}
	if e.SocialService != "" {
		f.From = wills.Social
	} else if e.IsAboutPrescription() {
		f.From = wills.Prescriptions
	}
	recipient := e.OtherControllerName + " " + e.RecipientName + " " + string(e.OtherRegister)
	otherRegister, _ := e.OtherRegister.Split()
	const publicHealthCare = "2"
	f.IsPublic = otherRegister == publicHealthCare || event.Mentions(recipient, "hyvinvointialue", "välfärdsområde", "helsingin kaupun", "helsingfors stad", "hus-yhtymä")
	isSocial, isHealth := event.Mentions(recipient, "sosiaali", "social"), event.Mentions(recipient, "tervey", "sairaala", "klinikka", "lääkäri", "hälso", "sjukhus", "health")
	switch {
	case isClient(e, client):
		f.To = wills.ToClient
	case event.Mentions(recipient, "vakuutus", "försäkring", "insurance", "poliisi", "käräjäoikeus", "tingsrätt", "kansaneläkelaitos"):
		f.To = wills.Outsider
	case isSocial && !isHealth:
		f.To = wills.Social
	case f.From == wills.Social && isSocial == isHealth:
		f.To = wills.Social
	default:
		f.To = wills.Health
	}
	switch grounds := string(e.SpecialReason) + " " + e.SpecialReasonText + " " + string(e.Purpose); {
	case event.Mentions(grounds, "hätä", "nödsituation", "nödfall", "emergency"):
		f.Basis, f.BasisText = Emergency, e.SpecialReasonText
	case event.Mentions(grounds, "§", "lakisäät", "lakiin perustu", "lagstadga", "statutory"):
		f.Basis, f.BasisText = Statute, e.SpecialReasonText
	}
	return f
}

func dayOf(text string) event.Day {
	if instant, err := time.Parse(time.RFC3339, text); err == nil {
		return event.DayOf(instant)
	}
	day, _ := event.ParseDay(text)
	return day
}

// isClient reports whether the recipient is the client themselves.
func isClient(e *event.Event, client store.Person) bool {
	name := cmp.Or(e.OtherControllerName, e.RecipientName)
	if e.OtherControllerID != "" && e.OtherControllerName == "" {
		name = e.OtherControllerID
	}
	said := strings.Join(event.Words(name), " ")
	return slices.Contains([]string{"asiakas", "asiakas itse", "asiakkaalle", "asiakkaalle itselleen", "potilas", "potilas itse", "potilaalle", "klienten", "patienten", "client", "patient"}, said) ||
		slices.Contains(client.Hetus(), strings.ToUpper(name)) ||
		event.IsNameOf(event.Words(name), event.Words(client.FamilyName), event.Words(client.GivenNames))
}
