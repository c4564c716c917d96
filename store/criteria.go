package store

import (
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/slicing"
)

// Everyone puts no limit on the client or the user, like an empty text.
const Everyone = "*"

// Criteria selects events. Every member that is set must hold.
type Criteria struct {
	Period event.Period
	// Client is a hetu, a source's client id or part of a name. A "*" stands for any characters.
	Client string
	// People, if set, picks the clients exactly: each key stands for the whole person it belongs to.
	// Client is then only what the log entry shows.
	People []event.ClientKey
	// User is a user id, a register number or part of a name. A "*" stands for any characters.
	User     string
	Kinds    []event.Kind
	Source   string
	Software string
	Register event.Code
	// Unit is a unit's id or name.
	Unit   string
	Action event.Code

	SpecialReasonOnly bool
	ProtectedOnly     bool
	// UnverifiedOnly wants the source to have said no. An empty field is unknown, and does not match.
	UnverifiedOnly   bool
	FailedLoginsOnly bool
	DisclosuresOnly  bool

	// IncludeVoided also reads the imports that were marked as made in error.
	IncludeVoided bool

	// Text must occur in some field, in any letter case.
	Text string
	// Refs, if set, keeps only these events.
	Refs []event.Ref
	// UnexplainedOnly says that the Refs are those that the analysis could not explain. There may be none.
	UnexplainedOnly bool
}

func limits(text string) bool { return strings.Trim(text, Everyone+" ") != "" }

// HasClient reports whether the criteria are limited to some clients.
func (c Criteria) HasClient() bool { return limits(c.Client) || len(c.People) > 0 }

// Facts writes the criteria for a log entry, fully enough to run the search again (LKT1.5).
func (c Criteria) Facts() event.Facts {
	var facts event.Facts
	if c.Period != event.AllTime {
		facts = facts.With("from", c.Period.From.String()).With("to", c.Period.To.String())
	}
	if limits(c.Client) {
		facts = facts.With("client", c.Client)
	}
	if limits(c.User) {
		facts = facts.With("user", c.User)
	}
	return facts.
		With("kind", slicing.JoinBy(",", c.Kinds, func(kind event.Kind) string { return string(kind) })).
		With("source", c.Source).With("software", c.Software).With("register", string(c.Register)).
		With("unit", c.Unit).With("action", string(c.Action)).
		WithFlag("special_reason", c.SpecialReasonOnly).WithFlag("protected", c.ProtectedOnly).
		WithFlag("unverified", c.UnverifiedOnly).WithFlag("failed_logins", c.FailedLoginsOnly).
		WithFlag("disclosures", c.DisclosuresOnly).WithFlag("voided", c.IncludeVoided).WithFlag("unexplained", c.UnexplainedOnly).
		With("text", c.Text).With("rows", slicing.JoinBy(",", c.Refs, event.Ref.String))
}
