package synth

import (
	"slices"
	"testing"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/slicing"
)

func TestEachKindIsPlantedAsOftenAsAsked(t *testing.T) {
	for only, world := range alone {
		w, count, latest := world(), map[EpisodeKind]int{}, map[string]event.Day{}
		for _, episode := range w.Planted {
			count[episode.Kind]++
			if episode.Day < w.Period.From+21 || episode.Day < latest[episode.UserID]+10 {
				t.Errorf("%s: %s on %s is too soon", only, episode.Kind, episode.Day)
			}
			latest[episode.UserID] = episode.LastDay
		}
		for _, story := range stories {
			want := rounds
			if story.clinicOnly && only == PharmacySource {
				want = 0
			}
			if count[story.kind] != want {
				t.Errorf("%s: %d of %s", only, count[story.kind], story.kind)
			}
		}
	}
}

func TestADemoHasEachKindAndSomeRecent(t *testing.T) {
	for seed := range uint64(6) {
		w := New(Options{Seed: seed, Until: noon, Events: 20_000})
		if recent := slicing.Where(w.Planted, func(e *Episode) bool { return e.Day > w.Period.To-30 }); len(w.Planted) != len(stories) || len(recent) < 5 {
			t.Errorf("seed %d: %d episodes, %d recent", seed, len(w.Planted), len(recent))
		}
	}
}

// evidence is what the log and the lists show of an episode.
type evidence struct {
	*Episode
	w      *World
	who    *Employee
	events []event.Event
	// others is the account's other events on the first day.
	others  []event.Event
	clients []*Client
}

func gather(w *World) map[*Episode]*evidence {
	planted, staff, clients, all := plantedIDs(w), staffByID(w), clientsByHetu(w), map[*Episode]*evidence{}
	starting := map[event.Day][]*evidence{}
	for _, episode := range w.Planted {
		all[episode] = &evidence{Episode: episode, w: w, who: staff[episode.UserID]}
		starting[episode.Day] = append(starting[episode.Day], all[episode])
	}
	for e := range w.Events() {
		if seen := all[planted[e.ID]]; seen != nil {
			seen.events = append(seen.events, *e)
			if client := clients[e.ClientHetu]; client != nil && !slices.Contains(seen.clients, client) {
				seen.clients = append(seen.clients, client)
			}
			continue
		}
		for _, seen := range starting[e.Day()] {
			if seen.UserID == e.UserID {
				seen.others = append(seen.others, *e)
			}
		}
	}
	return all
}

func (v *evidence) count(matches func(event.Event) bool) int {
	return len(slicing.Where(v.events, matches))
}

// unvisited says that there is one client, who has no appointment within a month.
func (v *evidence) unvisited() bool {
	for day := v.Day - 30; day <= v.LastDay+30; day++ {
		if slices.ContainsFunc(v.w.Appointments(day), func(a Appointment) bool { return a.ClientHetu == v.clients[0].Hetu }) {
			return false
		}
	}
	return len(v.clients) == 1
}

func (v *evidence) isWhatItSays() bool {
	who, first, last, client := v.who, v.events[0], v.events[len(v.events)-1], &Client{}
	if len(v.clients) > 0 {
		client = v.clients[0]
	}
	atHome, namesake := client.Address == who.Address && client.Hetu != who.Hetu, client.surname == who.self.surname
	reasons := v.count(func(e event.Event) bool { return e.HasSpecialReason() })
	clinicalViews := v.count(func(e event.Event) bool { return e.AdminOnly == event.False })
	switch v.Kind {
	case Stranger:
		return clinicalViews >= 5 && reasons == 0 && !namesake && v.unvisited()
	case ReasonOften:
		return reasons >= 8 && len(v.clients) >= 7
	case ReasonForOne:
		return reasons >= 3 && v.LastDay > v.Day && v.unvisited()
	case Unconfirmed:
		return last.Protected == event.True && last.ProtectedConfirmed == event.False
	case OwnRecord:
		return client.Hetu == who.Hetu
	case Relative:
		return atHome && namesake && v.unvisited()
	case Housemate:
		return atHome && !namesake && v.NeedsLists && v.unvisited()
	case Ward:
		return !atHome && client.GuardianHetu == who.Hetu && v.NeedsLists && v.unvisited()
	case RareSurname:
		bearers := slicing.Where(v.w.Clients, func(c *Client) bool { return c.FamilyName == who.self.FamilyName })
		return !atHome && namesake && len(bearers) < len(v.w.Clients)/400 && v.unvisited()
	case Colleague:
		return slices.ContainsFunc(v.w.Staff, func(other *Employee) bool { return other != who && other.Hetu == client.Hetu }) && v.unvisited()
	case WatchedPerson:
		return client.Watched && v.NeedsLists && v.unvisited()
	case Deceased:
		return client.DiedOn != 0 && v.Day > client.DiedOn+60 && v.NeedsLists
	case NightBrowsing:
		return last.Time.Hour() < 5 && clinicalViews > 0
	case OutsideShift:
		return !slices.ContainsFunc(v.w.Shifts(v.Day), func(s Shift) bool { return s.UserID == v.UserID && first.Time.Before(s.End) })
	case AfterLeaving:
		return who.EndedOn != 0 && v.Day > who.EndedOn && v.NeedsLists
	case BookingInClinical:
		return who.Booking && clinicalViews > 0
	case Returning:
		return v.LastDay >= v.Day+2 && reasons == 0 && v.unvisited()
	case Burst:
		return len(v.clients) >= 11 && last.Time.Sub(first.Time) < time.Duration(len(v.clients))*time.Minute
	case HighVolume:
		return len(v.clients) >= 30 && last.Time.Sub(first.Time) > 5*time.Hour
	case RestrictedPrescriber:
		return v.count(func(e event.Event) bool { return e.Restrictions != "" && e.Module == prescribe.Module }) > 0
	case PasswordGuessing:
		return v.count(func(e event.Event) bool { return e.IsFailedLogin() }) >= 5
	case TwoWorkstations:
		return len(slicing.Where(v.others, func(e event.Event) bool {
			return e.Device != first.Device && e.Time.After(first.Time) && e.Time.Before(last.Time)
		})) >= 2
	case LogBrowsing:
		searches := v.count(func(e event.Event) bool { return e.Kind == event.KindLogView })
		return searches >= 4 && len(v.clients) == 1 || searches >= 3 && last.Time.Hour() < 5
	}
	return false
}

func TestEpisodesAreWhatTheySay(t *testing.T) {
	for only, world := range alone {
		for _, seen := range gather(world()) {
			strays := seen.count(func(e event.Event) bool { return e.UserID != seen.UserID })
			if strays > 0 || seen.events[0].Day() != seen.Day || seen.events[len(seen.events)-1].Day() != seen.LastDay || !seen.isWhatItSays() {
				t.Errorf("%s: %v is no %s", only, seen.EventIDs, seen.Kind)
			}
		}
	}
}
