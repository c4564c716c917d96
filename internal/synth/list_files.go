package synth

import (
	"encoding/csv"
	"strconv"
	"strings"
	"time"

	"omavalvonta/internal/event"
)

// ListFile is the list "staff", "clients", "appointments" or "shifts" as a CSV file to import.
func (w *World) ListFile(name string) string {
	var text strings.Builder
	out := csv.NewWriter(&text)
	row := func(cells ...string) { _ = out.Write(cells) } // A strings.Builder cannot fail.
	day := func(d event.Day) string {
		if d == 0 {
			return ""
		}
		return d.String()
	}
	switch name {
	case "staff":
		row("user_id", "user_name", "hetu", "register_number", "profession", "unit_name", "address", "postcode", "booking", "hide_name", "started_on", "ended_on")
		for _, e := range w.Staff {
			row(e.UserID, e.UserName, e.Hetu, e.RegisterNumber, string(e.Profession), e.UnitName, e.Address, e.Postcode,
				strconv.FormatBool(e.Booking), strconv.FormatBool(e.HideName), day(e.StartedOn), day(e.EndedOn))
		}
	case "clients":
		row("client_hetu", "client_id", "client_family_name", "client_given_names", "address", "postcode", "guardian_hetu", "former_hetu", "watched", "died_on")
		for _, c := range w.Clients {
			row(c.Hetu, c.ID, c.FamilyName, c.GivenNames, c.Address, c.Postcode, c.GuardianHetu, c.FormerHetu, strconv.FormatBool(c.Watched), day(c.DiedOn))
		}
	case "appointments":
		row("client_hetu", "client_id", "user_id", "start", "end")
		for d := w.Period.From; d <= w.Period.To; d++ {
			for _, a := range w.Appointments(d) {
				row(a.ClientHetu, a.ClientID, a.UserID, a.Start.Format(time.RFC3339), a.End.Format(time.RFC3339))
			}
		}
	case "shifts":
		row("user_id", "start", "end")
		for d := w.Period.From; d <= w.Period.To; d++ {
			for _, s := range w.Shifts(d) {
				row(s.UserID, s.Start.Format(time.RFC3339), s.End.Format(time.RFC3339))
			}
		}
	}
	out.Flush()
	return text.String()
}
