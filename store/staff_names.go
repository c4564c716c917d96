package store

import "omavalvonta/internal/event"

// staffNames is the staff list by folded id. Some systems log only a number for the user, and a client
// is owed the name (LRT2.2). A title or a unit is never filled in: it may have been another then (LRK6).
type staffNames map[string]*Employee

var staffNamesMemo = Memo[Employee, staffNames]{Table: StaffList, Build: func(staff []Employee) staffNames {
	names := staffNames{}
	for i, e := range staff {
		for _, id := range e.IDs() {
			if e.Name != "" {
				names[id] = &staff[i]
			}
		}
	}
	return names
}}

// apply leaves out the time before the employment, when the id may have been someone else's.
func (names staffNames) apply(e *event.Event) {
	if e.UserName != "" || len(names) == 0 || e.IsOwn() {
		return
	}
	if employee := names[event.Fold(e.UserID)]; employee != nil && e.Day() >= employee.StartedOn {
		e.UserName, e.Defaulted = employee.Name, e.Defaulted.With(event.FieldUserName.Name)
	}
}
