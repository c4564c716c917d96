package web

import (
	"io"
	"net/http"
	"slices"
	"time"
)

const (
	stallTimeout = time.Minute
	// writeStep is how much of a response a client must take within stallTimeout.
	writeStep = 32 << 10
)

// dropStalled ends a request whose client stops sending or receiving. The deadlines move with
// progress, so neither a transfer's length nor a handler's own work counts against them.
func dropStalled(patience time.Duration, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		t := &transfer{ResponseWriter: w, connection: http.NewResponseController(w), patience: patience}
		if r.Body != http.NoBody {
			r = r.WithContext(r.Context())
			r.Body = &pacedBody{ReadCloser: r.Body, transfer: t}
			// net/http itself reads a body that the handler leaves unread.
			t.extendRead()
		}
		next.ServeHTTP(t, r)
		// What is still buffered is sent after the handler returns.
		t.extendWrite()
	})
}

// transfer ignores a failure to set a deadline: the connection is closed, as the next read or write will say.
type transfer struct {
	http.ResponseWriter
	connection *http.ResponseController
	patience   time.Duration
	// readLimit is a handler's own deadline for the whole body, which progress does not move.
	readLimit time.Time
}

// Unwrap serves http.ResponseController.
func (t *transfer) Unwrap() http.ResponseWriter { return t.ResponseWriter }

// SetReadDeadline serves http.ResponseController.
func (t *transfer) SetReadDeadline(limit time.Time) error {
	t.readLimit = limit
	return t.connection.SetReadDeadline(limit)
}

func (t *transfer) extendRead() {
	deadline := time.Now().Add(t.patience)
	if !t.readLimit.IsZero() && t.readLimit.Before(deadline) {
		deadline = t.readLimit
	}
	_ = t.connection.SetReadDeadline(deadline)
}

func (t *transfer) extendWrite() { _ = t.connection.SetWriteDeadline(time.Now().Add(t.patience)) }

func (t *transfer) Write(content []byte) (written int, err error) {
	for step := range slices.Chunk(content, writeStep) {
		t.extendWrite()
		n, err := t.ResponseWriter.Write(step)
		written += n
		if err != nil {
			return written, err
		}
	}
	return written, nil
}

type pacedBody struct {
	io.ReadCloser
	transfer *transfer
	ended    bool
}

// Read sets no deadline after the end: net/http is then watching the connection, and a timeout
// would cancel the request's context.
func (b *pacedBody) Read(into []byte) (int, error) {
	if !b.ended {
		b.transfer.extendRead()
	}
	n, err := b.ReadCloser.Read(into)
	b.ended = b.ended || err != nil
	return n, err
}
