package api

import (
	"fmt"
	"net/http"
	"strconv"
	"strings"

	"omavalvonta/internal/fhir"
	"omavalvonta/store"
)

const (
	auditEvent = "AuditEvent"
	// An event never changes, so it has one version.
	onlyVersion = `W/"1"`
)

// messageOf gathers the events and rejections of the entries, in their order.
func messageOf(entries []fhir.Entry) (message, error) {
	var m message
	for _, entry := range entries {
		if m.events = append(m.events, entry.Events...); entry.Rejection != nil {
			m.rejected = append(m.rejected, *entry.Rejection)
		}
		if err := m.checkSize(); err != nil {
			return message{}, err
		}
	}
	return m, nil
}

// created answers for one AuditEvent, which is an event for each of its clients.
func created(appended []store.Appended) (status int, location string) {
	status = http.StatusOK
	if countNew(appended) > 0 {
		status = http.StatusCreated
	}
	return status, auditEvent + "/" + appended[0].Ref.String() + "/_history/1"
}

func (x *exchange) takeAuditEvent(body []byte) error {
	parsed, err := fhir.Parse(body)
	if err == nil && (parsed.BundleType != "" || len(parsed.Entries) != 1 || parsed.Entries[0].ResourceType != auditEvent) {
		err = refuse(http.StatusBadRequest, "api.not_audit_event")
	}
	if err != nil {
		return x.keepUnreadable(body, err)
	}
	m, err := messageOf(parsed.Entries)
	if err != nil {
		return err
	}
	appended, err := x.keep(m)
	if err != nil {
		return err
	}
	if len(m.rejected) > 0 {
		return refusal{http.StatusUnprocessableEntity, m.rejected[0].Cause}
	}
	status, location := created(appended)
	x.w.Header().Set("Location", x.fhirBase()+"/"+location)
	x.w.Header().Set("ETag", onlyVersion)
	switch {
	case strings.Contains(x.r.Header.Get("Prefer"), "return=minimal"):
		x.w.WriteHeader(status)
	case status == http.StatusCreated:
		x.sendResource(status, x.note("api.stored"))
	default:
		x.sendResource(status, x.note("api.duplicate"))
	}
	return nil
}

// Origin is the scheme and host by which a request reached the server.
func Origin(r *http.Request) string {
	if r.TLS != nil {
		return "https://" + r.Host
	}
	return "http://" + r.Host
}

func (x *exchange) fhirBase() string { return Origin(x.r) + "/fhir" }

func (x *exchange) takeBundle(body []byte) error {
	parsed, err := fhir.Parse(body)
	if err == nil && parsed.BundleType != "batch" && parsed.BundleType != "transaction" {
		err = refuse(http.StatusBadRequest, "api.not_batch")
	}
	var m message
	if err == nil {
		m, err = messageOf(parsed.Entries)
	}
	if err != nil {
		return x.keepUnreadable(body, err)
	}
	if parsed.BundleType == "transaction" {
		if status, issues := x.failuresIn(parsed.Entries); len(issues) > 0 {
			if _, err := x.keep(message{rejected: m.rejected}); err != nil {
				return err
			}
			x.sendResource(status, outcomeOf(issues...))
			return nil
		}
	}
	// One call of Append is one commit, which makes a transaction all or nothing.
	appended, err := x.keep(m)
	if err != nil {
		return err
	}
	answer := bundle{ResourceType: "Bundle", Type: primitive(parsed.BundleType + "-response")}
	for _, entry := range parsed.Entries {
		answer.Entry = append(answer.Entry, bundleEntry{x.responseTo(entry, appended[:len(entry.Events)])})
		appended = appended[len(entry.Events):]
	}
	x.sendResource(http.StatusOK, answer)
	return nil
}

// failureOf refuses an entry with no resource, which can only be a read, a search or a deletion.
func failureOf(entry fhir.Entry) (_ refusal, failed bool) {
	if entry.Rejection != nil {
		return refusal{http.StatusUnprocessableEntity, entry.Rejection.Cause}, true
	}
	return refuse(http.StatusMethodNotAllowed, "api.write_only"), entry.ResourceType == ""
}

func (x *exchange) failuresIn(entries []fhir.Entry) (status int, issues []issue) {
	status = http.StatusBadRequest
	for i, entry := range entries {
		if r, failed := failureOf(entry); failed {
			found := x.issueOf(r)
			found.Expression = []primitive{primitive(fmt.Sprintf("Bundle.entry[%d]", i))}
			if issues = append(issues, found); entry.Rejection != nil {
				status = r.status
			}
		}
	}
	return status, issues
}

func (x *exchange) responseTo(entry fhir.Entry, appended []store.Appended) response {
	if r, failed := failureOf(entry); failed {
		return response{Status: statusLine(r.status), Outcome: &inline{outcomeOf(x.issueOf(r))}}
	}
	if len(appended) == 0 {
		// A Patient or Practitioner has lent its details to the events that refer to it.
		return response{Status: statusLine(http.StatusOK), Outcome: &inline{x.note("api.context_only")}}
	}
	status, location := created(appended)
	return response{Status: statusLine(status), Location: primitive(location), ETag: onlyVersion}
}

func statusLine(status int) primitive {
	return primitive(strconv.Itoa(status) + " " + http.StatusText(status))
}

// issueTypes are FHIR's codes for the statuses.
var issueTypes = map[int]primitive{
	http.StatusBadRequest: "structure", http.StatusUnauthorized: "login", http.StatusNotFound: "not-found",
	http.StatusMethodNotAllowed: "not-supported", http.StatusRequestEntityTooLarge: "too-long",
	http.StatusUnsupportedMediaType: "not-supported", http.StatusUnprocessableEntity: "invalid",
	http.StatusTooManyRequests: "throttled", http.StatusServiceUnavailable: "transient",
}

func (x *exchange) issueOf(r refusal) issue {
	return issue{Severity: "error", Code: issueTypes[r.status], Diagnostics: primitive(x.lang.Say(r.message))}
}

func (x *exchange) note(key string) outcome {
	return outcomeOf(issue{Severity: "information", Code: "informational", Diagnostics: primitive(x.lang.T(key))})
}
