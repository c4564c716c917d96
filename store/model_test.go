package store_test

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/store"
)

// The model is a small world in which each event knows whose it is, so that the naive search below
// shares no logic with the store's.

type modelClient struct{ hetu, id, family, given string }

var (
	modelClients = []modelClient{
		{aino, "A1", "Mäkelä", "Aino"}, {eero, "B2", "Mäkinen", "Eero"}, {helmi, "C3", "Öhman", "Helmi"}, {},
	}
	modelUsers   = []struct{ id, name string }{{"lkoski", "Liisa Koski"}, {"lkorpi", "Lauri Korpi"}, {"tsalo", "Tuuli Salo"}}
	modelSources = []string{"klinikka", "apteekki"}
	modelKinds   = []event.Kind{event.KindData, event.KindData, event.KindAppointment, event.KindLogin}
	switches     = []event.Switch{event.Unknown, event.True, event.False}
	// The days cross two month ends and the spring change of the clocks, and leave a long gap.
	modelDays = []event.Day{
		event.Date(2025, 12, 31), event.Date(2026, 1, 1), event.Date(2026, 3, 28), event.Date(2026, 3, 29),
		event.Date(2026, 3, 31), event.Date(2026, 4, 1),
	}
)

type modelEvent struct {
	event.Event
	client, user int
}

func pick[T any](dice *rand.Rand, values ...T) T { return values[dice.IntN(len(values))] }

func newModel(dice *rand.Rand, count int) []modelEvent {
	events := make([]modelEvent, count)
	for i := range events {
		// Half of the events share a day, which then takes several batches.
		day := pick(dice, modelDays[3], pick(dice, modelDays...))
		offset := pick(dice, 0, 12*time.Hour, time.Duration(dice.IntN(60))*time.Minute/4+time.Duration(dice.IntN(3))*time.Millisecond,
			time.Duration(dice.Int64N(int64(23*time.Hour))), (day+1).Start().Sub(day.Start())-1)
		m := modelEvent{client: dice.IntN(len(modelClients)), user: dice.IntN(len(modelUsers))}
		m.Event = event.Event{
			ID: strconv.Itoa(i), Time: day.Start().Add(offset), Source: pick(dice, modelSources...), Kind: pick(dice, modelKinds...),
			UserID: pick(dice, modelUsers[m.user].id, strings.ToUpper(modelUsers[m.user].id)), UserName: modelUsers[m.user].name,
			Action: pick[event.Code](dice, "1", "Katselu", "2=Päivittäminen", ""), Register: pick[event.Code](dice, "3", "3=Oma", "4", ""),
			Software: pick(dice, "Hammas 1", "Resepti 2"), UnitName: pick(dice, "Keskusta", "Satama", ""),
			Outcome:   pick(dice, "", event.OutcomeSuccess, event.OutcomeWrongPassword),
			Protected: pick(dice, switches...), RelationshipVerified: pick(dice, switches...),
			SpecialReasonText: pick(dice, "", "", "Päivystys"), Description: pick(dice, "", "RÖNTGEN 100%", "röntgenkuva", "Resepti"),
		}
		c := modelClients[m.client]
		m.ClientID, m.ClientFamilyName, m.ClientGivenNames = c.id, c.family, c.given
		// The first events give both identifiers of each client in each source. Later ones may give either.
		if i < len(modelClients)*len(modelSources) {
			m.client, m.Source = i%len(modelClients), modelSources[i/len(modelClients)]
			c = modelClients[m.client]
			m.ClientHetu, m.ClientID, m.ClientFamilyName, m.ClientGivenNames = c.hetu, c.id, c.family, c.given
		} else if dice.IntN(2) == 0 {
			m.ClientHetu, m.ClientID = c.hetu, pick(dice, c.id, "")
		}
		events[i] = m
	}
	return events
}

// modelSearch is criteria, and the same conditions written plainly.
type modelSearch struct {
	store.Criteria
	conditions []func(modelEvent) bool
}

func (s modelSearch) matches(m modelEvent) bool {
	return !slices.ContainsFunc(s.conditions, func(holds func(modelEvent) bool) bool { return !holds(m) })
}

func newModelSearch(dice *rand.Rand) modelSearch {
	s := modelSearch{Criteria: store.Criteria{Period: event.AllTime, Client: pick(dice, "", "*"), User: pick(dice, "", " * ")}}
	rarity := pick(dice, 4, 8, 16)
	maybe := func(set func(), holds func(modelEvent) bool) {
		if dice.IntN(rarity) == 0 {
			set()
			s.conditions = append(s.conditions, holds)
		}
	}
	type typed struct {
		text  string
		means []int
	}
	from := pick(dice, modelDays...) + pick[event.Day](dice, 0, 0, 1, -1)
	to := from + pick[event.Day](dice, 0, 1, 3, 100)
	client := pick(dice, typed{aino, []int{0}}, typed{" " + strings.ToLower(helmi), []int{2}}, typed{"b2", []int{1}}, typed{"MÄK", []int{0, 1}},
		typed{"eero mäk", []int{1}}, typed{"120375*", []int{0}}, typed{"*nen", []int{1}}, typed{hetuOf(1950, 9), nil}, typed{"kukaan", nil})
	user := pick(dice, typed{"LKoski", []int{0}}, typed{"lko*", []int{0, 1}}, typed{"salo", []int{2}}, typed{"Lauri Korpi", []int{1}}, typed{"xyz", nil})
	kinds := []event.Kind{pick(dice, modelKinds...), pick(dice, modelKinds...)}
	source := pick(dice, modelSources...)

	maybe(func() { s.Period = event.Period{From: from, To: to} }, func(m modelEvent) bool { return m.Day() >= from && m.Day() <= to })
	maybe(func() { s.Client = client.text }, func(m modelEvent) bool { return slices.Contains(client.means, m.client) })
	maybe(func() { s.User = user.text }, func(m modelEvent) bool { return slices.Contains(user.means, m.user) })
	maybe(func() { s.Kinds = kinds }, func(m modelEvent) bool { return slices.Contains(kinds, m.Kind) })
	maybe(func() { s.Source = strings.ToUpper(source) }, func(m modelEvent) bool { return m.Source == source })
	maybe(func() { s.Software = "hammas 1" }, func(m modelEvent) bool { return m.Software == "Hammas 1" })
	maybe(func() { s.Register = "3" }, func(m modelEvent) bool { return m.Register == "3" || m.Register == "3=Oma" })
	maybe(func() { s.Unit = "satama" }, func(m modelEvent) bool { return m.UnitName == "Satama" })
	maybe(func() { s.Action = event.ActionAccess }, func(m modelEvent) bool { return m.Action == "1" || m.Action == "Katselu" })
	maybe(func() { s.SpecialReasonOnly = true }, func(m modelEvent) bool { return m.SpecialReasonText != "" })
	maybe(func() { s.ProtectedOnly = true }, func(m modelEvent) bool { return m.Protected == event.True })
	maybe(func() { s.UnverifiedOnly = true }, func(m modelEvent) bool { return m.RelationshipVerified == event.False })
	maybe(func() { s.FailedLoginsOnly = true }, func(m modelEvent) bool {
		return m.Kind == event.KindLogin && m.Outcome == event.OutcomeWrongPassword
	})
	maybe(func() { s.Text = "Röntgen" }, func(m modelEvent) bool { return strings.HasPrefix(strings.ToLower(m.Description), "röntgen") })
	return s
}
