package syslog

import (
	"crypto/tls"
	"io"
	"net"
	"slices"
	"strings"
	"testing"
	"time"

	"omavalvonta/internal/testsite"
)

func TestOneEventAMessageHoweverItIsFramed(t *testing.T) {
	r := startRig(t, plain)
	oneLine := func(number int) string { return strings.ReplaceAll(auditMessage(number), "\n", "") }
	messages := []string{
		framed(0),
		counted(testHeader + "\ufeff" + auditMessage(1)),
		testHeader + oneLine(2) + "\n",
		testHeader + "\ufeff" + auditMessage(3) + "\n",
		strings.ReplaceAll(testHeader+auditMessage(4)+"\n", "\n", "\r\n"),
		framed(5) + "\n",
		`<85>1 - - - - - [meta note="a \] <b> {"][x@1 y="z"] ` + auditMessage(6) + "\n",
		"<85>Dec 18 11:00:00 pacs archive[12]: " + auditMessage(7) + "\n",
		testHeader + strings.NewReplacer("Ä", "\xc4", "ä", "\xe4", "ö", "\xf6").Replace(auditMessage(8)) + "\n",
		testHeader + `{"time":"2026-12-18T09:00:00Z","user_name":"Aada Ääriö","client_id":"c9"}` + "\n",
	}
	socket := r.send("")
	for i, message := range messages {
		// Each must be stored without waiting for the next or for the connection's end.
		must(io.WriteString(socket, message))
		r.awaitReceived(i + 1)
	}
	var clients []string
	for _, e := range r.events() {
		if clients = append(clients, e.ClientID); e.UserName != "Aada Ääriö" {
			t.Errorf("%s has the user %q", e.ClientID, e.UserName)
		}
	}
	if got := strings.Join(slices.Sorted(slices.Values(clients)), " "); got != "c0 c1 c2 c3 c4 c5 c6 c7 c8 c9" {
		t.Errorf("stored %s", got)
	}
	if last := r.service.Status().Last; !last.Equal(testsite.Start) {
		t.Errorf("the last message came at %v", last)
	}
	if problems := r.Verify().Problems; len(problems) > 0 {
		t.Error(problems)
	}
}

func TestAMessageSentAgainIsStoredOnce(t *testing.T) {
	r := startRig(t, plain)
	r.send(framed(1) + framed(1))
	r.awaitReceived(2)
	r.send("<85>1 - other - - - - " + auditMessage(1) + "\n")
	if r.awaitReceived(3); len(r.events()) != 1 {
		t.Errorf("stored %d events", len(r.events()))
	}
}

func TestWhatCannotBeReadIsKeptAndTheRestStored(t *testing.T) {
	r := startRig(t, plain)
	huge := testHeader + "<AuditMessage>" + strings.Repeat("<a/>\n", maxFrameSize/2) + "</AuditMessage>"
	r.send(testHeader + "disk full\n" + testHeader + auditMessage(0)[:120] + "\n" + framed(1) +
		counted(huge) + framed(2) + huge + "\n" + framed(3) + testHeader + "{\"time\":\n")
	r.awaitReceived(8)
	var causes []string
	rejected := r.rejected()
	for _, row := range rejected {
		causes = append(causes, row.Cause.Key)
	}
	want := []string{"syslog.not_an_event", "atna.unfinished", "atna.too_large", "atna.too_large"}
	if len(causes) != 5 || !slices.Equal(causes[:4], want) || rejected[0].Raw != testHeader+"disk full" || len(r.events()) != 3 {
		t.Errorf("rejected %v and stored %d", causes, len(r.events()))
	}
}

func TestOnlyATrustedCertificateGetsIn(t *testing.T) {
	r := startRig(t, secured)
	stranger := newIdentity(nil, farFuture)
	for i, refused := range []func(){
		func() { r.sendTLS(tls.Certificate{}, framed(100)) },
		func() { r.sendTLS(newIdentity(&stranger, farFuture).pair(), framed(100)) },
		func() { r.sendTLS(newIdentity(&authority, longAgo).pair(), framed(100)) },
		func() { r.send(framed(100)) },
	} {
		refused()
		r.awaitProblem("syslog.handshake_failed")
		r.sendTLS(newIdentity(&authority, farFuture).pair(), framed(i))
		r.awaitReceived(i + 1)
		r.awaitProblem("")
	}
	if len(r.events()) != 4 {
		t.Errorf("stored %d events", len(r.events()))
	}
}

