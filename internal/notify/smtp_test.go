package notify

import (
	"context"
	"crypto/x509"
	"io"
	"net"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"omavalvonta/internal/i18n"
	"omavalvonta/internal/notify/smtptest"
	"omavalvonta/internal/testsite"
)

func deliverTest(ctx context.Context, settings Settings, organisation string) outcome {
	return deliver(ctx, settings, testLetter(settings.Lang).encode(settings, organisation, testsite.Start))
}

func TestEachKindOfServer(t *testing.T) {
	for name, options := range map[string]smtptest.Options{
		"relay":           {},
		"STARTTLS":        {StartTLS: true},
		"STARTTLS, PLAIN": {StartTLS: true, Mechanisms: []string{"PLAIN"}},
		"STARTTLS, LOGIN": {StartTLS: true, Mechanisms: []string{"LOGIN"}},
		"TLS, PLAIN":      {ImplicitTLS: true, Mechanisms: []string{"PLAIN"}},
		"TLS, LOGIN":      {ImplicitTLS: true, Mechanisms: []string{"LOGIN"}},
	} {
		t.Run(name, func(t *testing.T) {
			server, settings := startServer(t, options)
			if got := deliverTest(t.Context(), settings, "Öhman"); got != (outcome{delivered: true}) {
				t.Fatal(got)
			}
			m := server.Take()[0]
			if m.From != settings.Sender || !slices.Equal(m.To, settings.Recipients) || m.Encrypted != (name != "relay") ||
				!slices.Equal(server.Logins(), options.Mechanisms) {
				t.Errorf("%+v, logins %v", m, server.Logins())
			}
		})
	}
}

