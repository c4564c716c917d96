package syslog

import (
	"bytes"
	"context"
	"io"
	"strconv"
	"time"

	"omavalvonta/internal/atna"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/logfile"
)

const (
	channel          = "syslog"
	messagesPerBatch = 1000
	bytesPerBatch    = 2 << 20
)

// batch is what a connection has received and not yet stored.
type batch struct {
	service *Service
	source  string
	// ordinal numbers the connection's messages, and stands for the line in a rejection.
	ordinal         int
	messages, bytes int
	started         time.Time
	events          []event.Event
	rejected        []logfile.Rejection
	// bodies makes a message sent twice count once within a batch, as it does across batches.
	bodies map[string]bool
}

func (b *batch) add(ctx context.Context, f frame) {
	if b.messages == 0 {
		b.started, b.bodies = time.Now(), map[string]bool{}
	}
	b.ordinal, b.messages, b.bytes = b.ordinal+1, b.messages+1, b.bytes+len(f.text)
	text := atna.AsUTF8(f.text)
	content := body(text)
	if b.bodies[string(content)] && !f.oversize {
		return
	}
	var found collector
	if err := b.read(ctx, content, f.oversize, &found); err != nil {
		cause := i18n.M("syslog.not_an_event")
		if problem := fault.As(err); problem != nil {
			cause = problem.Message
		}
		found = collector{rejected: []logfile.Rejection{{Raw: string(text), Cause: cause}}}
	}
	b.bodies[string(content)] = len(found.events) > 0
	for _, e := range found.events {
		b.events, b.bytes = append(b.events, e), b.bytes+len(e.Original)+len(e.Extras)
	}
	for _, rejection := range found.rejected {
		rejection.Line = b.ordinal
		b.rejected = append(b.rejected, rejection)
	}
}

func (b *batch) read(ctx context.Context, content []byte, oversize bool, found *collector) (err error) {
	isJSON := bytes.HasPrefix(content, []byte("{")) || bytes.HasPrefix(content, []byte("[{"))
	switch {
	case oversize:
		return fault.New(fault.TooLarge, "atna.too_large", strconv.Itoa(maxFrameSize>>20))
	case !isJSON && bytes.Contains(content, []byte("AuditMessage")):
		found.events, err = atna.Parse(content)
	case isJSON || bytes.Contains(content, []byte("AuditEvent")):
		file := io.NewSectionReader(bytes.NewReader(content), 0, int64(len(content)))
		_, err = intake.ReadFile(context.WithoutCancel(ctx), file, logfile.Options{Source: b.source, Now: b.service.store.Now()}, found)
	}
	if err == nil && len(found.events)+len(found.rejected) == 0 {
		return fault.New(fault.Invalid, "syslog.not_an_event")
	}
	return err
}

func (b *batch) isFull() bool { return b.messages >= messagesPerBatch || b.bytes >= bytesPerBatch }

// commit stores the batch, and while it cannot, keeps the sender waiting: syslog has no
// acknowledgement, so nothing would be sent again. It fails only when the program must end.
func (b *batch) commit(listening, storing context.Context) bool {
	if b.messages == 0 {
		return true
	}
	s := b.service
	for attempt := 0; ; attempt++ {
		err := b.write(storing)
		if err == nil {
			break
		}
		if s.report(i18n.M("syslog.cannot_store")); attempt == 0 {
			s.errors.Error("syslog: storing, will try again", "error", err)
		}
		if !pause(storing, s.limits.poll) {
			s.errors.Error("syslog: stopped with messages not stored", "at_least", b.messages, "error", err)
			return false
		}
	}
	s.update(func(status *Status) {
		status.Received, status.Last, status.Problem = status.Received+b.messages, s.store.Now(), i18n.Message{}
	})
	pause(listening, time.Duration(b.messages)*time.Second/time.Duration(s.limits.rate)-time.Since(b.started))
	*b = batch{service: s, source: b.source, ordinal: b.ordinal}
	return true
}

func (b *batch) write(ctx context.Context) error {
	if _, err := b.service.store.Append(ctx, b.source, b.events); err != nil {
		return err
	}
	b.events = nil
	return intake.KeepRejected(ctx, b.service.store, b.source, channel, b.rejected)
}

// collector is the logfile.Sink of one message.
type collector struct {
	events   []event.Event
	rejected []logfile.Rejection
}

func (c *collector) Event(e *event.Event) error {
	c.events = append(c.events, *e)
	return nil
}

func (c *collector) Reject(r logfile.Rejection) error {
	c.rejected = append(c.rejected, r)
	return nil
}

func (*collector) Progress(_, _ int64) {}
