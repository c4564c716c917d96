package web

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"omavalvonta/internal/api"
	"omavalvonta/internal/testsite"
)

func TestForwardedHeadersCountOnlyFromAProxy(t *testing.T) {
	for _, c := range []struct{ proxy, peer, forwarded, scheme, want string }{
		{"", "192.0.2.1:1", "192.0.2.9", "https", "192.0.2.1 http://localhost"},
		{"10.0.0.5", "127.0.0.1:1", "192.0.2.9", "https", "127.0.0.1 http://localhost"},
		{"10.0.0.5", "10.0.0.5:1", "192.0.2.8, 192.0.2.9", "https", "192.0.2.9 https://localhost"},
		{"10.0.0.0/28", "[::ffff:10.0.0.5]:1", "192.0.2.8\n192.0.2.9:443, 10.0.0.6", "HTTPS", "192.0.2.9 https://localhost"},
		{"10.0.0.5", "10.0.0.5:1", "[2001:db8::1]:443", "", "2001:db8::1 http://localhost"},
		{"10.0.0.5", "10.0.0.5:1", "192.0.2.8, unknown", "https", "10.0.0.5 https://localhost"},
		{"10.0.0.5", "10.0.0.5:1", "192.0.2.9", "https, http", "403"},
		{"10.0.0.5", "10.0.0.6:1", "10.0.0.5", "https", "403"},
	} {
		network, err := Network{Proxies: strings.Fields(c.proxy)}.prepared("")
		check(t, err)
		s := &Server{options: Options{Network: network}}
		request := httptest.NewRequestWithContext(t.Context(), http.MethodGet, "http://localhost/", nil)
		request.RemoteAddr = c.peer
		request.Header = http.Header{"X-Forwarded-For": strings.Split(c.forwarded, "\n"), "X-Forwarded-Proto": {c.scheme}}
		got, answer := "", httptest.NewRecorder()
		s.protect(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { got = s.placeOf(r).IP + " " + api.Origin(r) })).ServeHTTP(answer, request)
		if answer.Code == http.StatusForbidden {
			got += "403"
		}
		if got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

func TestALoginThroughAProxyLogsTheClientAndGetsASecureCookie(t *testing.T) {
	site := serveOn(t, Network{Listen: "127.0.0.1:0", Proxies: []string{"127.0.0.1"}})
	c := site.stranger()
	request := c.request(http.MethodPost, "/login", "login", testsite.Login, "password", testsite.Password)
	request.Header.Set("X-Forwarded-For", "192.0.2.9")
	if cookie := c.send(request).header.Get("Set-Cookie"); !strings.Contains(cookie, "; Secure") {
		t.Errorf("cookie %q", cookie)
	}
	logins, err := json.Marshal(site.Own("login"))
	check(t, err)
	if !strings.Contains(string(logins), `"192.0.2.9"`) {
		t.Errorf("logged %s", logins)
	}
}
