package synth

import (
	"cmp"
	"fmt"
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
	household []*Client
	// discreet clients keep their data from their guardians between the ages of 12 and 18.
	discreet bool
	// away is the times around planted episodes, when no visit may explain a look.
	away []event.Period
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
	const perTeam, fewest, yearlyTurnover = 4000, 200, 0.08
	w := c.w
	w.activeClients = max(int(perTeam*w.scale), fewest)
	for total := len(w.Clients) + w.activeClients; len(w.Clients) < total; {
		c.addHousehold(w.Period.From-event.Day(c.between(1, 8*daysPerYear)), c.between(20, 88))
	}
	days := len(w.repeats)
	for total := len(w.Clients) + int(yearlyTurnover*float64(w.activeClients*days)/daysPerYear); len(w.Clients) < total; {
		c.addHousehold(w.Period.From+event.Day(c.IntN(days)), c.between(20, 80))
	}
	slices.SortStableFunc(w.Clients, func(a, b *Client) int { return cmp.Compare(a.since, b.since) })
	for i, client := range w.Clients {
		client.ID = strconv.Itoa(10001 + i)
		client.Watched = i%500 == 100 && client.GuardianHetu == ""
		if client.age(w.Period.From) > 75 && client.since < w.Period.From && c.chance(0.04*float64(days)/daysPerYear) {
			client.DiedOn = w.Period.From + event.Day(c.IntN(days))
		}
	}
}

// addHousehold adds an adult of the given age, perhaps with a partner and children, and returns the adult.
func (c census) addHousehold(since event.Day, age int) *Client {
	names := pickTradition(c.dice)
	family, today := mostlyFirst(c.dice, names.family), max(since, c.w.Period.From)
	address := fmt.Sprintf("%s %d %c %d", oneOf(c.dice, streets), c.between(1, 120), 'A'+c.IntN(6), c.between(1, 60))
	postcode := fmt.Sprintf("000%d0", c.between(1, 9))
	var members []*Client
	add := func(family string, age int) *Client {
		woman, given := c.chance(0.52), names.men
		if woman {
			if given = names.women; names.feminine {
				family += "a"
			}
		}
		client := &Client{
			FamilyName: family, GivenNames: mostlyFirst(c.dice, given), Address: address, Postcode: postcode,
			since: since, discreet: c.chance(0.35),
		}
		if second := oneOf(c.dice, given); second != client.GivenNames && c.chance(0.7) {
			client.GivenNames += " " + second
		}
		client.Born, client.Hetu = c.newHetu(today-event.Day(age*366+c.IntN(300)), woman)
		if c.chance(0.002) {
			client.FormerHetu = c.otherHetu(client.Born)
		}
		members = append(members, client)
		return client
	}
	head := add(family, age)
	if c.chance(0.4) {
		add(family, max(age+c.between(-4, 4), 19))
	} else if c.chance(0.25) {
		add(mostlyFirst(c.dice, names.family), max(age+c.between(-4, 4), 19))
	}
	for age >= 26 && age <= 55 && len(members) < 5 && c.chance(0.45) {
		add(family, c.between(3, min(17, age-20))).GuardianHetu = head.Hetu
	}
	for _, member := range members {
		member.household = members
	}
	c.w.Clients = append(c.w.Clients, members...)
	return head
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
