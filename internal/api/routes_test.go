package api

import (
	"net/http"
	"strings"
	"testing"
)

func TestEveryRouteButTheCapabilityStatementRefusesAStranger(t *testing.T) {
	s := newSender(t)
	for _, r := range routes {
		target, want := strings.TrimSuffix(r.pattern, "{$}"), http.StatusUnauthorized
		switch {
		case target == "GET /fhir/metadata":
			want = http.StatusOK
		case target == "/":
			target, want = "GET /fhir/Patient", http.StatusNotFound
		case strings.HasPrefix(target, "/"):
			target, want = "GET "+target, http.StatusMethodNotAllowed
		}
		s.expect(want, target, "", "Authorization", "")
	}
}
