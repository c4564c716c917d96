package web

import (
	"net"
	"net/http"
	"net/netip"
	"slices"
	"strings"

	"omavalvonta/internal/access"
	"omavalvonta/internal/i18n"
)

const contentSecurityPolicy = "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; " +
	"connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"

// protect sets the headers that every response has, and checks the Host.
func (s *Server) protect(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Cache-Control", "no-store")
		header.Set("Content-Security-Policy", contentSecurityPolicy)
		header.Set("Cross-Origin-Opener-Policy", "same-origin")
		header.Set("Cross-Origin-Resource-Policy", "same-origin")
		header.Set("Referrer-Policy", "same-origin")
		header.Set("X-Content-Type-Options", "nosniff")
		if !s.answersTo(r.Host) {
			http.Error(w, i18n.Finnish.T("failure.wrong_host")+"\n"+i18n.English.T("failure.wrong_host"), http.StatusMisdirectedRequest)
			return
		}
		next.ServeHTTP(w, r)
	})
}

// answersTo keeps a web page from reaching the server under its own name (DNS rebinding). A bare
// address cannot be rebound, so any will do.
func (s *Server) answersTo(hostAndPort string) bool {
	host := hostAndPort
	if name, _, err := net.SplitHostPort(hostAndPort); err == nil {
		host = name
	}
	if _, err := netip.ParseAddr(strings.Trim(host, "[]")); err == nil {
		return true
	}
	return strings.EqualFold(host, "localhost") || slices.ContainsFunc(s.options.Hosts, func(name string) bool { return strings.EqualFold(name, host) })
}

func (s *Server) placeOf(r *http.Request) access.Place {
	peer, _ := netip.ParseAddrPort(r.RemoteAddr)
	return access.Place{IP: peer.Addr().Unmap().String()}
}
