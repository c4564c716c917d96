// Package syslog receives audit messages over TCP (RFC 5424), with TLS and client certificates (RFC 5425).
package syslog

import (
	"context"
	"crypto/sha256"
	"crypto/tls"
	"crypto/x509"
	"encoding/hex"
	"errors"
	"net"
	"net/netip"
	"strconv"
	"strings"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/intake"
	"omavalvonta/store"
)

// Settings say where to listen and whom to trust. The zero value is off.
type Settings struct {
	Enabled bool   `json:"enabled"`
	Listen  string `json:"listen"`
	Source  string `json:"source"`
	// With none of these three the listener speaks plain TCP, which only a loopback address may.
	CertificatePEM string `json:"certificate"`
	PrivateKeyPEM  string `json:"private_key"`
	ClientCAPEM    string `json:"client_ca"`
}

var records = store.NewTable[Settings]("syslog")

const onlyID = 1

// Load returns the settings, the private key included: a page must not show it.
func Load(ctx context.Context, v store.View) (Settings, error) {
	settings, _, err := records.Get(ctx, v, onlyID)
	return settings, err
}

// Save checks, logs (L5) and stores the settings. Its faults belong to the fields listen, source,
// certificate, private_key and client_ca. Turning the listener off is never refused.
func Save(ctx context.Context, s *store.Store, actor access.Actor, settings Settings) error {
	if err := actor.Need(access.Admin); err != nil {
		return err
	}
	for _, text := range []*string{&settings.Listen, &settings.Source, &settings.CertificatePEM, &settings.PrivateKeyPEM, &settings.ClientCAPEM} {
		*text = strings.Trim(*text, "\ufeff \t\r\n")
	}
	if settings.Enabled {
		config, err := settings.check()
		if err == nil && config != nil {
			err = checkExpiry(config, s.Now())
		}
		if err != nil {
			return err
		}
		source, err := intake.EnsureSource(ctx, s, actor, settings.Source)
		if err != nil {
			return err
		}
		settings.Source = source.Name
	}
	return s.Write(ctx, func(tx *store.Tx) error {
		if err := tx.Log(actor.Entry(event.KindSettings, event.ActionAmend, "syslog_settings", settings.facts())); err != nil {
			return err
		}
		return records.Put(tx, onlyID, settings)
	})
}

func (s Settings) facts() event.Facts {
	digest := func(text string) string {
		if text == "" {
			return ""
		}
		sum := sha256.Sum256([]byte(text))
		return hex.EncodeToString(sum[:])
	}
	return event.Facts("").WithFlag("syslog_on", s.Enabled).WithFlag("syslog_off", !s.Enabled).
		With("address", s.Listen).With("source", s.Source).
		With("syslog_certificate", digest(s.CertificatePEM)).With("syslog_client_ca", digest(s.ClientCAPEM))
}

// check returns the TLS configuration, which is nil for plain TCP.
func (s Settings) check() (*tls.Config, error) {
	host, port, splitErr := net.SplitHostPort(s.Listen)
	_, portErr := strconv.ParseUint(port, 10, 16)
	address, addressErr := netip.ParseAddr(host)
	switch {
	case splitErr != nil || portErr != nil || addressErr != nil && host != "" && host != "localhost":
		return nil, fault.InField("listen", "syslog.bad_address")
	case s.CertificatePEM+s.PrivateKeyPEM+s.ClientCAPEM != "":
		return s.tlsConfig()
	case host != "localhost" && !address.IsLoopback():
		return nil, fault.InField("certificate", "syslog.needs_tls")
	}
	return nil, nil
}

func (s Settings) tlsConfig() (*tls.Config, error) {
	var pairErr, trustErr error
	pair, err := tls.X509KeyPair([]byte(s.CertificatePEM), []byte(s.PrivateKeyPEM))
	if !x509.NewCertPool().AppendCertsFromPEM([]byte(s.CertificatePEM)) {
		pairErr = fault.InField("certificate", "syslog.bad_certificate")
	} else if err != nil {
		pairErr = fault.InField("private_key", "syslog.bad_key")
	}
	trusted := x509.NewCertPool()
	if !trusted.AppendCertsFromPEM([]byte(s.ClientCAPEM)) {
		trustErr = fault.InField("client_ca", "syslog.bad_client_ca")
	}
	if err := errors.Join(pairErr, trustErr); err != nil {
		return nil, err
	}
	return &tls.Config{
		Certificates: []tls.Certificate{pair}, ClientCAs: trusted, ClientAuth: tls.RequireAndVerifyClientCert,
		MinVersion: tls.VersionTLS12,
		// A sender never reads. Closing with a ticket unread, it would reset the connection and lose its last messages.
		SessionTicketsDisabled: true,
	}, nil
}

func checkExpiry(config *tls.Config, now time.Time) error {
	if expiry := config.Certificates[0].Leaf.NotAfter; now.After(expiry) {
		return fault.InField("certificate", "syslog.expired", event.DayOf(expiry).Finnish())
	}
	return nil
}
