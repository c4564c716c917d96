package report

import "time"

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

// Redaction is a text that the report shows otherwise than the log has it. It is for the issuer only.
type Redaction struct {
	// Field is the label of the field, in the report's language.
	Field             string
	Original, Cleaned string
}

// Entries is the number of log entries that the report covers. Level 1 gathers them on fewer rows.
func (r *Report) Entries() int { return len(r.entries) }

// Omitted lists what was left out, in order of time.
func (r *Report) Omitted() []Omission { return r.omitted }

// Redactions lists each changed text once.
func (r *Report) Redactions() []Redaction { return r.redactions }
