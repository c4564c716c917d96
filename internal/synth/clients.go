package synth

import (
	"cmp"
	"slices"
	"sort"
	"strconv"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/hetu"
)

// Client is a row of the clients list. Every employee is a client too.
type Client struct {
	Hetu string
	// ID is the clinic's client number. The pharmacy knows its clients by hetu alone.
	ID           string
	FamilyName   string
	GivenNames   string
	Address      string
	Postcode     string
	GuardianHetu string
	// FormerHetu is on the client's events in the first half of the period.
	FormerHetu string
	Watched    bool
	// DiedOn is zero for the living.
	DiedOn event.Day
	Born   event.Day

	since     event.Day
	surname   surname
	household []*Client
	// discreet clients keep their data from their guardians between the ages of 12 and 18.
	discreet bool
	// away is the times around planted episodes, when no visit may explain a look.
	away []event.Period
	// expected is the days of visits on which planted episodes rely.
	expected []event.Day
}

func (c *Client) age(day event.Day) int { return int(float64(day-c.Born) / 365.25) }

func (c *Client) canVisit(day event.Day) bool {
	return c.since <= day && (c.DiedOn == 0 || day < c.DiedOn) &&
		!slices.ContainsFunc(c.away, func(away event.Period) bool { return away.Contains(day) })
}

// clientele is the clients of the day: as new ones come, the oldest drift away.
func (w *World) clientele(day event.Day) []*Client {
	end := sort.Search(len(w.Clients), func(i int) bool { return w.Clients[i].since > day })
	return w.Clients[max(end-w.activeClients, 0):end]
}

// census creates the people.
type census struct {
	dice
	w     *World
	taken map[string]bool
}

func newCensus(w *World) census {
	return census{dice: w.dice(topicPeople, 0), w: w, taken: map[string]bool{}}
}

func (c census) registerClients() {
	const fewest, yearlyTurnover = 200, 0.08
	w := c.w
	w.activeClients = max(int(w.clientsPerTeam*w.scale), fewest)
	for total := len(w.Clients) + w.activeClients; len(w.Clients) < total; {
		c.addHousehold(w.Period.From-event.Day(c.between(1, 8*daysPerYear)), c.between(20, 88), c.anySurname())
	}
	days := len(w.repeats)
	for total := len(w.Clients) + int(yearlyTurnover*float64(w.activeClients*days)/daysPerYear); len(w.Clients) < total; {
		c.addHousehold(w.Period.From+event.Day(c.IntN(days)), c.between(20, 80), c.anySurname())
	}
	slices.SortStableFunc(w.Clients, func(a, b *Client) int { return cmp.Compare(a.since, b.since) })
	adults := 0
	for i, client := range w.Clients {
		client.ID = strconv.Itoa(10001 + i)
		if client.GuardianHetu == "" {
			adults++
			client.Watched = adults%400 == 80
		}
	}
	w.byHetu = slices.SortedFunc(slices.Values(w.Clients), func(a, b *Client) int { return cmp.Compare(a.Hetu, b.Hetu) })
}

// recordDeaths covers the period and the year before it.
func (c census) recordDeaths() {
	w, days := c.w, len(c.w.repeats)+daysPerYear
	first := w.Period.From - daysPerYear
	w.closings = map[event.Day][]*Client{}
	for _, client := range w.Clients {
		if client.age(w.Period.From) > 75 && client.since < first && c.chance(0.04*float64(days)/daysPerYear) {
			client.DiedOn = first + event.Day(c.IntN(days))
			closing := nextWorkday(client.DiedOn + event.Day(c.between(1, 20)))
			w.closings[closing] = append(w.closings[closing], client)
		}
	}
}

// newHetu moves the birthday back where the day's codes are in use. Women have even numbers.
func (c census) newHetu(born event.Day, woman bool) (event.Day, string) {
	for ; ; born-- {
		serial := 2*c.IntN(50) + 1
		if woman {
			serial--
		}
		if code := c.claim(born, serial); code != "" {
			return born, code
		}
	}
}

// otherHetu is empty in the rare case that the code drawn is in use.
func (c census) otherHetu(born event.Day) string { return c.claim(born, c.IntN(100)) }

func (c census) claim(born event.Day, serial int) string {
	year, month, day := born.Date()
	code := hetu.Synthetic(time.Date(year, month, day, 0, 0, 0, 0, time.UTC), serial)
	if c.taken[code] {
		return ""
	}
	c.taken[code] = true
	return code
}
