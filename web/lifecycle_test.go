package web

import (
	"bufio"
	"context"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"testing"

	"omavalvonta/handlers"
	"omavalvonta/internal/errorlog"
	"omavalvonta/internal/testsite"
)

func TestHealthFollowsTheStore(t *testing.T) {
	site := serve(t)
	expect := func(status int, body string) {
		t.Helper()
		for _, path := range []string{"/healthz", "/health"} {
			if got := site.stranger().get(path); got.status != status || got.body != body || got.header.Get("Set-Cookie") != "" {
				t.Errorf("%s: %+v", path, got)
			}
		}
	}
	expect(http.StatusOK, "ok\n")
	check(t, site.server.store.Load().Close())
	expect(http.StatusServiceUnavailable, "unavailable\n")

	beforeSetup := httptest.NewRecorder()
	new(Server).newHandler().ServeHTTP(beforeSetup, httptest.NewRequestWithContext(t.Context(), http.MethodGet, "http://localhost/healthz", nil))
	if beforeSetup.Code != http.StatusServiceUnavailable {
		t.Errorf("before set-up: status %d", beforeSetup.Code)
	}
}

// watchedListener tells when the server has stopped taking connections.
type watchedListener struct {
	net.Listener
	closed chan struct{}
}

func (l watchedListener) Close() error {
	defer close(l.closed)
	return l.Listener.Close()
}

func TestStoppingFinishesTheRequestInHandAndIsLogged(t *testing.T) {
	site := testsite.New(t)
	site.Config.Errors = errorlog.New(site.Config.DataFolder)
	server, err := Listen(t.Context(), Options{Site: handlers.Site{Config: site.Config}, Network: Network{Listen: "127.0.0.1:0"}})
	check(t, err)
	listener := watchedListener{server.listener, make(chan struct{})}
	server.listener = listener
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	stopped := make(chan error, 1)
	go func() { stopped <- server.Run(ctx) }()

	connection, err := new(net.Dialer).DialContext(t.Context(), "tcp", listener.Addr().String())
	check(t, err)
	defer connection.Close()
	answers := bufio.NewReader(connection)
	exchange := func(text string, want int) {
		t.Helper()
		_, err := fmt.Fprint(connection, text)
		check(t, err)
		got, err := http.ReadResponse(answers, nil)
		check(t, err)
		check(t, got.Body.Close())
		if got.StatusCode != want {
			t.Fatalf("status %d, want %d", got.StatusCode, want)
		}
	}
	form := url.Values{"login": {testsite.Login}, "password": {testsite.Password}}.Encode()
	// The go-ahead shows that the handler is running, and waiting for the form.
	exchange(fmt.Sprintf("POST /login HTTP/1.1\r\nHost: localhost\r\nExpect: 100-continue\r\n"+
		"Content-Type: application/x-www-form-urlencoded\r\nContent-Length: %d\r\n\r\n", len(form)), http.StatusContinue)
	stop()
	<-listener.closed
	exchange(form, http.StatusSeeOther)
	check(t, <-stopped)
	if logins, stops := len(site.Own("login")), len(site.Own("stopped")); logins != 1 || stops != 1 {
		t.Errorf("logged %d logins and %d stops", logins, stops)
	}
}
