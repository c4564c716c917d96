package auditfile_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"omavalvonta/internal/auditfile"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/fhir"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/logfile"
	"omavalvonta/internal/testsite"
	"omavalvonta/store"
)

const (
	inXML = `<?xml version="1.0" encoding="ISO-8859-1"?>
<AuditEvent xmlns="http://hl7.org/fhir">
  <recorded value="2026-03-02T10:00:00Z"/>
  <agent><name value="Väinö Mäki"/></agent>
</AuditEvent>`
	inATNA = `<AuditMessage><EventIdentification EventDateTime="2026-03-02T10:00:00Z"/><ActiveParticipant UserName="Väinö Mäki"/></AuditMessage>`
)

func resource(id int) string {
	return fmt.Sprintf(`{"resourceType":"AuditEvent","id":"%d","recorded":"2026-03-02T10:00:00Z",`+
		`"agent":[{"name":"Väinö Mäki"}],"entity":[{"what":{"reference":"Patient/p1"}}]}`, id)
}

func bundleOf(resources ...string) string {
	return `{"resourceType":"Bundle","type":"collection","entry":[` + "\n" + `{"resource":` + strings.Join(resources, "},\n{\"resource\":") + "}]}"
}

func indented(text string) string {
	var out bytes.Buffer
	_ = json.Indent(&out, []byte(text), "", "  ")
	return out.String()
}

type collected struct {
	logfile.Summary
	events   []event.Event
	rejected []string
	progress []int64
}

func (c *collected) Event(e *event.Event) error { c.events = append(c.events, *e); return nil }
func (c *collected) Progress(done, _ int64)     { c.progress = append(c.progress, done) }
func (c *collected) Reject(r logfile.Rejection) error {
	c.rejected = append(c.rejected, fmt.Sprint(r.Line, " ", r.Cause.Key))
	return nil
}

func read(ctx context.Context, content string) (got collected, err error) {
	got.Summary, err = intake.ReadFile(ctx, testsite.File("", content).Content, logfile.Options{Source: "s", Now: testsite.Start}, &got)
	return got, err
}

func TestFormatIsToldByContent(t *testing.T) {
	quoted, _ := json.Marshal(resource(1))
	for content, want := range map[string]auditfile.Format{
		resource(1): auditfile.FHIR, "[" + resource(1) + "]": auditfile.FHIR, bundleOf(resource(1)): auditfile.FHIR, inXML: auditfile.FHIR,
		"cut\":1}\n" + resource(1):                                                          auditfile.FHIR,
		`{"resourceType":"Bundle","type":"searchset","total":0}`:                            auditfile.FHIR,
		`{"resourceType":"Patient","name":[{}]}` + "\n" + resource(1):                       auditfile.FHIR,
		bundleOf(`{"resourceType":"Binary","data":"` + strings.Repeat("A", 300<<10) + `"}`): auditfile.FHIR,
		inATNA: auditfile.ATNA, "<85>1 - - - - - - " + inATNA: auditfile.ATNA,
		`{"time":"2026-03-02T10:00:00Z","user_id":"a","original":` + string(quoted) + "}": auditfile.None,
		`{"time":"2026-03-02T10:00:00Z","user_id":"a","resourceType":"AuditEvent"}`:       auditfile.None,
		`{"aika":"2.3.2026 10.00","käyttäjä":"a","resourceType":"Bundle","type":"luku"}`:  auditfile.None,
		`{"aika":"2.3.2026 10.00","käyttäjä":"a","resourceType":"Patient"}`:               auditfile.None,
		"time;user_id;original\n2026-03-02 10:00;a;" + resource(1):                        auditfile.None,
		"": auditfile.None, "<html>\n<table>": auditfile.OtherMarkup, "<AuditEvent>\n<Time/></AuditEvent>": auditfile.OtherMarkup,
	} {
		if got := auditfile.Detect(testsite.File("", content).Content, logfile.Options{}); got != want {
			t.Errorf("%.90q is %q, want %q", content, got, want)
		}
	}
}

