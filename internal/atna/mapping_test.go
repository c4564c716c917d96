package atna

import (
	"encoding/base64"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"omavalvonta/internal/event"
)

func TestClients(t *testing.T) {
	for id, want := range map[string]client{
		"77^^^PACS&1.2.3&ISO^PI":                  {id: "77"},
		"120375-912x^^^&1.2.246.21&ISO":           {hetu: "120375-912X"},
		"120375-912X":                             {hetu: "120375-912X"},
		"120375-912A^^^&1.2.246.21&ISO":           {hetu: "120375-912A"},
		"77^^^&1.2.246.210&ISO":                   {id: "77"},
		"77^^^A~120375-912X^^^&1.2.246.21&ISO~88": {hetu: "120375-912X", id: "77"},
		"urn:oid:1.2.246.21|120375-912X":          {hetu: "120375-912X"},
		"-^^^&1.2.246.21&ISO":                     {},
	} {
		events := parse(t, aRead, aUser, patient(id), patient(id))
		e := events[0]
		if got := (client{hetu: e.ClientHetu, id: e.ClientID}); len(events) != 1 || got != want {
			t.Errorf("%s gave %d events, the first for %+v", id, len(events), got)
		}
		if isInvalid := want.hetu == "120375-912A"; isInvalid != (e.Remarks == event.RemarkInvalidHetu) {
			t.Errorf("%s has the remarks %q", id, e.Remarks)
		}
	}
	for name, want := range map[value]client{
		"Testi^Tea^Maria^Dr": {familyName: "Testi", givenNames: "Tea Maria"},
		"Testi, Tea":         {familyName: "Testi", givenNames: "Tea"},
		"Tea Testi":          {familyName: "Tea Testi"},
	} {
		if got := (object{ID: "<none>", Name: name}).client(); got != want {
			t.Errorf("%s gave %+v", name, got)
		}
	}
}

func TestNoClientGetsAnothersQueryOrDocuments(t *testing.T) {
	objects := `<ParticipantObjectIdentification ParticipantObjectID="1.2.3" ParticipantObjectTypeCode="2" ParticipantObjectTypeCodeRole="3">
		<ParticipantObjectQuery>` + base64.StdEncoding.EncodeToString([]byte("id=77\rid=88")) + `</ParticipantObjectQuery></ParticipantObjectIdentification>`
	if e := parse(t, aRead, aUser, objects, patient("77"))[0]; e.Query != "id=77 id=88" || e.DataIDs != "1.2.3" {
		t.Errorf("one client: %+v", e)
	}
	for _, e := range parse(t, aRead, aUser, objects, patient("77"), patient("88")) {
		if e.Query != "" || e.DataIDs != "" || !strings.Contains(string(e.Extras), "id=77") {
			t.Errorf("two clients: %+v", e)
		}
	}
	if binary, long := queryText("CAAFAENT"), queryText(strings.Repeat("x ", maxQuery/2-4)+"120375-912X"); binary != "" || !strings.HasSuffix(long, "x …") {
		t.Errorf("a binary query gave %q, and a long one ends in %q", binary, long[len(long)-20:])
	}
}

func TestWhoActed(t *testing.T) {
	in := func(role, attributes string) string {
		return `<ActiveParticipant ` + attributes + `><RoleIDCode code="` + role + `"/></ActiveParticipant>`
	}
	system := in(roleSource, `UserID="KLINIKKA|RIS" UserIsRequestor="true" NetworkAccessPointID="10.0.0.7"`)
	for participants, want := range map[string]string{
		system:         ",,KLINIKKA|RIS,10.0.0.7,,",
		system + aUser: "aada,Aada Ääriö,PACS,10.0.0.7,,",
		system + in("hammaslääkäri", `UserID="aada" UserIsRequestor="false" NetworkAccessPointID="HUONE2"`): "aada,,PACS,,HUONE2,hammaslääkäri",
		in(roleSource, `UserID="aada" UserIsRequestor="true"`):                                              "aada,,PACS,,,",
		in(roleSource, `UserID="CT1" UserIsRequestor="true" UserTypeCode="2"`):                              ",,CT1,,,",
		in(roleSource, `UserID="http://10.0.0.7/ris" UserIsRequestor="true"`):                               ",,PACS,,,",
		in(roleDestination, `UserID="v@example.org" UserName="Vastaanottaja" UserIsRequestor="false"`):      ",,PACS,,,",
		`<ActiveParticipant UserID="aada" UserName="aada&lt;aada@idp>"/>`:                                   "aada,,PACS,,,",
		"": ",,PACS,,,",
	} {
		e := parse(t, aRead, participants, aSource, patient("77"))[0]
		if got := strings.Join([]string{e.UserID, e.UserName, e.Software, e.IP, e.Device, string(e.Roles)}, ","); got != want {
			t.Errorf("%s gave %s", participants, got)
		}
	}
}

