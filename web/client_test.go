package web

import (
	"context"
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"strings"
	"testing"

	"omavalvonta/internal/access"
	"omavalvonta/internal/account"
	"omavalvonta/internal/errorlog"
	"omavalvonta/internal/testsite"
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// running is a site behind a real server on loopback.
type running struct {
	*testsite.Site
	t      *testing.T
	server *Server
}

func serve(t *testing.T) *running { return serveOn(t, Network{Listen: "127.0.0.1:0"}) }

func serveOn(t *testing.T, network Network) *running { return serveWith(t, Options{Network: network}) }

func serveWith(t *testing.T, options Options) *running {
	site := testsite.New(t)
	site.Config.Errors = errorlog.New(site.Config.DataFolder)
	options.Config = site.Config
	server, err := Listen(t.Context(), options)
	check(t, err)
	ctx, stop := context.WithCancel(context.Background())
	stopped := make(chan error)
	go func() { stopped <- server.Run(ctx) }()
	t.Cleanup(func() {
		stop()
		if err := <-stopped; err != nil {
			t.Log("stopping:", err)
		}
	})
	return &running{Site: site, t: t, server: server}
}

// client keeps cookies and follows no redirect.
type client struct {
	t    *testing.T
	base string
	http *http.Client
}

type response struct {
	status int
	header http.Header
	body   string
}

func (r response) location() string { return r.header.Get("Location") }

func (r response) isToLogin() bool { return strings.HasPrefix(r.location(), "/login") }

func (r *running) stranger() *client {
	jar, err := cookiejar.New(nil)
	check(r.t, err)
	stay := func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return &client{t: r.t, base: r.server.URL(), http: &http.Client{Jar: jar, CheckRedirect: stay}}
}

func (r *running) logIn(login string) *client {
	r.t.Helper()
	c := r.stranger()
	if got := c.post("/login", "login", login, "password", testsite.Password); got.location() != "/" {
		r.t.Fatalf("logging in as %s: %d %s", login, got.status, got.body)
	}
	return c
}

// addAccount gives the account the site's password.
func (r *running) addAccount(login string, rights ...access.Right) account.Account {
	r.t.Helper()
	a, _, err := account.Create(r.t.Context(), r.Store, r.Actor, account.Profile{Login: login, Name: "Testi " + login, Rights: rights})
	check(r.t, err)
	a, err = account.ChangePassword(r.t.Context(), r.Store, a.Actor(access.Place{}), "", testsite.Password)
	check(r.t, err)
	return a
}

func (c *client) request(method, path string, pairs ...string) *http.Request {
	form := url.Values{}
	for i := 0; i < len(pairs); i += 2 {
		form.Add(pairs[i], pairs[i+1])
	}
	request, err := http.NewRequestWithContext(c.t.Context(), method, c.base+path, strings.NewReader(form.Encode()))
	check(c.t, err)
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	return request
}

func (c *client) send(request *http.Request) response {
	c.t.Helper()
	got, err := c.http.Do(request)
	check(c.t, err)
	defer got.Body.Close()
	body, err := io.ReadAll(got.Body)
	check(c.t, err)
	return response{got.StatusCode, got.Header, string(body)}
}

func (c *client) get(path string) response { return c.send(c.request(http.MethodGet, path)) }

func (c *client) post(path string, pairs ...string) response {
	return c.send(c.request(http.MethodPost, path, pairs...))
}