// answerWith puts in the server's place one that only writes the text.
func answerWith(t *testing.T, text string) {
	listener, err := net.Listen("tcp", smtptest.Host+":0")
	check(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	go func() {
		if socket, err := listener.Accept(); err == nil {
			defer socket.Close()
			_, _ = io.WriteString(socket, text)
			_, _ = io.Copy(io.Discard, socket)
		}
	}()
	network.dial = func(context.Context, string, string) (net.Conn, error) {
		return net.Dial("tcp", listener.Addr().String())
	}
}

func failToDial(err error) {
	network.dial = func(context.Context, string, string) (net.Conn, error) {
		return nil, &net.OpError{Op: "dial", Err: err}
	}
}

func TestFailuresNameTheirCause(t *testing.T) {
	plain, login := []string{"PLAIN"}, []string{"LOGIN"}
	const wrong, unknown = "wrong-secret", smtptest.Unknown + "@klinikka.example"
	for _, c := range []struct {
		cause, says string
		options     smtptest.Options
		logins      int
		change      func(*testing.T, *Settings)
	}{
		{"no_host", smtptest.Host, smtptest.Options{}, 0, func(*testing.T, *Settings) { failToDial(&net.DNSError{IsNotFound: true}) }},
		{"timeout", "", smtptest.Options{}, 0, func(*testing.T, *Settings) { failToDial(context.DeadlineExceeded) }},
		{"refused", "", smtptest.Options{}, 0, func(t *testing.T, s *Settings) {
			t.Run("a server that stops", func(t *testing.T) { s.Port = smtptest.Start(t, smtptest.Options{}).Port })
			network.dial = new(net.Dialer).DialContext
		}},
		{"timeout", "", smtptest.Options{ImplicitTLS: true}, 0, func(_ *testing.T, s *Settings) { s.Security, network.timeout = StartTLS, 100*time.Millisecond }},
		{"timeout", "", smtptest.Options{}, 0, func(t *testing.T, _ *Settings) {
			answerWith(t, "220 hi\r\n250 hi\r\n250 ok\r\n250 ok\r\n354 go\r\n")
			network.timeout = 100 * time.Millisecond
		}},
		{"not_tls", "", smtptest.Options{StartTLS: true}, 0, func(_ *testing.T, s *Settings) { s.Security = ImplicitTLS }},
		{"no_starttls", "", smtptest.Options{Mechanisms: plain}, 0, func(_ *testing.T, s *Settings) { s.Security = StartTLS }},
		{"certificate", "unknown authority", smtptest.Options{StartTLS: true, Mechanisms: login}, 0, func(*testing.T, *Settings) { network.roots = x509.NewCertPool() }},
		{"certificate", "smtp.klinikka.example", smtptest.Options{ImplicitTLS: true, Mechanisms: plain}, 0, func(_ *testing.T, s *Settings) { s.Server = "smtp.klinikka.example" }},
		{"login", "535", smtptest.Options{StartTLS: true, Mechanisms: plain}, 1, func(_ *testing.T, s *Settings) { s.Password = wrong }},
		{"login", "535", smtptest.Options{StartTLS: true, Mechanisms: login}, 1, func(_ *testing.T, s *Settings) { s.Password = wrong }},
		{"no_login", "", smtptest.Options{StartTLS: true, Mechanisms: []string{"XOAUTH2"}}, 0, func(*testing.T, *Settings) {}},
		{"login_required", "530", smtptest.Options{StartTLS: true, Mechanisms: plain}, 0, func(_ *testing.T, s *Settings) { s.Login, s.Password = "", "" }},
		// Even a password that is somehow in the settings is not sent in clear.
		{"sender", "530", smtptest.Options{Mechanisms: login}, 0, func(*testing.T, *Settings) {}},
		{"sender", unknown, smtptest.Options{}, 0, func(_ *testing.T, s *Settings) { s.Sender = unknown }},
		{"recipients", unknown, smtptest.Options{}, 0, func(_ *testing.T, s *Settings) { s.Recipients = []string{unknown} }},
		{"message", "554", smtptest.Options{RejectMessages: true}, 0, func(*testing.T, *Settings) {}},
		{"turned_away", "421 busy", smtptest.Options{}, 0, func(t *testing.T, _ *Settings) { answerWith(t, "421 busy\r\n") }},
		{"broken", "", smtptest.Options{}, 0, func(t *testing.T, _ *Settings) { answerWith(t, "* OK IMAP ready\r\n") }},
		{"broken", "", smtptest.Options{}, 0, func(t *testing.T, _ *Settings) { answerWith(t, strings.Repeat("220-endless\r\n", maxReceived/10)) }},
	} {
		t.Run(c.cause, func(t *testing.T) {
			server, settings := startServer(t, c.options)
			c.change(t, &settings)
			got := deliverTest(t.Context(), settings, "")
			if got.delivered || got.failure == nil || got.failure.Message.Key != "notify.failure."+c.cause {
				t.Fatal(got)
			}
			if text := i18n.English.Say(got.failure.Message); !strings.Contains(text, c.says) || strings.Contains(text, wrong) || strings.Contains(text, "{") {
				t.Error(text)
			}
			if len(server.Take()) > 0 || len(server.Logins()) != c.logins {
				t.Errorf("the server got a message, or the logins %v", server.Logins())
			}
		})
	}
}

func TestAnyNameStaysText(t *testing.T) {
	server, settings := startServer(t, smtptest.Options{})
	pieces := rapid.SampledFrom([]string{"Åä Öö", "\r\nBcc: x@muu.example", "\r\n.\r\n", "=?utf-8?q?x?=", "?= =?", "a", strings.Repeat("€", 200)})
	rapid.Check(t, func(t *rapid.T) {
		name := strings.Join(rapid.SliceOfN(pieces, 1, 5).Draw(t, "name"), "")
		if got := deliverTest(t.Context(), settings, name); !got.delivered {
			t.Fatal(got)
		}
		m := server.Take()[0]
		if len(m.Header) != 9 || m.Subject != "Omavalvonta: testiviesti – "+name || !strings.Contains(m.Text, "Sähköpostin lähetys toimii") {
			t.Fatalf("%+v", m)
		}
		for line := range strings.SplitSeq(m.Raw, "\r\n") {
			if len(line) > 100 || strings.ContainsFunc(line, func(r rune) bool { return r < ' ' || r > '~' }) {
				t.Fatalf("line %q", line)
			}
		}
	})
}
