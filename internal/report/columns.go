package report

import (
	"slices"

	"omavalvonta/internal/document"
	"omavalvonta/internal/event"
)

// look is how a fact is printed on its row.
type look struct {
	emphasis document.Emphasis
	labelled bool
}

var (
	bold         = look{document.Strong, false}
	plain        = look{document.Plain, false}
	faint        = look{document.Muted, false}
	labelled     = look{document.Plain, true}
	boldLabelled = look{document.Strong, true}
	aside        = look{document.Muted, true}
)

// sharing is where a fact goes when every row has the same value (LRK8, LRK9).
type sharing uint8

const (
	onRows sharing = iota
	lifted
	onRowsAndLifted
)

// fact is one thing that a row can say. It is read from the entry or from the trace, and a level
// shows it only if the writer has filled it in.
type fact struct {
	label     string
	look      look
	sharing   sharing
	of        func(*entry) string
	ofTrace   func(*trace) string
	valueType document.ValueType
}

func says(label string, look look, sharing sharing, of func(*entry) string) *fact {
	return &fact{label: label, look: look, sharing: sharing, of: of}
}

func traces(label string, look look, sharing sharing, of func(*trace) string) *fact {
	return &fact{label: label, look: look, sharing: sharing, ofTrace: of}
}

type column struct {
	title string
	share int
	facts []*fact
}

// The facts that level 1 and the other levels have in common.
var (
	factDay        = &fact{label: "report.column.day", valueType: document.DateValue, of: func(e *entry) string { return event.DayOf(e.time).Finnish() }}
	factTitle      = says("report.job_title", plain, onRows, func(e *entry) string { return e.title })
	factWithheld   = says("report.withheld", bold, onRows, func(e *entry) string { return e.withheld })
	factAdminOnly  = says("report.nature", plain, onRowsAndLifted, func(e *entry) string { return e.adminOnly }) // LRK4
	factPeriod     = says("report.data_period", aside, onRows, func(e *entry) string { return e.dataPeriod })
	factService    = says("field.social_service", aside, lifted, func(e *entry) string { return e.socialService }) // LRK5
	factPurpose    = says("field.purpose", plain, lifted, func(e *entry) string { return e.purpose })
	factController = says("field.controller_name", aside, lifted, func(e *entry) string { return e.controller })
)

var summaryColumns = []column{
	{"report.column.day", 0, []*fact{factDay}},
	{"report.column.unit", 30, []*fact{
		says("field.unit_name", bold, lifted, func(e *entry) string { return e.unit }), factTitle, factController,
	}},
	{"report.column.data", 41, []*fact{
		says("report.summary.own", labelled, onRows, func(e *entry) string { return e.ownData }),
		says("report.summary.received", boldLabelled, onRows, func(e *entry) string { return e.receivedData }),
		says("report.summary.disclosed", boldLabelled, onRows, func(e *entry) string { return e.disclosedData }),
		says("report.section.log_views", labelled, onRows, func(e *entry) string { return e.logViews }),
		factWithheld, factAdminOnly, factPeriod, factService,
	}},
	{"field.purpose", 24, []*fact{factPurpose}},
}

