package syslog

import (
	"context"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"fmt"
	"io"
	"log/slog"
	"net"
	"sync"
	"testing"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/logfile"
	"omavalvonta/internal/testsite"
	"omavalvonta/store"
)

const (
	testSource = "Kuvantaminen"
	testHeader = "<85>1 2026-12-18T09:00:00Z pacs.example archive - IHE+RFC-3881 - "
)

var plain = Settings{Enabled: true, Listen: "127.0.0.1:0", Source: testSource}

// auditMessage has several lines, and is about the client "c<number>".
func auditMessage(number int) string {
	return fmt.Sprintf(`<?xml version="1.0" encoding="UTF-8"?>
<AuditMessage>
  <EventIdentification EventActionCode="R" EventDateTime="2026-12-18T09:00:00Z"/>

  <ActiveParticipant UserID="aada" UserName="Aada Ääriö" UserIsRequestor="true"/>
  <ParticipantObjectIdentification ParticipantObjectID="c%d" ParticipantObjectTypeCode="1" ParticipantObjectTypeCodeRole="1"/>
</AuditMessage>`, number)
}

func counted(message string) string { return fmt.Sprintf("%d %s", len(message), message) }

func framed(number int) string { return counted(testHeader + auditMessage(number)) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// rig is a running service on a real installation.
type rig struct {
	*testsite.Site
	t       testing.TB
	service *Service
	stop    func()
}

func startRig(t testing.TB, settings Settings, adjust ...func(*limits)) *rig {
	r := &rig{Site: testsite.New(t), t: t}
	r.service = NewService(r.Store, slog.New(slog.DiscardHandler))
	r.service.limits.poll = 10 * time.Millisecond
	for _, change := range adjust {
		change(&r.service.limits)
	}
	r.save(settings)
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() { r.service.Run(ctx) })
	r.stop = func() { cancel(); running.Wait() }
	t.Cleanup(r.stop)
	r.await("the settings to apply", func(s Status) bool { return s.Listening == settings.Enabled })
	return r
}

func (r *rig) save(settings Settings) {
	r.t.Helper()
	if err := Save(r.t.Context(), r.Store, r.Actor, settings); err != nil {
		r.t.Fatal(err)
	}
}

func (r *rig) await(what string, holds func(Status) bool) {
	r.t.Helper()
	for start := time.Now(); !holds(r.service.Status()); time.Sleep(2 * time.Millisecond) {
		if time.Since(start) > 30*time.Second {
			r.t.Fatalf("waited in vain for %s: %+v", what, r.service.Status())
		}
	}
}

func (r *rig) awaitReceived(count int) {
	r.t.Helper()
	r.await(fmt.Sprint(count, " messages"), func(s Status) bool { return s.Received == count })
}

func (r *rig) awaitProblem(key string) {
	r.t.Helper()
	r.await(key, func(s Status) bool { return s.Problem.Key == key })
}

// send opens a connection, writes to it and leaves it open.
func (r *rig) send(text string) net.Conn {
	socket := must(net.Dial("tcp", r.service.Status().Address))
	r.t.Cleanup(func() { _ = socket.Close() })
	must(io.WriteString(socket, text))
	return socket
}

func (r *rig) awaitClosed(socket net.Conn) {
	r.t.Helper()
	timer := time.AfterFunc(30*time.Second, func() { _ = socket.Close() })
	if _, _ = io.Copy(io.Discard, socket); !timer.Stop() {
		r.t.Fatal("the connection stayed open")
	}
}

func (r *rig) events() []event.Event { return r.All(store.Criteria{Source: testSource}) }

func (r *rig) rejected() []logfile.Rejection {
	receipt := must(intake.Receipts(r.t.Context(), r.Store, 1))[0]
	return must(intake.Rejected(r.t.Context(), r.Store, r.Actor, receipt.ID, 0, 100))
}

// identity is a certificate for 127.0.0.1 and its key.
type identity struct{ certificate, key string }

func (i identity) pair() tls.Certificate {
	return must(tls.X509KeyPair([]byte(i.certificate), []byte(i.key)))
}

// newIdentity makes an authority if there is no issuer.
func newIdentity(issuer *identity, expiry time.Time) identity {
	key := must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader))
	template := &x509.Certificate{
		Subject: pkix.Name{CommonName: "authority"}, NotAfter: expiry, IsCA: issuer == nil, BasicConstraintsValid: true,
		IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)},
	}
	parent, signer := template, key
	if issuer != nil {
		template.Subject.CommonName = "host"
		parent, signer = issuer.pair().Leaf, issuer.pair().PrivateKey.(*ecdsa.PrivateKey)
	}
	encode := func(kind string, der []byte) string {
		return string(pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der}))
	}
	return identity{
		encode("CERTIFICATE", must(x509.CreateCertificate(rand.Reader, template, parent, key.Public(), signer))),
		encode("PRIVATE KEY", must(x509.MarshalPKCS8PrivateKey(key))),
	}
}

var (
	farFuture = time.Date(2190, 1, 1, 0, 0, 0, 0, time.UTC)
	longAgo   = time.Date(2001, 1, 1, 0, 0, 0, 0, time.UTC)
	authority = newIdentity(nil, farFuture)
	server    = newIdentity(&authority, farFuture)
	secured   = Settings{
		Enabled: true, Listen: "127.0.0.1:0", Source: testSource,
		CertificatePEM: server.certificate, PrivateKeyPEM: server.key, ClientCAPEM: authority.certificate,
	}
)

// sendTLS writes and closes without reading, as senders do. A refusal shows in the service's status.
func (r *rig) sendTLS(client tls.Certificate, messages ...string) {
	roots := x509.NewCertPool()
	roots.AddCert(authority.pair().Leaf)
	socket := tls.Client(r.send(""), &tls.Config{
		RootCAs: roots, ServerName: "127.0.0.1",
		GetClientCertificate: func(*tls.CertificateRequestInfo) (*tls.Certificate, error) { return &client, nil },
	})
	for _, message := range messages {
		_, _ = io.WriteString(socket, message)
	}
	_ = socket.Close()
}
