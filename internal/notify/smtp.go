package notify

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"io"
	"net"
	"net/smtp"
	"slices"
	"strings"
	"time"

	"omavalvonta/internal/fault"
)

// network is what tests replace.
var network = struct {
	dial func(ctx context.Context, network, address string) (net.Conn, error)
	// roots is nil for the certificates that the system trusts.
	roots *x509.CertPool
	// timeout bounds a whole sending, from looking up the name to the last reply.
	timeout time.Duration
}{dial: new(net.Dialer).DialContext, timeout: 30 * time.Second}

// maxReceived bounds all that a server may send, since net/smtp reads a reply of any length.
const maxReceived = 256 << 10

type limitedConn struct {
	net.Conn
	limited io.Reader
}

func (c limitedConn) Read(into []byte) (int, error) { return c.limited.Read(into) }

// outcome may be both delivered and a failure: one mistyped recipient must not silence the others.
type outcome struct {
	delivered bool
	failure   *fault.Error
}

// session is one connection to the server.
type session struct {
	Settings
	client *smtp.Client
}

func deliver(ctx context.Context, settings Settings, message []byte) outcome {
	ctx, cancel := context.WithTimeout(ctx, network.timeout)
	defer cancel()
	s := &session{Settings: settings}
	socket, err := network.dial(ctx, "tcp", s.address())
	if err != nil {
		return outcome{failure: s.explainDial(err)}
	}
	defer socket.Close()
	defer context.AfterFunc(ctx, func() { _ = socket.SetDeadline(time.Now()) })()

	if failure := s.greet(limitedConn{socket, io.LimitReader(socket, maxReceived)}); failure != nil {
		return outcome{failure: failure}
	}
	if failure := s.logIn(); failure != nil {
		return outcome{failure: failure}
	}
	return s.submit(message)
}

func (s *session) greet(socket net.Conn) *fault.Error {
	config := &tls.Config{ServerName: s.Server, RootCAs: network.roots, MinVersion: tls.VersionTLS12}
	if s.Security == ImplicitTLS {
		socket = tls.Client(socket, config)
	}
	var err error
	if s.client, err = smtp.NewClient(socket, s.Server); err == nil {
		err = s.client.Hello(addressLiteral(socket.LocalAddr()))
	}
	if err == nil && s.Security == StartTLS {
		if offered, _ := s.client.Extension("STARTTLS"); !offered {
			return failure("notify.failure.no_starttls", s.address())
		}
		err = s.client.StartTLS(config)
	}
	return s.explain(err, "notify.failure.turned_away")
}

// addressLiteral names this end as RFC 5321, 4.1.3 allows. Some servers refuse net/smtp's "localhost".
func addressLiteral(local net.Addr) string {
	ip := local.(*net.TCPAddr).IP
	if ip.To4() == nil {
		return "[IPv6:" + ip.String() + "]"
	}
	return "[" + ip.String() + "]"
}

func (s *session) logIn() *fault.Error {
	if _, encrypted := s.client.TLSConnectionState(); !encrypted || s.Login == "" {
		return nil
	}
	_, offered := s.client.Extension("AUTH")
	var auth smtp.Auth
	switch methods := strings.Fields(strings.ToUpper(offered)); {
	case slices.Contains(methods, "PLAIN"):
		auth = smtp.PlainAuth("", s.Login, s.Password, s.Server)
	case slices.Contains(methods, "LOGIN"):
		auth = &loginAuth{answers: []string{s.Login, s.Password}}
	default:
		return failure("notify.failure.no_login")
	}
	return s.explain(s.client.Auth(auth), "notify.failure.login")
}

// loginAuth is AUTH LOGIN, which net/smtp lacks. The prompts vary by server, but their order does not.
type loginAuth struct{ answers []string }

func (*loginAuth) Start(*smtp.ServerInfo) (string, []byte, error) { return "LOGIN", nil, nil }

func (a *loginAuth) Next(_ []byte, more bool) ([]byte, error) {
	if !more {
		return nil, nil
	}
	if len(a.answers) == 0 {
		return nil, io.ErrUnexpectedEOF
	}
	answer := a.answers[0]
	a.answers = a.answers[1:]
	return []byte(answer), nil
}

func (s *session) submit(message []byte) outcome {
	if err := s.client.Mail(s.Sender); err != nil {
		return outcome{failure: s.explain(err, "notify.failure.sender", s.Sender)}
	}
	var (
		refused []string
		refusal error
	)
	for _, recipient := range s.Recipients {
		if err := s.client.Rcpt(recipient); err != nil {
			refused, refusal = append(refused, recipient), err
		}
	}
	if len(refused) == len(s.Recipients) {
		return outcome{failure: s.explain(refusal, "notify.failure.recipients", strings.Join(refused, ", "))}
	}
	if err := s.write(message); err != nil {
		return outcome{failure: s.explain(err, "notify.failure.message")}
	}
	_ = s.client.Quit() // The server has already taken the message.
	return outcome{delivered: true, failure: s.explain(refusal, "notify.failure.some_recipients", strings.Join(refused, ", "))}
}

func (s *session) write(message []byte) error {
	data, err := s.client.Data()
	if err != nil {
		return err
	}
	if _, err := data.Write(message); err != nil {
		return err
	}
	return data.Close()
}
