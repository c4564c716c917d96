package report

import (
	"maps"
	"slices"

	"omavalvonta/internal/event"
	"omavalvonta/internal/scrub"
)

// user is how one event names its user.
type user struct {
	key                  event.UserKey
	name, registerNumber string
}

// staff gathers the identifiers on a client's events, those left out of the report too.
type staff struct {
	logins, devices map[string]bool
	users           map[user]bool
}

func newStaff() staff {
	return staff{logins: map[string]bool{}, devices: map[string]bool{}, users: map[user]bool{}}
}

func (s staff) learn(e *event.Event) {
	for _, field := range event.Fields {
		switch field.Identity {
		case event.IdentifiesLogin:
			s.logins[field.Get(e)] = true
		case event.IdentifiesDevice:
			s.devices[field.Get(e)] = true
		}
	}
	s.users[user{e.UserKey(), e.UserName, e.UserRegisterNumber}] = true
}

// addTo extends what is known, and returns the users who must not be named. One who is hidden under
// one name is hidden under a former name too, and so is the register number, which is public.
func (s staff) addTo(known scrub.Known) (scrub.Known, map[event.UserKey]bool) {
	hidden := map[event.UserKey]bool{}
	names := scrub.New(scrub.Known{HiddenNames: known.HiddenNames})
	for u := range s.users {
		hidden[u.key] = hidden[u.key] || names.Hides(u.name)
	}
	known.Logins = slices.AppendSeq(slices.Clip(known.Logins), maps.Keys(s.logins))
	known.Devices = slices.AppendSeq(slices.Clip(known.Devices), maps.Keys(s.devices))
	known.StaffNames, known.HiddenNames = slices.Clip(known.StaffNames), slices.Clip(known.HiddenNames)
	for u := range s.users {
		if !hidden[u.key] {
			known.StaffNames = append(known.StaffNames, u.name)
			continue
		}
		known.Logins = append(known.Logins, u.registerNumber)
		if !names.Hides(u.name) {
			known.HiddenNames = append(known.HiddenNames, u.name)
		}
	}
	return known, hidden
}
