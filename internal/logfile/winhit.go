package logfile

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"omavalvonta/internal/event"
)

// winHITRow is the wording of a row. The client's name is no part of it, so no name can change a kind.
type winHITRow struct {
	module, done, function, stamp, data phrase
	// identified says that Asiakas is filled, and named that Nimi is.
	identified, named bool
}

// readAsWinHIT derives what WinHIT's columns say only in words. It changes nothing that a column or
// a translation has set.
func (b *builder) readAsWinHIT() {
	e := &b.event
	_, done := e.Action.Split()
	row := winHITRow{
		module: wordsOf(e.Module), done: wordsOf(done), function: wordsOf(e.Function), stamp: wordsOf(e.Stamp), data: wordsOf(e.Details),
		identified: e.ClientHetu != "" || e.ClientID != "" || b.hasValue(roleClient), named: e.ClientName() != "",
	}
	if e.Kind == "" {
		e.Kind = row.kind()
	}
	switch {
	case e.Kind == event.KindLogin && e.Outcome == "":
		e.Outcome = cmp.Or(loginFailure(row.done, row.function, row.module, row.stamp, row.data), event.OutcomeSuccess)
	case e.Kind == event.KindAppointment && row.done == " siirto " && event.ActionCode(e.Action) == "":
		e.Action = labelled(event.ActionAmend, done)
	case e.Kind == event.KindData:
		row.readGrounds(e)
	}
	if e.Kind.UsesClientData() {
		return
	}
	if namesClient := row.identified || e.Kind == event.KindLogView && !staffStamps.in(row.stamp); !namesClient {
		b.keepNamesAsUnknown()
	}
	// A login with an unknown user id may have no Tunnus, and must still be kept (L7).
	if e.UserKey() == "" {
		e.Software = "WinHIT"
	}
}

// hasValue passes over what only stands in for a client.
func (b *builder) hasValue(of role) bool {
	return slices.ContainsFunc(b.record.values, func(v value) bool {
		return v.role == of && !isPlaceholder(v.text) && strings.Trim(v.text, "0*-.") != ""
	})
}

func (b *builder) keepNamesAsUnknown() {
	b.event.ClientFamilyName, b.event.ClientGivenNames = "", ""
	for i := range b.record.values {
		if v := &b.record.values[i]; v.isClient() && v.role != roleClient && withoutPlaceholder(v.text) != "" {
			b.keepUnknown(v)
		}
	}
}

// kind errs towards a use of client data, since a row of another kind is left off the client's report.
func (r *winHITRow) kind() event.Kind {
	ofModule := otherKind(r.module)
	inClientModule := ofModule == "" && (recordWords.in(r.module) || appointmentWords.in(r.module) || queueWords.in(r.module) || cancellationWords.in(r.module))
	stampedClient, stampedStaff := clientStamps.in(r.stamp), staffStamps.in(r.stamp)
	hasClient := r.identified || r.named && (stampedClient || inClientModule && !stampedStaff)
	switch {
	case ofModule == event.KindLogView || ofModule == "" && !inClientModule && logWords.in(r.done, r.function):
		return event.KindLogView
	case hasClient && (stampedClient || !slices.Contains([]event.Kind{event.KindStaff, event.KindRights, event.KindLogin}, ofModule)):
		return r.clientKind()
	case ofModule == event.KindWorkTime && r.named && cancellationWords.in(r.done, r.function):
		return event.KindCancellation // A cancelled visit is noted in the diary too.
	}
	kind := cmp.Or(ofModule, otherKind(r.done+r.function))
	if kind == "" && !inClientModule && (!r.named || stampedStaff) {
		kind = cmp.Or(otherKind(r.data), otherKind(r.stamp))
	}
	if kind == "" && !r.named && !inClientModule && administrationWords.in(r.module) {
		kind = event.KindSettings
	}
	return r.narrowed(kind)
}

func otherKind(words phrase) event.Kind {
	if i := slices.IndexFunc(otherKinds, func(other kindWording) bool { return other.words.in(words) }); i >= 0 {
		return otherKinds[i].kind
	}
	return ""
}

// narrowed tells apart the kinds that share a module.
func (r *winHITRow) narrowed(kind event.Kind) event.Kind {
	if kind == event.KindApplication && sessionWords.in(r.done, r.function) {
		kind = event.KindLogin
	}
	switch {
	case kind == "":
		return r.clientKind()
	case kind == event.KindLogin && (leavingWords.in(r.done, r.function) || logoutWords.in(r.module, r.data)):
		return event.KindLogout
	case (kind == event.KindStaff || kind == event.KindSettings) && rightsWords.in(r.done, r.function),
		kind == event.KindStaff && rightsWords.in(r.data):
		return event.KindRights
	case kind == event.KindStaff && workTimeWords.in(r.done, r.function):
		return event.KindWorkTime
	}
	return kind
}

// clientKind may go by Data, since each of these kinds reaches the client's report.
func (r *winHITRow) clientKind() event.Kind {
	inRecord := recordWords.in(r.module) && !appointmentWords.in(r.module)
	isBooking := appointmentWords.in(r.module, r.done, r.function) || !inRecord && appointmentWords.in(r.stamp, r.data)
	switch {
	case queueWords.in(r.module, r.done, r.function):
		return event.KindQueue
	case cancellationWords.in(r.module, r.done, r.function), !inRecord && cancelledWords.in(r.data):
		return event.KindCancellation
	case isBooking:
		return event.KindAppointment
	}
	return event.KindData
}

var statedReason = regexp.MustCompile(`(?is)(?:^syy|katselun syy|katselusyy|erityinen syy)\s*[:=]\s*(.+)`)

// readGrounds finds the reason for viewing (LKT5.7) or the verified relationship (LKT5.3).
func (r *winHITRow) readGrounds(e *event.Event) {
	headings := []phrase{r.module, r.done, r.function, r.stamp}
	var reason string
	stated := statedReason.FindStringSubmatch(e.Details)
	isAboutReason := reasonWords.in(headings...) || slices.Contains(headings, " syy ")
	switch {
	case stated != nil && (isAboutReason || reasonWords.in(r.data) || event.ActionCode(e.Action) == event.ActionAccess):
		reason = stated[1]
	case isAboutReason:
		reason = e.Details
	}
	// Each text is read alone, so that a "no" in one does not negate another.
	for _, words := range append(headings, r.data) {
		switch isTyped := words == r.data && reason != ""; {
		case !relationshipWords.in(words):
		case missingWords.in(words):
			e.RelationshipVerified = cmp.Or(e.RelationshipVerified, event.False)
		case verifiedWords.in(words) && (isTyped || !missingWords.in(r.data)):
			if e.RelationshipVerified = cmp.Or(e.RelationshipVerified, event.True); isTyped || !reasonWords.in(r.data) {
				reason = ""
			}
		}
	}
	e.SpecialReasonText = cmp.Or(e.SpecialReasonText, reason)
}
