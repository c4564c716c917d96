package synth

import (
	"slices"
	"testing"

	"omavalvonta/internal/event"
	"omavalvonta/internal/slicing"
)

// lookAlike is honest work that resembles misuse.
type lookAlike struct {
	name string
	// only is the one source that has it, if just one does.
	only string
	// count is how often it happens on the script's day.
	count func(*script) int
}

// people counts the employees, and looks the pairs of employee and client, in the routine's matching steps.
func people(routine func(*script), matches func(*script, step) bool) func(*script) int {
	return distinct(routine, matches, false)
}

func looks(routine func(*script), matches func(*script, step) bool) func(*script) int {
	return distinct(routine, matches, true)
}

func distinct(routine func(*script), matches func(*script, step) bool, byClient bool) func(*script) int {
	return func(s *script) int {
		s.steps = s.steps[:0]
		routine(s)
		seen := map[step]bool{}
		for _, st := range s.steps {
			if st.who != nil && st.client != nil && (matches == nil || matches(s, st)) {
				if !byClient {
					st.client = nil
				}
				seen[step{who: st.who, client: st.client}] = true
			}
		}
		return len(seen)
	}
}

func visitsWhere(matches func(*World, *visit) bool) func(*script) int {
	return func(s *script) int {
		return len(slicing.Where(s.today.visits, func(v *visit) bool { return matches(s.w, v) }))
	}
}

func dutiesWhere(matches func(duty) bool) func(*script) int {
	return func(s *script) int {
		return len(slicing.Where(s.today.duties, func(d duty) bool { return d.who != nil && matches(d) }))
	}
}

func unlinked(_ *script, st step) bool { return st.visit == nil && !st.verified }

func unbookedWork(s *script) {
	s.queue()
	s.recalls()
	s.consultations()
	s.enquiries()
}

func forgottenPasswords(s *script) (count int) {
	for _, d := range s.today.duties {
		if s.steps = s.steps[:0]; d.who != nil {
			if s.fumble(step{who: d.who}); len(s.steps) >= 2 && s.steps[len(s.steps)-1].act == wrongPassword {
				count++
			}
		}
	}
	return count
}

var lookAlikes = []lookAlike{
	{"visits by staff", "", visitsWhere(func(w *World, v *visit) bool {
		return slices.ContainsFunc(w.Staff, func(e *Employee) bool { return e.self == v.client })
	})},
	{"visits by staff's families", "", visitsWhere(func(w *World, v *visit) bool {
		return slices.ContainsFunc(w.Staff, func(e *Employee) bool { return e.self != v.client && !e.mayServe(v.client) })
	})},
	{"visits by namesakes", "", visitsWhere(func(_ *World, v *visit) bool { return v.client.surname == v.host.self.surname })},
	{"namesakes with no visit", "", looks(unbookedWork, func(_ *script, st step) bool { return st.client.surname == st.who.self.surname })},
	{"visits by the watched", "", visitsWhere(func(_ *World, v *visit) bool { return v.client.Watched })},
	{"closings after a death", "", looks((*script).closings, func(s *script, st step) bool { return st.client.DiedOn < s.day })},
	{"patients prepared", ClinicSource, looks((*script).preparations, nil)},
	{"second opinions", "", looks((*script).secondOpinions, nil)},
	{"walk-ins", ClinicSource, visitsWhere(func(_ *World, v *visit) bool { return v.walkIn })},
	{"unverified walk-ins", ClinicSource, visitsWhere(func(_ *World, v *visit) bool { return v.encounter == "" })},
	{"later contacts", "", looks((*script).laterContacts, nil)},
	{"unverified later contacts", "", looks((*script).laterContacts, unlinked)},
	{"special reasons with no visit", "", looks((*script).consultations, func(_ *script, st step) bool { return st.reason != "" })},
	{"mistyped hetus", "", looks((*script).slips, unlinked)},
	{"nothing dispensed", PharmacySource, looks((*script).enquiries, nil)},
	{"nothing dispensed, unverified", PharmacySource, looks((*script).enquiries, unlinked)},
	{"dose dispensings", PharmacySource, looks((*script).pharmacyWork, func(_ *script, st step) bool { return st.act == dispenseDoses })},
	{"recall runs", ClinicSource, people((*script).recalls, nil)},
	{"month-end runs", "", people((*script).monthEnd, nil)},
	{"overtime", "", people((*script).overtime, func(s *script, st step) bool { return st.at > s.today.duties[st.who.index].end })},
	{"swapped or unlisted shifts", "", dutiesWhere(func(d duty) bool { return d.planned != d.start })},
	{"notes from home", ClinicSource, people((*script).notesFromHome, func(_ *script, st step) bool { return st.desk == remoteDesk })},
	{"days in two rooms", "", dutiesWhere(func(d duty) bool { return d.deskAt(d.start+hour) != d.deskAt(d.start+2*hour) })},
	{"forgotten passwords", "", forgottenPasswords},
	{"last days", "", people((*script).lastDays, nil)},
	{"protected data confirmed", ClinicSource, looks((*script).visits, func(_ *script, st step) bool { return st.act.ProtectedConfirmed == event.True })},
	{"days worked under restriction", ClinicSource, dutiesWhere(func(d duty) bool { return d.who.restricted })},
	{"log checks", "", people((*script).logChecks, func(_ *script, st step) bool { return st.act.Kind == event.KindLogView })},
}

// With -v, the test lists the weekly rates.
func TestEachLookAlikeOccurs(t *testing.T) {
	for only, world := range alone {
		w, counts := world(), make([]int, len(lookAlikes))
		s := newScript(w)
		for day := w.Period.From; day <= w.Period.To; day++ {
			s.begin(day)
			for i, alike := range lookAlikes {
				counts[i] += alike.count(s)
			}
		}
		for i, alike := range lookAlikes {
			t.Logf("%s: %s, %.2f a week", only, alike.name, float64(counts[i])*7/daysPerYear)
			if expected := alike.only == "" || alike.only == only; expected != (counts[i] > 0) {
				t.Errorf("%s: %d %s", only, counts[i], alike.name)
			}
		}
	}
}
