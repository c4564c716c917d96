package lists

import (
	"context"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/listfile"
	"omavalvonta/internal/logfile"
	"omavalvonta/store"
)

var (
	userColumn     = listfile.Column{Name: "user_id", Other: []string{"Käyttäjätunnus", "Käyttäjän tunniste", "Käyttäjä", "Käsittelijä", "Användarnamn", "User", "Login"}}
	addressColumn  = listfile.Column{Name: "address", Other: []string{"Katuosoite", "Lähiosoite"}}
	postcodeColumn = listfile.Column{Name: "postcode", Other: []string{"Postal code"}}
)

func asKey(column listfile.Column) listfile.Column {
	column.Key = true
	return column
}

type staffImport struct{ update[store.Employee] }

func (*staffImport) Name() string { return "staff" }

func (*staffImport) Layout() listfile.Layout {
	return listfile.Layout{
		asKey(userColumn),
		{Name: "user_name", Other: []string{"Käyttäjän nimi"}},
		{Name: "hetu"},
		{Name: "register_number", Other: []string{"Terhikki"}},
		{Name: "profession", Other: []string{
			"Ammattinimike", "Nimike", "Tehtävä", "Tehtävänimike", "Työtehtävä", "Ammattiryhmä", "Titteli", "Befattning", "Yrkestitel", "Titel", "Title", "Job title",
		}},
		{Name: "unit_name", Other: []string{"Toimintayksikkö"}},
		addressColumn, postcodeColumn,
		{Name: "booking"},
		{Name: "hide_name"},
		{Name: "started_on", Other: []string{"Alkupäivä"}},
		{Name: "ended_on", Other: []string{"Loppupäivä"}},
	}
}

// EmployeeID is the id of a row of the staff list.
func EmployeeID(s store.View, userID string) int64 {
	return store.NameID(s, "staff/"+event.Fold(userID))
}

func (i *staffImport) Begin(ctx context.Context, s *store.Store, actor access.Actor, source string) error {
	return i.begin(ctx, s, actor, source, store.StaffList, func(e store.Employee) int64 { return EmployeeID(s, e.UserID) })
}

func (i *staffImport) Take(row *listfile.Row) {
	id := EmployeeID(i.store, row.Required("user_id"))
	e := i.records[id]
	e.UserID = row.Text("user_id")
	setIfPresent(row, "user_name", &e.Name, row.Text)
	setIfPresent(row, "hetu", &e.Hetu, row.Hetu)
	setIfPresent(row, "register_number", &e.RegisterNumber, row.Text)
	setIfPresent(row, "profession", (*string)(&e.Profession), row.Text)
	setIfPresent(row, "unit_name", &e.UnitName, row.Text)
	setIfPresent(row, "address", &e.Address, row.Text)
	setIfPresent(row, "postcode", &e.Postcode, row.Text)
	setIfPresent(row, "started_on", &e.StartedOn, row.Day)
	setIfPresent(row, "ended_on", &e.EndedOn, row.Day)
	setSwitch(row, "booking", &e.Booking)
	// Rejecting the row would leave the name on reports, so any remark in this cell hides it.
	if _, readable := logfile.CellSwitch(row.Text("hide_name")); readable {
		setSwitch(row, "hide_name", &e.HideName)
	} else {
		e.HideName = true
	}
	i.set(row, id, e)
}
