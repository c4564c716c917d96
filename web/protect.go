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

// protect sets the headers that every response has, and checks the peer and the Host.
func (s *Server) protect(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Cache-Control", "no-store")
		header.Set("Content-Security-Policy", contentSecurityPolicy)
		header.Set("Cross-Origin-Opener-Policy", "same-origin")
		header.Set("Cross-Origin-Resource-Policy", "same-origin")
		header.Set("Referrer-Policy", "same-origin")
		header.Set("X-Content-Type-Options", "nosniff")
		switch admitted, refusal := s.options.trusted.admit(r); {
		case refusal != "":
			refusePlainly(w, refusal, http.StatusForbidden)
		case !s.answersTo(r.Host):
			refusePlainly(w, "failure.wrong_host", http.StatusMisdirectedRequest)
		default:
			next.ServeHTTP(w, admitted)
		}
	})
}

func refusePlainly(w http.ResponseWriter, key string, status int) {
	http.Error(w, i18n.Finnish.T(key)+"\n"+i18n.English.T(key), status)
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
	if own := s.options.own; own != nil && slices.Contains(own.names, strings.ToLower(host)) {
		return true
	}
	return strings.EqualFold(host, "localhost") || slices.ContainsFunc(s.options.Hosts, func(name string) bool { return strings.EqualFold(name, host) })
}

func (s *Server) placeOf(r *http.Request) access.Place {
	return access.Place{IP: s.options.trusted.client(r).String()}
}
