package fhir_test

import (
	"errors"
	"fmt"
	"io"
	"os"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/fhir"
)

const (
	jsonBundle = `{"entry":[
{"resource":{"resourceType":"AuditEvent",` + at + `"agent":[{"who":{"reference":"PractitionerRole/r"}}],"patient":{"reference":"urn:uuid:1"}}},
{"request":{"method":"GET"}},
{"resource":{"resourceType":"AuditEvent"}},
{"resource":{"resourceType":"List","entry":[{"item":{}}]}},
{"resource":{"resourceType":"Patient","id":"p1","identifier":[{"value":"` + hetu1 + `"}]},"fullUrl":"urn:uuid:1"},
{"resource":{"resourceType":"PractitionerRole","id":"r","practitioner":{"reference":"Practitioner/a"},"organization":{"display":"Suu"},"code":[{"text":"hammaslääkäri"}]}},
{"resource":{"resourceType":"Practitioner","id":"a","name":[{"family":"Aho","given":["Anna"]}]}}
],"resourceType":"Bundle","type":"batch"}`
	xmlBundle = `<f:Bundle xmlns:f="http://hl7.org/fhir" xmlns="http://hl7.org/fhir"><type value="batch"/>
<entry><resource><AuditEvent><contained><Practitioner><id value="c"/></Practitioner></contained><recorded value="2026-03-02T10:00:00Z"/><agent><who><reference value="PractitionerRole/r"/></who></agent><patient><reference value="urn:uuid:1"/></patient></AuditEvent></resource></entry>
<entry><request><method value="GET"/></request></entry>
<entry><resource><AuditEvent/></resource></entry>
<entry><resource><List><entry><item/></entry></List></resource></entry>
<entry><fullUrl value="urn:uuid:1"/><resource><Patient><id value="p1"/><identifier><value value="` + hetu1 + `"/></identifier></Patient></resource></entry>
<entry><resource><PractitionerRole><id value="r"/><practitioner><reference value="Practitioner/a"/></practitioner><organization><display value="Suu"/></organization><code><text value="hammaslääkäri"/></code></PractitionerRole></resource></entry>
<entry><resource><Practitioner><id value="a"/><name><family value="Aho"/><given value="Anna"/></name></Practitioner></resource></entry>
</f:Bundle>`
	xmlContained = `<AuditEvent xmlns="http://hl7.org/fhir"><contained><Patient><id value="c"/><identifier><value value="77"/></identifier></Patient></contained>
<extension url="http://x.example/patient"><valueReference><reference value="#c"/></valueReference></extension>
<recorded value="2026-03-02T10:00:00Z"/><agent><name value="A &amp; B"/></agent></AuditEvent>`
)

func TestBundleEntriesResolveOneAnother(t *testing.T) {
	for _, text := range []string{jsonBundle, xmlBundle} {
		parsed, err := fhir.Parse([]byte(text))
		var shape []string
		for _, entry := range parsed.Entries {
			shape = append(shape, fmt.Sprint(entry.Line, entry.ResourceType, len(entry.Events), entry.Rejection != nil))
		}
		const want = "[2AuditEvent1 false 30 false 4AuditEvent0 true 5List0 false 6Patient0 false 7PractitionerRole0 false 8Practitioner0 false]"
		if err != nil || parsed.BundleType != "batch" || fmt.Sprint(shape) != want {
			t.Fatal(parsed.BundleType, shape, err)
		}
		e := parsed.Entries[0].Events[0]
		if e.ClientID != "p1" || e.ClientHetu != hetu1 || e.UserID != "a" || e.UserName != "Anna Aho" || e.UnitName != "Suu" || e.Profession != "hammaslääkäri" {
			t.Errorf("%+v", e)
		}
	}
	if e := eventsOf(t, xmlContained)[0]; e.ClientID != "77" || e.UserName != "A & B" {
		t.Errorf("%+v", e)
	}
}

func TestADoubtfulReferenceGetsNobodysHetu(t *testing.T) {
	patient := func(server, hetu string) string {
		return `{"fullUrl":"https://` + server + `.example/Patient/1","resource":{"resourceType":"Patient","id":"1","identifier":[{"value":"` + hetu + `"}]}},`
	}
	bundle := func(patients, reference string) string {
		return `{"resourceType":"Bundle","entry":[` + patients + `{"resource":` + audit(at, anna, about(`{"reference":"`+reference+`"}`)) + `}]}`
	}
	one, both := patient("a", hetu1), patient("a", hetu1)+patient("b", hetu2)
	for text, want := range map[string]string{
		bundle(one, "Patient/1"):                           "1 " + hetu1,
		bundle(one, "https://b.example/Patient/1"):         "1",
		bundle(both, "Patient/1"):                          "1",
		bundle(both, "https://b.example/Patient/1"):        "1 " + hetu2,
		bundle(one, "Patient/1") + bundle("", "Patient/1"): "1 " + hetu1 + "; 1",
	} {
		if got := clientsOf(eventsOf(t, text)); got != want {
			t.Errorf("%s gave %q, want %q", text, got, want)
		}
	}
}

