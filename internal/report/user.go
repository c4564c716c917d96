package report

import (
	"slices"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/scrub"
)

// title is the profession and roles at the time of the event (LRK6).
func (w writer) title(e *event.Event) string {
	profession, roles := w.value(event.FieldProfession, e), w.items(event.FieldRoles, e)
	if !w.spec.isComplete() {
		// The role "dentist" adds nothing to "licensed dentist".
		roles = slices.DeleteFunc(roles, func(role string) bool { return strings.HasSuffix(event.Fold(profession), " "+event.Fold(role)) })
	}
	title := w.masked(event.FieldRoles, join(", ", slices.Insert(roles, 0, profession)...))
	if title == "" && e.UserID+e.UserName+e.OSUser+e.UserRegisterNumber == "" && e.Software != "" {
		return w.lang.T("report.software_user")
	}
	return title
}

func (w writer) user(e *event.Event) (name, registerNumber string) {
	if w.spec.isComplete() {
		return w.value(event.FieldUserName, e), w.value(event.FieldUserRegisterNumber, e)
	}
	// The scrubber leaves an everyday word such as "vastaanotto", which here is only a shared login.
	if isOwnLogin(e, e.UserName) && !strings.Contains(e.UserName, " ") || w.hidden[e.UserKey()] {
		w.note(event.FieldUserName, e.UserName, "")
		return "", ""
	}
	// The number leads to the name in a public register, so it is shown only beside one.
	if name = w.value(event.FieldUserName, e); name == "" || scrub.Masked(name) {
		return name, ""
	}
	if number := w.value(event.FieldUserRegisterNumber, e); !scrub.Masked(number) && !isOwnLogin(e, number) {
		return name, number
	}
	return name, ""
}

func isOwnLogin(e *event.Event, value string) bool {
	return strings.EqualFold(value, e.UserID) || strings.EqualFold(value, e.OSUser)
}
