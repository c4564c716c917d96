package fhir

import (
	"cmp"
	"slices"
	"strings"

	"omavalvonta/internal/event"
)

// The national code lists.
const (
	actionList        = "1.2.246.537.6.3302"
	specialReasonList = "1.2.246.537.6.240"
	professionList    = "1.2.246.537.6.140"
	// THL names no OID for the list of purposes, so any national one will do.
	purposeList = "1.2.246.537"
)

// DICOM's event ids and types.
const (
	auditLogUsed       = "110101"
	dataExport         = "110106"
	dataImport         = "110107"
	dataQuery          = "110112"
	userAuthentication = "110114"
	login              = "110122"
	logout             = "110123"
	emergencyOverride  = "110127"
)

var (
	// Application activity, network entry, a security alert, start and stop.
	applicationTypes = []string{"110100", "110108", "110113", "110120", "110121"}
	settingsTypes    = []string{"110128", "110129", "110130", "110131", "110133", "110134"}
	rightsTypes      = []string{"110135", "110136", "110137"}
	searchTypes      = []string{dataQuery, "search", "search-type", "search-system", "search-compartment"}

	// interactionLetters stand in for a missing action.
	interactionLetters = map[string]string{
		"create": "C", "read": "R", "vread": "R", "history": "R", "history-instance": "R", "history-type": "R", "history-system": "R",
		"update": "U", "patch": "U", "delete": "D",
	}
)

// action goes from the most exact statement to the least.
func (a *audit) action() event.Code {
	if national := a.types.of(actionList).first(); national.code != "" {
		return event.Code(national.code)
	}
	// Some profiles call every event an export, so the letter must not speak against it.
	isExport := a.types.has(dataExport) && (a.letter == "R" || !a.isSearch() && event.ActionsByLetter[a.letter] == "")
	switch {
	case a.types.has(dataImport) && a.letter != "D":
		return event.ActionReceive
	case a.types.has("disclose", "Disclosure") || slices.ContainsFunc(a.entities, entity.isDisclosed):
		return event.ActionDisclose
	}
	// ISO 21089's events of a record's life are what THL's actions were made from.
	for _, one := range a.types {
		if action := event.ActionCode(coding{code: one.code}.asLabel()); strings.HasSuffix(one.system, "iso-21089-lifecycle") && action != "" {
			return action
		}
	}
	action := event.ActionsByLetter[a.letter]
	for _, one := range a.types {
		action = cmp.Or(action, event.ActionsByLetter[interactionLetters[one.code]])
	}
	switch {
	case isExport:
		return event.ActionTransmit
	case action == "" && a.isSearch():
		return event.ActionAccess
	}
	return action
}

func (a *audit) isSearch() bool {
	return a.types.has(searchTypes...) || slices.ContainsFunc(a.entities, entity.isQuery)
}

func (a *audit) kind(namesClient bool) event.Kind {
	readsLog := slices.ContainsFunc(a.entities, func(e entity) bool { return e.what.resourceType == auditEvent || e.kind == auditEvent })
	switch {
	case a.types.has(logout):
		return event.KindLogout
	case a.types.has(login, userAuthentication):
		return event.KindLogin
	case a.types.has(auditLogUsed, "ATC_LOG_READ"):
		return event.KindLogView
	case namesClient:
		return event.KindData // Any other kind would keep the event off the client's report.
	case readsLog && a.letter != "C":
		return event.KindLogView
	case a.types.has(rightsTypes...):
		return event.KindRights
	case a.types.has(settingsTypes...):
		return event.KindSettings
	case a.types.has(applicationTypes...):
		return event.KindApplication
	}
	return event.KindData
}

// outcome is a code in R4, and in R5 a Coding that may be an issue's severity.
func (a *audit) outcome() event.Outcome {
	switch cmp.Or(a.root.text("outcome"), a.root.at("outcome").codings("code").first().code) {
	case "0", "success", "information", "warning":
		return event.OutcomeSuccess
	case "4", "8", "12", "error", "fatal":
		return event.OutcomeFailure
	}
	return ""
}

// setGrounds gives the purpose (LKT5.5) and the reason for passing a restriction (LKT5.6-5.7).
func (a *audit) setGrounds(e *event.Event, user *agent) {
	grounds := a.root.codings("purposeOfEvent", "authorization")
	if user != nil {
		grounds = append(grounds, user.element.codings("purposeOfUse", "authorization")...)
	}
	for i := range a.agents {
		grounds = append(grounds, a.agents[i].element.codings("purposeOfUse", "authorization")...)
	}
	purposes := grounds.where(func(one coding) bool { return !one.isOf(specialReasonList) })
	e.Purpose = cmp.Or(purposes.of(purposeList).first(), purposes.first()).asCode(purposeList)
	e.SpecialReason = grounds.of(specialReasonList).first().asCode(specialReasonList)
	// HL7's "break the glass", and the emergency access of the Swiss patient record.
	e.SpecialReasonText = cmp.Or(grounds.among("BTG", "EMER").first(), a.types.among(emergencyOverride).first()).words()
}
