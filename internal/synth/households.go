package synth

import (
	"fmt"

	"omavalvonta/internal/event"
)

// home is a household being registered.
type home struct {
	census
	since             event.Day
	address, postcode string
	members           []*Client
}

func (c census) anySurname() surname { return pickTradition(c.dice).pickSurname(c.dice) }

func (c census) newHome(since event.Day) *home {
	return &home{
		census: c, since: since, postcode: fmt.Sprintf("000%d0", c.between(1, 9)),
		address: fmt.Sprintf("%s %d %c %d", oneOf(c.dice, streets), c.between(1, 120), 'A'+c.IntN(6), c.between(1, 60)),
	}
}

func (h *home) add(name surname, age int) *Client {
	woman, family, given := h.chance(0.52), name.family[name.rank], name.men
	if woman {
		if given = name.women; name.feminine {
			family += "a"
		}
	}
	client := &Client{
		FamilyName: family, GivenNames: mostlyFirst(h.dice, given), Address: h.address, Postcode: h.postcode,
		since: h.since, surname: name, discreet: h.chance(0.35),
	}
	if second := oneOf(h.dice, given); second != client.GivenNames && h.chance(0.7) {
		client.GivenNames += " " + second
	}
	client.Born, client.Hetu = h.newHetu(max(h.since, h.w.Period.From)-event.Day(age*366+h.IntN(300)), woman)
	if h.chance(0.002) {
		client.FormerHetu = h.otherHetu(client.Born)
	}
	h.members, h.w.Clients = append(h.members, client), append(h.w.Clients, client)
	for _, member := range h.members {
		member.household = h.members
	}
	return client
}

// settle adds an adult of the given age, perhaps with a partner and children, and returns the adult.
func (h *home) settle(name surname, age int, namesakeShare, otherNameShare float64) *Client {
	head, partnerAge := h.add(name, age), max(age+h.between(-4, 4), 19)
	if luck := h.Float64(); luck < namesakeShare {
		h.add(name, partnerAge)
	} else if luck < namesakeShare+otherNameShare {
		h.add(name.pickSurname(h.dice), partnerAge)
	}
	for age >= 26 && age <= 55 && len(h.members) < 5 && h.chance(0.45) {
		h.add(name, h.between(3, min(17, age-20))).GuardianHetu = head.Hetu
	}
	return head
}

func (c census) addHousehold(since event.Day, age int, name surname) *Client {
	return c.newHome(since).settle(name, age, 0.4, 0.15)
}

// addStaffFamily deals the circumstances out in turn, so that even a small staff has each of them.
func (c census) addStaffFamily(since event.Day) (self, ward, kin *Client) {
	nth, name, age := len(c.w.Staff), c.anySurname(), c.between(25, 52)
	switch nth % 3 {
	case 0:
		name = surname{finnish, c.between(rareRank, len(finnish.family)-1)}
	case 1:
		name = surname{finnish, c.IntN(12)}
	}
	if nth%4 == 0 {
		self = c.newHome(since).settle(name, age, 0, 1)
	} else {
		self = c.addHousehold(since, age, name)
	}
	if name.isRare() {
		kin = c.addHousehold(since, age+c.between(-5, 30), name)
	}
	if nth%5 == 2 {
		elsewhere := c.newHome(since)
		otherParent := elsewhere.add(c.anySurname(), age)
		ward = elsewhere.add(oneOf(c.dice, []surname{name, otherParent.surname}), c.between(3, min(15, age-20)))
		ward.GuardianHetu = self.Hetu
	}
	return self, ward, kin
}
