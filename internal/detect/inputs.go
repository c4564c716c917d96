package detect

import (
	"slices"

	"omavalvonta/store"
)

// Input is something in the log or the lists that a rule works from. Each has the label "rule.input.<name>".
type Input string

// The inputs. Those of the log are stored in each Day.
const (
	RelationshipField Input = "relationship"
	ActionField       Input = "action"
	ReasonField       Input = "reason"
	ProtectedField    Input = "protected"
	RestrictionField  Input = "restriction"
	DeviceField       Input = "device"
	NameFields        Input = "names"
	LoginEvents       Input = "logins"

	AppointmentList Input = "appointments"
	ShiftList       Input = "shifts"
	StaffList       Input = "staff"
	StaffHetus      Input = "staff_hetus"
	BookingMarks    Input = "booking"
	EndDates        Input = "end_dates"
	Addresses       Input = "addresses"
	Guardians       Input = "guardians"
	WatchedMarks    Input = "watched"
	DeathDates      Input = "deaths"
	WillRegister    Input = "wills"
)

// Inputs is a set of them.
type Inputs []Input

// Add adds the input if it is present.
func (all *Inputs) Add(input Input, present bool) {
	if present && !slices.Contains(*all, input) {
		*all = append(*all, input)
	}
}

// InputsOf says what the staff and client lists give.
func InputsOf(staff []store.Employee, clients []store.ListedClient) (all Inputs) {
	all.Add(StaffList, len(staff) > 0)
	for _, e := range staff {
		all.Add(StaffHetus, e.Hetu != "")
		all.Add(BookingMarks, e.Booking)
		all.Add(EndDates, e.EndedOn != 0)
	}
	for _, c := range clients {
		all.Add(Addresses, c.Address != "")
		all.Add(Guardians, c.GuardianHetu != "")
		all.Add(WatchedMarks, c.Watched)
		all.Add(DeathDates, c.DiedOn != 0)
	}
	return all
}

// Lacks reports whether the rule is idle, and what would wake it or else let it do more.
func (d Definition) Lacks(present Inputs) (idle bool, lacking []Input) {
	isPresent := func(input Input) bool { return slices.Contains(present, input) }
	if len(d.Needs) > 0 && !slices.ContainsFunc(d.Needs, isPresent) {
		return true, d.Needs
	}
	return false, slices.DeleteFunc(slices.Clone(d.Wants), isPresent)
}
