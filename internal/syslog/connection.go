package syslog

import (
	"bytes"
	"context"
	"crypto/tls"
	"io"
	"net"
	"regexp"
	"time"

	"omavalvonta/internal/i18n"
)

const (
	chunkSize = 16 << 10
	// chunksAhead is how much is read while a commit is under way. Past it, TCP makes the sender wait.
	chunksAhead = 64
)

// otherProtocol is the start of TLS or HTTP. Any web page can make a browser post text to a
// loopback port, and that text must not become events.
var otherProtocol = regexp.MustCompile(`^(?:\x16\x03|(?:GET|HEAD|POST|PUT|OPTIONS) /)`)

// serve reads one connection to its end. Stopping starts with ctx, and storing bounds the writes.
func (s *Service) serve(ctx, storing context.Context, socket net.Conn, config *tls.Config, source string) {
	defer socket.Close()
	peer, _, _ := net.SplitHostPort(socket.RemoteAddr().String())
	draining := &drainingConn{Conn: socket, listening: ctx, limits: s.limits}
	defer context.AfterFunc(ctx, func() { _ = draining.SetReadDeadline(time.Now().Add(s.limits.quiet)) })()
	socket = draining
	if config != nil {
		secured := tls.Server(socket, config)
		limited, cancel := context.WithTimeout(storing, s.limits.handshake)
		defer cancel()
		if err := secured.HandshakeContext(limited); err != nil {
			s.report(i18n.M("syslog.handshake_failed", peer))
			return
		}
		socket = secured
	}
	chunks, done := make(chan []byte, chunksAhead), make(chan struct{})
	defer close(done)
	go readAhead(socket, chunks, done)

	var frames framer
	waiting := &batch{service: s, source: source}
	for first, more := true, true; more; first = false {
		var chunk []byte
		chunk, more = s.await(chunks, frames.isPartial())
		if first && otherProtocol.Match(chunk) {
			s.report(i18n.M("syslog.other_protocol", peer))
			return
		}
		for received := range frames.feed(chunk, chunk == nil) {
			if waiting.add(storing, received); waiting.isFull() && !waiting.commit(ctx, storing) {
				return
			}
		}
		if (!more || len(chunks) == 0) && !waiting.commit(ctx, storing) {
			return
		}
	}
}

// await gives no chunk at the end of the connection, or when a message has stalled. Such a message
// is taken as it is, and the connection stays open.
func (s *Service) await(chunks <-chan []byte, inMessage bool) (chunk []byte, more bool) {
	silence := s.limits.idle
	if inMessage {
		silence = s.limits.stalled
	}
	select {
	case chunk, more = <-chunks:
		return chunk, more
	case <-time.After(silence):
		return nil, inMessage
	}
}

// readAhead lets the messages that arrive during one commit share the next.
func readAhead(from io.Reader, chunks chan<- []byte, done <-chan struct{}) {
	defer close(chunks)
	buffer := make([]byte, chunkSize)
	for {
		count, err := from.Read(buffer)
		if count > 0 {
			select {
			case chunks <- bytes.Clone(buffer[:count]):
			case <-done:
				return
			}
		}
		if err != nil {
			return
		}
	}
}

// drainingConn ends once the listener stops, but first reads what the sender has already written.
type drainingConn struct {
	net.Conn
	listening context.Context
	limits    limits
	lastCall  time.Time
}

func (c *drainingConn) Read(buffer []byte) (int, error) {
	if c.listening.Err() != nil {
		now := time.Now()
		if c.lastCall.IsZero() {
			c.lastCall = now.Add(c.limits.drain)
		} else if now.After(c.lastCall) {
			return 0, io.EOF
		}
		if err := c.SetReadDeadline(now.Add(c.limits.quiet)); err != nil {
			return 0, err
		}
	}
	return c.Conn.Read(buffer)
}
