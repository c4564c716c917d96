package event

import "strings"

// Kind is what an event is about. Each has the label "kind.<name>".
type Kind string

// The kinds of event.
const (
	KindData         Kind = "data"
	KindAppointment  Kind = "appointment"
	KindCancellation Kind = "cancellation"
	KindQueue        Kind = "queue"
	KindLogin        Kind = "login"
	KindLogout       Kind = "logout"
	KindLogView      Kind = "log_view"
	KindStaff        Kind = "staff"
	KindRights       Kind = "rights"
	KindApplication  Kind = "application"
	KindWorkTime     Kind = "work_time"
	KindSettings     Kind = "settings"
)

// Kinds lists every kind.
var Kinds = []Kind{
	KindData, KindAppointment, KindCancellation, KindQueue, KindLogin, KindLogout, KindLogView,
	KindStaff, KindRights, KindApplication, KindWorkTime, KindSettings,
}

// UsesClientData reports whether events of the kind belong on a client's report (THL 5.1.3-5.1.4).
func (k Kind) UsesClientData() bool {
	return k == KindData || k == KindAppointment || k == KindCancellation || k == KindQueue
}

// Outcome is how an attempt ended. Each has the label "outcome.<name>".
type Outcome string

// The outcomes.
const (
	OutcomeSuccess         Outcome = "success"
	OutcomeFailure         Outcome = "failure"
	OutcomeLocked          Outcome = "locked"
	OutcomeUnknownUser     Outcome = "unknown_user"
	OutcomeWrongPassword   Outcome = "wrong_password"
	OutcomePasswordExpired Outcome = "password_expired"
)

// Outcomes lists every outcome.
var Outcomes = []Outcome{
	OutcomeSuccess, OutcomeFailure, OutcomeLocked, OutcomeUnknownUser, OutcomeWrongPassword, OutcomePasswordExpired,
}

// The user actions of LKT1.2 (1.2.246.537.6.3302).
const (
	ActionAccess    Code = "1"
	ActionAmend     Code = "2"
	ActionAttest    Code = "3"
	ActionDeprecate Code = "4"
	ActionDisclose  Code = "5"
	ActionOriginate Code = "6"
	ActionReport    Code = "7"
	ActionArchive   Code = "8"
	ActionHold      Code = "9"
	ActionUnhold    Code = "10"
	ActionDestroy   Code = "11"
	ActionReceive   Code = "12"
	ActionTransmit  Code = "13"
)

// Actions lists the user actions in the order of their codes.
var Actions = []Code{
	ActionAccess, ActionAmend, ActionAttest, ActionDeprecate, ActionDisclose, ActionOriginate, ActionReport,
	ActionArchive, ActionHold, ActionUnhold, ActionDestroy, ActionReceive, ActionTransmit,
}

// actionsByName holds the names that THL gives the actions, for sources that write no code.
var actionsByName = map[string]Code{
	"katselu": ActionAccess, "access": ActionAccess,
	"päivittäminen": ActionAmend, "amend": ActionAmend,
	"allekirjoittaminen": ActionAttest, "attest": ActionAttest,
	"mitätöinti": ActionDeprecate, "deprecate": ActionDeprecate,
	"luovuttaminen": ActionDisclose, "disclose": ActionDisclose,
	"luominen": ActionOriginate, "originate": ActionOriginate,
	"määrämuotoisen raportin luonti": ActionReport, "report": ActionReport,
	"arkistointi": ActionArchive, "archive": ActionArchive,
	"säilytysajan pidentäminen": ActionHold, "hold": ActionHold,
	"säilytysajan palauttaminen": ActionUnhold, "unhold": ActionUnhold,
	"poistaminen": ActionDestroy, "destroy": ActionDestroy,
	"vastaanotto": ActionReceive, "receive": ActionReceive,
	"lähettäminen": ActionTransmit, "transmit": ActionTransmit,
}

// ActionCode is the bare code of an action in any of its three forms, or empty if it has none.
func ActionCode(action Code) Code {
	code, label := action.Split()
	if code != "" {
		return Code(code)
	}
	return actionsByName[strings.ToLower(label)]
}
