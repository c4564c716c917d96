package transfer

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"omavalvonta/internal/event"
)

// The national identifiers and code lists. THL's other lists have no OID in its requirements.
const (
	hetuSystem          = "urn:oid:1.2.246.21"
	actionSystem        = "urn:oid:1.2.246.537.6.3302"
	professionSystem    = "urn:oid:1.2.246.537.6.140"
	specialReasonSystem = "urn:oid:1.2.246.537.6.240"
)

const (
	dicom = "http://dicom.nema.org/resources/ontology/DCM"
	hl7   = "http://terminology.hl7.org/CodeSystem/"
)

var (
	personEntity = coding{hl7 + "audit-entity-type", "1", "Person"}
	systemEntity = coding{hl7 + "audit-entity-type", "2", "System Object"}
	patientRole  = coding{hl7 + "object-role", "1", "Patient"}
	dataRole     = coding{hl7 + "object-role", "4", "Domain Resource"}
	queryRole    = coding{hl7 + "object-role", "24", "Query"}
	restricted   = coding{hl7 + "v3-Confidentiality", "R", "restricted"}

	humanUser   = coding{hl7 + "extra-security-role-type", "humanuser", "human user"}
	application = coding{dicom, "110150", "Application"}
	custodian   = coding{hl7 + "v3-ParticipationType", "CST", "custodian"}
	destination = coding{dicom, "110152", "Destination Role ID"}
	origin      = coding{dicom, "110153", "Source Role ID"}

	// letters are FHIR's five actions for THL's thirteen.
	letters = map[event.Code]string{
		event.ActionAccess: "R", event.ActionDisclose: "R", event.ActionReport: "R", event.ActionTransmit: "R",
		event.ActionAmend: "U", event.ActionAttest: "U", event.ActionDeprecate: "U", event.ActionHold: "U", event.ActionUnhold: "U",
		event.ActionOriginate: "C", event.ActionReceive: "C", event.ActionDestroy: "D", event.ActionArchive: "E",
	}

	// inElements are the fields that an element holds whole. Every other is repeated as a detail.
	inElements = []*event.Field{
		event.FieldTime, event.FieldQuery, event.FieldUserID, event.FieldUserName, event.FieldDescription,
		event.FieldClientHetu, event.FieldClientID, event.FieldClientFamilyName, event.FieldClientGivenNames,
	}
)

func auditEventOf(e *event.Event) auditEvent {
	a := auditEvent{
		// A source's own id may be missing, or shared by several clients' events, and a server would
		// keep only the last resource of an id.
		ResourceType: "AuditEvent", ID: strconv.FormatInt(e.Time.Unix(), 10) + "-" + e.Ref.String(),
		Recorded: event.FieldTime.Get(e), PurposeOfEvent: conceptsOf("", e.Purpose), Agent: agentsOf(e),
		Source: reporter{Site: clean(e.Origin()), Observer: referenceTo("Device", e.SystemOID, cmp.Or(clean(e.Software), clean(e.Origin()), e.Source))},
	}
	a.Type, a.Subtype = typesOf(e.Kind)
	if code := event.ActionCode(e.Action); letters[code] != "" {
		a.Action, a.Subtype = letters[code], append(a.Subtype, coding{System: actionSystem, Code: string(code)})
	}
	const success, minorFailure = "0", "4"
	if e.Outcome == event.OutcomeSuccess {
		a.Outcome = success
	} else if e.Outcome != "" {
		a.Outcome = minorFailure
	}
	// Without its code, a special reason would pass for the purpose.
	if reason := conceptsOf(specialReasonSystem, e.SpecialReason); reason != nil && reason[0].Coding != nil {
		a.PurposeOfEvent = append(a.PurposeOfEvent, reason...)
	}
	a.addClient(e)
	a.Entity = append(a.Entity, dataOf(e))
	// An entity has a name or a query, never both (sev-1).
	if e.Query != "" {
		a.Entity = append(a.Entity, entity{Type: systemEntity, Role: queryRole, Query: []byte(e.Query)})
	}
	return a
}

