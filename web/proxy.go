package web

import (
	"crypto/tls"
	"net/http"
	"net/netip"
	"slices"
	"strings"

	"omavalvonta/internal/fault"
)

// proxies are the peers whose word on a request's origin is believed.
type proxies []netip.Prefix

func parseProxies(texts []string) (proxies, error) {
	var all proxies
	for _, text := range texts {
		prefix, err := netip.ParsePrefix(strings.TrimSpace(text))
		if address := addressOf(text); address.IsValid() && !address.IsUnspecified() {
			prefix, err = address.Prefix(address.BitLen())
		}
		// A range of everything would let anyone choose the address that is logged.
		if err != nil || prefix.Bits() == 0 {
			return nil, fault.New(fault.Invalid, "network.bad_proxy", text)
		}
		all = append(all, prefix)
	}
	return all, nil
}

// addressOf reads an address with or without a port. Anything else gives the zero address.
func addressOf(text string) netip.Addr {
	text = strings.TrimSpace(text)
	address, _ := netip.ParseAddr(strings.Trim(text, "[]"))
	if withPort, err := netip.ParseAddrPort(text); err == nil {
		address = withPort.Addr()
	}
	return address.Unmap().WithZone("")
}

func (p proxies) include(address netip.Addr) bool {
	return slices.ContainsFunc(p, func(prefix netip.Prefix) bool { return prefix.Contains(address) })
}

// client reads X-Forwarded-For from the right, and stops at the first address that is no proxy's:
// whatever stands to the left of it, the client may have written.
func (p proxies) client(r *http.Request) netip.Addr {
	client := addressOf(r.RemoteAddr)
	for _, hop := range slices.Backward(listed(r, "X-Forwarded-For")) {
		next := addressOf(hop)
		if !p.include(client) || !next.IsValid() {
			break
		}
		client = next
	}
	return client
}

func listed(r *http.Request, header string) []string {
	return strings.Split(strings.Join(r.Header.Values(header), ","), ",")
}

// admit gives the request as its client made it, or the catalogue key of the reason to refuse it.
func (p proxies) admit(r *http.Request) (admitted *http.Request, refusal string) {
	peer := addressOf(r.RemoteAddr)
	if !p.include(peer) {
		if len(p) > 0 && !peer.IsLoopback() {
			return nil, "network.not_through_proxy"
		}
		return r, ""
	}
	schemes := listed(r, "X-Forwarded-Proto")
	switch strings.ToLower(strings.TrimSpace(schemes[len(schemes)-1])) {
	case "http":
		return nil, "network.proxy_in_clear"
	case "https":
		// The addresses that the server gives out take their scheme from this.
		r = r.WithContext(r.Context())
		r.TLS = &tls.ConnectionState{}
	}
	return r, ""
}
