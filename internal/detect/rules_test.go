package detect

import (
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/lists"
	"omavalvonta/store"
)

var noon = at(0, "12.00")

func annaIs(client int) func(*scene) {
	return func(s *scene) {
		s.Staff = append(s.Staff, store.Employee{UserID: "anna", Hetu: hetuOf(client), Address: "Koivutie 1 A 2", Postcode: "00100"})
	}
}

func listed(c store.ListedClient) func(*scene) {
	c.Hetu = hetuOf(1)
	return func(s *scene) { s.Clients = append(s.Clients, c) }
}

func looks(when time.Time, changes ...change) func(*scene) {
	return func(s *scene) { s.look(when, 1, changes...) }
}

// many has the user look at so many clients, so far apart.
func many(first time.Time, clients int, apart time.Duration, changes ...change) func(*scene) {
	return func(s *scene) {
		for i := range clients {
			s.look(first.Add(time.Duration(i)*apart), 10+i, changes...)
		}
	}
}

func onDays(changes []change, days ...int) func(*scene) {
	return func(s *scene) {
		for _, day := range days {
			s.look(at(day, "12.00"), 1, changes...)
		}
	}
}

func fails(when time.Time, times int, then event.Outcome, changes ...change) func(*scene) {
	return func(s *scene) {
		for i := range times {
			s.login(when.Add(time.Duration(i)*time.Minute), event.OutcomeWrongPassword, changes...)
		}
		if then != "" {
			s.login(when.Add(time.Duration(times)*time.Minute), then, changes...)
		}
	}
}

func byTurns(apart time.Duration) func(*scene) {
	return func(s *scene) {
		for i := range 6 {
			s.look(noon.Add(time.Duration(i)*apart), 10+i, isVerified, writing, on([]string{"PC1", "PC9"}[i%2]))
		}
	}
}

func history(s *scene)        { s.history() }
func unknownHistory(s *scene) { s.history(isUnknown) }
func hasVisit(s *scene)       { s.appointment(noon, 1, "berit") }
func beritIs1(s *scene)       { s.Staff = append(s.Staff, store.Employee{UserID: "berit", Hetu: hetuOf(1)}) }
func annaBooks(s *scene)      { s.Staff = append(s.Staff, store.Employee{UserID: "anna", Booking: true}) }

func annaLeft(s *scene) {
	s.Staff = append(s.Staff, store.Employee{UserID: "anna", EndedOn: today - 1})
}

func dayShift(s *scene) {
	s.Shifts = []lists.Slot{{UserID: "anna", Start: at(0, "8.00"), End: at(0, "12.00")}}
}

func protectedAs(confirmed event.Switch) change {
	return func(e *event.Event) { e.Protected, e.ProtectedConfirmed = event.True, confirmed }
}

func restrictedTo(restriction event.List, description string) change {
	return func(e *event.Event) { e.Restrictions, e.Description = restriction, description }
}

// othersGlance makes an unexplained look ordinary.
func othersGlance(s *scene) {
	for day := -40; day < 0; day++ {
		s.look(at(day, "11.00"), 2000-day, func(e *event.Event) { e.UserID, e.UserName = "u"+string(rune('a'-day%4)), "" })
	}
}

// nightly has the account testi look at two clients every night for four weeks.
func nightly(changes ...change) func(*scene) {
	return func(s *scene) {
		for night := -28; night < 0; night++ {
			for i, clock := range []string{"23.05", "23.40"} {
				s.look(at(night, clock), 500+2*night+i, append([]change{isUnknown, byTesti}, changes...)...)
			}
		}
	}
}

func byTesti(e *event.Event) { e.UserID, e.UserName = "testi", "" }

func staffList(s *scene) {
	s.Staff = append(s.Staff, store.Employee{UserID: "anna"}, store.Employee{UserID: "bv", Name: "Virtanen, Berit"})
}

func nightShifts(s *scene) {
	for night := -28; night < 0; night++ {
		s.Shifts = append(s.Shifts, lists.Slot{UserID: "testi", Start: at(night, "21.00")})
	}
}

type steps = []func(*scene)