var (
	timeFacts = []*fact{
		factDay,
		{label: "report.clock", valueType: document.ClockValue, of: func(e *entry) string { return event.Clock(e.time) }},
		says("report.until", plain, onRows, func(e *entry) string { return e.until }),
		says("report.repeats", bold, onRows, func(e *entry) string { return e.times }),
		says("report.accuracy", faint, onRows, func(e *entry) string { return e.timeUncertain }),
	}
	clientFacts = []*fact{
		traces("report.client", bold, onRows, func(t *trace) string { return t.clientName }),
		traces("report.hetu", plain, onRows, func(t *trace) string { return t.clientHetu }),
		traces("report.birth_date", aside, onRows, func(t *trace) string { return t.clientBirthDate }),
		traces("field.client_id", aside, onRows, func(t *trace) string { return t.clientID }),
	}
	userFacts = []*fact{
		says("report.column.user", bold, onRows, func(e *entry) string { return e.user }),
		factTitle,
		traces("report.login", labelled, onRows, func(t *trace) string { return t.login }),
		says("report.register_number", aside, onRows, func(e *entry) string { return e.registerNumber }),
		says("field.restrictions", aside, onRows, func(e *entry) string { return e.restrictions }),
		says("field.authentication", aside, lifted, func(e *entry) string { return e.authentication }),
		says("field.unit_name", aside, lifted, func(e *entry) string { return e.unit }),
		traces("field.unit_id", aside, lifted, func(t *trace) string { return t.unitID }),
		says("report.site", aside, lifted, func(e *entry) string { return e.site }),
		traces("field.site_id", aside, lifted, func(t *trace) string { return t.siteID }),
	}
	actionFacts = []*fact{
		says("report.action", bold, onRows, func(e *entry) string { return e.action }),
		says("field.outcome", bold, onRows, func(e *entry) string { return e.failed }),
		says("field.kind", plain, onRows, func(e *entry) string { return e.kind }),
		says("field.views", plain, onRows, func(e *entry) string { return join(", ", e.views...) }),
		says("report.column.data", plain, onRows, func(e *entry) string { return e.description }),
		says("report.function", plain, onRows, func(e *entry) string { return e.function }),
		says("report.details", plain, onRows, func(e *entry) string { return e.details }),
		factWithheld,
		says("report.protection", bold, onRows, func(e *entry) string { return e.protected }),
		says("field.protected_confirmed", aside, onRows, func(e *entry) string { return e.protectedConfirmed }),
		factAdminOnly, factPeriod, factService,
		says("field.modality", aside, lifted, func(e *entry) string { return e.modality }),
		says("field.modality_text", aside, lifted, func(e *entry) string { return e.modalityText }),
		says("field.query", aside, onRows, func(e *entry) string { return e.query }),
		says("field.data_ids", aside, onRows, func(e *entry) string { return e.dataIDs }),
		traces("report.logged_as", aside, lifted, func(t *trace) string { return t.loggedAs }),
	}
	basisFacts = []*fact{
		factPurpose,
		says("report.relationship.short", aside, lifted, func(e *entry) string { return e.relationship }),
		says("report.relationship.short", boldLabelled, onRows, func(e *entry) string { return e.unverified }),
		says("report.special_reason", labelled, onRows, func(e *entry) string { return e.specialReason }),
		says("field.encounter", aside, onRows, func(e *entry) string { return e.encounter }),
		says("field.admin_event_type", aside, onRows, func(e *entry) string { return e.adminEventType }),
		says("field.secrecy", aside, lifted, func(e *entry) string { return e.secrecy }),
	}
	registerFacts = []*fact{
		factController,
		traces("field.controller_id", aside, lifted, func(t *trace) string { return t.controllerID }),
		says("field.register", aside, lifted, func(e *entry) string { return e.register }),
	}
	systemFacts = []*fact{
		traces("report.event_id", labelled, onRows, func(t *trace) string { return t.eventID }),
		says("field.software", aside, lifted, func(e *entry) string { return e.software }),
		says("field.source", aside, lifted, func(e *entry) string { return e.source }),
		traces("field.system_oid", aside, lifted, func(t *trace) string { return t.systemOID }),
		traces("field.device", aside, lifted, func(t *trace) string { return t.device }),
		traces("field.ip", aside, lifted, func(t *trace) string { return t.ip }),
		traces("field.os_user", aside, lifted, func(t *trace) string { return t.osUser }),
		traces("field.stamp", aside, lifted, func(t *trace) string { return t.stamp }),
		traces("report.extras", aside, onRows, func(t *trace) string { return t.extras }),
	}

	otherRegisterFacts = []*fact{
		traces("field.other_controller_id", aside, onRows, func(t *trace) string { return t.otherControllerID }),
		says("field.other_register", aside, onRows, func(e *entry) string { return e.otherRegister }),
	}
	originFacts = slices.Concat([]*fact{
		says("report.column.origin", bold, onRows, func(e *entry) string { return e.otherParty }),
		says("field.recipient_name", aside, onRows, func(e *entry) string { return e.recipient }),
	}, otherRegisterFacts)
	recipientFacts = slices.Concat([]*fact{
		says("field.recipient_name", bold, onRows, func(e *entry) string { return e.recipient }),
		says("field.other_controller_name", plain, onRows, func(e *entry) string { return e.otherParty }),
	}, otherRegisterFacts)
)

// columnsOf lays out a section. The first column is the time, whose share is worked out later.
func columnsOf(level int, of section) []column {
	if level == 1 {
		return summaryColumns
	}
	otherParty := column{"field.recipient_name", 24, recipientFacts}
	if of == sectionReceived {
		otherParty = column{"report.column.origin", 24, originFacts}
	}
	when, basis := column{"report.column.time", 0, timeFacts}, column{"report.column.basis", 30, slices.Concat(basisFacts, registerFacts)}
	if level == 2 {
		return []column{when, {"report.column.user", 30, userFacts}, {"report.column.action", 29, slices.Concat(actionFacts, systemFacts)}, basis, otherParty}
	}
	return []column{
		when, {"report.client", 20, clientFacts}, {"report.column.user", 34, userFacts}, {"report.column.action", 27, actionFacts},
		basis, otherParty, {"report.column.system", 30, systemFacts},
	}
}
