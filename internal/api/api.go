// Package api takes events over HTTP, as JSON Lines and as FHIR, under a source's token. It reads no
// cookie, and gives nothing out of the log.
package api

import (
	"errors"
	"log/slog"
	"net/http"
	"strings"
	"sync"

	"golang.org/x/time/rate"

	"omavalvonta/internal/access"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/token"
	"omavalvonta/store"
)

// channel is the name under which rejected messages are kept.
const channel = "HTTP"

type route struct {
	pattern string
	serve   func(*exchange) error
}

var routes = []route{
	{"POST /api/events", receiving(jsonLinesTypes, (*exchange).takeEvents)},
	{"POST /fhir/AuditEvent", receiving(fhirTypes, (*exchange).takeAuditEvent)},
	{"POST /fhir", receiving(fhirTypes, (*exchange).takeBundle)},
	{"POST /fhir/{$}", receiving(fhirTypes, (*exchange).takeBundle)},
	{"GET /fhir/metadata", (*exchange).describe},

	{"/api/events", onlyMethods(http.MethodPost)},
	{"/fhir", onlyMethods(http.MethodPost)},
	{"/fhir/{$}", onlyMethods(http.MethodPost)},
	{"/fhir/AuditEvent", onlyMethods(http.MethodPost)},
	{"/fhir/AuditEvent/", onlyMethods("")},
	{"/", func(*exchange) error { return refuse(http.StatusNotFound, "api.not_found") }},
}

// Serves reports whether a path is one for the Service.
func Serves(path string) bool { return isFHIR(path) || strings.HasPrefix(path, "/api/") }

func isFHIR(path string) bool { return path == "/fhir" || strings.HasPrefix(path, "/fhir/") }

// Service is the intake of one installation.
type Service struct {
	store  *store.Store
	errors *slog.Logger
	gate   *token.Gate
	mux    *http.ServeMux
	// placeOf is the server's, which knows where a request comes from.
	placeOf func(*http.Request) access.Place

	limits limits
	// inHand and largeInHand have an item for each request that is being served.
	inHand, largeInHand chan struct{}
	mutex               sync.Mutex
	rates               map[int64]*rate.Limiter
	// failures keeps a sender that retries at full speed from filling the error log.
	failures rate.Sometimes
}

// New makes the service. Before set-up the store is nil, and every message gets status 503.
func New(s *store.Store, errors *slog.Logger, placeOf func(*http.Request) access.Place) *Service {
	service := &Service{
		store: s, errors: errors, gate: token.NewGate(s), mux: http.NewServeMux(), placeOf: placeOf, limits: standardLimits,
		inHand: make(chan struct{}, maxInHand), largeInHand: make(chan struct{}, maxLargeInHand), rates: map[int64]*rate.Limiter{},
		failures: rate.Sometimes{Interval: failureLoggedEvery},
	}
	for _, r := range routes {
		service.mux.HandleFunc(r.pattern, func(w http.ResponseWriter, request *http.Request) {
			x := &exchange{Service: service, w: w, r: request, lang: languageOf(request)}
			if err := r.serve(x); err != nil {
				x.fail(err)
			}
		})
	}
	return service
}

// ServeHTTP implements http.Handler.
func (s *Service) ServeHTTP(w http.ResponseWriter, r *http.Request) { s.mux.ServeHTTP(w, r) }

// exchange is one request and its answer.
type exchange struct {
	*Service
	w    http.ResponseWriter
	r    *http.Request
	lang i18n.Lang
	// source is set once the token has been accepted.
	source string
}

// languageOf defaults to English, as the reader is whoever programs the sender.
func languageOf(r *http.Request) i18n.Lang {
	wanted := r.Header.Get("Accept-Language")
	if lang, offered := i18n.ParseLang(wanted[:min(len(wanted), 2)]); offered {
		return lang
	}
	return i18n.English
}

func onlyMethods(allowed string) func(*exchange) error {
	return func(x *exchange) error {
		x.w.Header().Set("Allow", allowed)
		return refuse(http.StatusMethodNotAllowed, "api.write_only")
	}
}

// receiving checks the token before any of the body is read.
func receiving(types []string, take func(*exchange, []byte) error) func(*exchange) error {
	return func(x *exchange) error {
		if x.store == nil {
			return refuse(http.StatusServiceUnavailable, "api.not_set_up")
		}
		if err := x.admit(); err != nil {
			return err
		}
		if err := x.checkType(types); err != nil {
			return err
		}
		return x.withBody(func(body []byte) error { return take(x, body) })
	}
}

func (x *exchange) admit() error {
	scheme, secret, _ := strings.Cut(x.r.Header.Get("Authorization"), " ")
	if !strings.EqualFold(scheme, "Bearer") {
		secret = ""
	}
	t, err := x.gate.Admit(x.r.Context(), strings.TrimSpace(secret), x.placeOf(x.r))
	if errors.Is(err, token.ErrRefused) {
		x.w.Header().Set("WWW-Authenticate", `Bearer realm="omavalvonta"`)
		return refusal{http.StatusUnauthorized, token.ErrRefused.Message}
	}
	if err != nil {
		return err
	}
	x.source = t.Source
	return x.checkRate(t.ID)
}

// refusal is an error that has its own status.
type refusal struct {
	status  int
	message i18n.Message
}

func refuse(status int, key string, args ...string) refusal {
	return refusal{status, i18n.M(key, args...)}
}

func (r refusal) Error() string { return r.message.Key }

// refusalOf makes any failure of ours a 503, on which senders try again.
func refusalOf(err error) (_ refusal, isSendersFault bool) {
	if r, found := errors.AsType[refusal](err); found {
		return r, true
	}
	switch fault.CodeOf(err) {
	case fault.TooLarge:
		return refusal{http.StatusRequestEntityTooLarge, fault.As(err).Message}, true
	case fault.Invalid, fault.Conflict:
		return refusal{http.StatusBadRequest, fault.As(err).Message}, true
	default:
		return refuse(http.StatusServiceUnavailable, "api.cannot_store"), false
	}
}

func (x *exchange) fail(err error) {
	r, isSendersFault := refusalOf(err)
	if !isSendersFault && x.r.Context().Err() == nil {
		x.failures.Do(func() { x.errors.Error("request failed", "route", x.r.Pattern, "error", err) })
	}
	switch r.status {
	case http.StatusTooManyRequests:
		x.w.Header().Set("Retry-After", "1")
	case http.StatusServiceUnavailable:
		x.w.Header().Set("Retry-After", "30")
	}
	if isFHIR(x.r.URL.Path) {
		x.sendResource(r.status, outcomeOf(x.issueOf(r)))
	} else {
		x.sendJSON(r.status, "application/json", failure{x.lang.Say(r.message)})
	}
}
