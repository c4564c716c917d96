package web

import (
	"context"
	"crypto/tls"
	"net"
	"time"

	"omavalvonta/internal/fault"
)

// Network says where and how the server listens.
type Network struct {
	Listen string
	// Hosts are the names that the server answers to, beside localhost and bare addresses.
	Hosts []string
	// CertificateFile and PrivateKeyFile, in PEM, turn TLS on.
	CertificateFile, PrivateKeyFile string
	// GenerateCertificate turns TLS on with a self-signed certificate, kept beside the key file.
	GenerateCertificate bool
	// OnCertificate, if set, is told of the generated certificate at the start and at each renewal.
	OnCertificate func(Certificate)
	// Proxies are the addresses or ranges of the reverse proxies that end TLS for the server.
	Proxies []string

	// These two are set by prepared.
	trusted proxies
	own     *ownCertificate
}

// prepared checks the proxies and the names for a generated certificate.
func (n Network) prepared(keyFile string) (_ Network, err error) {
	if n.trusted, err = parseProxies(n.Proxies); err != nil || !n.GenerateCertificate {
		return n, err
	}
	if n.givenCertificate() {
		return n, fault.New(fault.Invalid, "network.two_certificates")
	}
	n.own, err = newOwnCertificate(n, keyFile)
	return n, err
}

func (n Network) givenCertificate() bool { return n.CertificateFile != "" || n.PrivateKeyFile != "" }

func (n Network) servesTLS() bool { return n.givenCertificate() || n.GenerateCertificate }

// secure reports whether browsers reach the server over TLS, its own or a proxy's.
func (n Network) secure() bool { return n.servesTLS() || len(n.trusted) > 0 }

func (n Network) tlsConfig() (*tls.Config, error) {
	config := &tls.Config{MinVersion: tls.VersionTLS12}
	if n.own != nil {
		config.GetCertificate = func(*tls.ClientHelloInfo) (*tls.Certificate, error) { return n.own.current.Load(), nil }
		return config, n.own.refresh(time.Now())
	}
	certificate, err := tls.LoadX509KeyPair(n.CertificateFile, n.PrivateKeyFile)
	if err != nil {
		return nil, fault.New(fault.Invalid, "serve.bad_certificate", n.CertificateFile, n.PrivateKeyFile)
	}
	config.Certificates = []tls.Certificate{certificate}
	return config, nil
}

// keepCertificateValid is for a server that runs for years without a restart.
func (s *Server) keepCertificateValid() {
	if own := s.options.own; own != nil {
		s.every(24*time.Hour, "renew the certificate", func(context.Context) error {
			if own.fits(own.current.Load().Leaf, time.Now()) {
				return nil
			}
			return own.refresh(time.Now())
		})
	}
}

// listen refuses to send personal data over a network in clear.
func (n Network) listen(ctx context.Context) (net.Listener, error) {
	address, err := net.ResolveTCPAddr("tcp", n.Listen)
	if err != nil {
		return nil, fault.New(fault.Invalid, "serve.bad_address", n.Listen)
	}
	if !address.IP.IsLoopback() && !n.secure() {
		return nil, fault.New(fault.Invalid, "serve.needs_tls", n.Listen)
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", address.String())
	if err != nil {
		return nil, fault.New(fault.Unavailable, "serve.address_in_use", n.Listen)
	}
	if !n.servesTLS() {
		return listener, nil
	}
	// Only after the port is ours, so that a second start cannot replace a running server's certificate.
	config, err := n.tlsConfig()
	if err != nil {
		_ = listener.Close()
		return nil, err
	}
	return tls.NewListener(listener, config), nil
}

func (n Network) url(bound net.Addr) string {
	host, port, _ := net.SplitHostPort(bound.String())
	if len(n.Hosts) > 0 && len(n.trusted) > 0 {
		return "https://" + n.Hosts[0]
	}
	if len(n.Hosts) > 0 {
		host = n.Hosts[0]
	} else if net.ParseIP(host).IsUnspecified() {
		host = "localhost"
	}
	if n.servesTLS() {
		return "https://" + net.JoinHostPort(host, port)
	}
	return "http://" + net.JoinHostPort(host, port)
}