func TestFilesAsWindowsSavesThem(t *testing.T) {
	for _, clean := range []string{indented(resource(1)), inXML, inATNA} {
		want, err := read(t.Context(), clean)
		if err != nil || len(want.events) != 1 || want.events[0].UserName != "Väinö Mäki" || want.events[0].Source != "s" {
			t.Fatal(want, err)
		}
		wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)
		narrow, _ := charmap.Windows1252.NewEncoder().String(clean)
		for _, saved := range []string{wide, narrow, "\ufeff" + clean, "\r\n" + strings.ReplaceAll(clean, "\n", "\r\n") + "\r\n\x1a"} {
			if got, err := read(t.Context(), saved); err != nil || !reflect.DeepEqual(got.events, want.events) {
				t.Errorf("%.40q gave %v, %v", saved, got.events, err)
			}
		}
	}
}

func TestBadResourcesAreRejectedOnTheirLines(t *testing.T) {
	const noTime = `{"resourceType":"AuditEvent"}`
	huge := `{"resourceType":"AuditEvent","x":"` + strings.Repeat("x", 3*fhir.MaxResourceSize) + `"}`
	for _, c := range []struct {
		content  string
		events   int
		rejected []string
	}{
		{resource(1) + "\n\n" + noTime + "\r\n" + resource(2) + "\r{}\n", 2, []string{"3 fhir.no_time", "5 fhir.not_resource"}},
		{resource(1) + "\n" + huge + "\n" + resource(2) + "\n" + noTime, 2, []string{"2 fhir.too_large", "4 fhir.no_time"}},
		{resource(1) + "\n{\"a\":" + strings.Repeat("[", 100_000) + "\n" + resource(2), 2, []string{"2 fhir.too_deep"}},
		{"[\n" + resource(1) + ",\n7,\n" + noTime + "]", 1, []string{"3 fhir.not_resource", "4 fhir.no_time"}},
		{bundleOf(huge, strings.Replace(huge, "AuditEvent", "Binary", 1), noTime, resource(1)), 1, []string{"2 fhir.too_large", "4 fhir.no_time"}},
		{indented(resource(1)) + "\n\ufeff" + indented(noTime) + resource(2), 2, []string{"18 fhir.no_time"}},
		{"<Bundle xmlns='http://hl7.org/fhir'>\n<entry><resource>\n<AuditEvent/></resource></entry></Bundle>", 0, []string{"3 fhir.no_time"}},
	} {
		if got, err := read(t.Context(), c.content); err != nil || len(got.events) != c.events || !slices.Equal(got.rejected, c.rejected) {
			t.Errorf("%.60q gave %d events, %v, %v; want %v", c.content, len(got.events), got.rejected, err, c.rejected)
		}
	}
}

