package api

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/tidwall/gjson"
)

func TestAnAuditEventIsCreatedOnce(t *testing.T) {
	s := newSender(t)
	first := s.expect(201, "POST /fhir/AuditEvent", audit("a", when), "Content-Type", fhirJSON).Header().Get("Location")
	again := s.expect(200, "POST /fhir/AuditEvent", audit("a", when), "Prefer", "return=minimal")
	if !regexp.MustCompile(`^http://example.com/fhir/AuditEvent/\d+\.0/_history/1$`).MatchString(first) ||
		again.Header().Get("Location") != first || again.Body.Len() > 0 {
		t.Errorf("at %q, and again %v %s", first, again.Header(), again.Body)
	}
	if events := s.stored(); len(events) != 1 || events[0].UserID != "hlehto" || events[0].ClientID != "7" || events[0].Original != audit("a", when) {
		t.Errorf("stored %+v", events)
	}
}

func TestTheAnswerIsInTheFormatAskedFor(t *testing.T) {
	s := newSender(t)
	answer := s.expect(201, "POST /fhir/AuditEvent", auditXML, "Content-Type", fhirXML, "Accept", "*/*", "Accept-Language", "fi-FI")
	if want := `<OperationOutcome xmlns="http://hl7.org/fhir"><issue><severity value="information"></severity><code value="informational"></code>` +
		`<diagnostics value="Tapahtuma on tallennettu."></diagnostics></issue></OperationOutcome>`; answer.Body.String() != want {
		t.Errorf("answer %s", answer.Body)
	}
	answer = s.expect(200, "POST /fhir/AuditEvent", auditXML, "Content-Type", fhirXML, "Accept", fhirJSON)
	if !strings.HasPrefix(answer.Header().Get("Content-Type"), fhirJSON) || decode[outcome](t, answer).ResourceType != "OperationOutcome" {
		t.Errorf("answer %s", answer.Body)
	}
	body := s.expect(200, "POST /fhir?_format=xml", bundleOf("batch", "")).Body.String()
	if !strings.HasPrefix(body, `<Bundle xmlns="http://hl7.org/fhir"><type value="batch-response"></type><entry><response>`+
		`<status value="405 Method Not Allowed"></status><outcome><OperationOutcome xmlns="http://hl7.org/fhir"><issue>`) {
		t.Errorf("answer %s", body)
	}
}

func texts(body, path string) (all []string) {
	for _, item := range gjson.Get(body, path).Array() {
		all = append(all, item.String())
	}
	return all
}

const patient = `{"resourceType":"Patient","id":"7","name":[{"family":"Virtanen"}]}`

func TestABatchAnswersForEachEntry(t *testing.T) {
	s := newSender(t)
	body := s.expect(200, "POST /fhir", bundleOf("batch", audit("a", when), patient, audit("b", "eilen"), "", audit("a", when), audit("c", when))).Body.String()
	want := []string{"201 Created", "200 OK", "422 Unprocessable Entity", "405 Method Not Allowed", "200 OK", "201 Created"}
	locations := texts(body, "entry.#.response.location")
	if !slices.Equal(texts(body, "entry.#.response.status"), want) || len(locations) != 3 || locations[0] != locations[1] || locations[0] == locations[2] ||
		!strings.Contains(gjson.Get(body, "entry.2.response.outcome.issue.0.diagnostics").Str, "eilen") {
		t.Errorf("answer %s", body)
	}
	if events := s.stored(); len(events) != 2 || events[0].ClientFamilyName != "Virtanen" || len(s.rejected()) != 1 {
		t.Errorf("stored %+v", events)
	}
}

func TestATransactionIsAllOrNothing(t *testing.T) {
	s := newSender(t)
	body := s.expect(422, "POST /fhir", bundleOf("transaction", audit("a", when), audit("b", "eilen"))).Body.String()
	s.expect(400, "POST /fhir", bundleOf("transaction", audit("a", when), ""))
	if gjson.Get(body, "issue.0.expression.0").Str != "Bundle.entry[1]" || len(s.stored()) != 0 || len(s.rejected()) != 1 {
		t.Errorf("answer %s", body)
	}
	for _, status := range []string{"201 Created", "200 OK"} {
		body = s.expect(200, "POST /fhir", bundleOf("transaction", audit("a", when), audit("b", "2026-11-01T10:00:00Z"))).Body.String()
		if gjson.Get(body, "type").Str != "transaction-response" || !slices.Equal(texts(body, "entry.#.response.status"), []string{status, status}) || len(s.stored()) != 2 {
			t.Errorf("answer %s", body)
		}
	}
}

func TestTheCapabilityStatementNeedsNoToken(t *testing.T) {
	body := newSender(t).expect(200, "GET /fhir/metadata", "", "Authorization", "").Body.String()
	got := texts(body, "[resourceType,fhirVersion,rest.0.resource.0.type,rest.0.resource.0.interaction.#.code,rest.0.interaction.#.code]")
	if !slices.Equal(got, []string{"CapabilityStatement", "4.0.1", "AuditEvent", `["create"]`, `["batch","transaction"]`}) {
		t.Errorf("answer %s", body)
	}
}
