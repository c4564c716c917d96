package detect

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/hetu"
	"omavalvonta/internal/lists"
	"omavalvonta/store"
)

// today is a Wednesday.
var today = event.Date(2026, time.March, 11)

// scene is a small log and its lists. Clients are numbers, and the user is anna unless a change says otherwise.
type scene struct {
	Background
	settings Settings
	events   []event.Event
}

type change = func(*event.Event)

func hetuOf(client int) string {
	return hetu.Synthetic(time.Date(1960, time.January, 1+client, 0, 0, 0, 0, time.UTC), client)
}

func at(days int, clock string) time.Time {
	since, err := time.ParseDuration(strings.Replace(clock, ".", "h", 1) + "m")
	if err != nil {
		panic(err)
	}
	year, month, day := (today + event.Day(days)).Date()
	return time.Date(year, month, day, 0, int(since.Minutes()), 0, 0, event.Helsinki)
}

// look is a read of clinical data, of which the source says that there was no relationship.
func (s *scene) look(when time.Time, client int, changes ...change) {
	e := event.Event{
		Time: when, Source: "klinikka", Kind: event.KindData, Action: event.ActionAccess, UserID: "anna", UserName: "Anna Kuusiluoma",
		Device: "PC1", RelationshipVerified: event.False, AdminOnly: event.False,
		ClientHetu: hetuOf(client), ClientFamilyName: fmt.Sprintf("Asiakas%d", client), ClientGivenNames: "Aino",
	}
	for _, apply := range changes {
		apply(&e)
	}
	s.events = append(s.events, e)
}

// history gives anna and berit eight weeks of ordinary visits.
func (s *scene) history(changes ...change) {
	for day := -56; day < 0; day++ {
		for i, clock := range []string{"8.30", "10.00", "13.00", "15.00"} {
			client := 1000 + (day+56)*8 + i
			s.look(at(day, clock), client, append([]change{isVerified, writing}, changes...)...)
			s.look(at(day, clock), client+4, append([]change{isVerified, writing, byBerit}, changes...)...)
		}
	}
}

func (s *scene) appointment(when time.Time, client int, user string) {
	s.Appointments = append(s.Appointments, lists.Slot{ClientHetu: hetuOf(client), UserID: user, Start: when})
}

func (s *scene) login(when time.Time, outcome event.Outcome, changes ...change) {
	s.look(when, 0, append([]change{noClient, func(e *event.Event) { e.Kind, e.Outcome = event.KindLogin, outcome }}, changes...)...)
}

func isVerified(e *event.Event) { e.RelationshipVerified = event.True }
func isUnknown(e *event.Event)  { e.RelationshipVerified = event.Unknown }
func writing(e *event.Event)    { e.Action = event.ActionOriginate }
func withReason(e *event.Event) { e.SpecialReasonText = "Soitti" }
func adminOnly(e *event.Event)  { e.AdminOnly = event.True }
func ofLog(e *event.Event)      { e.Kind = event.KindLogView }
func noClient(e *event.Event)   { e.ClientHetu, e.ClientFamilyName, e.ClientGivenNames = "", "", "" }
func byBerit(e *event.Event)    { e.UserID, e.UserName, e.Device = "berit", "Berit Virtanen", "PC2" }

func on(device string) change { return func(e *event.Event) { e.Device = device } }

func named(given, family string) change {
	return func(e *event.Event) { e.ClientGivenNames, e.ClientFamilyName = given, family }
}

func (s *scene) analyse(judged event.Period) Result {
	slices.SortStableFunc(s.events, func(a, b event.Event) int { return a.Time.Compare(b.Time) })
	log, background, seen := NewLog(0), s.Background, map[string]bool{"": true}
	for i := range s.events {
		e := &s.events[i]
		if e.Ref = (event.Ref{Batch: int64(i + 1)}); Context(judged).Contains(e.Day()) {
			log.Add(e)
		}
		if !seen[e.ClientHetu] {
			seen[e.ClientHetu] = true
			background.People = append(background.People, store.Person{
				Alias: store.Alias{FamilyName: e.ClientFamilyName, GivenNames: e.ClientGivenNames}, Keys: []event.ClientKey{e.ClientKey()},
			})
		}
	}
	return Analyse(log, background, s.settings, judged)
}

var always = event.Period{From: today - 400, To: today + 400}

// found gives each finding's rules, sorted.
func (s *scene) found() string {
	var findings []string
	for _, episode := range Episodes(s.analyse(always).Signals) {
		var rules []string
		for _, reason := range episode.Reasons() {
			rules = append(rules, string(reason.Rule))
		}
		slices.Sort(rules)
		findings = append(findings, strings.Join(rules, " "))
	}
	return cmp.Or(strings.Join(findings, "; "), "nothing")
}
