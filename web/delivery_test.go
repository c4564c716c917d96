package web

import (
	"net/http"
	"slices"
	"strings"
	"testing"

	"omavalvonta/internal/api"
	"omavalvonta/internal/token"
)

// takesEvents says, apart from the intake's own table, which of its routes a token opens.
var takesEvents = []string{"POST /api/events", "POST /fhir/AuditEvent", "POST /fhir", "POST /fhir/{$}"}

func TestTheIntakeTakesATokenAndNoCookie(t *testing.T) {
	site := serve(t)
	_, secret, err := token.Create(t.Context(), site.Store, site.Actor, "Apteekki", "")
	check(t, err)
	administrator, sender := site.logIn(site.Account.Login), site.stranger()
	withToken := func(method, path string) response {
		request := sender.request(method, path)
		request.Header.Set("Authorization", "Bearer "+secret)
		request.Header.Del("Content-Type")
		return sender.send(request)
	}
	for _, pattern := range api.Patterns() {
		method, path, hasMethod := strings.Cut(strings.TrimSuffix(pattern, "{$}"), " ")
		if !hasMethod {
			method, path = http.MethodGet, method
		}
		wantWithCookie, wantWithToken := http.StatusMethodNotAllowed, http.StatusMethodNotAllowed
		switch {
		case slices.Contains(takesEvents, pattern):
			wantWithCookie, wantWithToken = http.StatusUnauthorized, http.StatusBadRequest
		case pattern == "GET /fhir/metadata":
			wantWithCookie, wantWithToken = http.StatusOK, http.StatusOK
		case pattern == "/":
			path, wantWithCookie, wantWithToken = "/fhir/Patient", http.StatusNotFound, http.StatusNotFound
		}
		cookie, bearer := administrator.send(administrator.request(method, path)), withToken(method, path)
		if cookie.status != wantWithCookie || bearer.status != wantWithToken {
			t.Errorf("%s: %d with a cookie, %d with a token", pattern, cookie.status, bearer.status)
		}
		if bearer.header.Get("Cache-Control") != "no-store" || bearer.header.Get("Set-Cookie")+cookie.header.Get("Set-Cookie") != "" {
			t.Errorf("%s has the headers %v", pattern, bearer.header)
		}
	}
	for _, r := range routes {
		method, path, _ := strings.Cut(strings.TrimSuffix(r.pattern, "{$}"), " ")
		if got := withToken(method, wildcard.ReplaceAllString(path, "1")); !r.guard.anyone && !got.isToLogin() {
			t.Errorf("a token opens %s: %d", r.pattern, got.status)
		}
	}
}
