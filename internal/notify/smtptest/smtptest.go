// Package smtptest gives a test an SMTP server on loopback.
package smtptest

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"io"
	"log"
	"mime"
	"mime/quotedprintable"
	"net"
	"net/mail"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/emersion/go-sasl"
	"github.com/emersion/go-smtp"
)

// What the server accepts. It refuses a sender or recipient whose address begins with Unknown.
const (
	Host     = "127.0.0.1"
	Login    = "posti@klinikka.example"
	Password = " sala-sänä 9 "
	Unknown  = "tuntematon"
)

// Options say what the server offers. The zero value is an open relay with no encryption.
type Options struct {
	StartTLS, ImplicitTLS bool
	// Mechanisms are "PLAIN" and "LOGIN". With any, a login is required, and taken even in clear.
	Mechanisms     []string
	RejectMessages bool
}

// Message is one that the server took, with its subject and text decoded.
type Message struct {
	From               string
	To                 []string
	Encrypted          bool
	Header             mail.Header
	Raw, Subject, Text string
}

// Server runs until the test ends.
type Server struct {
	Port string
	// Roots trusts the server's certificate, which is for Host alone.
	Roots *x509.CertPool

	options  Options
	mutex    sync.Mutex
	messages []Message
	logins   []string
}

// Start starts one.
func Start(t testing.TB, options Options) *Server {
	t.Helper()
	s := &Server{options: options, Roots: x509.NewCertPool()}
	certificate, err := s.newCertificate()
	if err != nil {
		t.Fatal(err)
	}
	listener, err := net.Listen("tcp", Host+":0")
	if err != nil {
		t.Fatal(err)
	}
	_, s.Port, _ = net.SplitHostPort(listener.Addr().String())
	server := smtp.NewServer(smtp.BackendFunc(func(c *smtp.Conn) (smtp.Session, error) { return &session{server: s, conn: c}, nil }))
	server.AllowInsecureAuth, server.ErrorLog = true, log.New(io.Discard, "", 0)
	config := &tls.Config{Certificates: []tls.Certificate{certificate}}
	if options.ImplicitTLS {
		listener = tls.NewListener(listener, config)
	} else if options.StartTLS {
		server.TLSConfig = config
	}
	go func() { _ = server.Serve(listener) }()
	t.Cleanup(func() { _, _ = server.Close(), listener.Close() })
	return s
}

func (s *Server) newCertificate() (tls.Certificate, error) {
	public, private, err := ed25519.GenerateKey(nil)
	if err != nil {
		return tls.Certificate{}, err
	}
	template := &x509.Certificate{IPAddresses: []net.IP{net.ParseIP(Host)}, NotAfter: time.Now().Add(time.Hour)}
	der, err := x509.CreateCertificate(rand.Reader, template, template, public, private)
	if err != nil {
		return tls.Certificate{}, err
	}
	leaf, err := x509.ParseCertificate(der)
	if err == nil {
		s.Roots.AddCert(leaf)
	}
	return tls.Certificate{Certificate: [][]byte{der}, PrivateKey: private}, err
}

// Take returns the messages that have come since it was last called.
func (s *Server) Take() []Message {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	taken := s.messages
	s.messages = nil
	return taken
}

// Logins lists the mechanism of each attempt to log in.
func (s *Server) Logins() []string {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.logins
}

type session struct {
	server   *Server
	conn     *smtp.Conn
	loggedIn bool
	message  Message
}

func (s *session) AuthMechanisms() []string { return s.server.options.Mechanisms }

func (s *session) Auth(mechanism string) (sasl.Server, error) {
	s.server.mutex.Lock()
	defer s.server.mutex.Unlock()
	s.server.logins = append(s.server.logins, mechanism)
	if mechanism == sasl.Login {
		return &loginExchange{session: s}, nil
	}
	return sasl.NewPlainServer(func(_, login, password string) error { return s.logIn(login, password) }), nil
}

// logIn repeats a wrong password in its reply, as a careless server might.
func (s *session) logIn(login, password string) error {
	if s.loggedIn = login == Login && password == Password; !s.loggedIn {
		return &smtp.SMTPError{Code: 535, Message: "Not accepted: " + password}
	}
	return nil
}

type loginExchange struct {
	session *session
	login   string
}

func (e *loginExchange) Next(response []byte) (challenge []byte, done bool, err error) {
	switch {
	case response == nil:
		return []byte("Username:"), false, nil
	case e.login == "":
		e.login = string(response)
		return []byte("Password:"), false, nil
	}
	return nil, true, e.session.logIn(e.login, string(response))
}

func checkAddress(address string) error {
	if strings.HasPrefix(address, Unknown) {
		return &smtp.SMTPError{Code: 550, Message: "No such user"}
	}
	return nil
}

func (s *session) Mail(from string, _ *smtp.MailOptions) error {
	if len(s.AuthMechanisms()) > 0 && !s.loggedIn {
		return &smtp.SMTPError{Code: 530, Message: "Authentication required"}
	}
	s.message.From = from
	return checkAddress(from)
}

func (s *session) Rcpt(to string, _ *smtp.RcptOptions) error {
	err := checkAddress(to)
	if err == nil {
		s.message.To = append(s.message.To, to)
	}
	return err
}

func (s *session) Data(content io.Reader) error {
	if s.server.options.RejectMessages {
		return &smtp.SMTPError{Code: 554, Message: "Rejected"}
	}
	var raw strings.Builder
	parsed, err := mail.ReadMessage(io.TeeReader(content, &raw))
	if err != nil {
		return err
	}
	text, err := io.ReadAll(quotedprintable.NewReader(parsed.Body))
	if err != nil {
		return err
	}
	m := s.message
	m.Header, m.Raw, m.Text = parsed.Header, raw.String(), strings.ReplaceAll(string(text), "\r\n", "\n")
	_, m.Encrypted = s.conn.TLSConnectionState()
	m.Subject, err = new(mime.WordDecoder).DecodeHeader(parsed.Header.Get("Subject"))
	s.server.mutex.Lock()
	defer s.server.mutex.Unlock()
	s.server.messages = append(s.server.messages, m)
	return err
}

func (s *session) Reset() { s.message = Message{} }

func (*session) Logout() error { return nil }
