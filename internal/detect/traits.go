package detect

import (
	"slices"
	"strings"

	"omavalvonta/internal/event"
)

// traits are the facts of an event that some rule asks about.
type traits uint32

const (
	// access is a use of one client's data. It is routine, clinical or neither, which is administrative.
	access traits = 1 << iota
	routine
	clinical
	// scheduling is an appointment, a cancellation or a queue entry.
	scheduling
	writes
	verified
	denied
	reasoned
	protected
	unconfirmed
	confirmationUnknown
	restricted
	prescribes
	loginSucceeded
	loginFailed
	viewsLog
	own
)

func (t traits) has(wanted traits) bool { return t&wanted == wanted }

func (t *traits) set(trait traits, holds bool) {
	if holds {
		*t |= trait
	}
}

// Parts of words, in the three languages, for sources that do not fill in the national fields.
var (
	deskJobs = []string{
		"vastaanottoh", "vastaanottov", "vastaanottot", "ajanvar", "sihteeri", "laskut", "toimisto", "asiakaspalvelu", "kassa",
		"reception", "sekreterare", "secretary", "booking", "invoic", "faktur",
	}
	deskModules = []string{
		"ajanvar", "lasku", "reskontra", "kassa", "asiakaskort", "henkilötie", "yhteystie", "bokning", "faktur", "booking", "invoic", "billing",
	}
	// noRestriction is how sources say that there is none.
	noRestriction = []string{"", "-", "0", "ei", "ei rajoituksia", "ei rajoitusta", "nej", "inga", "no", "none", "false"}
	// ownLooks are this program's free searches. Its other readings serve a request or a finding.
	ownLooks = []string{"search", "print", "export"}
	// manyAtOnce are the modalities of LKT5.9 that show or move many clients together.
	manyAtOnce = []string{"2", "4", "8"}
)

func (l *Log) traitsOf(e *event.Event) (t traits) {
	t.set(own, e.IsOwn())
	switch {
	case e.Kind == event.KindLogin:
		t.set(loginSucceeded, !e.IsFailedLogin())
		// An expired password was the right one.
		t.set(loginFailed, e.IsFailedLogin() && e.Outcome != event.OutcomePasswordExpired)
	case e.Kind == event.KindLogView:
		t.set(viewsLog, !e.IsOwn() || slices.Contains(ownLooks, e.Function))
	case e.Kind.UsesClientData() && (e.ClientHetu != "" || e.ClientKey() != ""):
		t |= l.accessTraits(e)
	}
	return t
}

func (l *Log) accessTraits(e *event.Event) traits {
	t := access
	modality, _ := e.Modality.Split()
	action := event.ActionCode(e.Action)
	t.set(routine, e.UserID == "" && e.UserName == "" || slices.Contains(manyAtOnce, modality))
	t.set(scheduling, e.Kind != event.KindData)
	t.set(clinical, !t.has(routine) && !t.has(scheduling) && !l.isAdministrative(e))
	t.set(writes, action == event.ActionOriginate || action == event.ActionAmend || action == event.ActionAttest)
	t.set(verified, e.RelationshipVerified == event.True)
	t.set(denied, e.RelationshipVerified == event.False)
	t.set(reasoned, e.HasSpecialReason())
	if e.Protected == event.True {
		t |= protected
		t.set(unconfirmed, e.ProtectedConfirmed == event.False)
		t.set(confirmationUnknown, e.ProtectedConfirmed == event.Unknown)
	}
	if e.Restrictions != "" && !slices.Contains(noRestriction, event.Fold(string(e.Restrictions))) {
		t |= restricted
		t.set(prescribes, t.has(writes) && e.IsAboutPrescription())
	}
	return t
}

func (l *Log) isAdministrative(e *event.Event) bool {
	if e.AdminOnly != event.Unknown {
		return e.AdminOnly == event.True
	}
	isDesk, found := l.moduleIsDesk[e.Module]
	if !found {
		isDesk = event.Mentions(e.Module, deskModules...)
		l.moduleIsDesk[strings.Clone(e.Module)] = isDesk
	}
	return isDesk
}