func TestAWebRequestIsNotAMessage(t *testing.T) {
	r := startRig(t, plain)
	r.awaitClosed(r.send("POST / HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n" + framed(1)))
	if r.awaitProblem("syslog.other_protocol"); len(r.events()) != 0 {
		t.Error("its body was stored")
	}
}

func manyMessages(count int) (messages []string) {
	for i := range count {
		messages = append(messages, framed(i))
	}
	return messages
}

func TestShutdownStoresWhatWasSent(t *testing.T) {
	// At this rate nearly all of it still waits when the service stops.
	r := startRig(t, plain, func(l *limits) { l.rate = 1 })
	socket := r.send(framed(5000))
	r.awaitReceived(1)
	must(io.WriteString(socket, strings.Join(manyMessages(1500), "")+testHeader+auditMessage(5001)))
	r.send(framed(5002))
	if r.stop(); len(r.events()) != 1503 || r.service.Status().Listening {
		t.Errorf("stored %d events: %+v", len(r.events()), r.service.Status())
	}
}

func TestNothingIsDroppedWhileTheStoreFails(t *testing.T) {
	r := startRig(t, plain)
	db := r.Database()
	defer db.Close()
	must(db.Exec(`CREATE TRIGGER disk_full BEFORE INSERT ON batch BEGIN SELECT RAISE(FAIL, 'full'); END`))
	socket := r.send(framed(1))
	r.awaitProblem("syslog.cannot_store")
	must(io.WriteString(socket, framed(2)))
	must(db.Exec(`DROP TRIGGER disk_full`))
	if r.awaitReceived(2); len(r.events()) != 2 || r.service.Status().Problem.Key != "" {
		t.Errorf("stored %d events: %+v", len(r.events()), r.service.Status())
	}
}

func TestLimits(t *testing.T) {
	t.Run("connections", func(t *testing.T) {
		r := startRig(t, plain, func(l *limits) { l.connections = 1 })
		r.send(framed(1))
		r.awaitReceived(1)
		r.awaitClosed(r.send(""))
		r.awaitProblem("syslog.too_many_connections")
	})
	t.Run("idle", func(t *testing.T) {
		r := startRig(t, plain, func(l *limits) { l.idle = 20 * time.Millisecond })
		r.awaitClosed(r.send(""))
	})
	t.Run("handshake", func(t *testing.T) {
		r := startRig(t, secured, func(l *limits) { l.handshake = 20 * time.Millisecond })
		r.awaitClosed(r.send(""))
	})
	t.Run("a message with no end", func(t *testing.T) {
		r := startRig(t, plain, func(l *limits) { l.stalled = 50 * time.Millisecond })
		socket := r.send(testHeader + auditMessage(1))
		r.awaitReceived(1)
		must(io.WriteString(socket, framed(2)))
		if r.awaitReceived(2); len(r.events()) != 2 {
			t.Errorf("stored %d events", len(r.events()))
		}
	})
	t.Run("rate", func(t *testing.T) {
		r, start := startRig(t, plain, func(l *limits) { l.rate = 100 }), time.Now()
		socket := r.send(strings.Join(manyMessages(30), ""))
		r.awaitReceived(30)
		must(io.WriteString(socket, framed(30)))
		if r.awaitReceived(31); time.Since(start) < 300*time.Millisecond {
			t.Errorf("31 messages took only %v", time.Since(start))
		}
	})
}

func TestTheServiceFollowsItsSettings(t *testing.T) {
	r := startRig(t, Settings{})
	taken := must(net.Listen("tcp", "127.0.0.1:0"))
	settings := plain
	settings.Listen = taken.Addr().String()
	r.save(settings)
	r.awaitProblem("syslog.cannot_listen")
	_ = taken.Close()
	r.await("the freed port", func(s Status) bool { return s.Address == settings.Listen && s.Problem.Key == "" })
	socket := r.send(framed(1))
	settings.Enabled = false
	r.save(settings)
	r.awaitClosed(socket)
	if r.await("stopping", func(s Status) bool { return !s.Listening }); len(r.events()) != 1 {
		t.Errorf("stored %d events", len(r.events()))
	}
}

func BenchmarkOneSenderOverTLS(b *testing.B) {
	r := startRig(b, secured, func(l *limits) { l.rate = 1 << 30 })
	client, messages := newIdentity(&authority, farFuture).pair(), manyMessages(b.N)
	b.ResetTimer()
	r.sendTLS(client, messages...)
	r.awaitReceived(b.N)
	b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "messages/s")
}
