package atna

import (
	"cmp"
	"encoding/base64"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/hetu"
)

// DICOM's event ids (CID 400) and event types (CID 401).
const (
	applicationActivity = "110100"
	auditLogUsed        = "110101"
	studyDeleted        = "110105"
	dataExport          = "110106"
	dataImport          = "110107"
	networkEntry        = "110108"
	dataQuery           = "110112"
	securityAlert       = "110113"
	userAuthentication  = "110114"

	applicationStart  = "110120"
	applicationStop   = "110121"
	login             = "110122"
	logout            = "110123"
	emergencyOverride = "110127"
)

var (
	// Network, security, hardware and software configuration, and audit recording stopped and started.
	settingsChanges = []string{"110128", "110129", "110130", "110131", "110133", "110134"}
	// An object's security attributes, roles, and a user's security attributes.
	rightsChanges = []string{"110135", "110136", "110137"}

	actionsByEvent = map[string]event.Code{
		dataExport: event.ActionTransmit, dataImport: event.ActionReceive,
		dataQuery: event.ActionAccess, studyDeleted: event.ActionDestroy,
	}
)

const (
	// breakTheGlass is HL7's purpose of use for overriding a restriction.
	breakTheGlass = "BTG"
	// finnishOIDs begins the ids of the national code lists.
	finnishOIDs = "1.2.246.537."
	// maxQuery is how many characters of a query the event shows. The original has all of it.
	maxQuery = 2000
)

func (m *message) events(original string) ([]event.Event, *fault.Error) {
	clients := m.clients()
	e := event.Event{
		Kind: m.Event.kind(len(clients) > 0), Outcome: m.Event.outcome(),
		Action: cmp.Or(actionsByEvent[m.Event.ID.code()], event.ActionsByLetter[strings.ToUpper(string(m.Event.Action))]),
		Module: m.Event.ID.words(),
	}
	if problem := setTime(&e, string(m.Event.Time)); problem != nil {
		return nil, problem
	}
	extras := m.setUser(&e, len(clients) > 0)
	if e.UserKey() == "" {
		return nil, fault.New(fault.Invalid, "atna.no_user")
	}
	if len(m.Event.Types) > 0 {
		e.Function = m.Event.Types[0].words()
	}
	e.Description = cmp.Or(e.Function, e.Module)
	if len(m.Event.Purposes) > 0 {
		e.Purpose = m.Event.Purposes[0].asPurpose()
	}
	if reason, found := slices.Concat(m.Event.Purposes, m.Event.Types).find(breakTheGlass, emergencyOverride); found {
		e.SpecialReasonText = reason.words()
	}
	if query, dataIDs := m.data(); len(clients) <= 1 {
		e.Query, e.DataIDs = query, event.ListOf(dataIDs...)
	} else {
		// These may be another client's, and a client's report shows no extras (LRK11).
		extras = append(extras, event.Extra{Name: "ParticipantObjectQuery", Value: query})
	}
	extras = append(extras, event.Extra{Name: "AuditEnterpriseSiteID", Value: string(m.Source.Site)},
		event.Extra{Name: "EventOutcomeDescription", Value: string(m.Event.OutcomeText)})
	e.Extras = event.ExtrasOf(extras...)
	return perClient(e, clients, original)
}

func (i identification) kind(namesClient bool) event.Kind {
	said := append(codes{i.ID}, i.Types...)
	switch {
	case said.has(logout):
		return event.KindLogout
	case said.has(login, userAuthentication):
		return event.KindLogin
	case said.has(auditLogUsed):
		return event.KindLogView
	case namesClient:
		// Any other kind would keep the event off the client's report.
		return event.KindData
	case said.has(rightsChanges...):
		return event.KindRights
	case said.has(settingsChanges...):
		return event.KindSettings
	case said.has(applicationActivity, applicationStart, applicationStop, networkEntry, securityAlert):
		return event.KindApplication
	}
	return event.KindData
}

func (i identification) outcome() event.Outcome {
	switch i.Outcome {
	case "0":
		return event.OutcomeSuccess
	case "4", "8", "12":
		return event.OutcomeFailure
	}
	return ""
}

// asPurpose keeps a foreign list's number from being read as the national code of that number.
func (c coded) asPurpose() event.Code {
	number, _ := event.Code(c.code()).Split()
	system := strings.TrimPrefix(string(cmp.Or(c.System, c.SystemName)), "urn:oid:")
	switch {
	case number != "" && !strings.HasPrefix(system, finnishOIDs):
		return event.Code(cmp.Or(c.label(), strings.TrimSpace(system+" #"+number)))
	case c.code() == "" || c.label() == "":
		return event.Code(c.words())
	}
	return event.Code(c.code() + "=" + c.label())
}

// data returns what was searched for, and the ids of the documents and studies.
func (m *message) data() (query string, ids []string) {
	// RFC 3881's roles of a report, a resource and a data repository.
	documentRoles := []value{"3", "4", "17"}
	for _, o := range m.Objects {
		if query = cmp.Or(query, queryText(string(o.Query))); o.Type == systemObject && slices.Contains(documentRoles, o.Role) {
			ids = append(ids, string(o.ID))
		}
	}
	return query, ids
}

// queryText is empty for a binary query, such as a DICOM data set.
func queryText(encoded string) string {
	text := encoded // Some senders leave it unencoded.
	if decoded, err := base64.StdEncoding.DecodeString(strings.ReplaceAll(encoded, " ", "")); err == nil {
		text = event.OneLine(string(AsUTF8(decoded)))
	}
	if strings.ContainsFunc(text, unicode.IsControl) {
		return ""
	}
	if utf8.RuneCountInString(text) > maxQuery {
		text = hetu.EndCut(string([]rune(text)[:maxQuery]))
	}
	return text
}
