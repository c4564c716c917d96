// Package event defines the log entry and describes each of its fields once.
package event

import (
	"strings"
	"time"
)

// OwnSource is the source of the entries that the product writes about its own use.
const OwnSource = "omavalvonta"

// Event is one log entry, as its source gave it (LRY1). Fields describes each member.
type Event struct {
	// Ref is where the event is stored. It is set on reading, and is not content.
	Ref Ref
	// Voided and Defaulted, which names the fields filled from the source's defaults or the staff list, are set on reading too.
	Voided    bool
	Defaulted List

	ID      string
	Action  Code
	Time    time.Time
	Secrecy string
	Query   string
	Kind    Kind
	Outcome Outcome

	UserName           string
	UserID             string
	UserRegisterNumber string
	Authentication     Code
	UnitID             string
	UnitName           string
	Profession         Code
	Roles              List
	Restrictions       List
	SiteID             string
	SiteName           string

	SystemOID string
	Device    string
	Software  string
	OSUser    string
	IP        string
	Source    string
	// OriginalSource is the source named in an imported file, where that differs from Source.
	OriginalSource string

	ClientHetu       string
	ClientBirthDate  string
	ClientFamilyName string
	ClientGivenNames string
	ClientID         string

	ControllerID         string
	ControllerName       string
	Register             Code
	RelationshipVerified Switch
	Encounter            string
	Purpose              Code
	SpecialReason        Code
	SpecialReasonText    string
	AdminEventType       Code
	Modality             Code
	ModalityText         string

	OtherControllerID   string
	OtherControllerName string
	OtherRegister       Code
	RecipientName       string
	AdminOnly           Switch
	DataFrom            string
	DataTo              string
	SocialService       Code
	Views               List
	Description         string
	DataIDs             List
	Delayed             Switch
	SpecialContent      Switch
	HiddenFromGuardian  Switch
	Protected           Switch
	ProtectedConfirmed  Switch

	Module   string
	Function string
	Stamp    string
	Details  string

	// Extras are the source's columns that have no field here.
	Extras Extras
	// Remarks are the import's doubts about the row. They play no part in finding duplicates.
	Remarks List
	// Original is the message as it came, for a source that speaks a standard. No listing or report shows it.
	Original string
}

// Remarks that an import can leave on an event. Each has the label "remark.<name>".
const (
	RemarkInvalidHetu  = "invalid_hetu"
	RemarkRepeatedHour = "repeated_hour"
	RemarkMissingHour  = "missing_hour"
)

// Day is the Helsinki day of the event.
func (e *Event) Day() Day { return DayOf(e.Time) }

// IsOwn reports whether the product itself wrote the entry.
func (e *Event) IsOwn() bool { return e.Origin() == OwnSource }

// Origin is the system that produced the entry, and so the scope of its client id (LK12).
func (e *Event) Origin() string {
	if e.OriginalSource != "" {
		return e.OriginalSource
	}
	return e.Source
}

// ClientName is the client's name, family name first.
func (e *Event) ClientName() string {
	return strings.TrimSpace(e.ClientFamilyName + " " + e.ClientGivenNames)
}

// IsDisclosure reports whether the event handed data out, in which case the other controller is
// the recipient and not the origin of the data (LKT6.1).
func (e *Event) IsDisclosure() bool {
	action := ActionCode(e.Action)
	return action == ActionDisclose || action == ActionTransmit
}

// IsAboutPrescription goes by the words that describe the event, as no national field says so.
func (e *Event) IsAboutPrescription() bool {
	return Mentions(e.Module+" "+e.Function+" "+e.Description+" "+string(e.Views), "resept", "lääkemäärä", "lääkkeen määrä", "recept", "prescri")
}

// Detached is a copy that does not keep the event's whole batch in memory. It has no original message.
func (e *Event) Detached() Event {
	detached := *e
	detached.Original = ""
	for _, field := range StoredFields {
		field.Set(&detached, strings.Clone(field.Get(&detached)))
	}
	return detached
}

// HasSpecialReason reports whether the user gave a reason in place of a relationship (LKT5.6-5.7).
func (e *Event) HasSpecialReason() bool { return e.SpecialReason != "" || e.SpecialReasonText != "" }

// IsFailedLogin reports whether the event is a refused login (L7).
func (e *Event) IsFailedLogin() bool {
	return e.Kind == KindLogin && e.Outcome != "" && e.Outcome != OutcomeSuccess
}
