package notify

import (
	"crypto/tls"
	"encoding/base64"
	"errors"
	"fmt"
	"net"
	"net/textproto"
	"strings"
	"unicode"

	"omavalvonta/internal/fault"
)

func failure(key string, args ...string) *fault.Error {
	return fault.New(fault.Unavailable, key, args...)
}

// IsFailure reports whether the error is a failed sending, which Status.Failure then holds.
func IsFailure(err error) bool {
	found := fault.As(err)
	return found != nil && strings.HasPrefix(found.Message.Key, "notify.failure.")
}

func is[T error](err error) bool {
	_, found := errors.AsType[T](err)
	return found
}

func timedOut(err error) bool {
	found, ok := errors.AsType[net.Error](err)
	return ok && found.Timeout()
}

func (s *session) explainDial(err error) *fault.Error {
	switch {
	case is[*net.DNSError](err):
		return failure("notify.failure.no_host", s.Server)
	case timedOut(err):
		return failure("notify.failure.timeout", s.address())
	default:
		return failure("notify.failure.refused", s.address())
	}
}

// loginRequired is the reply code of RFC 4954, 6 and RFC 3207, 4.
const loginRequired = 530

// explain words an error of the conversation, if there is one. The key is for a refusal by the
// server, whose reply follows the given arguments.
func (s *session) explain(err error, key string, args ...string) *fault.Error {
	reply, refused := errors.AsType[*textproto.Error](err)
	distrust, untrusted := errors.AsType[*tls.CertificateVerificationError](err)
	switch {
	case err == nil:
		return nil
	case refused && reply.Code == loginRequired && s.Login == "":
		return failure("notify.failure.login_required", s.quote(reply))
	case refused:
		return failure(key, append(args, s.quote(reply))...)
	case timedOut(err):
		return failure("notify.failure.timeout", s.address())
	case untrusted:
		return failure("notify.failure.certificate", s.Server, excerpt(distrust.Err.Error()))
	case is[tls.RecordHeaderError](err):
		return failure("notify.failure.not_tls", s.address())
	default:
		return failure("notify.failure.broken", s.address())
	}
}

// quote is the reply as the page shows it, without the password in any form in which it was sent.
func (s *session) quote(reply *textproto.Error) string {
	text := reply.Msg
	if s.Password != "" {
		encode := base64.StdEncoding.EncodeToString
		text = strings.NewReplacer(encode([]byte("\x00"+s.Login+"\x00"+s.Password)), "***",
			encode([]byte(s.Password)), "***", s.Password, "***").Replace(text)
	}
	return excerpt(fmt.Sprintf("%d %s", reply.Code, text))
}

// excerpt makes outside text one short line.
func excerpt(text string) string {
	words := strings.FieldsFunc(text, func(r rune) bool { return r == ' ' || !unicode.IsPrint(r) })
	return fmt.Sprintf("%.300s", strings.Join(words, " "))
}
