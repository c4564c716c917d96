package fhir

import (
	"bytes"
	"io"
	"regexp"
	"slices"

	"github.com/tidwall/gjson"
)

const byteOrderMark = "\ufeff"

var (
	bundleTypes = []string{"batch", "batch-response", "collection", "history", "searchset", "transaction", "transaction-response"}

	xmlRoot = regexp.MustCompile(`<(?:[\w.-]+:)?(?:AuditEvent|Bundle)[\s>]`)
	// xmlSigns tell FHIR from a vendor's own element of the same name.
	xmlSigns = regexp.MustCompile(`["']http://hl7\.org/fhir["']|<(?:recorded|occurredDateTime)\s+value\s*=`)
)

func isXML(start []byte) bool {
	return bytes.HasPrefix(bytes.TrimLeft(start, byteOrderMark+" \t\r\n"), []byte("<"))
}

// Detect reports whether a text that starts so is FHIR. A flat JSON log is not, even if it quotes a
// resource or has a key named resourceType.
func Detect(start string) bool {
	text := []byte(start)
	if isXML(text) {
		return xmlRoot.Match(text) && xmlSigns.Match(text)
	}
	if !bytes.Contains(text, []byte(`"resourceType"`)) {
		return false
	}
	// The start may end anywhere, so the scan's verdict on the syntax says nothing.
	found := false
	bundleType, _ := scanJSON(&window{text: text, line: 1}, func(p piece) error {
		if found = p.scope > 0 && p.resourceType != "" || isResource(p.text); found {
			return io.EOF
		}
		return nil
	})
	return found || slices.Contains(bundleTypes, bundleType) || isResource(start) || isResource(gjson.Get(start, "0").Raw)
}

func isResource(text string) bool {
	object := gjson.Parse(text)
	if text == "" || !object.IsObject() || object.Get("time").Exists() {
		return false
	}
	switch object.Get("resourceType").Str {
	case "":
		return false
	case auditEvent:
		return true
	case bundle:
		return object.Get("entry").IsArray()
	}
	return object.Get("meta").IsObject() || object.Get("identifier").IsArray() || object.Get("name").IsArray()
}
