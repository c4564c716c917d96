package report

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"time"

	"omavalvonta/internal/describe"
	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/scrub"
)

var businessID = regexp.MustCompile(`^\d{7}-\d$`)

// writer turns events into entries, by the columns R1-R3 of THL's table 3.2.
type writer struct {
	*cleaner
	lang i18n.Lang
}

func newWriter(spec Spec, staff staff, known scrub.Known) writer {
	return writer{newCleaner(spec, staff, known), spec.Lang}
}

func (w writer) entry(e *event.Event) entry {
	en := w.level1(e)
	if w.spec.Level >= 2 {
		w.addLevel2(&en, e)
	}
	w.addParticulars(&en, e)
	return en
}

func (w writer) level1(e *event.Event) entry {
	en := entry{
		section:       sectionOf(e),
		time:          e.Time,
		title:         w.title(e),
		unit:          w.orUnknown(w.named(event.FieldUnitName, event.FieldUnitID, e)),
		controller:    w.controller(e),
		kind:          kindOf(w.words, e),
		views:         w.views(e),
		description:   w.value(event.FieldDescription, e),
		dataPeriod:    w.dataPeriod(e),
		socialService: w.value(event.FieldSocialService, e),
		purpose:       w.orUnknown(w.value(event.FieldPurpose, e)),
		otherParty:    w.named(event.FieldOtherControllerName, event.FieldOtherControllerID, e),
		failed:        w.when(e.Outcome != "" && e.Outcome != event.OutcomeSuccess, "report.failed"),
		adminOnly:     w.when(e.AdminOnly == event.True, "field.admin_only"),
		withheld: join("\n", w.when(e.Delayed == event.True, "field.delayed"), w.when(e.SpecialContent == event.True, "field.special_content"),
			w.when(e.HiddenFromGuardian == event.True, "field.hidden_from_guardian")),
	}
	if isDescribed := len(en.views) > 0 || en.description != ""; !isDescribed || w.spec.isComplete() {
		en.function = w.masked(event.FieldFunction, join(": ", w.value(event.FieldModule, e), w.value(event.FieldFunction, e)))
		// Details differ from event to event, and so would swamp the summary of a day.
		if (w.spec.Level > 1 || en.function == "") && e.Details != e.Description {
			en.details = w.value(event.FieldDetails, e)
		}
		if !isDescribed && en.function+en.details+en.kind == "" {
			en.description = w.lang.T("report.unknown")
		}
	}
	if en.otherParty == "" && e.OtherRegister != "" && e.RecipientName == "" {
		// Between two registers of one controller, no other controller is given (LKT6.1).
		en.otherParty = en.controller
	}
	return en
}

func (w writer) addLevel2(en *entry, e *event.Event) {
	remarks := e.Remarks.Items()
	isUncertain := slices.Contains(remarks, event.RemarkRepeatedHour) || slices.Contains(remarks, event.RemarkMissingHour)
	en.timeUncertain = w.when(isUncertain, "report.time_uncertain")
	en.user, en.registerNumber = w.user(e)
	switch {
	case en.title != "":
	case en.user == "":
		en.title = w.lang.T("report.unnamed_user")
	default:
		en.title = w.lang.T("report.untitled_user") // LRK6
	}
	en.site = w.named(event.FieldSiteName, event.FieldSiteID, e)
	en.action, en.modality = w.orUnknown(w.value(event.FieldAction, e)), w.value(event.FieldModality, e)
	en.specialReason = w.masked(event.FieldSpecialReason, join(" – ", w.value(event.FieldSpecialReason, e), w.value(event.FieldSpecialReasonText, e)))
	en.software = w.software(e)
	en.register, en.otherRegister = w.orUnknown(w.value(event.FieldRegister, e)), w.code(event.FieldRegister, e.OtherRegister)
	if en.recipient = w.value(event.FieldRecipientName, e); en.recipient == en.otherParty {
		en.otherParty = ""
	}
	switch {
	case en.section == sectionReceived:
		en.otherParty = w.orUnknown(cmp.Or(en.otherParty, w.named(event.FieldOtherControllerName, event.FieldOtherControllerID, e)))
	case en.section == sectionDisclosed && en.recipient == "":
		en.recipient, en.otherParty = w.orUnknown(en.otherParty), ""
	}
	if code, _ := e.Modality.Split(); en.modality != "" {
		en.modalityMeaning, _ = w.lang.Lookup("report.modality." + code)
	}
	if e.RelationshipVerified == event.False {
		en.unverified = w.lang.T("report.relationship.unverified")
	} else {
		en.relationship = w.orUnknown(w.when(e.RelationshipVerified == event.True, "report.relationship.verified"))
	}
}

