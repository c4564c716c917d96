package web

import (
	"context"
	"crypto/tls"
	"net"

	"omavalvonta/internal/fault"
)

// Network says where and how the server listens.
type Network struct {
	Listen string
	// Hosts are the names that the server answers to, beside localhost and bare addresses.
	Hosts []string
	// CertificateFile and PrivateKeyFile, in PEM, turn TLS on.
	CertificateFile, PrivateKeyFile string
}

func (n Network) secure() bool { return n.CertificateFile != "" || n.PrivateKeyFile != "" }

// listen refuses to send personal data over a network in clear.
func (n Network) listen(ctx context.Context) (net.Listener, error) {
	address, err := net.ResolveTCPAddr("tcp", n.Listen)
	if err != nil {
		return nil, fault.New(fault.Invalid, "serve.bad_address", n.Listen)
	}
	if !address.IP.IsLoopback() && !n.secure() {
		return nil, fault.New(fault.Invalid, "serve.needs_tls", n.Listen)
	}
	var config *tls.Config
	if n.secure() {
		certificate, err := tls.LoadX509KeyPair(n.CertificateFile, n.PrivateKeyFile)
		if err != nil {
			return nil, fault.New(fault.Invalid, "serve.bad_certificate", n.CertificateFile, n.PrivateKeyFile)
		}
		config = &tls.Config{Certificates: []tls.Certificate{certificate}, MinVersion: tls.VersionTLS12}
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", address.String())
	if err != nil {
		return nil, fault.New(fault.Unavailable, "serve.address_in_use", n.Listen)
	}
	if config != nil {
		listener = tls.NewListener(listener, config)
	}
	return listener, nil
}

func (n Network) url(bound net.Addr) string {
	host, port, _ := net.SplitHostPort(bound.String())
	if len(n.Hosts) > 0 {
		host = n.Hosts[0]
	} else if net.ParseIP(host).IsUnspecified() {
		host = "localhost"
	}
	if n.secure() {
		return "https://" + net.JoinHostPort(host, port)
	}
	return "http://" + net.JoinHostPort(host, port)
}
