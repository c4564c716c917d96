package disclosure

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/wills"
	"omavalvonta/store"
)

// FactsOf fills in what a disclosure in the log tells. The log never has all of it (LV26).
func FactsOf(e *event.Event, client store.Person) Facts {
	f := Facts{
		Hetu: client.Hetu, At: e.Time, LoggedRecipient: loggedRecipient(e), From: wills.Health, Basis: Permit,
		Items:     strings.Join(e.DataIDs.Items(), "\n"),
		Encounter: e.Encounter, Register: string(e.Register), Service: string(e.SocialService), Controller: cmp.Or(e.ControllerID, e.ControllerName),
		Hidden: e.HiddenFromGuardian == event.True, Withheld: e.Delayed == event.True || e.SpecialContent == event.True,
		Discloser: cmp.Or(e.UserName, e.UserID, e.Software), Recipient: cmp.Or(e.OtherControllerName, e.RecipientName, e.OtherControllerID),
		RecipientID: e.OtherControllerID, DataFrom: dayOf(e.DataFrom), DataTo: dayOf(e.DataTo),
	}
	if e.SocialService != "" {
		f.From = wills.Social
	} else if e.IsAboutPrescription() {
		f.From = wills.Prescriptions
	}
	recipient := e.OtherControllerName + " " + e.RecipientName + " " + string(e.OtherRegister)
	otherRegister, _ := e.OtherRegister.Split()
	const publicHealthCare = "2"
	f.IsPublic = otherRegister == publicHealthCare || event.Mentions(recipient, "hyvinvointialue", "välfärdsområde", "helsingin kaupun", "helsingfors stad", "hus-yhtymä")
	isSocial, isHealth := event.Mentions(recipient, "sosiaali", "social"), event.Mentions(recipient, "tervey", "sairaala", "klinikka", "lääkäri", "hälso", "sjukhus", "health")
	switch {
	case isClient(e, client):
		f.To = wills.ToClient
	case event.Mentions(recipient, "vakuutus", "försäkring", "insurance", "poliisi", "käräjäoikeus", "tingsrätt", "kansaneläkelaitos"):
		f.To = wills.Outsider
	case isSocial && !isHealth:
		f.To = wills.Social
	case f.From == wills.Social && isSocial == isHealth:
		f.To = wills.Social
	default:
		f.To = wills.Health
	}
	switch grounds := string(e.SpecialReason) + " " + e.SpecialReasonText + " " + string(e.Purpose); {
	case event.Mentions(grounds, "hätä", "nödsituation", "nödfall", "emergency"):
		f.Basis, f.BasisText = Emergency, e.SpecialReasonText
	case event.Mentions(grounds, "§", "lakisäät", "lakiin perustu", "lagstadga", "statutory"):
		f.Basis, f.BasisText = Statute, e.SpecialReasonText
	}
	return f
}

func dayOf(text string) event.Day {
	if instant, err := time.Parse(time.RFC3339, text); err == nil {
		return event.DayOf(instant)
	}
	day, _ := event.ParseDay(text)
	return day
}

// isClient reports whether the recipient is the client themselves.
func isClient(e *event.Event, client store.Person) bool {
	name := cmp.Or(e.OtherControllerName, e.RecipientName)
	if e.OtherControllerID != "" && e.OtherControllerName == "" {
		name = e.OtherControllerID
	}
	said := strings.Join(event.Words(name), " ")
	return slices.Contains([]string{"asiakas", "asiakas itse", "asiakkaalle", "asiakkaalle itselleen", "potilas", "potilas itse", "potilaalle", "klienten", "patienten", "client", "patient"}, said) ||
		slices.Contains(client.Hetus(), strings.ToUpper(name)) ||
		event.IsNameOf(event.Words(name), event.Words(client.FamilyName), event.Words(client.GivenNames))
}
