package web

import (
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

// pipeListener gives one unbuffered connection, whose deadlines follow synctest's clock.
type pipeListener struct {
	waiting chan net.Conn
	closing sync.Once
}

func (l *pipeListener) Accept() (net.Conn, error) {
	if connection, open := <-l.waiting; open {
		return connection, nil
	}
	return nil, net.ErrClosed
}

func (l *pipeListener) Close() error {
	l.closing.Do(func() { close(l.waiting) })
	return nil
}

func (l *pipeListener) Addr() net.Addr { return &net.TCPAddr{} }

func TestOnlyAStalledTransferIsDropped(t *testing.T) {
	const steps = 10
	upload := func(_ http.ResponseWriter, r *http.Request) error {
		_, err := io.ReadAll(r.Body)
		return err
	}
	limited := func(w http.ResponseWriter, r *http.Request) error {
		return errors.Join(http.NewResponseController(w).SetReadDeadline(time.Now().Add(2*stallTimeout)), upload(w, r))
	}
	longWork := func(w http.ResponseWriter, r *http.Request) error {
		err := errors.Join(upload(w, r), upload(w, r))
		time.Sleep(steps * stallTimeout)
		return errors.Join(err, r.Context().Err())
	}
	download := func(w http.ResponseWriter, _ *http.Request) error {
		_, err := w.Write(make([]byte, steps*writeStep))
		return err
	}
	send := func(c net.Conn) { _, _ = c.Write([]byte("x")) }
	// The extra kilobyte is for the headers and the framing.
	take := func(c net.Conn) { _, _ = io.CopyN(io.Discard, c, writeStep+1<<10) }
	for _, c := range []struct {
		name   string
		handle func(http.ResponseWriter, *http.Request) error
		length int
		step   func(net.Conn)
		pause  time.Duration
		want   error
	}{
		{"slow upload", upload, steps, send, stallTimeout / 2, nil},
		{"stalled upload", upload, steps, send, 2 * stallTimeout, os.ErrDeadlineExceeded},
		{"a handler's own limit", limited, steps, send, stallTimeout / 2, os.ErrDeadlineExceeded},
		{"long work after the body", longWork, steps, send, 0, nil},
		{"slow download", download, 0, take, stallTimeout / 3, nil},
		{"stalled download", download, 0, take, 2 * stallTimeout, os.ErrDeadlineExceeded},
	} {
		t.Run(c.name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				near, far := net.Pipe()
				defer near.Close()
				listener, result := &pipeListener{waiting: make(chan net.Conn, 1)}, make(chan error, 1)
				listener.waiting <- far
				handler := http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { result <- c.handle(w, r) })
				server := &http.Server{Handler: dropStalled(stallTimeout, handler), ReadHeaderTimeout: headerTimeout}
				defer server.Close()
				go func() { _ = server.Serve(listener) }()
				_, err := fmt.Fprintf(near, "POST / HTTP/1.1\r\nHost: localhost\r\nContent-Length: %d\r\n\r\n", c.length)
				check(t, errors.Join(err, near.SetDeadline(time.Now().Add(time.Hour))))
				for range steps {
					time.Sleep(c.pause)
					c.step(near)
				}
				if err := <-result; !errors.Is(err, c.want) {
					t.Errorf("got %v, want %v", err, c.want)
				}
			})
		})
	}
}