var ruleCases = []struct {
	name, want string
	steps      steps
}{
	{"ordinary work", "nothing", steps{history}},
	{"no relationship", "no_relationship", steps{looks(noon)}},
	{"an empty field is unknown", "nothing", steps{many(noon, 5, time.Hour, isUnknown)}},
	{"an empty field where all else is explained", "no_relationship", steps{unknownHistory, looks(noon, isUnknown)}},
	{"an empty field beside the day's appointments", "no_relationship", steps{func(s *scene) { s.appointment(noon, 2, "anna") }, looks(noon, isUnknown)}},
	{"a glance where glances are ordinary", "nothing", steps{othersGlance, looks(noon)}},
	{"a thorough read where glances are ordinary", "no_relationship", steps{othersGlance, looks(noon), looks(at(0, "12.01")), looks(at(0, "12.02"))}},
	{"one special reason", "nothing", steps{looks(noon, withReason)}},
	{"special reasons all day", "special_reason_often", steps{history, many(at(0, "9.00"), 7, time.Hour, withReason)}},
	{"a special reason for one client", "special_reason_repeated", steps{onDays([]change{withReason}, -9, -4, 0)}},
	{"returning", "no_relationship repeated_client", steps{onDays(nil, -20, -10, 0)}},
	{"a course of treatment", "nothing", steps{onDays([]change{isUnknown, writing}, -20, -10, 0)}},

	{"own record, though verified", "own_record", steps{annaIs(1), looks(noon, isVerified)}},
	{"own record by name", "own_record", steps{looks(noon, withReason, named("Anna Maria", "Kuusiluoma"))}},
	{"a namesake, when the user's hetu is known", "nothing", steps{annaIs(2), hasVisit, looks(noon, named("Anna", "Kuusiluoma"))}},
	{"same address", "household", steps{annaIs(2), listed(store.ListedClient{Address: "KOIVUTIE 1A 2"}), looks(noon, withReason)}},
	{"next door", "nothing", steps{annaIs(2), listed(store.ListedClient{Address: "Koivutie 1 A 21"}), looks(noon, withReason)}},
	{"same street in another town", "nothing", steps{annaIs(2), listed(store.ListedClient{Address: "Koivutie 1 A 2", Postcode: "33100"}), looks(noon, withReason)}},
	{"ward", "ward", steps{annaIs(2), listed(store.ListedClient{GuardianHetu: hetuOf(2)}), looks(noon, withReason)}},
	{"rare surname", "rare_surname", steps{looks(noon, withReason, named("Eero", "Kuusiluoma"))}},
	{"common surname", "nothing", steps{looks(noon, withReason, byBerit, named("Eero", "Virtanen"))}},
	{"colleague", "colleague no_relationship", steps{beritIs1, looks(noon)}},
	{"colleague by name", "colleague", steps{history, looks(noon, withReason, named("Berit", "Virtanen"))}},
	{"colleague with an appointment", "nothing", steps{beritIs1, hasVisit, looks(noon)}},
	{"colleague after someone else's visit", "colleague", steps{beritIs1, func(s *scene) { s.appointment(at(-5, "9.00"), 1, "carl") }, looks(noon)}},
	{"watched, by the desk", "watched_client", steps{annaBooks, listed(store.ListedClient{Watched: true}), looks(noon, adminOnly)}},
	{"watched, on a visit", "nothing", steps{listed(store.ListedClient{Watched: true}), hasVisit, looks(noon)}},
	{"long dead", "deceased_client", steps{listed(store.ListedClient{DiedOn: today - 90}), looks(noon, withReason)}},
	{"just dead", "nothing", steps{listed(store.ListedClient{DiedOn: today - 5}), looks(noon, withReason)}},

	{"protected, unconfirmed, though verified", "protected_unconfirmed", steps{looks(noon, isVerified, protectedAs(event.False))}},
	{"protected and confirmed", "nothing", steps{looks(noon, isVerified, protectedAs(event.True))}},
	{"protected, confirmation unknown", "nothing", steps{looks(noon, isVerified, protectedAs(event.Unknown))}},
	{"booking staff in a chart", "booking_clinical", steps{annaBooks, looks(noon, withReason)}},
	{"a nurse who also books", "nothing", steps{annaBooks, history, looks(noon, withReason)}},
	{"prescribing under restriction", "restricted_prescriber", steps{looks(noon, isVerified, writing, restrictedTo("PKV", "Lääkemääräys"))}},
	{"other work under restriction", "nothing", steps{looks(noon, isVerified, writing, restrictedTo("PKV", "Käyntimerkintä"))}},
	{"no restriction, in words", "nothing", steps{looks(noon, isVerified, writing, restrictedTo("Ei", "Lääkemääräys"))}},

	{"at night, though verified", "outside_hours", steps{history, many(at(0, "2.00"), 3, 5*time.Minute, isVerified)}},
	{"every night, alone", "outside_hours", steps{history, nightly(isVerified)}},
	{"every night, with a colleague", "nothing", steps{history, nightly(isVerified), nightly(isVerified, byBerit)}},
	{"every night, on a shift", "nothing", steps{history, nightly(isVerified), nightShifts}},
	{"dispensing every night", "nothing", steps{history, nightly(writing)}},
	{"notes in the evening", "nothing", steps{history, looks(at(0, "21.00"), isVerified, writing)}},
	{"after the shift", "no_relationship outside_hours", steps{othersGlance, dayShift, looks(at(0, "15.00"))}},
	{"overtime", "nothing", steps{othersGlance, dayShift, looks(at(0, "13.00"))}},
	{"quick succession, though verified", "burst", steps{many(noon, 20, 20*time.Second, isVerified)}},
	{"dose dispensing", "nothing", steps{history, many(noon, 40, 10*time.Second, isVerified, writing)}},
	{"a day's volume", "volume", steps{history, many(at(0, "9.00"), 40, 8*time.Minute, isVerified)}},
	{"the log at night", "log_browsing", steps{history, many(at(0, "2.00"), 3, time.Minute, ofLog)}},
	{"a colleague's log, day after day", "log_browsing", steps{beritIs1, onDays([]change{ofLog}, -2, -1, 0)}},
	{"a client's log for a request", "nothing", steps{onDays([]change{ofLog}, -2, -1, 0)}},

	{"after leaving, though verified", "after_employment", steps{annaLeft, onDays([]change{isVerified}, 0, 5)}},
	{"the last day", "nothing", steps{annaLeft, looks(at(-1, "15.00"), isVerified)}},
	{"hired again", "nothing", steps{annaLeft, func(s *scene) { s.Staff[0].StartedOn = today }, looks(noon, isVerified)}},
	{"not on the staff list, once", "unlisted_account", steps{history, staffList, onDays([]change{isVerified, writing, byTesti}, -50, -25, 0)}},
	{"a staff list that has few", "nothing", steps{history, beritIs1, looks(noon, isVerified, writing, byTesti, func(e *event.Event) { e.ClientHetu = hetuOf(2) })}},
	{"guessing", "failed_logins", steps{fails(noon, 6, "")}},
	{"guessing right at another desk", "failed_logins", steps{history, fails(noon, 5, event.OutcomeSuccess, on("PC9"))}},
	{"a forgotten password", "nothing", steps{history, fails(at(0, "8.00"), 5, event.OutcomeSuccess)}},
	{"many accounts from one desk", "failed_logins", steps{func(s *scene) {
		for _, id := range strings.Fields("a b c d e") {
			fails(noon, 1, "", func(e *event.Event) { e.UserID = id })(s)
		}
	}}},
	{"two workstations", "two_workstations", steps{history, byTurns(time.Minute)}},
	{"two rooms in turn", "nothing", steps{history, byTurns(20 * time.Minute)}},

	{"two stories", "no_relationship; no_relationship", steps{looks(at(-20, "12.00")), func(s *scene) { s.look(noon, 2) }}},
	{"one day is one episode", "no_relationship", steps{many(at(0, "9.00"), 3, time.Hour)}},
	{"a limit raised", "nothing", steps{fails(noon, 6, ""), func(s *scene) { s.settings = Settings{FailedLogins: {Limit: 7}} }}},
}

