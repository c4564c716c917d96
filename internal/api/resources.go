package api

import (
	"cmp"
	"encoding/json"
	"encoding/xml"
	"strings"
)

const (
	fhirJSON = "application/fhir+json"
	fhirXML  = "application/fhir+xml"
)

// The types here are the parts of FHIR R4 that answers need. Fields are in the order that XML requires.

// primitive is a string in JSON, and an element with a value attribute in XML.
type primitive string

// MarshalXML implements xml.Marshaler.
func (p primitive) MarshalXML(out *xml.Encoder, start xml.StartElement) error {
	start.Attr = append(start.Attr, xml.Attr{Name: xml.Name{Local: "value"}, Value: string(p)})
	return out.EncodeElement("", start)
}

type outcome struct {
	XMLName      xml.Name `json:"-" xml:"http://hl7.org/fhir OperationOutcome"`
	ResourceType string   `json:"resourceType" xml:"-"`
	Issue        []issue  `json:"issue" xml:"issue"`
}

func outcomeOf(issues ...issue) outcome {
	return outcome{ResourceType: "OperationOutcome", Issue: issues}
}

type issue struct {
	Severity    primitive   `json:"severity" xml:"severity"`
	Code        primitive   `json:"code" xml:"code"`
	Diagnostics primitive   `json:"diagnostics" xml:"diagnostics"`
	Expression  []primitive `json:"expression,omitempty" xml:"expression"`
}

type bundle struct {
	XMLName      xml.Name      `json:"-" xml:"http://hl7.org/fhir Bundle"`
	ResourceType string        `json:"resourceType" xml:"-"`
	Type         primitive     `json:"type" xml:"type"`
	Entry        []bundleEntry `json:"entry,omitempty" xml:"entry"`
}

type bundleEntry struct {
	Response response `json:"response" xml:"response"`
}

type response struct {
	Status   primitive `json:"status" xml:"status"`
	Location primitive `json:"location,omitempty" xml:"location,omitempty"`
	ETag     primitive `json:"etag,omitempty" xml:"etag,omitempty"`
	Outcome  *inline   `json:"outcome,omitempty" xml:"outcome"`
}

// inline is a resource inside another, which in XML keeps its own element.
type inline struct{ Resource outcome }

// MarshalJSON implements json.Marshaler.
func (i inline) MarshalJSON() ([]byte, error) { return json.Marshal(i.Resource) }

// wantsXML follows _format, then Accept, then the request's own format.
func (x *exchange) wantsXML() bool {
	accepted := x.r.Header.Get("Accept")
	if !strings.Contains(accepted, "json") && !strings.Contains(accepted, "xml") {
		accepted = ""
	}
	format := cmp.Or(x.r.URL.Query().Get("_format"), accepted, x.r.Header.Get("Content-Type"))
	return strings.Contains(format, "xml") && !strings.Contains(format, "json")
}

func (x *exchange) sendResource(status int, answer any) {
	if !x.wantsXML() {
		x.sendJSON(status, fhirJSON, answer)
		return
	}
	x.w.Header().Set("Content-Type", fhirXML+"; charset=utf-8")
	x.w.WriteHeader(status)
	_ = xml.NewEncoder(x.w).Encode(answer) // The sender has gone, and will send again.
}
