package syslog

import (
	"strings"
	"testing"

	"omavalvonta/internal/access"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/testsite"
)

func TestWrongSettingsAreRefusedBesideTheirField(t *testing.T) {
	site, expired := testsite.New(t), newIdentity(&authority, longAgo)
	for _, c := range []struct {
		base       Settings
		change     func(*Settings)
		field, key string
	}{
		{plain, func(s *Settings) { s.Listen = "6514" }, "listen", "syslog.bad_address"},
		{plain, func(s *Settings) { s.Listen = "127.0.0.1:70000" }, "listen", "syslog.bad_address"},
		{plain, func(s *Settings) { s.Listen = ":6514" }, "certificate", "syslog.needs_tls"},
		{plain, func(s *Settings) { s.Listen = "192.0.2.1:6514" }, "certificate", "syslog.needs_tls"},
		{plain, func(s *Settings) { s.Source = "omavalvonta" }, "source", "intake.source_reserved"},
		{secured, func(s *Settings) { s.CertificatePEM = s.PrivateKeyPEM }, "certificate", "syslog.bad_certificate"},
		{secured, func(s *Settings) { s.PrivateKeyPEM = authority.key }, "private_key", "syslog.bad_key"},
		{secured, func(s *Settings) { s.ClientCAPEM = "" }, "client_ca", "syslog.bad_client_ca"},
		{secured, func(s *Settings) { s.CertificatePEM, s.PrivateKeyPEM = expired.certificate, expired.key }, "certificate", "syslog.expired"},
	} {
		c.change(&c.base)
		if got := fault.As(Save(t.Context(), site.Store, site.Actor, c.base)); got == nil || got.Field != c.field || got.Message.Key != c.key {
			t.Errorf("wanted %s at %s, got %+v", c.key, c.field, got)
		}
	}
	monitor := access.Actor{Login: "m", Rights: access.Rights{access.Monitor}}
	if err := Save(t.Context(), site.Store, monitor, plain); fault.CodeOf(err) != fault.Forbidden {
		t.Errorf("without admin: %v", err)
	}
	if got := must(Load(t.Context(), site.Store)); got != (Settings{}) {
		t.Errorf("the listener is not off: %+v", got)
	}
}

func TestSavingIsLoggedWithoutTheKey(t *testing.T) {
	site, settings := testsite.New(t), secured
	settings.CertificatePEM = "\ufeff" + strings.ReplaceAll(settings.CertificatePEM, "\n", "\r\n")
	if err := Save(t.Context(), site.Store, site.Actor, settings); err != nil {
		t.Fatal(err)
	}
	entries, keyLine := site.Own("syslog_settings"), strings.Split(server.key, "\n")[1]
	if len(entries) != 1 || !strings.Contains(entries[0].Details, settings.Listen) || strings.Contains(entries[0].Details, keyLine) {
		t.Errorf("logged %+v", entries)
	}
}
