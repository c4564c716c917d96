package main

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/synth"
)

// A feed is a format of the HTTP intake.
type feed struct{ name, exportFormat, path, contentType string }

var (
	jsonLines = feed{"JSON Lines", "jsonl", "/api/events", "application/json"}
	fhirFeed  = feed{"FHIR", "fhir", "/fhir/AuditEvent", "application/fhir+json"}
)

// exported gives the events of a period, each as the body of one request.
func (t *trial) exported(f feed, period event.Period) ([]string, error) {
	export, err := t.site.run("export", "--as", login, "--from", period.From.String(), "--to", period.To.String(),
		"--source", synth.ClinicSource, "--format", f.exportFormat)
	return slices.Collect(strings.Lines(export.output)), err
}

// sendEach makes an installation of one request for each event, and checks that it holds them all. Each
// queue has a sender of its own.
func sendEach(s site, f feed, queues [][]string) (events int, elapsed time.Duration, err error) {
	if err := s.reset(); err != nil {
		return 0, 0, err
	}
	token, err := s.run("token", "create", "--as", login, "--source", synth.ClinicSource)
	if err != nil {
		return 0, 0, err
	}
	header := http.Header{"Authorization": {"Bearer " + strings.TrimSpace(token.output)}, "Content-Type": {f.contentType}}
	err = s.serving(func(running *server) error {
		var sending sync.WaitGroup
		errs, started := make([]error, len(queues)), time.Now()
		for i, queue := range queues {
			events += len(queue)
			sending.Go(func() {
				for v := running.newVisitor(); len(queue) > 0 && errs[i] == nil; queue = queue[1:] {
					_, errs[i] = v.send(http.MethodPost, f.path, queue[0], header.Clone())
				}
			})
		}
		sending.Wait()
		elapsed = time.Since(started)
		return cmp.Or(errs...)
	})
	if err != nil {
		return 0, 0, err
	}
	stored, err := s.run("search", "--as", login, "--from", event.FirstDay.String(), "--to", event.LastDay.String(), "--source", synth.ClinicSource, "--format", "csv")
	if rows := strings.Count(stored.output, "\r\n") - 1; err == nil && rows != events {
		err = fmt.Errorf("%d of %d events are in the log", rows, events)
	}
	return events, elapsed, err
}

// intakeRate has many senders bring the events of the same hour, so that they share commits and batches.
func (t *trial) intakeRate(s site, f feed) error {
	const senders, days = 32, 10
	bodies, err := t.exported(f, t.log.lastDays(days))
	if err != nil {
		return err
	}
	queues := make([][]string, senders)
	for i, body := range bodies {
		queues[i%senders] = append(queues[i%senders], body)
	}
	events, elapsed, err := sendEach(s, f, queues)
	if err == nil {
		t.record(measure{name: "Live intake from 32 senders: " + f.name, unit: "requests/s"}, float64(events)/elapsed.Seconds())
	}
	return err
}

// liveLog measures a log of a twentieth of the size, in which each event is a batch of its own. To fill
// it sooner, each sender has its own days: they then share commits, but hardly ever a batch.
func (t *trial) liveLog() error {
	const senders, share, prefix = 8, 20, "One at a time: "
	live := t.site.beside("live")
	defer os.RemoveAll(live.folder)
	if err := errors.Join(t.intakeRate(live, jsonLines), t.intakeRate(live, fhirFeed)); err != nil {
		return err
	}
	bodies, err := t.exported(jsonLines, t.log.lastDays(max(10, fullDays*t.events/fullEvents/share)))
	if err != nil {
		return err
	}
	events, _, err := sendEach(live, jsonLines, slices.Collect(slices.Chunk(bodies, len(bodies)/senders+1)))
	if err != nil {
		return err
	}
	size, err := live.bytes()
	if err != nil {
		return err
	}
	t.record(measure{name: prefix + "Size of that log", unit: "events"}, float64(events))
	t.record(measure{name: prefix + "Disk", unit: "bytes an event"}, size/float64(events))
	verified, err := live.run("verify")
	if err != nil {
		return err
	}
	t.record(seconds(prefix+"Full verification", 20), verified.elapsed.Seconds())
	// The server would otherwise begin with the analysis.
	if _, err := live.run("findings", "--as", login, "--from", t.log.Period.To.String(), "--to", t.log.Period.To.String()); err != nil {
		return err
	}
	return live.serving(func(s *server) error {
		v, err := s.logIn()
		if err != nil {
			return err
		}
		return errors.Join(t.everydayPages(v, prefix, everydaySearches), t.slowSearch(v, prefix, byText))
	})
}
