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

func TestInnocentWorkFollowsTheLists(t *testing.T) {
	w := New(Options{Seed: 3, Until: noon, Days: 90, Events: 60_000})
	planted, staff := plantedIDs(w), staffByID(w)
	var today event.Day
	var shifts []Shift
	var appointments []Appointment
	loggedIn := map[string]bool{}
	for e := range w.Events() {
		if e.Day() != today {
			today, shifts, appointments = e.Day(), w.Shifts(e.Day()), w.Appointments(e.Day())
		}
		who, session := staff[e.UserID], e.UserID+e.Device
		if who == nil || planted[e.ID] != nil {
			continue
		}
		if e.Kind == event.KindLogin || e.Kind == event.KindLogout {
			loggedIn[session] = e.Outcome == event.OutcomeSuccess
		} else if !loggedIn[session] && e.Kind != event.KindApplication {
			t.Fatalf("%s is outside a session", e.ID)
		}
		within := func(start, end time.Time) bool {
			return e.Time.After(start.Add(-15*time.Minute)) && e.Time.Before(end.Add(15*time.Minute))
		}
		onShift := slices.ContainsFunc(shifts, func(s Shift) bool { return s.UserID == e.UserID && within(s.Start, s.End) })
		if !onShift && e.Device != remoteDesk.name || today < who.StartedOn || who.EndedOn != 0 && today > who.EndedOn {
			t.Fatalf("%s is outside a shift", e.ID)
		}
		if e.ClientHetu == who.Hetu || e.RelationshipVerified == event.False && !e.HasSpecialReason() ||
			who.Booking && e.AdminOnly == event.False {
			t.Fatalf("%s is misuse that was not planted", e.ID)
		}
		if e.Action == event.ActionOriginate && e.AdminOnly == event.False && !slices.ContainsFunc(appointments, func(a Appointment) bool {
			return a.UserID == e.UserID && within(a.Start, a.End) && (a.ClientID == e.ClientID || e.Source == PharmacySource)
		}) {
			t.Fatalf("%s has no appointment", e.ID)
		}
	}
}

func TestEpisodesAreWhatTheySay(t *testing.T) {
	for seed := range uint64(8) {
		w := New(Options{Seed: seed, Until: noon, Days: 120, Events: 10_000})
		planted, staff, clients := plantedIDs(w), staffByID(w), map[string]*Client{}
		for _, c := range w.Clients {
			clients[c.Hetu], clients[c.FormerHetu] = c, c
		}
		recent := 0
		for _, episode := range w.Planted {
			if episode.Day > w.Period.To-30 {
				recent++
			}
		}
		if len(w.Planted) != len(stories) || recent < 3 {
			t.Errorf("seed %d: %d episodes, %d recent", seed, len(w.Planted), recent)
		}
		for e := range w.Events() {
			episode := planted[e.ID]
			if episode == nil {
				continue
			}
			who, client := staff[episode.UserID], clients[e.ClientHetu]
			holds := map[EpisodeKind]bool{
				OwnRecord:        client.Hetu == who.Hetu,
				Relative:         client.Hetu != who.Hetu && client.Address == who.Address,
				Colleague:        slices.ContainsFunc(w.Staff, func(other *Employee) bool { return other != who && other.Hetu == client.Hetu }),
				WatchedPerson:    client.Watched,
				NightBrowsing:    e.Time.Hour() < 5,
				AfterLeaving:     who.EndedOn != 0 && e.Day() > who.EndedOn,
				PasswordGuessing: e.IsFailedLogin(),
			}
			if !holds[episode.Kind] || e.UserID != episode.UserID || e.Day() != episode.Day {
				t.Fatalf("seed %d: %s is no %s", seed, e.ID, episode.Kind)
			}
			for day := e.Day() - 14; day <= e.Day()+14 && e.ClientHetu != ""; day++ {
				if slices.ContainsFunc(w.Appointments(day), func(a Appointment) bool { return a.ClientHetu == client.Hetu }) {
					t.Fatalf("seed %d: an appointment explains %s", seed, e.ID)
				}
			}
		}
	}
}
