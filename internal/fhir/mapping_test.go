package fhir_test

import (
	"encoding/base64"
	"fmt"
	"html"
	"slices"
	"strings"
	"testing"

	"omavalvonta/internal/atna"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fhir"
)

const (
	hetu1, hetu2 = "120375X912X", "290200A915U"
	at           = `"recorded":"2026-03-02T10:00:00Z",`
	anna         = `"agent":[{"who":{"identifier":{"value":"anna"}},"requestor":true}],`
)

// audit is an AuditEvent with the given members, each followed by a comma.
func audit(members ...string) string {
	return "{" + strings.Join(members, "") + `"resourceType":"AuditEvent"}`
}

func about(references ...string) string {
	return `"entity":[{"role":{"code":"1"},"what":` + strings.Join(references, `},{"role":{"code":"1"},"what":`) + `}],`
}

func eventsOf(t *testing.T, text string) (events []event.Event) {
	t.Helper()
	parsed, err := fhir.Parse([]byte(text))
	if err != nil {
		t.Fatalf("%v: %s", err, text)
	}
	for _, entry := range parsed.Entries {
		if entry.Rejection != nil {
			t.Fatalf("%v: %s", entry.Rejection.Cause, text)
		}
		events = append(events, entry.Events...)
	}
	return events
}

func clientsOf(events []event.Event) string {
	var clients []string
	for _, e := range events {
		clients = append(clients, strings.Join(strings.Fields(e.ClientID+" "+e.ClientHetu+" "+e.ClientName()+" "+string(e.Remarks)), " "))
	}
	return strings.Join(clients, "; ")
}

func TestOnePatientHoweverSpelt(t *testing.T) {
	for _, reference := range []string{
		"Patient/p1", "Patient/p1/", "/Patient/p1", "Patient/p1/_history/3", "https://ehr.example/FHIR/Patient/p1/_history/3",
		"Patient/p1?_format=json", "Patient/p1/$everything", "Patient/p1/Observation/7", "Patient?identifier=urn:oid:1.2.3%7Cp1",
	} {
		for _, member := range []string{`"entity":[{"what":{"reference":%q}}],`, `"patient":{"reference":%q},`} {
			if got := clientsOf(eventsOf(t, audit(at, anna, fmt.Sprintf(member, reference)))); got != "p1" {
				t.Errorf("%s%s gave %q", member, reference, got)
			}
		}
	}
}

func TestClients(t *testing.T) {
	const contained = `"contained":[{"resourceType":"Patient","id":"c","name":[{"family":"Vanha"},{"use":"official","family":"Koe","given":["Aino","Ii"]}],` +
		`"identifier":[{"system":"urn:oid:1.2.246.21","value":"` + hetu1 + `"},{"value":"77"}]},{"resourceType":"Observation","id":"o","subject":{"reference":"#c"}}],`
	for members, want := range map[string]string{
		"":                                      "",
		contained + about(`{"reference":"#c"}`): "77 " + hetu1 + " Koe Aino Ii",
		contained + `"entity":[{"what":{"reference":"#o"}}],`:                                                       "77 " + hetu1 + " Koe Aino Ii",
		about(`{"reference":"#lost"}`):                                                                              "",
		about(`{"reference":"Practitioner/1"}`, `{"reference":"Group/1"}`):                                          "",
		about(`{"identifier":{"value":"-"}}`):                                                                       "",
		about(`{"display":"Koe, Aino"}`):                                                                            "Koe Aino",
		about(`{"reference":"Patient/120375x912x"}`):                                                                hetu1,
		about(`{"reference":"urn:uuid:1"}`):                                                                         "urn:uuid:1",
		about(`{"identifier":{"system":"urn:oid:1.2.246.21","value":"120375-912Y"}}`):                               "120375-912Y invalid_hetu",
		about(`{"identifier":{"system":"urn:oid:1.2.3","id":"1"}}`):                                                 "",
		`"patient":{"reference":"Patient/1"},` + about(`{"reference":"Patient/1/_history/2"}`, `{"reference":"2"}`): "1; 2",
		about(`{"identifier":{"value":"77"}}`, `{"reference":"Patient/1","identifier":{"value":"77"}}`):             "1",
		about(`{"reference":"Patient/77"}`, `{"reference":"Patient/1","identifier":{"value":"77"}}`):                "77; 1",
		about(`{"identifier":{"value":"7~`+hetu1+`"}}`, `{"identifier":{"value":"7~`+hetu2+`"}}`):                   "7 " + hetu1 + "; 7 " + hetu2,
		`"extension":[{"url":"http://x.example/auditevent-patient","valueReference":{"reference":"Patient/1"}}],`:   "1",
	} {
		if got := clientsOf(eventsOf(t, audit(at, anna, members))); got != want {
			t.Errorf("%s gave %q, want %q", members, got, want)
		}
	}
}

