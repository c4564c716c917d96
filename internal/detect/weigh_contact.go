package detect

import (
	"omavalvonta/internal/event"
	"omavalvonta/internal/slicing"
)

// isTelling reports whether the lack of an explanation for the contact means something. An empty
// relationship field is unknown, and so needs a source that explains nearly everything else.
func (a *analysis) isTelling(c *contact) bool {
	if c.traits.has(denied) {
		return true
	}
	usual := c.workday.user.source.around(c.workday.day)
	// A small log says nothing of what is usual, but a list of the day's appointments does.
	return usual.isTelling() || a.calendarDays[c.workday.day] && usual.occasions[1] <= 10
}

func (a *analysis) weighRelationship(c *contact) {
	if c.standing != unexplained || c.looks == 0 {
		return
	}
	if !a.isTelling(c) {
		a.unweighed[c.workday.day] += int(c.looks)
		return
	}
	// A glance is everyday work in a pharmacy, and unheard of in some clinics.
	w, depth := c.workday, min(c.looks, deepest)
	usual := w.user.source.around(w.day)
	// The user's own do not count, or doing it often would excuse it.
	others := usual.occasions[depth]
	for _, day := range w.user.workdaysIn(w.day-habitBefore, w.day+habitAfter) {
		others -= day.occasions[depth]
	}
	const month, largePractice = 28, 20_000
	allowed := a.settings.Limit(NoRelationship) * max(usual.span, month, month*usual.contacts/largePractice) / month
	weight := hint
	if others <= allowed {
		weight = Threshold
	}
	key := "reason.no_relationship_unknown"
	if c.traits.has(denied) {
		key = "reason.no_relationship"
	}
	a.raise(NoRelationship, weight, c.workday, c.client, c.rows, key)
}

// weighCloseness asks who the client is to the user.
func (a *analysis) weighCloseness(c *contact) {
	w, who, about := c.workday, c.workday.user.employee, c.client
	if about == who.self {
		a.weighOwnRecord(c)
		return
	}
	if c.standing == solid {
		return
	}
	raise := func(rule Rule, weight int, key string, args ...string) {
		if c.standing == clerical && (rule == Ward || rule == Household) {
			weight = Threshold
		} else if c.standing == clerical {
			weight = hint
		}
		a.raise(rule, weight, w, about, c.rows, key, args...)
	}
	switch bearers := a.surnames.sharedRare(about, who); {
	case who.self != nil && about.guardian == who.self:
		raise(Ward, strong, "reason.ward")
	case sameHome(about.home, who.home):
		raise(Household, strong, "reason.household")
	case bearers > 0:
		raise(RareSurname, marked, "reason.rare_surname", count(bearers))
	}
	switch {
	case about.employee == nil:
	case about.byName:
		raise(Colleague, Threshold, "reason.colleague_by_name")
	default:
		raise(Colleague, marked, "reason.colleague")
	}
	// A protected person's address is the very thing that must not leak, so the desk's look counts too.
	if about.watched {
		a.raise(WatchedClient, strong, w, about, c.rows, "reason.watched_client")
	}
	if about.diedOn != 0 && int(w.day-about.diedOn) > a.settings.Limit(DeceasedClient) {
		raise(DeceasedClient, marked, "reason.deceased_client", count(int(w.day-about.diedOn)))
	}
}

// weighOwnRecord stands whatever explains the access, unless all that there is to go by is a common name.
func (a *analysis) weighOwnRecord(c *contact) {
	w, about := c.workday, c.client
	switch {
	case c.looks == 0 && c.standing == solid:
		// Checking in for one's own visit, or paying for it.
		a.raise(OwnRecord, hint, w, about, c.rows, "reason.own_record")
	case !about.byName:
		a.raise(OwnRecord, grave, w, about, c.rows, "reason.own_record")
	case c.standing != solid || !c.attended || a.surnames.sharedRare(about, w.user.employee) > 0:
		a.raise(OwnRecord, marked, w, about, c.rows, "reason.own_record_by_name")
	}
}

// weighContent asks what was opened or written. These stand whatever explains the access.
func (a *analysis) weighContent(c *contact) {
	w := c.workday
	switch {
	case c.traits.has(unconfirmed):
		a.raise(ProtectedUnconfirmed, strong, w, c.client, a.having(c.rows, unconfirmed), "reason.protected_unconfirmed")
	case c.traits.has(confirmationUnknown) && c.standing == unexplained:
		a.raise(ProtectedUnconfirmed, marked, w, c.client, a.having(c.rows, confirmationUnknown), "reason.protected_unknown")
	}
	if c.traits.has(prescribes) {
		a.raise(RestrictedPrescriber, strong, w, c.client, a.having(c.rows, prescribes), "reason.restricted_prescriber")
	}
	if w.atDesk && c.looks > 0 {
		weight := marked
		if c.standing == solid && c.looks == 1 {
			weight = hint
		}
		a.raise(BookingClinical, weight, w, c.client, a.having(c.rows, clinical), "reason.booking_clinical")
	}
}

// returnDays is how far back returns to one client are counted.
const returnDays = 42

// weighReturns asks whether the user keeps coming back to the client.
func (a *analysis) weighReturns(c *contact) {
	if c.standing == solid {
		return
	}
	w := c.workday
	earlier := slicing.Where(within(c.client.contacts, w.day-returnDays, w.day, func(c *contact) event.Day { return c.workday.day }),
		func(other *contact) bool { return other.workday.user == w.user && !other.attended })
	if reasons := slicing.Where(earlier, (*contact).restsOnReason); c.restsOnReason() && len(reasons) >= a.settings.Limit(SpecialReasonRepeated) {
		a.raise(SpecialReasonRepeated, marked, w, c.client, rowsOf(reasons), "reason.special_reason_repeated", reasons[0].workday.day.Finnish(), count(len(reasons)))
		return
	}
	returns := slicing.Where(earlier, func(other *contact) bool { return other.looks > 0 && other.standing < solid })
	if c.looks > 0 && !c.attended && len(returns) >= a.settings.Limit(RepeatedClient) && a.isTelling(c) {
		a.raise(RepeatedClient, marked, w, c.client, rowsOf(returns), "reason.repeated_client", returns[0].workday.day.Finnish(), count(len(returns)))
	}
}
