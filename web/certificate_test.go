package web

import (
	"crypto/sha256"
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"omavalvonta/internal/fault"
)

func TestAClientThatTrustsThePrintedFileConnects(t *testing.T) {
	var printed Certificate
	site := serveOn(t, Network{Listen: "127.0.0.1:0", GenerateCertificate: true, OnCertificate: func(c Certificate) { printed = c }})
	public, err := os.ReadFile(printed.File)
	check(t, err)
	roots := x509.NewCertPool()
	if !roots.AppendCertsFromPEM(public) || strings.Contains(string(public), "PRIVATE") || filepath.Dir(printed.File) != filepath.Dir(site.Config.KeyFile) {
		t.Fatalf("%s holds %s", printed.File, public)
	}
	c := site.stranger()
	c.http.Transport = &http.Transport{TLSClientConfig: &tls.Config{RootCAs: roots}, DisableKeepAlives: true}
	for _, name := range site.server.options.own.names {
		request := c.request(http.MethodGet, "/healthz")
		request.Host = name
		got, err := c.http.Do(request)
		check(t, err)
		check(t, got.Body.Close())
		leaf := got.TLS.PeerCertificates[0]
		check(t, leaf.VerifyHostname(name))
		if got.StatusCode != http.StatusOK || leaf.IsCA || fmt.Sprintf("%X", sha256.Sum256(leaf.Raw)) != strings.ReplaceAll(printed.Fingerprint, ":", "") {
			t.Errorf("%s: status %d, authority %t, printed %s", name, got.StatusCode, leaf.IsCA, printed.Fingerprint)
		}
	}
	if info, err := os.Stat(site.server.options.own.privateFile); err != nil || runtime.GOOS != "windows" && info.Mode().Perm() != 0o600 {
		t.Errorf("the private key: %v, %v", info, err)
	}
}

func TestTheCertificateIsKeptUntilItNoLongerFits(t *testing.T) {
	folder, now, last := filepath.Join(t.TempDir(), "new"), time.Now(), ""
	start := func(when string, wantNew bool, hosts ...string) {
		t.Helper()
		var printed Certificate
		own, err := newOwnCertificate(Network{Hosts: hosts, OnCertificate: func(c Certificate) { printed = c }}, filepath.Join(folder, "a.key"))
		check(t, err)
		check(t, own.refresh(now))
		_, err = tls.LoadX509KeyPair(printed.File, own.privateFile)
		check(t, err)
		if isNew := printed.Fingerprint != last; isNew != wantNew {
			t.Errorf("%s: new certificate %t", when, isNew)
		}
		last = printed.Fingerprint
	}
	start("first", true, "a.example", "b.example")
	start("same names", false, "B.example", "a.example")
	start("a name less", true, "a.example")
	start("a new address", true, "192.0.2.77")
	start("an address less", false)
	check(t, os.Remove(filepath.Join(folder, "a-tls.crt")))
	start("public file lost", false)
	check(t, os.WriteFile(filepath.Join(folder, "a-tls.key"), []byte("cut"), 0o600))
	start("private file damaged", true)
	now = now.Add(certificateLife - renewalMargin - 48*time.Hour)
	start("before the margin", false)
	now = now.Add(48 * time.Hour)
	start("near expiry", true)
}

func TestBadNetworkFlagsAreExplained(t *testing.T) {
	for _, c := range []struct {
		want    string
		network Network
	}{
		{"network.two_certificates", Network{GenerateCertificate: true, CertificateFile: "a.pem"}},
		{"network.bad_host", Network{GenerateCertificate: true, Hosts: []string{"https://a.example"}}},
		{"network.bad_proxy", Network{Proxies: []string{"proxy.example"}}},
		{"network.bad_proxy", Network{Proxies: []string{"0.0.0.0/0"}}},
	} {
		if _, err := c.network.prepared(filepath.Join(t.TempDir(), "a.key")); fault.As(err) == nil || err.Error() != c.want {
			t.Errorf("%+v: got %v, want %s", c.network, err, c.want)
		}
	}
}
