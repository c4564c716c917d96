package logfile

import (
	"fmt"
	"strings"
	"testing"

	"omavalvonta/internal/event"
)

// readRow reads one row that has a time, a user and the given columns.
func readRow(t *testing.T, header, row string) *result {
	t.Helper()
	return read(t, lines("time;user_id;"+header, "2026-01-01 10:00;u;"+row))
}

func TestEveryNameOfAFieldIsAHeader(t *testing.T) {
	for _, field := range event.Fields {
		names := append(labelsOf("field."+field.Name), field.Name, strings.ToUpper(strings.ReplaceAll(field.Name, "_", " ")))
		if field.LKT != "" && field.LKT != "6.5" {
			names = append(names, field.LKT, "LKT"+field.LKT, "lkt "+field.LKT+" jotain", "Jotain (LKT"+field.LKT+")")
		}
		for _, name := range names {
			if got := columnNamed(name).field; got != field {
				t.Errorf("%q is not read as %s", name, field.Name)
			}
		}
	}
	for name, field := range thlNames {
		if got := columnNamed(strings.ToUpper(name)); got.field != field && got.thlField != field {
			t.Errorf("%q is not read as %s", name, field.Name)
		}
	}
}

func TestNamesThatTHLAndOurLabelsShare(t *testing.T) {
	for _, c := range []struct{ header, row, id, name string }{
		{"Rekisterinpitäjä;Rekisterinpitäjän nimi", "K1;Klinikka", "K1", "Klinikka"},
		{"Rekisterinpitäjä;Rekisterinpitäjän tunniste", "123;", "", "123"},
		{"Rekisterinpitäjä", "1.2.246.10.1", "1.2.246.10.1", ""},
		{"Rekisterinpitäjä", "Klinikka", "", "Klinikka"},
	} {
		e := readRow(t, c.header, c.row).events[0]
		expect(t, c.header, []string{e.ControllerID, e.ControllerName}, c.id, c.name)
	}
	e := readRow(t, "Rekisteri;Rekisteri/Rekisterin tarkenne", "2;1").events[0]
	expect(t, "registers", []event.Code{e.Register, e.OtherRegister, readRow(t, "Rekisteri", "3").events[0].Register}, "1", "2", "3")
}

func TestPeriod(t *testing.T) {
	for header, row := range map[string]string{
		"Aikajakso": "1.2.2025 - 3.4.2025", "LKT6.5": "2025-02-01/2025-04-03", "6.5;6.5": "1.2.2025;3.4.2025", "data_to;data_from": "3.4.2025;1.2.2025",
	} {
		e := readRow(t, header, row).events[0]
		expect(t, header, []string{e.DataFrom, e.DataTo}, "2025-02-01", "2025-04-03")
	}
}

func TestSwitches(t *testing.T) {
	for want, spellings := range map[string][]string{
		"true": {"Kyllä", "ja", "1", "TRUE", "TOSI", "X"}, "false": {"EI", "Nej", "0", "False", "EPÄTOSI"}, "": {"", "-", "NULL"},
	} {
		for _, spelling := range spellings {
			got := readRow(t, "delayed", spelling)
			expect(t, spelling, got.column(event.FieldDelayed), want)
			expect(t, "warnings", got.warned())
		}
	}
}

func TestUnreadableValuesAreKeptAndFailSafe(t *testing.T) {
	for field, want := range map[*event.Field]string{
		event.FieldDelayed: "true", event.FieldSpecialContent: "true", event.FieldHiddenFromGuardian: "true", event.FieldProtected: "true",
		event.FieldRelationshipVerified: "", event.FieldProtectedConfirmed: "", event.FieldKind: "data", event.FieldOutcome: "",
	} {
		got := readRow(t, field.Name, "ei?")
		expect(t, field.Name, got.column(field), want)
		expect(t, "extras", got.events[0].Extras.Items(), event.Extra{Name: field.Name + "_as_given", Value: "ei?"})
		expect(t, "remarks", got.column(event.FieldRemarks), RemarkUnreadableValue)
		expect(t, "warning", got.Warnings[0].Args, "1", "2", field.Name)
		expectRoundTrip(t, got)
	}
	e := readRow(t, "kind;outcome;action", "Kirjautuminen;WRONG PASSWORD;5.0").events[0]
	expect(t, "words", []string{string(e.Kind), string(e.Outcome), string(e.Action)}, "login", "wrong_password", "5")
}

