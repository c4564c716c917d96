package api

import (
	"bytes"
	"compress/gzip"
	"io"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"omavalvonta/internal/intake"
)

func TestJSONLinesAreStoredOnceAndBadLinesNamedAndKept(t *testing.T) {
	s := newSender(t)
	noTime := `{"time":"eilen","user_id":"hlehto"}`
	got := decode[summary](t, s.expect(200, "POST /api/events", "\ufeff"+line(1)+noTime+"\r\n"+line(2)+`{"id":`))
	if got.Counts != (intake.Counts{Read: 4, Stored: 2, Rejected: 2}) || len(got.Rejections) != 2 ||
		got.Rejections[0].Line != 2 || got.Rejections[1].Line != 4 || !strings.Contains(got.Rejections[0].Cause, "eilen") {
		t.Errorf("answer %+v", got)
	}
	if kept := s.rejected(); len(kept) != 2 || kept[0].Raw != noTime {
		t.Errorf("kept %+v", kept)
	}
	again := s.expect(200, "POST /api/events", "["+line(2)+","+line(3)+"]", "Content-Type", "application/json; charset=utf-8")
	if body := again.Body.String(); body != `{"read":2,"stored":1,"duplicate":1,"rejected":0,"warnings":[]}`+"\n" {
		t.Errorf("answer %s", body)
	}
	s.expect(422, "POST /api/events", noTime)
	s.expect(422, "POST /api/events", `{"time":"9999-01-01T00:00:00Z","user_id":"hlehto"}`)
	if events := s.stored(); len(events) != 3 || events[0].ClientHetu != "120375X912X" || !s.Verify().Intact() {
		t.Errorf("stored %+v", events)
	}
}

func TestASenderCannotWriteToAnotherSource(t *testing.T) {
	s := newSender(t)
	s.expect(200, "POST /api/events", `{"time":"`+when+`","user_id":"valvoja","source":"omavalvonta","function":"forged"}`)
	if len(s.stored()) != 1 || len(s.Own("forged")) != 0 {
		t.Error("the event left its source")
	}
}

func TestConcurrentRetriesStoreEachEventOnce(t *testing.T) {
	const distinct = 60
	s := newSender(t)
	var senders sync.WaitGroup
	var created atomic.Int64
	for seed := range uint64(8) {
		senders.Go(func() {
			for _, id := range rand.New(rand.NewPCG(seed, 0)).Perm(distinct) {
				if strings.Contains(s.expect(200, "POST /api/events", line(id)).Body.String(), `"stored":1`) {
					created.Add(1)
				}
			}
		})
	}
	senders.Wait()
	s.WhileClosed(func() {})
	if stored := len(s.stored()); stored != distinct || created.Load() != distinct {
		t.Errorf("%d stored, %d acknowledged as new", stored, created.Load())
	}
}

func zipped(text string) string {
	var packed bytes.Buffer
	writer := gzip.NewWriter(&packed)
	_, _ = io.WriteString(writer, text)
	_ = writer.Close()
	return packed.String()
}