func TestAgreesWithATNA(t *testing.T) {
	for _, id := range []string{
		"77^^^PACS&1.2.3&ISO", "77", hetu1, hetu1 + "^^^&1.2.3&ISO", "120375-912y^^^&1.2.246.21&ISO", "77^^^P~" + hetu2 + "^^^&1.2.246.21&ISO",
		"urn:oid:1.2.246.21|x1", "urn:oid:1.2.3|77", "Patient/77", "^^^&1.2.3&ISO",
	} {
		for _, time := range []string{"2026-01-09T14:30:00", "2026-07-09 14:30:00.25", "2026-03-29T03:30:00", "2026-10-25T03:30:00", "2026-01-09T14:30:00-0500"} {
			want, err := atna.Parse(fmt.Appendf(nil, `<AuditMessage><EventIdentification EventDateTime=%q/><ActiveParticipant UserID="anna"/>`+
				`<ParticipantObjectIdentification ParticipantObjectTypeCodeRole="1" ParticipantObjectID=%q/></AuditMessage>`, time, html.EscapeString(id)))
			got := eventsOf(t, audit(`"recorded":"`+time+`",`, anna, about(`{"identifier":{"value":"`+id+`"}}`)))
			if err != nil || clientsOf(got) != clientsOf(want) || got[0].ClientKey() != want[0].ClientKey() || !got[0].Time.Equal(want[0].Time) {
				t.Errorf("%s at %s:\n got %v\nwant %v, %v", id, time, got, want, err)
			}
		}
	}
}

