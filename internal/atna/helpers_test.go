package atna

import (
	"strings"
	"testing"
	"testing/iotest"

	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/logfile"
)

const (
	aHeader = "<85>1 2026-05-04T09:00:01Z pacs.example archive - IHE+RFC-3881 - "
	aTime   = `EventDateTime="2026-05-04T09:00:00Z"`
	aRead   = `<EventIdentification EventActionCode="R" ` + aTime + `/>`
	aUser   = `<ActiveParticipant UserID="aada" UserName="Aada Ääriö"/>`
	aSource = `<AuditSourceIdentification AuditSourceID="PACS"/>`
)

// compose puts each part on a line of its own.
func compose(parts ...string) string {
	return "<AuditMessage>\n" + strings.Join(parts, "\n") + "\n</AuditMessage>"
}

func patient(id string) string {
	return `<ParticipantObjectIdentification ParticipantObjectTypeCode="1" ParticipantObjectTypeCodeRole="1" ParticipantObjectID="` +
		strings.ReplaceAll(id, "&", "&amp;") + `"/>`
}

// about is a message of five lines.
func about(id string) string { return compose(aRead, aUser, patient(id)) }

func parse(t *testing.T, parts ...string) []event.Event {
	t.Helper()
	events, err := Parse([]byte(compose(parts...)))
	if err != nil {
		t.Fatalf("%v: %s", err, parts)
	}
	return events
}

type result struct {
	events   []event.Event
	rejected []logfile.Rejection
	warnings []i18n.Message
}

func (r *result) Event(e *event.Event) error {
	r.events = append(r.events, *e)
	return nil
}

func (r *result) Reject(rejection logfile.Rejection) error {
	r.rejected = append(r.rejected, rejection)
	return nil
}

func (*result) Progress(_, _ int64) {}

func read(t testing.TB, text string) (r result) {
	t.Helper()
	summary, err := Read(t.Context(), iotest.HalfReader(strings.NewReader(text)), &r)
	if err != nil {
		t.Fatal(err)
	}
	r.warnings = summary.Warnings
	return r
}
