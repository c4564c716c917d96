package synth

import (
	"net/netip"
	"slices"
	"strings"
	"testing"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/hetu"
)

func plantedIDs(w *World) map[string]*Episode {
	episodes := map[string]*Episode{}
	for _, episode := range w.Planted {
		for _, id := range episode.EventIDs {
			episodes[id] = episode
		}
	}
	return episodes
}

func staffByID(w *World) map[string]*Employee {
	staff := map[string]*Employee{}
	for _, employee := range w.Staff {
		staff[employee.UserID] = employee
	}
	return staff
}

func clientsByHetu(w *World) map[string]*Client {
	clients := map[string]*Client{}
	for _, c := range w.Clients {
		clients[c.Hetu], clients[c.FormerHetu] = c, c
	}
	delete(clients, "")
	return clients
}

func TestTheLogHasEveryKindOfEntry(t *testing.T) {
	missing := map[string]func(*event.Event) bool{
		"disclosure":      func(e *event.Event) bool { return e.Action == event.ActionDisclose && e.RecipientName != "" },
		"transmission":    func(e *event.Event) bool { return e.Action == event.ActionTransmit && e.ClientHetu != "" },
		"received data":   func(e *event.Event) bool { return !e.IsDisclosure() && e.OtherControllerName != "" },
		"hidden":          func(e *event.Event) bool { return e.HiddenFromGuardian == event.True },
		"delayed":         func(e *event.Event) bool { return e.Delayed == event.True },
		"protected":       func(e *event.Event) bool { return e.Protected == event.True },
		"special reason":  (*event.Event).HasSpecialReason,
		"client id alone": func(e *event.Event) bool { return e.ClientID != "" && e.ClientHetu == "" },
		"software alone":  func(e *event.Event) bool { return e.UserID == "" },
		"pharmacy":        func(e *event.Event) bool { return e.Source == PharmacySource && e.Module == "" },
		"student":         func(e *event.Event) bool { return e.Profession == student },
		"new title":       func(e *event.Event) bool { return e.Function == amendTitle.Function },
		"hetu in text":    func(e *event.Event) bool { return hetu.Redact(e.Details, "") != e.Details },
		"Sámi name":       func(e *event.Event) bool { return strings.Contains(e.ClientGivenNames, "á") },
	}
	for _, kind := range event.Kinds {
		missing[string(kind)] = func(e *event.Event) bool { return e.Kind == kind }
	}
	for _, outcome := range event.Outcomes[2:] {
		missing[string(outcome)] = func(e *event.Event) bool { return e.Outcome == outcome }
	}
	for e := range natural().Events() {
		for name, matches := range missing {
			if matches(e) {
				delete(missing, name)
			}
		}
	}
	for name := range missing {
		t.Errorf("no event of this kind: %s", name)
	}
}

func TestIdentifiersAreInventedOnes(t *testing.T) {
	for e := range natural().Events() {
		for _, oid := range []string{e.ID, e.SystemOID, e.ControllerID, e.UnitID, e.SiteID, e.OtherControllerID, e.Encounter} {
			if oid != "" && !strings.HasPrefix(oid, "2.999.") || hetu.Redact(oid, "") != oid {
				t.Fatalf("%s has the OID %s", e.ID, oid)
			}
		}
		if e.Source == ClinicSource && (!netip.MustParseAddr(e.IP).IsPrivate() || e.Module == "" || e.Function == "" || e.Device == "") {
			t.Fatalf("%+v", e)
		}
	}
}

func TestInnocentWorkIsNoMisuse(t *testing.T) {
	w := New(Options{Seed: 3, Until: noon, Days: 90, Events: 60_000})
	planted, staff, clients := plantedIDs(w), staffByID(w), clientsByHetu(w)
	loggedIn := map[string]int{}
	for e := range w.Events() {
		who, session := staff[e.UserID], e.UserID+e.Device
		if who == nil || planted[e.ID] != nil {
			continue
		}
		if e.Outcome == event.OutcomeSuccess {
			loggedIn[session]++
		} else if e.Kind == event.KindLogout {
			loggedIn[session]--
		} else if loggedIn[session] != 1 && e.Kind != event.KindApplication && e.Kind != event.KindLogin {
			t.Fatalf("%s is outside a session", e.ID)
		}
		if day := e.Day(); day < who.StartedOn || who.EndedOn != 0 && day > who.EndedOn || e.Time.Hour() < 7 {
			t.Fatalf("%s is outside working life", e.ID)
		}
		client := clients[e.ClientHetu]
		family := client != nil && (client.Address+client.Postcode == who.Address+who.Postcode || client.GuardianHetu == who.Hetu)
		if family || who.Booking && e.AdminOnly == event.False || e.ProtectedConfirmed == event.False ||
			e.Restrictions != "" && e.Module == prescribe.Module || client != nil && client.DiedOn != 0 && e.Day() > client.DiedOn+30 {
			t.Fatalf("%s is misuse that was not planted", e.ID)
		}
	}
}

func TestMostWorkFollowsTheLists(t *testing.T) {
	w := New(Options{Seed: 3, Until: noon, Days: 60})
	var today event.Day
	var shifts []Shift
	var appointments []Appointment
	var entries, onShift, booked float64
	for e := range w.Events() {
		if e.Day() != today {
			today, shifts, appointments = e.Day(), w.Shifts(e.Day()), w.Appointments(e.Day())
		}
		if e.Action != event.ActionOriginate || e.AdminOnly != event.False {
			continue
		}
		entries++
		within := func(start, end time.Time) bool { return !e.Time.Before(start) && e.Time.Before(end) }
		if slices.ContainsFunc(shifts, func(s Shift) bool { return s.UserID == e.UserID && within(s.Start, s.End) }) {
			onShift++
		}
		if slices.ContainsFunc(appointments, func(a Appointment) bool { return a.UserID == e.UserID && within(a.Start, a.End) }) {
			booked++
		}
	}
	if entries == 0 || min(onShift, booked) < 0.95*entries || max(onShift, booked) == entries {
		t.Errorf("of %v entries %v are on a shift and %v in an appointment", entries, onShift, booked)
	}
}
