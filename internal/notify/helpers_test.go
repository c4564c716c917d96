package notify

import (
	"context"
	"net"
	"testing"

	"omavalvonta/internal/i18n"
	"omavalvonta/internal/notify/smtptest"
	"omavalvonta/internal/testsite"
)

const recipient = "valvoja@klinikka.example"

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// startServer returns settings that fit the server. Until the test ends, nothing else can be reached.
func startServer(t *testing.T, options smtptest.Options) (*smtptest.Server, Settings) {
	server := smtptest.Start(t, options)
	settings := Settings{
		Enabled: true, Server: smtptest.Host, Port: server.Port, Security: Unencrypted,
		Sender: smtptest.Login, Recipients: []string{recipient}, Lang: i18n.Finnish,
	}
	if options.StartTLS {
		settings.Security = StartTLS
	} else if options.ImplicitTLS {
		settings.Security = ImplicitTLS
	}
	if len(options.Mechanisms) > 0 {
		settings.Login, settings.Password = smtptest.Login, smtptest.Password
	}
	before, address := network, settings.address()
	t.Cleanup(func() { network = before })
	network.roots = server.Roots
	network.dial = func(ctx context.Context, kind, _ string) (net.Conn, error) {
		return new(net.Dialer).DialContext(ctx, kind, address)
	}
	return server, settings
}

// rig is an installation that sends to an open relay.
type rig struct {
	*testsite.Site
	t        *testing.T
	server   *smtptest.Server
	settings Settings
}

func newRig(t *testing.T) *rig {
	r := &rig{Site: testsite.New(t), t: t}
	r.server, r.settings = startServer(t, smtptest.Options{})
	check(t, r.save())
	return r
}

func (r *rig) save() error { return Save(r.t.Context(), r.Store, r.Actor, r.settings) }

func (r *rig) run(w Waiting) error {
	return SendIfDue(r.t.Context(), r.Store, func(context.Context) (Waiting, error) { return w, nil })
}

func (r *rig) status() Status {
	status, err := LoadStatus(r.t.Context(), r.Store)
	check(r.t, err)
	return status
}

func (r *rig) received(count int) []smtptest.Message {
	r.t.Helper()
	messages := r.server.Take()
	if len(messages) != count {
		r.t.Fatalf("at %s: %d messages, wanted %d", r.Clock.Now(), len(messages), count)
	}
	return messages
}