func TestRefusals(t *testing.T) {
	s, good := newSender(t), audit("a", when)
	gzipped := []string{"Content-Encoding", "gzip"}
	for _, c := range []struct {
		status       int
		target, body string
		headers      []string
	}{
		{401, "POST /api/events", line(1), []string{"Authorization", ""}},
		{401, "POST /fhir/AuditEvent", good, []string{"Authorization", "Basic " + s.secret}},
		{401, "POST /fhir", bundleOf("batch", good), []string{"Authorization", "Bearer omv_wrong"}},
		{400, "POST /api/events", "", nil},
		{400, "POST /api/events", "time,user_id,client_id\n1.12.2026 10.00,{hlehto},7\n", nil},
		{400, "POST /api/events", "hello", nil},
		{400, "POST /api/events", line(1), gzipped},
		{400, "POST /api/events", zipped(line(1))[:60], gzipped},
		{400, "POST /fhir/AuditEvent", good[:70], nil},
		{400, "POST /fhir/AuditEvent", `{"resourceType":"Patient"}`, nil},
		{400, "POST /fhir/AuditEvent", bundleOf("batch", good), nil},
		{400, "POST /fhir", good, nil},
		{400, "POST /fhir/", bundleOf("collection", good), nil},
		{404, "POST /fhir/Patient", good, nil},
		{404, "GET /api/other", "", nil},
		{405, "GET /api/events", "", nil},
		{405, "GET /fhir/AuditEvent?patient=7", "", nil},
		{405, "GET /fhir/AuditEvent/2.0/_history/1", "", nil},
		{405, "DELETE /fhir/AuditEvent/2.0", "", nil},
		{413, "POST /fhir", strings.Repeat(" ", maxBodySize+1), nil},
		{413, "POST /api/events", zipped(line(1) + strings.Repeat(" ", maxBodySize)), gzipped},
		{413, "POST /api/events", strings.Repeat(line(1), maxEvents+1), nil},
		{413, "POST /api/events", `{"time":` + strings.Repeat("[", 5000), nil},
		{413, "POST /fhir/AuditEvent", `{"resourceType":"AuditEvent","a":` + strings.Repeat("[", 5000) + strings.Repeat("]", 5000) + "}", nil},
		{415, "POST /api/events", line(1), []string{"Content-Type", "text/csv"}},
		{415, "POST /fhir/AuditEvent", good, []string{"Content-Type", "text/turtle"}},
		{415, "POST /fhir/AuditEvent", good, []string{"Content-Encoding", "br"}},
		{422, "POST /fhir/AuditEvent", audit("a", "eilen"), nil},
		{422, "POST /fhir/AuditEvent", audit("a", "9999-01-01T00:00:00Z"), nil},
	} {
		answer := s.expect(c.status, c.target, c.body, c.headers...)
		explanation := decode[failure](t, answer).Error
		if strings.Contains(c.target, "/fhir") {
			got := decode[outcome](t, answer)
			if got.ResourceType != "OperationOutcome" || got.Issue[0].Code == "" || got.Issue[0].Severity != "error" {
				t.Errorf("%s: %+v", c.target, got)
			}
			explanation = string(got.Issue[0].Diagnostics)
		}
		if !strings.Contains(explanation, " ") || c.status == 401 && answer.Header().Get("WWW-Authenticate") == "" {
			t.Errorf("%s: %d is not explained: %q", c.target, c.status, explanation)
		}
	}
	if stored := s.stored(); len(stored) != 0 {
		t.Errorf("stored %+v", stored)
	}
	if kept := s.rejected(); len(kept) < 2 || kept[1].Raw != "hello" {
		t.Errorf("an unreadable body was not kept: %.200v", kept)
	}
	s.expect(200, "POST /api/events", zipped(line(1)+strings.Repeat("\n", 2*smallBodySize)+line(2)), gzipped...)
	if len(s.stored()) != 2 {
		t.Error("a packed body was not read whole")
	}
}

func TestASenderIsToldWhenToTryAgain(t *testing.T) {
	s := newSender(t)
	later := func(status int, body string) {
		t.Helper()
		if s.expect(status, "POST /api/events", body).Header().Get("Retry-After") == "" {
			t.Error("no Retry-After")
		}
	}
	s.service.limits.rate, s.service.limits.turn = 3, time.Millisecond
	for i := range 3 {
		s.expect(200, "POST /api/events", line(i))
	}
	later(429, line(3))

	s.Clock.Advance(time.Second)
	for range maxLargeInHand {
		s.service.largeInHand <- struct{}{}
	}
	later(429, line(3)+strings.Repeat("\n", smallBodySize))
	s.expect(200, "POST /api/events", line(3))

	s.SQL(`CREATE TRIGGER full BEFORE INSERT ON batch BEGIN SELECT RAISE(ABORT, 'disk full'); END`)
	later(503, line(4))
	s.service = newService(nil)
	later(503, line(4))
}

func TestABodyThatStallsIsRefused(t *testing.T) {
	s := newSender(t)
	s.service.limits.reading = 50 * time.Millisecond
	server := httptest.NewServer(s.service)
	defer server.Close()
	body, writer := io.Pipe()
	defer writer.Close()
	go func() { _, _ = io.WriteString(writer, line(1)) }()
	request, err := http.NewRequestWithContext(t.Context(), http.MethodPost, server.URL+"/api/events", body)
	check(t, err)
	request.Header.Set("Authorization", "Bearer "+s.secret)
	answer, err := server.Client().Do(request)
	check(t, err)
	defer answer.Body.Close()
	if answer.StatusCode != http.StatusBadRequest || len(s.stored()) != 0 {
		t.Errorf("status %d", answer.StatusCode)
	}
}

func FuzzAnyBodyGetsAnAnswerThatIsNotOurFailure(f *testing.F) {
	for _, seed := range []string{line(1), audit("a", when), auditXML, bundleOf("transaction", audit("a", when), ""), bundleOf("batch")} {
		f.Add(seed)
	}
	s := newSender(f)
	s.service.limits.rate = 1 << 30
	f.Fuzz(func(t *testing.T, body string) {
		for _, target := range []string{"POST /api/events", "POST /fhir/AuditEvent", "POST /fhir"} {
			if answer := s.send(target, strings.NewReader(body)); answer.Code >= 500 || answer.Body.Len() == 0 {
				t.Errorf("%s: %d %s", target, answer.Code, answer.Body)
			}
		}
	})
}
