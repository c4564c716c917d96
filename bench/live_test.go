package bench

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"omavalvonta/handlers"
	"omavalvonta/internal/errorlog"
	"omavalvonta/internal/event"
	"omavalvonta/internal/hetu"
	"omavalvonta/internal/token"
	"omavalvonta/store"
	"omavalvonta/web"
)

const (
	liveSenders  = 32
	liveRequests = 32_000
	liveSource   = "Live"
)

// BenchmarkLive sends one event a request to a real server on loopback. The senders share its cores.
func BenchmarkLive(b *testing.B) {
	b.Run("JSONLines", func(b *testing.B) {
		benchmarkLive(b, "/api/events", `{"id":"e%d","time":"%s","action":"1","user_id":"user%d","client_hetu":"%s",`+
			`"user_name":"Hilkka Lehto","software":"Esimerkki 1.0","unit_name":"Vastaanotto","description":"Hoitokertomus"}`)
	})
	b.Run("FHIR", func(b *testing.B) {
		benchmarkLive(b, "/fhir/AuditEvent", `{"resourceType":"AuditEvent","id":"e%d","recorded":"%s","action":"R","outcome":"0",`+
			`"type":{"system":"http://terminology.hl7.org/CodeSystem/audit-event-type","code":"rest"},`+
			`"agent":[{"requestor":true,"name":"Hilkka Lehto","who":{"identifier":{"value":"user%d"}}}],"source":{"observer":{"display":"Esimerkki 1.0"}},`+
			`"entity":[{"what":{"type":"Patient","identifier":{"system":"urn:oid:1.2.246.21","value":"%s"}}}]}`)
	})
}

// benchmarkLive fills the format with an id, a time, one of 40 users and one of 2,000 clients.
func benchmarkLive(b *testing.B, path, format string) {
	under := b.TempDir()
	s, err := newStore(b.Context(), under)
	check(b, err)
	defer s.Close()
	_, secret, err := token.Create(b.Context(), s, actor, liveSource, "")
	check(b, err)
	config := store.Config{DataFolder: filepath.Join(under, "data"), KeyFile: filepath.Join(under, "key"), Errors: errorlog.New(under)}
	server, err := web.Listen(b.Context(), web.Options{Site: handlers.Site{Config: config}, Network: web.Network{Listen: "127.0.0.1:0"}})
	check(b, err)
	ctx, stop := context.WithCancel(b.Context())
	stopped := make(chan error)
	go func() { stopped <- server.Run(ctx) }()

	client, url := &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: liveSenders}}, server.URL()+path
	total, waits := b.N*liveRequests, make([][]float64, liveSenders)
	var senders sync.WaitGroup
	b.ResetTimer()
	for sender := range liveSenders {
		senders.Go(func() {
			for i := sender; i < total; i += liveSenders {
				started, born := time.Now(), time.Date(1970, time.January, 1+i*7919%2000, 0, 0, 0, 0, time.UTC)
				if err := post(ctx, client, url, secret, fmt.Sprintf(format, i, started.Format(time.RFC3339Nano), i%40, hetu.Synthetic(born, 1))); err != nil {
					b.Error(err)
					return
				}
				waits[sender] = append(waits[sender], time.Since(started).Seconds()*1000)
			}
		})
	}
	senders.Wait()
	b.StopTimer()
	client.CloseIdleConnections()
	stop()
	check(b, <-stopped)

	reading, err := s.Read(b.Context(), actor, store.ReadRequest{Purpose: store.ToSearch, Criteria: store.Criteria{Period: event.AllTime, Source: liveSource}})
	check(b, err)
	stored := 0
	for e, err := range reading.Events(b.Context(), store.OldestFirst) {
		if check(b, err); e.ClientHetu != "" {
			stored++
		}
	}
	if stored != total {
		b.Fatalf("%d of %d events are in the log", stored, total)
	}
	b.ReportMetric(float64(total)/b.Elapsed().Seconds(), "requests/s")
	b.ReportMetric(percentile(slices.Concat(waits...), 0.95), "p95-ms")
}

func post(ctx context.Context, client *http.Client, url, secret, body string) error {
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, url, strings.NewReader(body))
	if err != nil {
		return err
	}
	request.Header.Set("Authorization", "Bearer "+secret)
	request.Header.Set("Content-Type", "application/json")
	response, err := client.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	answer, err := io.ReadAll(response.Body)
	if response.StatusCode >= http.StatusMultipleChoices {
		return fmt.Errorf("status %d: %s", response.StatusCode, answer)
	}
	return err
}