func TestColumnsThatRepeatLoseNothing(t *testing.T) {
	got := readRow(t, "Kone;device;delayed;6.10;muu;muu;Remarks;Päivä", "a;b;ei;kyllä;1;2;soitti;2.2.2026")
	expect(t, "fields", []string{got.events[0].Device, string(got.events[0].Delayed)}, "b", "true")
	expect(t, "extras", []string{fmt.Sprint(got.events[0].Extras.Items())},
		"[{Päivä 2.2.2026} {delayed_as_given false} {device_as_given a} {muu 1} {muu #2 2} {remarks_as_given soitti}]")
	expectRoundTrip(t, got)
}

func TestHetus(t *testing.T) {
	for given, want := range map[string]string{
		"120375X912X": "120375X912X", "290200A915U": "290200A915U", " 120375-912x ": "120375-912X", "120375 – 912X": "120375-912X",
		"": "", "<none>": "", "-": "", "NULL": "",
	} {
		got := readRow(t, "client_hetu", given)
		expect(t, given, got.column(event.FieldClientHetu), want)
		expect(t, "warnings", got.warned())
	}
	for _, invalid := range []string{"121237-123J", "120375/912X", "290200-915U"} {
		got := readRow(t, "client_hetu", invalid)
		expect(t, invalid, []string{got.events[0].ClientHetu, string(got.events[0].Remarks)}, invalid, event.RemarkInvalidHetu)
		expect(t, "warnings", got.warned(), "invalid_hetu")
	}
	if key := readRow(t, "client_id;client_family_name", "<None>;-").events[0].ClientKey(); key != "" {
		t.Errorf("placeholders make the client %q", key)
	}
	expect(t, "warnings", readRow(t, "client_id", "1,23457E+14").warned(), "rounded_id")
}

func TestSeveralClients(t *testing.T) {
	expand := strings.NewReplacer("H1", "120375-912X", "H2", "290200A915U")
	for _, c := range []struct {
		row, want string
		unpaired  bool
	}{
		{"H1|H2;1|2;Aho|Berg;Aino|Bo", "H1/1/Aho Aino H2/2/Berg Bo", false},
		{"H1, H2;;;", "H1// H2//", false},
		{"H1|H1;;;", "H1//", false},
		{"H1|-;|2;Aho|Berg;", "H1//Aho /2/Berg", false},
		{";;Aho|Berg;Aino|Bo", "//Aho Aino //Berg Bo", false},
		{"H1;1;Aho;Aino|Maria", "H1/1/Aho Aino Maria", false},
		{"-|-;;;", "//", false},
		{"H1|H2;;Berg;Bo", "H1// H2//", true},
		{"H1|H2;2;Aho|Berg;", "H1//Aho H2//Berg /2/", true},
		{"H2;1|2;Berg;", "H2// /1/ /2/", true},
		{"H2;;Aho|Berg;", "H2// //Aho //Berg", true},
	} {
		got := readRow(t, "client_hetu;client_id;client_family_name;client_given_names", expand.Replace(c.row))
		var clients []string
		for _, e := range got.events {
			clients = append(clients, e.ClientHetu+"/"+e.ClientID+"/"+e.ClientName())
		}
		if joined := strings.Join(clients, " "); joined != expand.Replace(c.want) || (got.Warnings != nil) != c.unpaired {
			t.Errorf("%s gave %q and %v", c.row, joined, got.warned())
		}
	}
	got := read(t, `{"time":"2026-01-01 10:00","user_id":"u","client_hetu":["121237-123J","120375-912X"],"client_id":[null,2]}`)
	expect(t, "ids", got.column(event.FieldClientID), "", "2")
	expect(t, "remarks", got.column(event.FieldRemarks), event.RemarkInvalidHetu, "")

	var ids []string
	for id := range maxClients + 1 {
		ids = append(ids, fmt.Sprint(id))
	}
	if got := readRow(t, "client_id", strings.Join(ids, "|")); got.events != nil || got.rejected[0].Cause.Key != "logfile.too_many_clients" {
		t.Errorf("too many clients gave %d events", len(got.events))
	}
}
