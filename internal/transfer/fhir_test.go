package transfer_test

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/tidwall/gjson"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fhir"
	"omavalvonta/internal/logfile"
	"omavalvonta/internal/transfer"
	"omavalvonta/store"
)

// structures is R4's definition of each structure that the export uses, as name:type. A "*" marks an
// array and a "!" a required element.
var structures = map[string]string{
	"AuditEvent": "resourceType:AuditEventType! id:id contained:Patient* type:Coding! subtype:Coding* action:action recorded:instant! " +
		"outcome:outcome purposeOfEvent:CodeableConcept* agent:Agent*! source:Source! entity:Entity*",
	"Agent":           "type:CodeableConcept role:CodeableConcept* who:Reference altId:string name:string requestor:boolean! location:Reference network:Network",
	"Network":         "address:string type:networkType",
	"Source":          "site:string observer:Reference!",
	"Entity":          "what:Reference type:Coding role:Coding securityLabel:Coding* name:string query:base64Binary detail:Detail*",
	"Detail":          "type:string! valueString:string!",
	"Patient":         "resourceType:PatientType! id:id identifier:Identifier* name:HumanName* birthDate:date",
	"HumanName":       "family:string given:string*",
	"Reference":       "reference:string type:uri identifier:Identifier display:string",
	"Identifier":      "system:uri value:string",
	"Coding":          "system:uri code:code display:string",
	"CodeableConcept": "coding:Coding* text:string",
}

const date = `\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])`

var primitives = map[string]*regexp.Regexp{}

func init() {
	for name, pattern := range map[string]string{
		"AuditEventType": "AuditEvent", "PatientType": "Patient", "action": "[CRUDE]", "outcome": "0|4|8|12", "networkType": "[1-5]",
		"id": `[A-Za-z0-9.-]{1,64}`, "uri": `\S+`, "code": `\S+( \S+)*`, "date": date,
		"string":       `[^\p{Cc}\pZ](([ \t\r\n]|[^\p{Cc}\pZ])*[^\p{Cc}\pZ])?`,
		"instant":      date + `T([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d{1,9})?(Z|[+-](0\d|1[0-3]):[0-5]\d)`,
		"base64Binary": `([A-Za-z0-9+/]{4})*[A-Za-z0-9+/]{2}([A-Za-z0-9+/]{2}|[A-Za-z0-9+/]=|==)`,
	} {
		primitives[name] = regexp.MustCompile("^(" + pattern + ")$")
	}
}

// violations lists where a value breaks its type's definition.
func violations(path, typeName string, value gjson.Result) (found []string) {
	definition, isStructure := structures[typeName]
	switch {
	case typeName == "boolean" && value.IsBool(), primitives[typeName] != nil && value.Type == gjson.String && primitives[typeName].MatchString(value.Str):
		return nil
	case !isStructure || !value.IsObject() || len(value.Map()) == 0: // ele-1
		return []string{path + " is no " + typeName + ": " + value.Raw}
	}
	members := value.Map()
	if typeName == "Entity" && members["name"].Exists() && members["query"].Exists() {
		found = append(found, path+" breaks sev-1")
	}
	if typeName == "AuditEvent" && members["contained"].Exists() != strings.Contains(members["entity"].Raw, `"reference":"#`+members["contained"].Get("0.id").Str+`"`) {
		found = append(found, path+" breaks dom-3 or ref-1")
	}
	for element := range strings.FieldsSeq(definition) {
		name, kind, _ := strings.Cut(element, ":")
		member := members[name]
		delete(members, name)
		switch {
		case !member.Exists() && !strings.HasSuffix(kind, "!"):
		case member.IsArray() != strings.Contains(kind, "*") || len(member.Array()) == 0:
			found = append(found, path+"."+name+" has the wrong cardinality")
		default:
			for _, item := range member.Array() {
				found = append(found, violations(path+"."+name, strings.TrimRight(kind, "*!"), item)...)
			}
		}
	}
	for name := range members {
		found = append(found, path+"."+name+" is unknown")
	}
	return found
}

func TestTheRulesFindFaults(t *testing.T) {
	const broken = `{"resourceType":"AuditEvent","id":"a_b","type":{},"subtype":[],"recorded":"2026-01-01","agent":[{"name":""}],
		"entity":[{"name":"x","query":"not base64"}],"contained":[{"resourceType":"Patient","id":"p"}],"other":1}`
	if found := violations("", "AuditEvent", gjson.Parse(broken)); len(found) != 11 {
		t.Errorf("%d faults:\n%s", len(found), strings.Join(found, "\n"))
	}
}

func TestFHIRIsValid(t *testing.T) {
	nationalOIDs := []string{"1.2.246.21", "1.2.246.537.6.3302", "1.2.246.537.6.140", "1.2.246.537.6.240"}
	system, ids := regexp.MustCompile(`"system":"urn:oid:([^"]*)"`), map[string]bool{}
	for line := range strings.Lines(exported(t, filledSite(t, 7), "", transfer.FHIR)) {
		if found := violations("AuditEvent", "AuditEvent", gjson.Parse(line)); found != nil || !gjson.Valid(line) {
			t.Fatalf("%s\n%s", strings.Join(found, "\n"), line)
		}
		for _, match := range system.FindAllStringSubmatch(line, -1) {
			if !slices.Contains(nationalOIDs, match[1]) {
				t.Fatalf("the OID %s is not in the requirements", match[1])
			}
		}
		id := gjson.Get(line, "id").Str
		if ids[id] {
			t.Fatalf("the id %s repeats", id)
		}
		ids[id] = true
	}
}

// asRead is what the FHIR reader makes of any text: one line, and nothing of a placeholder.
func asRead(text string) string {
	return strings.Join(strings.Fields(strings.ReplaceAll(logfile.CellText(text), "\a", " ")), " ")
}

func TestFHIRReadsBack(t *testing.T) {
	site := filledSite(t, 8)
	file := exported(t, site, "", transfer.FHIR)
	want := site.All(store.Criteria{})
	for i, line := range slices.Collect(strings.Lines(file)) {
		parsed, err := fhir.Parse([]byte(line))
		check(t, err)
		if len(parsed.Entries) != 1 || len(parsed.Entries[0].Events) != 1 {
			t.Fatalf("%+v from %s", parsed, line)
		}
		before, after := want[i], parsed.Entries[0].Events[0]
		fields := []*event.Field{
			event.FieldTime, event.FieldUserID, event.FieldUserName, event.FieldAction,
			event.FieldClientHetu, event.FieldClientFamilyName, event.FieldClientGivenNames,
		}
		// The reader takes apart a client id that is written like HL7's CX or a reference.
		if !strings.ContainsAny(before.ClientID, "^~|/") {
			fields = append(fields, event.FieldClientID)
		}
		if before.UserID == "" && before.UserName == "" {
			fields = append(fields, event.FieldSoftware)
		}
		if before.Action = event.ActionCode(before.Action); !slices.Contains(event.Actions, before.Action) {
			before.Action = ""
		}
		if before.Query != "" {
			before.Action = cmp.Or(before.Action, event.ActionAccess)
		}
		for _, field := range fields {
			if asRead(field.Get(&before)) != asRead(field.Get(&after)) {
				t.Fatalf("%s was %q and is %q in %s", field.Name, field.Get(&before), field.Get(&after), line)
			}
		}
	}
}
