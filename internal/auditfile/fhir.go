package auditfile

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"omavalvonta/internal/atna"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/fhir"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/logfile"
)

const (
	linesPerWarning = 5
	// clockSlack is how far ahead a source's clock may be without a warning.
	clockSlack = 10 * time.Minute
	// inFuture is a doubt that leaves no remark on the event.
	inFuture = "future"
)

// warning counts the resources that have one doubt.
type warning struct {
	doubt, key string
	count      int
	lines      []string
}

func (r *reading) readFHIR() (logfile.Summary, error) {
	warnings := []warning{
		{doubt: atna.RemarkZoneAssumed, key: "atna.warning.no_zone"},
		{doubt: event.RemarkRepeatedHour, key: "atna.warning.repeated_hour"},
		{doubt: event.RemarkMissingHour, key: "logfile.warning.missing_hour"},
		{doubt: logfile.RemarkNoClock, key: "logfile.warning.no_clock"},
		{doubt: event.RemarkInvalidHetu, key: "logfile.warning.invalid_hetu"},
		{doubt: inFuture, key: "logfile.warning.future"},
	}
	var sawEvent, sawOther bool
	err := fhir.Read(r.ctx, r.restart, func(entry fhir.Entry) error {
		sawEvent = sawEvent || entry.Events != nil || entry.Rejection != nil
		// An empty search result may carry an OperationOutcome, and is no mistake.
		sawOther = sawOther || entry.ResourceType != "OperationOutcome"
		if entry.Rejection != nil {
			return r.Reject(*entry.Rejection)
		}
		doubts := r.doubts(entry.Events)
		for i := range warnings {
			if w := &warnings[i]; slices.Contains(doubts, w.doubt) {
				if w.count++; w.count <= linesPerWarning {
					w.lines = append(w.lines, strconv.Itoa(entry.Line))
				}
			}
		}
		for i := range entry.Events {
			if err := r.Event(&entry.Events[i]); err != nil {
				return err
			}
		}
		return nil
	})
	if err == nil && sawOther && !sawEvent {
		err = fault.New(fault.Invalid, "auditfile.no_audit_event")
	}
	summary := logfile.Summary{Format: string(FHIR)}
	for _, w := range warnings {
		if w.count > linesPerWarning {
			w.lines = append(w.lines, "…")
		}
		if w.count > 0 {
			summary.Warnings = append(summary.Warnings, i18n.M(w.key, strconv.Itoa(w.count), strings.Join(slices.Compact(w.lines), ", ")))
		}
	}
	return summary, err
}

func (r *reading) doubts(events []event.Event) (doubts []string) {
	for i := range events {
		doubts = append(doubts, events[i].Remarks.Items()...)
	}
	if len(events) > 0 && events[0].Time.After(r.options.Now.Add(clockSlack)) {
		doubts = append(doubts, inFuture)
	}
	return doubts
}