func play(all steps) *scene {
	s := &scene{}
	for _, step := range all {
		step(s)
	}
	return s
}

func TestEachRuleAndItsLookAlikes(t *testing.T) {
	raised := map[Rule]bool{}
	for _, c := range ruleCases {
		t.Run(c.name, func(t *testing.T) {
			s := play(c.steps)
			if got := s.found(); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
			for _, signal := range s.analyse(always).Signals {
				raised[signal.Rule] = true
				for _, lang := range i18n.Langs {
					if text := lang.Say(signal.Reason); strings.Contains(text, "{") || text == signal.Reason.Key {
						t.Errorf("%s reads %q", signal.Rule, text)
					}
				}
			}
		})
	}
	for _, d := range Definitions {
		if !raised[d.Rule] && d.Rule != DisclosureAgainstWill {
			t.Errorf("no case raises %s", d.Rule)
		}
	}
}

func TestAReasonTellsClientsFromDays(t *testing.T) {
	s := play(steps{onDays(nil, -60, -48, -36, -24, -12, 0), func(s *scene) { s.look(noon, 2) }})
	var said string
	for _, reason := range Episodes(s.analyse(always).Signals)[0].Reasons() {
		said += reason.Say(i18n.English) + "\n"
	}
	for _, wanted := range []string{"on 6 days from 10.1.2026 to 11.3.2026, with no visit.\n", "on 6 days in all. It concerns 2 clients in all."} {
		if !strings.Contains(said, wanted) {
			t.Errorf("%q is missing from %s", wanted, said)
		}
	}
}