func typesOf(kind event.Kind) (coding, []coding) {
	authentication, alert := coding{dicom, "110114", "User Authentication"}, coding{dicom, "110113", "Security Alert"}
	switch {
	case kind.UsesClientData():
		return coding{dicom, "110110", "Patient Record"}, nil
	case kind == event.KindLogin:
		return authentication, []coding{{dicom, "110122", "Login"}}
	case kind == event.KindLogout:
		return authentication, []coding{{dicom, "110123", "Logout"}}
	case kind == event.KindLogView:
		return coding{dicom, "110101", "Audit Log Used"}, nil
	case kind == event.KindRights:
		return alert, []coding{{dicom, "110137", "User security Attributes Changed"}}
	case kind == event.KindSettings:
		return alert, []coding{{dicom, "110131", "Software Configuration"}}
	}
	return coding{dicom, "110100", "Application Activity"}, nil
}

func agentsOf(e *event.Event) []agent {
	agents := []agent{userOf(e)}
	add := func(part coding, id, name string) {
		if who := referenceTo("Organization", id, name); who != (reference{}) {
			agents = append(agents, agent{Type: concept{Coding: []coding{part}}, Who: who})
		}
	}
	add(custodian, e.ControllerID, e.ControllerName)
	if e.IsDisclosure() {
		add(destination, e.OtherControllerID, e.OtherControllerName)
	} else {
		add(origin, e.OtherControllerID, e.OtherControllerName)
	}
	return agents
}

func userOf(e *event.Event) agent {
	id, name := clean(e.UserID), clean(e.UserName)
	user := agent{
		Type: concept{Coding: []coding{humanUser}}, Requestor: true, AltID: id, Name: name,
		Who:  reference{Type: "Practitioner", Identifier: identifier{Value: id}, Display: name},
		Role: conceptsOf(professionSystem, e.Profession), Location: referenceTo("Location", e.SiteID, e.SiteName),
	}
	switch {
	case id == "" && name == "":
		user.Type, user.Who = concept{Coding: []coding{application}}, referenceTo("Device", "", e.Software)
	case strings.ContainsAny(id, "^~|/"):
		// Readers take apart an identifier that looks like HL7 CX or a reference. The altId has it whole.
		user.Who = referenceTo(user.Who.Type, "", name)
	}
	for _, role := range e.Roles.Items() {
		if role = clean(role); role != "" {
			user.Role = append(user.Role, concept{Text: role})
		}
	}
	const machineName, ipAddress = "1", "2"
	if ip, device := clean(e.IP), clean(e.Device); ip != "" {
		user.Network = network{ip, ipAddress}
	} else if device != "" {
		user.Network = network{device, machineName}
	}
	return user
}

// addClient contains the Patient, since there is no server for a reference to lead to.
func (a *auditEvent) addClient(e *event.Event) {
	if e.ClientKey() == "" {
		return
	}
	client := patient{ResourceType: "Patient", ID: "client"}
	for _, id := range []identifier{{hetuSystem, clean(e.ClientHetu)}, {"", clean(e.ClientID)}} {
		if id.Value != "" {
			client.Identifier = append(client.Identifier, id)
		}
	}
	if name := (humanName{clean(e.ClientFamilyName), strings.Fields(clean(e.ClientGivenNames))}); name.Family != "" || len(name.Given) > 0 {
		client.Name = []humanName{name}
	}
	if born, err := time.Parse(time.DateOnly, e.ClientBirthDate); err == nil && born.Year() > 0 {
		client.BirthDate = e.ClientBirthDate
	}
	what := reference{Reference: "#" + client.ID, Type: client.ResourceType}
	if len(client.Identifier) > 0 {
		what.Identifier = client.Identifier[0]
	}
	a.Contained, a.Entity = []patient{client}, append(a.Entity, entity{What: what, Type: personEntity, Role: patientRole})
}

// dataOf says what was used, and carries by name the fields that FHIR has no element for.
func dataOf(e *event.Event) entity {
	data := entity{Type: systemEntity, Role: dataRole, Name: clean(e.Description)}
	if slices.Contains([]event.Switch{e.Protected, e.Delayed, e.SpecialContent, e.HiddenFromGuardian}, event.True) {
		data.SecurityLabel = []coding{restricted}
	}
	add := func(name, value string) {
		if value = clean(value); value != "" {
			data.Detail = append(data.Detail, detail{name, value})
		}
	}
	for _, field := range event.StoredFields {
		switch value := field.Get(e); {
		case value == "" || field == event.FieldOriginal || slices.Contains(inElements, field):
		case field == event.FieldExtras:
			for _, extra := range e.Extras.Items() {
				add(clean(field.Name+"."+extra.Name), extra.Value)
			}
		case field.Type.Repeats():
			for _, item := range event.List(value).Items() {
				add(field.Name, item)
			}
		default:
			add(field.Name, value)
		}
	}
	return data
}
