package report

import (
	"cmp"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/hetu"
)

// trace is what an entry lacks for an authority or internal use at level 3: the identifiers that lead
// back to the event, its user, its device and its client. No other report has any.
type trace struct {
	eventID                         string
	login, osUser                   string
	systemOID, device, ip           string
	unitID, siteID                  string
	controllerID, otherControllerID string
	stamp, extras                   string

	// The client's are set on a report of many clients.
	clientName, clientHetu, clientBirthDate, clientID string
	// loggedAs is, on one client's report, how the event names them otherwise than the basic part does.
	loggedAs string
}

func (w writer) trace(e *event.Event) trace {
	value := func(field *event.Field) string { return w.value(field, e) }
	t := trace{
		eventID: value(event.FieldID), login: value(event.FieldUserID), osUser: value(event.FieldOSUser),
		systemOID: value(event.FieldSystemOID), device: value(event.FieldDevice), ip: value(event.FieldIP),
		unitID: value(event.FieldUnitID), siteID: value(event.FieldSiteID),
		controllerID: value(event.FieldControllerID), otherControllerID: value(event.FieldOtherControllerID),
		stamp: value(event.FieldStamp),
	}
	if e.ID == "" && e.Ref.Batch > 0 {
		t.eventID = w.lang.T("report.place_in_log", e.Ref.String())
	}
	var extras []string
	for _, extra := range e.Extras.Items() {
		extras = append(extras, w.text(event.FieldExtras, extra.Name+" = "+extra.Value))
	}
	t.extras = strings.Join(extras, "; ")

	name, code, id := w.text(event.FieldClientFamilyName, e.ClientName()), value(event.FieldClientHetu), value(event.FieldClientID)
	born := value(event.FieldClientBirthDate)
	if w.spec.ManyClients {
		t.clientName, t.clientHetu, t.clientBirthDate, t.clientID = name, code, born, id
		if e.ClientKey() == "" {
			t.clientName = w.lang.T("report.no_client")
		}
		return t
	}
	unless := func(own, value string) string {
		if event.Fold(own) == event.Fold(value) {
			return ""
		}
		return value
	}
	client := w.spec.Client
	t.loggedAs = join(", ", unless(client.FamilyName+" "+client.GivenNames, name), unless(hetu.Normalise(client.Hetu), code),
		unless(w.birthDate(), born), unless(client.ID, id))
	return t
}

// person is the heading under which a complete report gathers a user's rows. Namesakes stay apart.
func (t *trace) person(e *entry) string { return cmp.Or(join(", ", e.user, t.login), e.software) }
