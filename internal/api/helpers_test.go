package api

import (
	"encoding/json"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/logfile"
	"omavalvonta/internal/testsite"
	"omavalvonta/internal/token"
	"omavalvonta/store"
)

const source = "Apteekki"

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

type sender struct {
	*testsite.Site
	t       testing.TB
	service *Service
	secret  string
}

func newService(s *store.Store) *Service {
	return New(s, slog.New(slog.DiscardHandler), func(*http.Request) access.Place { return access.Place{} })
}

func newSender(t testing.TB) *sender {
	site := testsite.New(t)
	_, secret, err := token.Create(t.Context(), site.Store, site.Actor, source, "")
	check(t, err)
	return &sender{site, t, newService(site.Store), secret}
}

// send takes a method and path, and headers as names and values in turn.
func (s *sender) send(target string, body io.Reader, headers ...string) *httptest.ResponseRecorder {
	method, path, _ := strings.Cut(target, " ")
	request := httptest.NewRequest(method, path, body)
	request.Header.Set("Authorization", "Bearer "+s.secret)
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	answer := httptest.NewRecorder()
	s.service.ServeHTTP(answer, request)
	return answer
}

func (s *sender) expect(status int, target, body string, headers ...string) *httptest.ResponseRecorder {
	s.t.Helper()
	answer := s.send(target, strings.NewReader(body), headers...)
	if answer.Code != status {
		s.t.Errorf("%s %.60q %v: status %d, want %d: %.300s", target, body, headers, answer.Code, status, answer.Body)
	}
	return answer
}

func (s *sender) stored() []event.Event { return s.All(store.Criteria{Source: source}) }

func (s *sender) rejected() []logfile.Rejection {
	rows, err := intake.Rejected(s.t.Context(), s.Store, s.Actor, 1, 0, 100)
	check(s.t, err)
	return rows
}

func decode[T any](t *testing.T, answer *httptest.ResponseRecorder) (value T) {
	t.Helper()
	check(t, json.Unmarshal(answer.Body.Bytes(), &value))
	return value
}

func line(id int) string {
	return fmt.Sprintf(`{"id":"e%d","time":"2026-12-01T10:00:00+02:00","user_id":"hlehto","client_hetu":"120375X912X"}`+"\n", id)
}

func audit(id, recorded string) string {
	return `{"resourceType":"AuditEvent","id":"` + id + `","action":"R","recorded":"` + recorded + `",` +
		`"agent":[{"requestor":true,"who":{"identifier":{"value":"hlehto"}}}],"entity":[{"what":{"reference":"Patient/7"}}]}`
}

const when = "2026-12-01T10:00:00+02:00"

const auditXML = `<AuditEvent xmlns="http://hl7.org/fhir"><id value="x"/><action value="R"/><recorded value="` + when + `"/>` +
	`<agent><who><identifier><value value="hlehto"/></identifier></who><requestor value="true"/></agent></AuditEvent>`

// bundleOf makes an entry that reads of an empty resource.
func bundleOf(kind string, resources ...string) string {
	entries := make([]string, len(resources))
	for i, resource := range resources {
		if entries[i] = `{"request":{"method":"GET","url":"AuditEvent"}}`; resource != "" {
			entries[i] = `{"resource":` + resource + `,"request":{"method":"POST","url":"AuditEvent"}}`
		}
	}
	return `{"resourceType":"Bundle","type":"` + kind + `","entry":[` + strings.Join(entries, ",") + `]}`
}
