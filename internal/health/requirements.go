package health

import (
	"slices"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
)

// Condition says which events must have a field. Each has the label "scorecard.when.<Name>".
type Condition struct {
	Name  string
	holds func(*event.Event) bool
}

func hasClient(e *event.Event) bool { return e.ClientKey() != "" }

// isEmptySearch is the one use of client data that has no client (LK4).
func isEmptySearch(e *event.Event) bool { return !hasClient(e) && e.Query != "" }

var (
	always      = Condition{"always", func(*event.Event) bool { return true }}
	unlessEmpty = Condition{"unless_empty_search", func(e *event.Event) bool { return !isEmptySearch(e) }}
	byPerson    = Condition{"person", func(e *event.Event) bool { return e.UserID != "" || e.UserName != "" }}
	withClient  = Condition{"client", hasClient}
	withHetu    = Condition{"hetu", func(e *event.Event) bool { return e.ClientHetu != "" }}
	noNumber    = Condition{"no_number", func(e *event.Event) bool { return hasClient(e) && e.ClientHetu == "" && e.ClientID == "" }}
	withSite    = Condition{"site", func(e *event.Event) bool { return e.SiteID != "" }}
	unverified  = Condition{"unverified", func(e *event.Event) bool { return e.RelationshipVerified == event.False }}
	disclosure  = Condition{"disclosure", func(e *event.Event) bool { return event.ActionCode(e.Action) == event.ActionDisclose }}
	delayed     = Condition{"delayed", func(e *event.Event) bool { return e.Delayed == event.True }}
	protected   = Condition{"protected", func(e *event.Event) bool { return e.Protected == event.True }}
)

// Requirement is a row of THL's table 3.2, or several of which any one will do.
type Requirement struct {
	Fields []*event.Field
	// Mandatory is THL's P, or a group of which one member is. The rest are its EP.
	Mandatory bool
	When      Condition
}

func mandatory(when Condition, anyOf ...*event.Field) Requirement {
	return Requirement{anyOf, true, when}
}

func conditional(when Condition, anyOf ...*event.Field) Requirement {
	return Requirement{anyOf, false, when}
}

// requirements are those whose condition an event itself shows. No event is stored without a time and a user.
var requirements = []Requirement{
	mandatory(always, event.FieldID),
	mandatory(always, event.FieldSoftware),
	mandatory(unlessEmpty, event.FieldClientHetu, event.FieldClientBirthDate, event.FieldClientID),
	mandatory(always, event.FieldControllerID),
	mandatory(always, event.FieldControllerName),
	mandatory(always, event.FieldRegister),
	mandatory(always, event.FieldRelationshipVerified),
	mandatory(always, event.FieldPurpose),
	mandatory(always, event.FieldAdminOnly),
	mandatory(unlessEmpty, event.FieldViews, event.FieldDescription, event.FieldDataIDs),

	conditional(unlessEmpty, event.FieldAction),
	conditional(delayed, event.FieldSecrecy),
	conditional(byPerson, event.FieldUserName),
	conditional(byPerson, event.FieldUserID, event.FieldUserRegisterNumber),
	conditional(byPerson, event.FieldAuthentication),
	conditional(byPerson, event.FieldUnitID),
	conditional(withHetu, event.FieldUnitName),
	conditional(byPerson, event.FieldProfession, event.FieldRoles),
	conditional(withSite, event.FieldSiteName),
	conditional(withClient, event.FieldClientHetu),
	conditional(noNumber, event.FieldClientFamilyName),
	conditional(noNumber, event.FieldClientGivenNames),
	conditional(unverified, event.FieldSpecialReason),
	conditional(disclosure, event.FieldRecipientName),
	conditional(protected, event.FieldProtectedConfirmed),
}

// circumstantial are the fields whose condition only the source can know.
var circumstantial = slices.DeleteFunc(slices.Clone(event.Fields), func(field *event.Field) bool {
	return field.LKT == "" || field == event.FieldTime || field == event.FieldDataTo ||
		slices.ContainsFunc(requirements, func(r Requirement) bool { return slices.Contains(r.Fields, field) })
})

// ofEverySystem is THL's table 3.1. What only table 3.2 has, the organisation may also get in other ways.
var ofEverySystem = strings.Fields("1.1 1.2 1.3 2.1 2.2 2.7 2.8 2.8.1 3.3 4.1 4.2 4.5 5.1 5.1.1 5.2 5.5 5.6 5.7 6.4 6.7 6.8 6.9 6.10 6.11 6.12 6.13 6.14")

// BindsEverySystem reports whether table 3.1 has the requirement too.
func (r Requirement) BindsEverySystem() bool { return slices.Contains(ofEverySystem, r.Fields[0].LKT) }

func (r Requirement) isMetBy(e *event.Event) bool {
	return slices.ContainsFunc(r.Fields, func(field *event.Field) bool { return field.Get(e) != "" })
}

// IDs lists THL's ids.
func (r Requirement) IDs() string {
	var ids []string
	for _, field := range r.Fields {
		if field.LKT != "" {
			ids = append(ids, "LKT"+field.LKT)
		}
	}
	return strings.Join(ids, ", ")
}

// Label names the fields.
func (r Requirement) Label(lang i18n.Lang) string {
	labels := make([]string, len(r.Fields))
	for i, field := range r.Fields {
		labels[i] = lang.T("field." + field.Name)
	}
	return strings.Join(labels, " / ")
}
