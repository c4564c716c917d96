package report

import (
	"slices"
	"strconv"
	"time"

	"omavalvonta/internal/describe"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/organisation"
)

// Audience is whom a report is given to. Each has the label "report.audience.<name>".
type Audience string

// The audiences.
const (
	ForClient    Audience = "client"
	ForGuardian  Audience = "guardian"
	ForAuthority Audience = "authority"
	ForInternal  Audience = "internal"
)

// Audiences lists every audience.
var Audiences = []Audience{ForClient, ForGuardian, ForAuthority, ForInternal}

// IsClientFacing reports whether LRY6-LRY9 bind the report. They do unless it is known that they do not.
func (a Audience) IsClientFacing() bool { return a != ForAuthority && a != ForInternal }

// Grouping is what the rows are gathered under (LRK7). Each has the label "report.grouping.<name>".
type Grouping string

// The groupings. An empty one is ByDate. At level 1, ByPerson gathers by title.
const (
	ByDate    Grouping = "date"
	ByUnit    Grouping = "unit"
	ByPurpose Grouping = "purpose"
	ByPerson  Grouping = "person"
)

// Groupings lists every grouping.
var Groupings = []Grouping{ByDate, ByUnit, ByPurpose, ByPerson}

// Organisation is the controller that issues the report (LRY13, LRY14). Its texts come from the
// settings and not from the log, and are printed as they are: the contact details are an address.
type Organisation struct{ Name, BusinessID, ContactName, ContactDetails string }

// OrganisationOf takes them from the settings.
func OrganisationOf(org organisation.Organisation) Organisation {
	return Organisation{Name: org.Name, BusinessID: org.BusinessID, ContactName: org.ContactName, ContactDetails: org.ContactDetails}
}

// Client is whom the report is about (LRK1).
type Client struct{ FamilyName, GivenNames, Hetu, BirthDate, ID string }

// Selection is what the caller limited the events to (LRT3.4-LRT3.9). The report only states it.
type Selection struct {
	User, Source, Software, Register string
	SpecialReasonOnly, ProtectedOnly bool
}

// Spec is what was asked for.
type Spec struct {
	Lang i18n.Lang
	// Codes are the organisation's own code lists (LRK12).
	Codes describe.CodeBook
	// Level is 1, 2 or 3. The zero values of Level and Audience give level 2 for the client.
	Level        int
	Audience     Audience
	Grouping     Grouping
	Organisation Organisation
	Client       Client
	// ManyClients is for level 3 for an authority or internal use: Client is zero, and each row names its own.
	ManyClients bool
	Requester   string
	Period      event.Period
	// Available is the part of the period that each source has a log for. It is of the sources as wholes,
	// and so says nothing of this client's entries. Nil means that it is not known.
	Available map[string]event.Period
	Selection Selection
	// IncludeLogViews adds the viewings of the client's log, without their criteria.
	IncludeLogViews bool
	// Masks are further phrases to mask, in any letter case, in every text that comes from the log.
	Masks     []string
	Created   time.Time
	Reference string
	// Unverified says on the report that the log has failed verification.
	Unverified bool
	// Demo marks every page as a demo.
	Demo bool
}

// settled fills in the defaults, and refuses what no report can be.
func (s Spec) settled() (Spec, error) {
	if s.Level == 0 {
		s.Level = 2
	}
	if s.Audience == "" {
		s.Audience = ForClient
	}
	if s.Grouping == "" {
		s.Grouping = ByDate
	}
	switch {
	case s.Level < 1 || s.Level > 3:
		return s, fault.New(fault.Invalid, "report.invalid.level", strconv.Itoa(s.Level))
	case !slices.Contains(Audiences, s.Audience):
		return s, fault.New(fault.Invalid, "report.invalid.audience", string(s.Audience))
	case !slices.Contains(Groupings, s.Grouping):
		return s, fault.New(fault.Invalid, "report.invalid.grouping", string(s.Grouping))
	case s.ManyClients && !s.isComplete(): // LRY6
		return s, fault.New(fault.Invalid, "report.invalid.many_clients")
	}
	return s, nil
}

// isComplete reports whether the report shows the log as it is, identifiers included.
func (s Spec) isComplete() bool { return s.Level == 3 && !s.Audience.IsClientFacing() }

// shows goes by THL's table 3.2, which puts no limit on a field that it does not have.
func (s Spec) shows(field *event.Field) bool { return field.Levels == 0 || field.Levels.Has(s.Level) }

func (s Spec) words() describe.Words { return describe.Words{Lang: s.Lang, Codes: s.Codes} }
