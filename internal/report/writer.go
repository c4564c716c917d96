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

// writer turns events into entries. Every text of the log passes its scrubber.
type writer struct {
	lang         i18n.Lang
	words        describe.Words
	organisation Organisation
	scrubber     *scrub.Scrubber
	hidden       map[event.UserKey]bool
	// These are the scrubber's methods with a memory, since a log repeats its texts.
	text, userName, recipient, softwareName func(string) string
}

func newWriter(spec Spec, staff staff, known scrub.Known) *writer {
	known, hidden := staff.addTo(known)
	scrubber := scrub.New(known)
	return &writer{
		lang: spec.Lang, words: describe.Words{Lang: spec.Lang}, organisation: spec.Organisation,
		scrubber: scrubber, hidden: hidden,
		text: remembering(scrubber.Text), userName: remembering(scrubber.UserName),
		recipient: remembering(scrubber.Recipient), softwareName: remembering(scrubber.Software),
	}
}

func remembering(clean func(string) string) func(string) string {
	memory := map[string]string{}
	return func(raw string) string {
		cleaned, seen := memory[raw]
		if !seen {
			cleaned = clean(raw)
			memory[raw] = cleaned
		}
		return cleaned
	}
}

func (w *writer) entry(e *event.Event) entry {
	remarks := e.Remarks.Items()
	en := entry{
		section:       sectionOf(e),
		time:          e.Time,
		timeUncertain: slices.Contains(remarks, event.RemarkRepeatedHour) || slices.Contains(remarks, event.RemarkMissingHour),
		title:         w.title(e),
		unit:          w.named(e.UnitName, e.UnitID),
		site:          w.named(e.SiteName, e.SiteID),
		action:        w.code(event.FieldAction, e.Action),
		failed:        e.Outcome != "" && e.Outcome != event.OutcomeSuccess,
		data:          w.data(e),
		dataPeriod:    w.dataPeriod(e),
		modality:      w.code(event.FieldModality, e.Modality),
		socialService: w.code(event.FieldSocialService, e.SocialService),
		adminOnly:     e.AdminOnly == event.True,
		purpose:       w.code(event.FieldPurpose, e.Purpose),
		specialReason: join(" – ", w.code(event.FieldSpecialReason, e.SpecialReason), w.text(e.SpecialReasonText)),
		relationship:  e.RelationshipVerified,
		software:      w.software(e),
		controller:    w.controller(e),
		register:      w.code(event.FieldRegister, e.Register),
		recipient:     w.recipient(e.RecipientName),
		otherRegister: w.code(event.FieldRegister, e.OtherRegister),
	}
	// The scrubber leaves an everyday word such as "vastaanotto", which here is only a shared login.
	if isLogin := isOwnLogin(e, e.UserName) && !strings.Contains(e.UserName, " "); !isLogin && !w.hidden[e.UserKey()] {
		en.user = w.userName(e.UserName)
	}
	// The number leads to the name in a public register, so it is shown only beside one.
	if number := w.text(e.UserRegisterNumber); en.user != "" && !scrub.Masked(number) && !isOwnLogin(e, number) {
		en.registerNumber = number
	}
	other := w.named(e.OtherControllerName, e.OtherControllerID)
	if other == "" && e.OtherRegister != "" {
		// Between two registers of one controller, no other controller is given (LKT6.1).
		other = cmp.Or(en.recipient, en.controller)
	}
	if en.section == sectionDisclosed {
		en.recipient = join("\n", en.recipient, other)
	} else {
		en.origin = other
	}
	return en
}

func isOwnLogin(e *event.Event, value string) bool {
	return strings.EqualFold(value, e.UserID) || strings.EqualFold(value, e.OSUser)
}

func sectionOf(e *event.Event) section {
	hasOtherParty := e.OtherControllerID != "" || e.OtherControllerName != "" || e.OtherRegister != ""
	switch {
	case e.IsDisclosure():
		return sectionDisclosed
	case hasOtherParty || event.ActionCode(e.Action) == event.ActionReceive:
		return sectionReceived
	case e.RecipientName != "":
		return sectionDisclosed
	}
	return sectionOwn
}

// code gives a code in plain words (LRK12). A national label is our own text and is not scrubbed.
func (w *writer) code(field *event.Field, value event.Code) string {
	words := w.words.Code(field, value)
	code, _ := value.Split()
	if field == event.FieldAction {
		code = string(event.ActionCode(value))
	}
	if national, found := w.lang.Lookup("code." + field.Name + "." + code); found && words == national {
		return national
	}
	return w.text(words)
}

// named gives a unit or controller by name (LRK12), and by id only where the log has no name.
func (w *writer) named(name, id string) string {
	switch {
	case name != "" && event.Fold(name) == event.Fold(w.organisation.Name):
		return w.organisation.Name
	case name != "" || id == "":
		return w.text(name)
	}
	return w.lang.T("report.id_only", w.text(id))
}

// controller is the organisation itself unless the event names another, such as an independent dentist.
func (w *writer) controller(e *event.Event) string {
	if e.ControllerName == "" && (e.ControllerID == "" || e.ControllerID == w.organisation.BusinessID) {
		return w.organisation.Name
	}
	name := w.named(e.ControllerName, e.ControllerID)
	if name == w.organisation.Name || e.ControllerName == "" {
		return name
	}
	name = w.recipient(e.ControllerName)
	if businessID.MatchString(e.ControllerID) {
		name += " (" + w.lang.T("report.business_id", w.text(e.ControllerID)) + ")"
	}
	return name
}

// title is the profession and roles at the time of the event (LRK6).
func (w *writer) title(e *event.Event) string {
	titles := []string{w.code(event.FieldProfession, e.Profession)}
	for _, role := range e.Roles.Items() {
		titles = append(titles, w.text(role))
	}
	return join(", ", titles...)
}

// data says what was handled. Sources with no views or description tell it by module and function.
func (w *writer) data(e *event.Event) string {
	var views []string
	for _, view := range e.Views.Items() {
		views = append(views, w.code(event.FieldViews, event.Code(view)))
	}
	data := cmp.Or(join("\n", join(", ", views...), w.text(e.Description)), join(": ", w.text(e.Module), w.text(e.Function)))
	if e.Kind != "" && e.Kind != event.KindData {
		return join("\n", w.words.Value(event.FieldKind, e), data)
	}
	return data
}

func (w *writer) dataPeriod(e *event.Event) string {
	if e.DataFrom == "" && e.DataTo == "" {
		return ""
	}
	return w.instant(event.FieldDataFrom, e) + "–" + w.instant(event.FieldDataTo, e)
}

func (w *writer) instant(field *event.Field, e *event.Event) string {
	if instant, err := time.Parse(time.RFC3339, field.Get(e)); err == nil {
		return event.Moment(instant)
	}
	return w.text(w.words.Value(field, e))
}

func (w *writer) software(e *event.Event) string {
	if e.Software == "" && e.Origin() != "" {
		return w.lang.T("report.source_only", w.text(e.Origin()))
	}
	return w.softwareName(e.Software)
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