func TestWhatWasDone(t *testing.T) {
	for given, want := range map[[4]string]string{
		{"E", "0", "110114", "110122"}:  "login  success",
		{"E", "4", "110114", ""}:        "login  failure",
		{"E", "0", "110114", "110123"}:  "logout  success",
		{"E", "", "110100", "110121"}:   "application  ",
		{"R", "0", "110101", ""}:        "log_view 1 success",
		{"U", "12", "110113", "110136"}: "rights 2 failure",
		{"E", "8", "110113", "110133"}:  "settings  failure",
		{"R", "0", "110106", "ITI-43"}:  "data 13 success",
		{"D", "0", "110110", ""}:        "data 11 success",
	} {
		for _, attribute := range []string{"csd-code", "code"} {
			e := parse(t, aUser, fmt.Sprintf(`<EventIdentification %s EventActionCode=%q EventOutcomeIndicator=%q><EventID %s=%q/><EventTypeCode %[4]s=%[6]q/></EventIdentification>`,
				aTime, given[0], given[1], attribute, given[2], given[3]))[0]
			if got := fmt.Sprintf("%s %s %s", e.Kind, e.Action, e.Outcome); got != want {
				t.Errorf("%v with %s gave %q", given, attribute, got)
			}
		}
	}
	e := parse(t, aUser, patient("77"), `<EventIdentification `+aTime+`><EventID code="110113"/>
		<EventTypeCode code="110127" displayName="Emergency Override Started"/><PurposeOfUse csd-code="TREAT" originalText="treatment"/></EventIdentification>`)[0]
	if e.Kind != event.KindData || e.SpecialReasonText != "Emergency Override Started" || e.Description != e.SpecialReasonText || e.Purpose != "TREAT=treatment" {
		t.Errorf("an emergency override gave %+v", e)
	}
}

func TestAForeignNumberIsNotANationalCode(t *testing.T) {
	for given, want := range map[coded]string{
		{DICOMCode: "1", SystemName: "1.0.14265.1"}:                     "",
		{DICOMCode: "1", DICOMLabel: "Care", SystemName: "1.0.14265.1"}: "",
		{RFCCode: "1", System: "1.2.246.537.6.1"}:                       "1",
	} {
		if code, label := given.asPurpose().Split(); code != want || code+label == "" {
			t.Errorf("%+v gave %q and %q", given, code, label)
		}
	}
}

func TestTimes(t *testing.T) {
	const noZone = "atna.warning.no_zone"
	for given, want := range map[string][]string{
		"2026-05-04T12:00:00.5+0300": {"2026-05-04T09:00:00.5Z"},
		"2026-01-04 12:00:00":        {"2026-01-04T10:00:00Z", noZone},
		"2026-05-04T12:00:00.25":     {"2026-05-04T09:00:00.25Z", noZone},
		"2025-10-26T03:30:00":        {"2025-10-26T00:30:00Z", noZone, "atna.warning.repeated_hour"},
		"2026-03-29T03:30:00":        {"2026-03-29T01:30:00Z", noZone, "logfile.warning.missing_hour"},
		"2190-01-01T00:00:00Z":       {"2190-01-01T00:00:00Z", "logfile.warning.future"},
	} {
		r := read(t, compose(`<EventIdentification EventDateTime="`+given+`"/>`, aUser))
		got := []string{r.events[0].Time.UTC().Format(time.RFC3339Nano)}
		for _, warning := range r.warnings {
			got = append(got, warning.Key)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s gave %v", given, got)
		}
	}
}

func TestManyClientsDoNotMultiplyTheMessageWithoutBound(t *testing.T) {
	var patients strings.Builder
	for i := range 1000 {
		patients.WriteString(patient(fmt.Sprint("c", i)))
	}
	if events := parse(t, aRead, aUser, patients.String()); len(events) != 1000 || events[0].Original == "" || events[1].Original != "" {
		t.Errorf("%d events", len(events))
	}
	longName := `<ActiveParticipant UserID="` + strings.Repeat("a", 20_000) + `"/>`
	if _, err := Parse([]byte(compose(aRead, longName, patients.String()))); err == nil || err.Error() != "atna.too_many_clients" {
		t.Errorf("got %v", err)
	}
}