func TestFields(t *testing.T) {
	query := base64.StdEncoding.EncodeToString([]byte("GET /Patient?identifier=x%7C120375%2D912X\r\nAuthorization: Bearer secret\r\n"))
	typed := func(code string) string { return `"type":{"coding":[{"code":"` + code + `"}]},` }
	const observer = `"source":{"observer":{"display":"Kertomus"}},`
	for members, want := range map[string]string{
		anna + at + `"occurredDateTime":"2026-03-02T09:00:00Z",`:        "time=2026-03-02T11:00:00+02:00",
		anna + at + `"occurredDateTime":"2026-03-01",`:                  "time=2026-03-02T12:00:00+02:00",
		anna + `"occurredPeriod":{"start":"2026-07-02T09:00:00"},`:      "time=2026-07-02T09:00:00+03:00; remarks=zone_assumed",
		anna + `"period":{"end":"2016-12-31T23:59:60Z"},`:               "time=2017-01-01T01:59:59+02:00",
		anna + `"recorded":"2026-03-02",`:                               "time=2026-03-02T00:00:00+02:00; remarks=no_clock",
		anna + at + `"action":"E","outcome":"12",`:                      "action=; outcome=failure; kind=data",
		anna + at + `"outcome":{"code":{"code":"error"}},`:              "outcome=failure",
		anna + at + `"subtype":[{"code":"patch"}],`:                     "action=2; description=patch; outcome=",
		anna + at + `"type":{"code":"110101"},`:                         "kind=log_view",
		anna + at + `"code":{"coding":[{"code":"110137"}]},`:            "kind=rights",
		anna + at + `"entity":[{"what":{"reference":"AuditEvent/1"}}],`: "kind=log_view",
		anna + at + `"entity":[{"query":"` + query + `"}],`:             "action=1; query=GET /Patient?identifier=x|120375-912X Authorization: …",
		anna + at + `"action":"U","subtype":[{"system":"http://terminology.hl7.org/CodeSystem/iso-21089-lifecycle","code":"attest"}],`:                     "action=3",
		anna + at + `"action":"R","subtype":[{"system":"urn:oid:1.2.246.537.6.3302","code":"7"}],`:                                                         "action=7",
		anna + at + `"purposeOfEvent":[{"coding":[{"system":"urn:oid:1.0.14265.1","code":"1"}]}],`:                                                         "purpose=1.0.14265.1 #1",
		anna + at + `"purposeOfEvent":[{"text":"1=hoito"}],`:                                                                                               "purpose=1:hoito",
		anna + at + `"authorization":[{"coding":[{"code":"TREAT"},{"code":"BTG","display":"break the glass"}]}],`:                                          "purpose=TREAT; special_reason=; special_reason_text=break the glass",
		anna + at + `"authorization":[{"coding":[{"system":"urn:oid:1.2.246.537.6.240.2012","code":"2"}]}],`:                                               "purpose=; special_reason=2",
		anna + at + `"encounter":{"reference":"Encounter/e"},"entity":[{"what":{"reference":"https://x.example/List/1/_history/2"},"name":"Lääkelista"}],`: "encounter=e; data_ids=List/1; description=Lääkelista",

		at + observer: "user_id=; software=Kertomus",
		at + `"agent":[{"name":"Anna\u00a0Aho"}],`:                                                                                                                "user_name=Anna Aho",
		anna + at + `"type":{"code":"110106"},"agent":[{` + typed("110154") + `"name":"CD"}],`:                                                                    "action=13; recipient_name=",
		at + observer + `"agent":[{"who":{"reference":"Device/1","display":"Robotti"},"requestor":true,"networkString":"kone7"}],`:                                "user_id=; user_name=; software=Robotti; device=kone7",
		at + observer + `"agent":[{` + typed("110153") + `"who":{"display":"10.0.0.1"},"requestor":true}],` + about(`{"reference":"Patient/1"}`):                  "user_name=; software=Kertomus",
		at + `"agent":[{"who":{"reference":"Device/1"},"requestor":true,"network":{"address":"10.0.0.1:80"}},{"who":{"reference":"Practitioner/a/_history/1"}}],`: "user_id=a; ip=10.0.0.1",
		at + observer + `"agent":[{"who":{"reference":"Patient/1"},"requestor":false}],`:                                                                          "user_id=; client_id=1",
		at + observer + `"agent":[{` + typed("UserOauthAgent") + `"requestor":true}],`:                                                                            "roles=UserOauthAgent",
		at + `"agent":[{"who":{"identifier":{"system":"urn:oid:1.2.246.537.26","value":"9001"}},"altId":"anna"}],`:                                                "user_id=anna; user_register_number=9001",
		at + observer + `"type":{"code":"110106"},"agent":[{` + typed("110152") + `"who":{"reference":"Practitioner/b","display":"Bo"},"networkString":"muu"},` +
			`{` + typed("110152") + `"who":{"reference":"Organization/o","display":"Vakuutus Oy"}}],`: "action=13; user_id=; device=; recipient_name=Bo; other_controller_name=Vakuutus Oy",
	} {
		e := eventsOf(t, audit(members))[0]
		for _, fact := range event.Facts(want).Items() {
			field := event.FieldRemarks
			if fact.Name != field.Name {
				field = event.FieldNamed(fact.Name)
			}
			if got := field.Get(&e); got != fact.Value {
				t.Errorf("%s\n%s is %q, want %q", members, fact.Name, got, fact.Value)
			}
		}
	}
}

func TestNoClientGetsAnothersData(t *testing.T) {
	events := eventsOf(t, audit(at, anna, `"entity":[{"what":{"reference":"Patient/1"}},{"what":{"reference":"Patient/2"}},`,
		`{"what":{"reference":"List/2"},"name":"Koe"},{"query":"name=Koe"}],`))
	if len(events) != 2 || slices.ContainsFunc(events, func(e event.Event) bool { return e.Query+e.Description+string(e.DataIDs) != "" || e.Original == "" }) {
		t.Errorf("%+v", events)
	}
}
