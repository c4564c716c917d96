package report

import (
	"cmp"
	"time"

	"omavalvonta/internal/describe"
	"omavalvonta/internal/event"
)

// OmissionReason is why an entry was left out. Each has the label "report.omitted.<name>".
type OmissionReason string

// The reasons.
const (
	OmittedDelayed            OmissionReason = "delayed"              // LRY7
	OmittedSpecialContent     OmissionReason = "special_content"      // LRY8
	OmittedHiddenFromGuardian OmissionReason = "hidden_from_guardian" // LRK14
	OmittedLogView            OmissionReason = "log_view"
	OmittedNotClientData      OmissionReason = "not_client_data"
)

// Omission is an entry of the period that the report leaves out. It is for the issuer only.
type Omission struct {
	Time       time.Time
	Reason     OmissionReason
	User, What string
}

func omission(words describe.Words, e *event.Event, reason OmissionReason) Omission {
	e = withoutCriteria(*e)
	data := cmp.Or(join(", ", words.Value(event.FieldViews, e), e.Description), join(": ", e.Module, words.Value(event.FieldFunction, e)), e.Details)
	return Omission{
		Time: e.Time, Reason: reason, User: cmp.Or(e.UserName, e.UserID, e.Software),
		What: join(" – ", kindOf(words, e), words.Value(event.FieldAction, e), data),
	}
}

// Redaction is a text that the report shows otherwise than the log has it. It is for the issuer only.
type Redaction struct {
	// Field is the label of the field, in the report's language.
	Field             string
	Original, Cleaned string
}

// Entries is the number of log entries that the report covers. It may have fewer rows.
func (r *Report) Entries() int { return r.count }

// Unnamed lists the ids of the users whose rows lack a name because the log does. It is for the issuer only.
func (r *Report) Unnamed() []string { return r.unnamed }

// Omitted lists what was left out, in order of time.
func (r *Report) Omitted() []Omission { return r.omitted }

// Redactions lists each changed text once.
func (r *Report) Redactions() []Redaction { return r.redactions }
