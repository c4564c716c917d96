package web

import (
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"

	"omavalvonta/internal/access"
)

// policy says, apart from the route table, who may use what. The first match holds, and a route
// that nothing matches fails the test.
var policy = []struct {
	routes string
	admits string
}{
	{`/setup/`, "no one"},
	{` /(login|recover|language|guide)$`, "anyone"},
	{` /(logout|session|password|jobs/.*|\{\$\})$`, "none monitor release wills admin"},
	{` /login/code$`, "anyone"},
	{` /totp`, "none monitor release wills admin"},
	{`/client-report`, "release"},
	{` /requests`, "release"},
	{` /disclosures$`, "release wills"},
	{` /disclosures/wills`, "wills"},
	{` /disclosures`, "release"},
	{` /sources$`, "monitor release admin"},
	{` /sources/delivery`, "admin"},
	{` /sources/export`, "release"},
	{` /(search|sources|findings)`, "monitor"},
	{` /integrity/(repair|archive/(schedule|forget)|retention/purge)`, "admin"},
	{` /integrity/holds`, "monitor"},
	{` /integrity`, "monitor admin"},
	{` /(admin|recovery-code)`, "admin"},
}

func admitted(t *testing.T, pattern string) string {
	for _, rule := range policy {
		if regexp.MustCompile(rule.routes).MatchString(pattern) {
			return rule.admits
		}
	}
	t.Fatalf("the policy does not cover %s", pattern)
	return ""
}

var wildcard = regexp.MustCompile(`\{\w+\}`)

func TestEveryRouteWithEveryRight(t *testing.T) {
	site := serve(t)
	clients := map[string]*client{"stranger": site.stranger()}
	for _, right := range append(slices.Clone(access.All), "none") {
		site.addAccount(string(right), right)
		clients[string(right)] = site.logIn(string(right))
	}
	for _, r := range routes {
		admits := admitted(t, r.pattern)
		method, path, _ := strings.Cut(r.pattern, " ")
		path = wildcard.ReplaceAllString(strings.TrimSuffix(path, "{$}"), "999")
		for who, c := range clients {
			if path == "/logout" && who != "stranger" {
				c = site.logIn(who)
			}
			got := c.send(c.request(method, path))
			refused := got.status == http.StatusForbidden || got.location() == "/login" ||
				admits == "no one" && got.status == http.StatusNotFound
			if wanted := admits == "anyone" || slices.Contains(strings.Fields(admits), who); refused == wanted {
				t.Errorf("%s as %s: status %d, location %q", r.pattern, who, got.status, got.location())
			}
			if got.status >= http.StatusInternalServerError {
				t.Errorf("%s as %s fails on an empty request: %s", r.pattern, who, got.body)
			}
			if got.header.Get("Cache-Control") != "no-store" || !strings.Contains(got.header.Get("Content-Security-Policy"), "default-src 'none'") {
				t.Errorf("%s as %s lacks its protective headers", r.pattern, who)
			}
		}
	}
	if len(site.Own("refused")) == 0 {
		t.Error("refusals were not logged")
	}
}
