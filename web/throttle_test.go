package web

import (
	"net/http"
	"testing"

	"omavalvonta/internal/testsite"
)

func TestAnAddressThatFailsTooOftenMustWait(t *testing.T) {
	site := serve(t)
	c := site.stranger()
	for i := range maxFailures {
		site.logIn(testsite.Login)
		path := []string{"/login", "/recover"}[i%2]
		if got := c.post(path, "login", "nobody", "password", "guess", "code", "guess"); got.status == http.StatusTooManyRequests {
			t.Fatalf("attempt %d was throttled", i+1)
		}
	}
	known := c.post("/login", "login", testsite.Login, "password", testsite.Password)
	unknown := c.post("/login", "login", "nobody", "password", "guess")
	if known.status != http.StatusTooManyRequests || unknown.status != known.status || unknown.body != known.body ||
		known.header.Get("Retry-After") != "900" || c.post("/recover").status != known.status {
		t.Errorf("got %d and %d, Retry-After %q", known.status, unknown.status, known.header.Get("Retry-After"))
	}
	if logged := len(site.Own("login_throttled")); logged != 1 {
		t.Errorf("logged %d times", logged)
	}
	site.Clock.Advance(failureWindow)
	if got := c.post("/login", "login", testsite.Login, "password", testsite.Password); got.location() != "/" {
		t.Errorf("status %d after the wait", got.status)
	}
}

func TestAClientIsAnAddressOrAnIPv6Network(t *testing.T) {
	if clientOf("192.0.2.1") == clientOf("192.0.2.2") || clientOf("2001:db8::1") != clientOf("2001:db8::2") ||
		clientOf("2001:db8::1") == clientOf("2001:db8:0:1::1") {
		t.Error("addresses are grouped wrongly")
	}
}