func TestALineCutAnywhereCostsOnlyItself(t *testing.T) {
	for cut := 1; cut < len(resource(2)); cut++ {
		got, err := read(t.Context(), resource(1)+"\n"+resource(2)[:cut]+"\n"+resource(3)+"\n"+resource(4))
		if err != nil || len(got.events) != 3 || !slices.Equal(got.rejected, []string{"2 fhir.broken_json"}) {
			t.Fatalf("cut at %d: %d events, %v, %v", cut, len(got.events), got.rejected, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for content, want := range map[string]string{
		"<?xml version='1.0'?><log><row/></log>":        "auditfile.other_markup",
		`{"resourceType":"Patient","name":[{}]}`:        "auditfile.no_audit_event",
		bundleOf(resource(1), resource(2))[:300]:        "fhir.broken_json",
		"[" + resource(1) + ",":                         "fhir.broken_json",
		strings.TrimSuffix(inXML, "</AuditEvent>"):      "fhir.broken_xml",
		strings.Replace(inXML, "\n", "<!DOCTYPE a>", 1): "fhir.doctype",
	} {
		if _, err := read(t.Context(), content); err == nil || err.Error() != want {
			t.Errorf("%.60q gave %v, want %s", content, err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := read(ctx, inXML); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled reading gave %v", err)
	}
}

func TestLargeBundleStreamsAndResolvesForward(t *testing.T) {
	const count = 15_000
	var resources []string
	for id := range count {
		resources = append(resources, resource(id))
	}
	content := bundleOf(append(resources, `{"resourceType":"AuditEvent"}`, `{"resourceType":"Patient","id":"p1","identifier":[{"value":"120375X912X"}]}`)...)
	got, err := read(t.Context(), strings.ReplaceAll(content, "\n", "\r\n"))
	if err != nil || len(got.events) != count || !slices.Equal(got.rejected, []string{fmt.Sprint(count+2, " fhir.no_time")}) {
		t.Fatal(len(got.events), got.rejected, err)
	}
	for id, e := range got.events {
		if e.ID != fmt.Sprint(id) || e.ClientHetu != "120375X912X" {
			t.Fatalf("event %d is %+v", id, e)
		}
	}
	if len(got.progress) < 4 || !slices.IsSorted(got.progress) {
		t.Errorf("progress was %v", got.progress)
	}
}

func TestWarningsNameTheLines(t *testing.T) {
	at := func(time string) string { return strings.Replace(resource(1), "2026-03-02T10:00:00Z", time, 1) + "\n" }
	got, err := read(t.Context(), at("2026-03-02")+strings.Repeat(at("2026-03-02T10:00:00"), 6)+at("2030-03-02T10:00:00Z"))
	const want = "[{atna.warning.no_zone [6 2, 3, 4, 5, 6, …] []} {logfile.warning.no_clock [1 1] []} {logfile.warning.future [1 8] []}]"
	if err != nil || fmt.Sprint(got.Warnings) != want {
		t.Error(got.Warnings, err)
	}
}

func TestDuplicates(t *testing.T) {
	site := testsite.New(t)
	noID := strings.Replace(resource(1), `"id":"1",`, "", 1)
	_, element, _ := strings.Cut(inXML, "\n")
	for _, c := range []struct {
		name, content     string
		stored, duplicate int
	}{
		{"alone", resource(1), 1, 0},
		{"indented", indented(resource(1)), 0, 1},
		{"escaped otherwise", strings.NewReplacer("ä", `\u00e4`, "/", `\/`).Replace(resource(1)), 0, 1},
		{"in Bundles", indented(bundleOf(bundleOf(resource(1)), resource(1))), 0, 2},
		{"its id reused", strings.Replace(resource(1), "p1", "p2", 1), 1, 0},
		{"two alike with no id", noID + "\n" + noID, 2, 0},
		{"the two again", "[" + noID + "," + noID + "]", 0, 2},
		{"XML", inXML, 1, 0},
		{"XML in a Bundle", `<Bundle xmlns="http://hl7.org/fhir"><entry><resource>` +
			strings.NewReplacer(` xmlns="http://hl7.org/fhir"`, "", "\n", "<!-- x -->").Replace(element) + `</resource></entry></Bundle>`, 0, 1},
	} {
		if got := importText(t, site, "s", c.content); got.Stored != c.stored || got.Duplicate != c.duplicate || got.Rejected != 0 {
			t.Errorf("%s: %+v", c.name, got)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, seed := range []string{resource(1) + "\n" + resource(2), bundleOf(resource(1)), inXML, inATNA} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		file, got := testsite.File("", content).Content, collected{}
		_, err := auditfile.Read(t.Context(), auditfile.Detect(file, logfile.Options{}), file, logfile.Options{}, &got)
		if err != nil && fault.As(err) == nil {
			t.Fatalf("a technical error: %v", err)
		}
		for _, e := range got.events {
			if e.UserKey() == "" || !store.Storable(e.Time) {
				t.Fatalf("cannot be stored: %+v", e)
			}
		}
	})
}