func TestProblems(t *testing.T) {
	var crowd []string
	for i := range 10_001 {
		crowd = append(crowd, fmt.Sprintf(`{"reference":"%d"}`, i+1))
	}
	const root, entry = `<AuditEvent xmlns="http://hl7.org/fhir">`, `{"resourceType":"Bundle","entry":[{"resource":`
	for text, want := range map[string]string{
		"": "error fhir.not_resource", "{}": "error fhir.not_resource", "<html/>": "error fhir.not_resource", "hello": "error fhir.broken_json",
		strings.Repeat("{}", 50_001):                                               "error fhir.too_many_entries",
		audit(at, anna)[:40]:                                                       "error fhir.broken_json",
		`{"resourceType":"AuditEvent","id":01x}`:                                   "error fhir.broken_json",
		`{"resourceType":"Bundle","entry":[` + audit(at, anna) + "]}":              "error fhir.misplaced",
		strings.Repeat("[", 1<<20):                                                 "error fhir.too_deep",
		strings.Repeat(entry, 1000):                                                "error fhir.too_deep",
		root + strings.Repeat("<a>", 1000):                                         "error fhir.too_deep",
		audit(`"id":"` + strings.Repeat("x", fhir.MaxResourceSize) + `",`):         "error fhir.too_large",
		root + strings.Repeat("<a/>", fhir.MaxResourceSize/3) + "</AuditEvent>":    "error fhir.too_large",
		root + strings.Repeat("x", 17<<20):                                         "error fhir.too_large",
		`<!DOCTYPE a [<!ENTITY b "c">]>` + root + `<id value="&b;"/></AuditEvent>`: "error fhir.doctype",
		root + `<id value="&b;"/></AuditEvent>`:                                    "error fhir.broken_xml",
		audit(anna):                                                                "rejected fhir.no_time",
		audit(anna, `"recorded":"2026-03",`):                                       "rejected fhir.bad_time",
		audit(anna, `"recorded":"0001-01-01T00:00:00Z",`):                          "rejected logfile.time_out_of_range",
		audit(at):                        "rejected fhir.no_user",
		audit(at, anna, about(crowd...)): "rejected fhir.too_many_clients",
	} {
		parsed, err := fhir.Parse([]byte(text))
		got := fmt.Sprint("error ", err)
		if err == nil && parsed.Entries[0].Rejection != nil && parsed.Entries[0].Rejection.Raw == text {
			got = "rejected " + parsed.Entries[0].Rejection.Cause.Key
		}
		if got != want {
			t.Errorf("%.70q gave %s, want %s", text, got, want)
		}
	}
}

func TestAFailureToReadIsNotTakenForBadSyntax(t *testing.T) {
	for _, text := range []string{jsonBundle[:40], xmlBundle[:66]} {
		open := func() io.Reader {
			return io.MultiReader(strings.NewReader(text+strings.Repeat(" ", 5000)), iotest.ErrReader(io.ErrClosedPipe))
		}
		if err := fhir.Read(t.Context(), open, func(fhir.Entry) error { return nil }); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("%.20s gave %v", text, err)
		}
	}
}

// FuzzParse also checks that an event's original reads as itself again.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{jsonBundle, xmlBundle, xmlContained, audit(at, anna, about(`{"reference":"Patient\/\u00e4"}`), `"entity":[{"query":"YT1i"}],`)} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		parsed, err := fhir.Parse(data)
		if err != nil && fault.As(err) == nil {
			t.Fatalf("a technical error: %v", err)
		}
		for _, entry := range parsed.Entries {
			if entry.ResourceType == "AuditEvent" && (entry.Events == nil) == (entry.Rejection == nil) {
				t.Fatalf("not accounted for: %+v", entry)
			}
			for _, e := range entry.Events {
				if e.UserKey() == "" || !event.AllTime.Contains(e.Day()) || !utf8.ValidString(fmt.Sprint(e)) {
					t.Fatalf("cannot be stored: %+v", e)
				}
			}
			if len(parsed.Entries) == 1 && entry.Events != nil && data[0] == '{' {
				if again := eventsOf(t, entry.Events[0].Original); !reflect.DeepEqual(again, entry.Events) {
					t.Fatalf("got %+v, then %+v", entry.Events, again)
				}
			}
		}
	})
}

func BenchmarkParse(b *testing.B) {
	for name, path := range map[string]string{"json": "balp-AuditEvent-ex-auditBasicReadServer.json", "xml": "ch-atc-doc-search.xml"} {
		b.Run(name, func(b *testing.B) {
			data, err := os.ReadFile("../../../shared/samples/public/fhir-profiles/" + path)
			if err != nil {
				b.Skip("the public samples are absent")
			}
			b.SetBytes(int64(len(data)))
			b.ReportAllocs()
			for b.Loop() {
				if _, err := fhir.Parse(data); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
