package web

import (
	"net/http"
	"strings"
	"testing"

	"omavalvonta/internal/token"
)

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
	for pattern, want := range map[string]struct{ withCookie, withToken int }{
		"POST /api/events":      {http.StatusUnauthorized, http.StatusBadRequest},
		"POST /fhir/AuditEvent": {http.StatusUnauthorized, http.StatusBadRequest},
		"POST /fhir":            {http.StatusUnauthorized, http.StatusBadRequest},
		"POST /fhir/":           {http.StatusUnauthorized, http.StatusBadRequest},
		"GET /fhir/metadata":    {http.StatusOK, http.StatusOK},
		"GET /fhir/AuditEvent":  {http.StatusMethodNotAllowed, http.StatusMethodNotAllowed},
		"GET /fhir/Patient":     {http.StatusNotFound, http.StatusNotFound},
	} {
		method, path, _ := strings.Cut(pattern, " ")
		cookie, bearer := administrator.send(administrator.request(method, path)), withToken(method, path)
		if cookie.status != want.withCookie || bearer.status != want.withToken {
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
