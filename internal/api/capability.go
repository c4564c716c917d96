package api

import (
	"encoding/xml"
	"net/http"
)

// capabilitiesChanged is the day on which the statement's content last changed.
const capabilitiesChanged = "2026-12-20"

type capabilityStatement struct {
	XMLName        xml.Name       `json:"-" xml:"http://hl7.org/fhir CapabilityStatement"`
	ResourceType   string         `json:"resourceType" xml:"-"`
	Status         primitive      `json:"status" xml:"status"`
	Date           primitive      `json:"date" xml:"date"`
	Kind           primitive      `json:"kind" xml:"kind"`
	Implementation implementation `json:"implementation" xml:"implementation"`
	FHIRVersion    primitive      `json:"fhirVersion" xml:"fhirVersion"`
	Format         []primitive    `json:"format" xml:"format"`
	Rest           []rest         `json:"rest" xml:"rest"`
}

type implementation struct {
	Description primitive `json:"description" xml:"description"`
	URL         primitive `json:"url" xml:"url"`
}

type rest struct {
	Mode        primitive      `json:"mode" xml:"mode"`
	Security    security       `json:"security" xml:"security"`
	Resource    []restResource `json:"resource" xml:"resource"`
	Interaction []interaction  `json:"interaction" xml:"interaction"`
}

type security struct {
	Description primitive `json:"description" xml:"description"`
}

type restResource struct {
	Type        primitive     `json:"type" xml:"type"`
	Interaction []interaction `json:"interaction" xml:"interaction"`
}

type interaction struct {
	Code primitive `json:"code" xml:"code"`
}

// describe needs no token, as clients ask before they authenticate. So it names no organisation or version.
func (x *exchange) describe() error {
	x.sendResource(http.StatusOK, capabilityStatement{
		ResourceType: "CapabilityStatement", Status: "active", Date: capabilitiesChanged, Kind: "instance",
		Implementation: implementation{Description: "Omavalvonta", URL: primitive(x.fhirBase())},
		FHIRVersion:    "4.0.1", Format: []primitive{fhirJSON, fhirXML, "json", "xml"},
		Rest: []rest{{
			Mode: "server", Security: security{primitive(x.lang.T("api.security"))},
			Resource:    []restResource{{Type: auditEvent, Interaction: []interaction{{"create"}}}},
			Interaction: []interaction{{"batch"}, {"transaction"}},
		}},
	})
	return nil
}
