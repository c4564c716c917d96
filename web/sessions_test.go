package web

import (
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"omavalvonta/handlers"
	"omavalvonta/internal/access"
	"omavalvonta/internal/account"
	"omavalvonta/internal/errorlog"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/testsite"
)

func TestAnIdleSessionEndsAndIsLogged(t *testing.T) {
	site := serve(t)
	c := site.logIn(testsite.Login)
	for range 2 {
		site.Clock.Advance(handlers.IdleLimit - time.Second)
		if got := c.get("/search"); got.status != http.StatusOK {
			t.Fatalf("a session in use ended: %d", got.status)
		}
	}
	site.Clock.Advance(handlers.IdleLimit)
	if !c.get("/search").isToLogin() {
		t.Error("an idle session still works")
	}
	check(t, site.server.endIdleSessions(t.Context()))
	if logouts := site.Own("logout"); len(logouts) != 1 || logouts[0].Details != "idle=true" {
		t.Errorf("logouts: %+v", logouts)
	}
}

func TestACopiedCookieIsUselessAfterLogout(t *testing.T) {
	site := serve(t)
	c, copied := site.logIn(testsite.Login), site.stranger()
	address, err := url.Parse(c.base)
	check(t, err)
	copied.http.Jar.SetCookies(address, c.http.Jar.Cookies(address))
	if copied.get("/search").status != http.StatusOK {
		t.Fatal("the cookie was not copied")
	}
	c.post("/logout")
	if !copied.get("/search").isToLogin() {
		t.Error("the session outlived its logout")
	}
}

func TestClosingAnAccountOrResettingItsPasswordEndsItsSessions(t *testing.T) {
	site := serve(t)
	closed, reset := site.addAccount("closed", access.Monitor), site.addAccount("reset", access.Monitor)
	clients := []*client{site.logIn("closed"), site.logIn("reset")}
	closed.Disabled = true
	check(t, account.Edit(t.Context(), site.Store, site.Actor, closed.ID, closed.Profile))
	_, err := account.ResetPassword(t.Context(), site.Store, site.Actor, reset.ID)
	check(t, err)
	for i, c := range clients {
		if !c.get("/password").isToLogin() {
			t.Errorf("session %d is still open", i)
		}
	}
}

func TestOneSessionCannotOpenAnothersSearch(t *testing.T) {
	site := serve(t)
	path := site.logIn(testsite.Login).post("/search", "quick", "today", "client", "Salainen").location()
	if got := site.logIn(testsite.Login).get(path); got.status != http.StatusNotFound || strings.Contains(got.body, "Salainen") {
		t.Errorf("status %d", got.status)
	}
}

func TestRequestsFromElsewhereAreRefused(t *testing.T) {
	c := serve(t).logIn(testsite.Login)
	for header, value := range map[string]string{"Sec-Fetch-Site": "same-site", "Origin": "https://other.example"} {
		request := c.request(http.MethodPost, "/admin/accounts/new", "login", "vieras", "name", "Vieras")
		request.Header.Set(header, value)
		if got := c.send(request); got.status != http.StatusForbidden {
			t.Errorf("%s: status %d", header, got.status)
		}
	}
	request := c.request(http.MethodGet, "/login")
	request.Host = "other.example"
	if got := c.send(request); got.status != http.StatusMisdirectedRequest {
		t.Errorf("another host name: status %d", got.status)
	}
	for _, back := range []string{"//other.example", "/\\other.example", "https://other.example", "/\t/other.example"} {
		if got := c.post("/language", "lang", "sv", "back", back); got.location() != "/" {
			t.Errorf("%q leads to %q", back, got.location())
		}
	}
	if got := c.post("/search", "text", strings.Repeat("x", maxFormSize)); got.status != http.StatusRequestEntityTooLarge {
		t.Errorf("a huge form: status %d", got.status)
	}
}

func TestANetworkAddressNeedsTLS(t *testing.T) {
	_, err := Network{Listen: "0.0.0.0:0"}.listen(t.Context())
	if found := fault.As(err); found == nil || found.Message.Key != "serve.needs_tls" {
		t.Errorf("got %v", err)
	}
}

func TestNothingIsShownWhenTheLookCannotBeLogged(t *testing.T) {
	site := serve(t)
	site.Import("klinikka", event.Event{Time: testsite.Start, UserID: "u1", ClientHetu: "120375X912X", ClientFamilyName: "Äyräpää"})
	c := site.logIn(testsite.Login)
	path := c.post("/search", "quick", "today", "client", "120375X912X").location()
	if !strings.Contains(c.get(path).body, "Äyräpää") {
		t.Fatal("the search found nothing")
	}
	site.SQL(`CREATE TRIGGER refuse BEFORE INSERT ON batch BEGIN SELECT RAISE(ABORT, 'refused'); END`)
	for _, got := range []response{c.get(path), c.post(path + "/print"), c.post(path+"/export", "format", "csv")} {
		if got.status != http.StatusInternalServerError || strings.Contains(got.body, "Äyräpää") || strings.Contains(got.body, "refused") {
			t.Errorf("status %d: %s", got.status, got.body)
		}
	}
	logged, err := os.ReadFile(filepath.Join(site.Config.DataFolder, errorlog.FileName))
	check(t, err)
	if text := string(logged); !strings.Contains(text, "GET /search/{id}") || strings.Contains(text, "120375") {
		t.Errorf("the error log (L6): %s", text)
	}
}