func TestAShareIsRoundedButNeverToAllOrNone(t *testing.T) {
	for want, c := range map[string][2]int{"1.9%": {33, 1743}, "99.9%": {99_999, 100_000}, "0.1%": {1, 100_000}, "100.0%": {7, 7}, "0.0%": {0, 0}} {
		if got := (Figures{Accesses: map[string]int{"visit": c[1]}}).Share(i18n.English, c[0]); got != want {
			t.Errorf("%v: %s", c, got)
		}
	}
}

func TestARuleThatIsOffRaisesNothing(t *testing.T) {
	for _, c := range ruleCases {
		s := play(c.steps)
		s.settings = Settings{}
		for _, d := range Definitions {
			s.settings[d.Rule] = Tuning{Off: true}
		}
		if got := s.found(); got != "nothing" {
			t.Errorf("%s: %s", c.name, got)
		}
	}
}

func TestEveryRuleHasItsTexts(t *testing.T) {
	for _, d := range Definitions {
		keys := []string{"rule.name." + string(d.Rule), "rule.about." + string(d.Rule), "rule.family." + string(d.Family)}
		if d.Limit.Default != 0 {
			keys = append(keys, "rule.limit."+string(d.Rule))
		}
		for _, input := range slices.Concat(d.Needs, d.Wants) {
			keys = append(keys, "rule.input."+string(input))
		}
		for _, key := range keys {
			if _, found := i18n.Finnish.Lookup(key); !found {
				t.Errorf("%s is missing", key)
			}
		}
	}
}

func TestCuttingTheLogIntoRunsChangesNoSignal(t *testing.T) {
	changes := []change{isVerified, isUnknown, writing, withReason, adminOnly, ofLog, byBerit, on("PC9")}
	rapid.Check(t, func(t *rapid.T) {
		var s scene
		for range rapid.IntRange(1, 300).Draw(t, "events") {
			when := noon.Add(time.Duration(rapid.IntRange(-250*24, 0).Draw(t, "hour")) * time.Hour)
			s.look(when, rapid.IntRange(1, 15).Draw(t, "client"), rapid.SliceOfN(rapid.SampledFrom(changes), 0, 3).Draw(t, "changes")...)
		}
		cut := today - event.Day(rapid.IntRange(0, 250).Draw(t, "cut"))
		whole := Episodes(s.analyse(always).Signals)
		parts := Episodes(append(s.analyse(event.Period{From: cut + 1, To: always.To}).Signals, s.analyse(event.Period{From: always.From, To: cut}).Signals...))
		if !reflect.DeepEqual(whole, parts) {
			t.Fatalf("whole:\n%+v\nin parts:\n%+v", whole, parts)
		}
	})
}