// addParticulars adds what is never said to be unknown, each from the level that its field gives.
func (w writer) addParticulars(en *entry, e *event.Event) {
	en.authentication = w.value(event.FieldAuthentication, e)
	// A restriction is rare and public, and so would tell who an unnamed user is.
	if en.user != "" || w.spec.isComplete() {
		en.restrictions = w.value(event.FieldRestrictions, e)
	}
	en.query, en.modalityText, en.dataIDs = w.value(event.FieldQuery, e), w.value(event.FieldModalityText, e), w.value(event.FieldDataIDs, e)
	en.encounter, en.adminEventType = w.value(event.FieldEncounter, e), w.value(event.FieldAdminEventType, e)
	en.secrecy = w.value(event.FieldSecrecy, e)
	en.protected, en.protectedConfirmed = w.when(e.Protected == event.True && w.spec.shows(event.FieldProtected), "field.protected"), w.value(event.FieldProtectedConfirmed, e)
	en.source = join(" ← ", w.value(event.FieldSource, e), w.value(event.FieldOriginalSource, e))
}

func sectionOf(e *event.Event) section {
	hasOtherParty := e.OtherControllerID != "" || e.OtherControllerName != "" || e.OtherRegister != ""
	switch {
	case e.Kind == event.KindLogView:
		return sectionLogViews
	case e.IsDisclosure():
		return sectionDisclosed
	case hasOtherParty || event.ActionCode(e.Action) == event.ActionReceive:
		return sectionReceived
	case e.RecipientName != "":
		return sectionDisclosed
	}
	return sectionOwn
}

// views stay apart for level 1 to gather, unless one of the issuer's phrases runs across them.
func (w writer) views(e *event.Event) []string {
	views := w.items(event.FieldViews, e)
	listed := join(", ", views...)
	if masked := w.masked(event.FieldViews, listed); masked != listed {
		return []string{masked}
	}
	return views
}

// kindOf is empty for the usual kind.
func kindOf(words describe.Words, e *event.Event) string {
	if e.Kind == event.KindData {
		return ""
	}
	return words.Value(event.FieldKind, e)
}

// named gives a unit or controller by name (LRK12), and by id only where the log has no name.
func (w writer) named(name, id *event.Field, e *event.Event) string {
	switch {
	case name.Get(e) != "" && event.Fold(name.Get(e)) == event.Fold(w.spec.Organisation.Name):
		return w.spec.Organisation.Name
	case name.Get(e) != "" || id.Get(e) == "":
		return w.value(name, e)
	}
	return w.lang.T("report.id_only", w.value(id, e))
}

// controller is the organisation itself unless the event names another, such as an independent dentist.
func (w writer) controller(e *event.Event) string {
	organisation := w.spec.Organisation
	if e.ControllerName == "" && (e.ControllerID == "" || e.ControllerID == organisation.BusinessID) {
		return organisation.Name
	}
	name := w.named(event.FieldControllerName, event.FieldControllerID, e)
	if name != organisation.Name && e.ControllerName != "" && businessID.MatchString(e.ControllerID) {
		name += " (" + w.lang.T("report.business_id", w.value(event.FieldControllerID, e)) + ")"
	}
	return name
}

func (w writer) dataPeriod(e *event.Event) string {
	if e.DataFrom == "" && e.DataTo == "" {
		return ""
	}
	return w.instant(event.FieldDataFrom, e) + "–" + w.instant(event.FieldDataTo, e)
}

func (w writer) instant(field *event.Field, e *event.Event) string {
	if instant, err := time.Parse(time.RFC3339, field.Get(e)); err == nil {
		return event.Moment(instant)
	}
	return w.value(field, e)
}

func (w writer) software(e *event.Event) string {
	if e.Software == "" && e.IsOwn() {
		return w.lang.T("report.own_software")
	}
	if e.Software == "" && e.Origin() != "" && !w.spec.shows(event.FieldSource) {
		return w.lang.T("report.source_only", w.text(event.FieldSource, e.Origin()))
	}
	return w.orUnknown(w.value(event.FieldSoftware, e))
}

// orUnknown is for a value that THL requires, which is said to be not known and not just left out.
func (w writer) orUnknown(value string) string { return cmp.Or(value, w.lang.T("report.unknown")) }

func (w writer) when(holds bool, key string) string {
	if !holds {
		return ""
	}
	return w.lang.T(key)
}

// join leaves out empty and repeated parts.
func join(separator string, parts ...string) string {
	var kept []string
	seen := map[string]bool{"": true}
	for _, part := range parts {
		if folded := event.Fold(part); !seen[folded] {
			seen[folded] = true
			kept = append(kept, part)
		}
	}
	return strings.Join(kept, separator)
}
