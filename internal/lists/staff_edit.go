package lists

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/hetu"
	"omavalvonta/internal/validate"
	"omavalvonta/store"
)

// StaffRow is an employee, or a user of the log whom the staff list lacks.
type StaffRow struct {
	// ID stands for the user id in an address.
	ID int64
	store.Employee
	Listed bool
}

// StaffAndUsers lists the employees by name, and then the log's other users.
func StaffAndUsers(ctx context.Context, s *store.Store, actor access.Actor) ([]StaffRow, error) {
	if err := actor.Need(access.Monitor); err != nil {
		return nil, err
	}
	staff, staffErr := s.Staff(ctx)
	vocabulary, err := s.Vocabulary(ctx, actor)
	var listed, others []StaffRow
	seen := map[string]bool{"": true}
	for _, e := range staff {
		listed = append(listed, StaffRow{EmployeeID(s, e.UserID), e, true})
		for _, id := range e.IDs() {
			seen[id] = true
		}
	}
	// Backwards, as a user's nameless spelling comes first.
	for _, user := range slices.Backward(vocabulary.Users) {
		if id := event.Fold(user.ID); !seen[id] && user.Source != event.OwnSource {
			seen[id] = true
			others = append(others, StaffRow{ID: EmployeeID(s, id), Employee: store.Employee{UserID: user.ID, Name: user.Name, RegisterNumber: user.RegisterNumber}})
		}
	}
	byName := func(a, b StaffRow) int {
		return cmp.Compare(cmp.Or(a.Name, "~"+a.UserID), cmp.Or(b.Name, "~"+b.UserID))
	}
	slices.SortFunc(listed, byName)
	slices.SortFunc(others, byName)
	return append(listed, others...), errors.Join(staffErr, err)
}

func checkEmployee(e store.Employee) error {
	err := validate.Struct(struct {
		UserID         string `form:"user_id" validate:"required,max=200,line"`
		OtherIDs       string `form:"other_ids" validate:"max=1000,line"`
		Name           string `form:"name" validate:"max=200,line"`
		RegisterNumber string `form:"register_number" validate:"max=50,line"`
		Profession     string `form:"profession" validate:"max=200,line"`
		UnitName       string `form:"unit_name" validate:"max=200,line"`
		Address        string `form:"address" validate:"max=200,line"`
		Postcode       string `form:"postcode" validate:"max=20,line"`
	}{e.UserID, strings.Join(e.OtherIDs, ""), e.Name, e.RegisterNumber, string(e.Profession), e.UnitName, e.Address, e.Postcode})
	if e.Hetu != "" && !hetu.Valid(e.Hetu) {
		err = errors.Join(err, fault.InField("hetu", "lists.bad_hetu"))
	}
	if e.EndedOn != 0 && e.EndedOn < e.StartedOn {
		err = errors.Join(err, fault.InField("ended_on", "invalid.period"))
	}
	return err
}

// SaveEmployee stores a row edited by hand, in place of the one with the id. That is 0 for a new row.
func SaveEmployee(ctx context.Context, s *store.Store, actor access.Actor, id int64, e store.Employee) error {
	e.Hetu = hetu.Normalise(e.Hetu)
	if err := errors.Join(actor.Need(access.Monitor), checkEmployee(e)); err != nil {
		return err
	}
	return s.Write(ctx, func(tx *store.Tx) error {
		newID := EmployeeID(tx, e.UserID)
		if _, taken, err := store.StaffList.Get(tx.Context(), tx, newID); err != nil || taken && newID != id {
			return cmp.Or(err, error(fault.InField("user_id", "lists.user_listed")))
		}
		facts := event.Facts("").With("user", strings.Join(e.IDs(), ", ")).WithFlag("hide_name", e.HideName).WithFlag("booking", e.Booking)
		if e.EndedOn != 0 {
			facts = facts.With("ended_on", e.EndedOn.String())
		}
		return errors.Join(store.StaffList.Delete(tx, id), store.StaffList.Put(tx, newID, e),
			tx.Log(actor.Entry(event.KindStaff, event.ActionAmend, "employee_saved", facts)))
	})
}

// RemoveEmployee takes a row off the list. The log keeps the user's events.
func RemoveEmployee(ctx context.Context, s *store.Store, actor access.Actor, id int64) error {
	if err := actor.Need(access.Monitor); err != nil {
		return err
	}
	return s.Write(ctx, func(tx *store.Tx) error {
		e, found, err := store.StaffList.Get(tx.Context(), tx, id)
		if err != nil || !found {
			return err
		}
		return errors.Join(store.StaffList.Delete(tx, id),
			tx.Log(actor.Entry(event.KindStaff, event.ActionDestroy, "employee_removed", event.Facts("").With("user", e.UserID))))
	})
}
