package store_test

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"omavalvonta/internal/event"
	"omavalvonta/internal/testsite"
	"omavalvonta/store"
)

// seen is an event of a client. The name is "family given".
func seen(id int, hetu, clientID, name string) event.Event {
	family, given, _ := strings.Cut(name, " ")
	return event.Event{
		ID: strconv.Itoa(id), Time: at(may4, id), UserID: "u",
		ClientHetu: hetu, ClientID: clientID, ClientFamilyName: family, ClientGivenNames: given,
	}
}

func TestLinking(t *testing.T) {
	sameBirthday, otherSign := hetuOf(1975, 50), strings.Replace(aino, "-", "X", 1)
	type events = []event.Event
	for name, c := range map[string]struct {
		clinic, pharmacy events
		// finds gives the ids that each text finds.
		finds map[string]string
	}{
		"a client id links within its source only": {
			clinic:   events{seen(1, aino, "k7", ""), seen(2, "", "K7", "")},
			pharmacy: events{seen(3, aino, "", ""), seen(4, "", "k7", "")},
			finds:    map[string]string{aino: "1 2 3", strings.Replace(aino, "-", "–", 1): "1 2 3", "k7": "1 2 3 4"},
		},
		"a former hetu links through the client id and on to other sources": {
			clinic:   events{seen(1, sameBirthday, "7", "Mäkelä Aino"), seen(2, aino, "7", "Salmi Aino Maria")},
			pharmacy: events{seen(3, sameBirthday, "p1", ""), seen(4, "", "p1", "")},
			finds:    map[string]string{aino: "1 2 3 4", sameBirthday: "1 2 3 4", "p1": "1 2 3 4", "salmi": "1 2 3 4"},
		},
		"a corrected date of birth links under the same name": {
			clinic: events{seen(1, eero, "7", "Mäkelä Aino"), seen(2, aino, "7", "MÄKELÄ AINO")},
			finds:  map[string]string{aino: "1 2"},
		},
		"an id given to two people links no one": {
			clinic: events{seen(1, aino, "7", "Mäkelä Aino"), seen(2, eero, "7", "Mäkinen Eero"), seen(3, "", "7", "")},
			finds:  map[string]string{aino: "1", eero: "2", "7": "1 2 3"},
		},
		"twins under one id stay apart": {
			clinic: events{seen(1, aino, "7", "Mäkelä Aino"), seen(2, sameBirthday, "7", "Mäkelä Helmi")},
			finds:  map[string]string{aino: "1", sameBirthday: "2"},
		},
		"two codes that give no date of birth stay apart": {
			clinic: events{seen(1, "ULKO-1", "0", ""), seen(2, "ULKO-2", "0", "")},
			finds:  map[string]string{"ulko-1": "1", "ULKO-2": "2"},
		},
		"a name never links": {
			clinic: events{seen(1, aino, "", "Mäkelä Aino"), seen(2, "", "", "Mäkelä Aino"), seen(3, sameBirthday, "", "Ma\u0308kela\u0308 Aino")},
			finds:  map[string]string{aino: "1", "aino mäkelä": "1 2 3"},
		},
		"the century sign is part of the identity": {
			clinic: events{seen(1, aino, "", ""), seen(2, otherSign, "", "")},
			finds:  map[string]string{aino: "1", strings.ToLower(otherSign): "2"},
		},
		"a wrong check character is found as given": {
			clinic: events{seen(1, "121237-123J", "", "")},
			finds:  map[string]string{"121237-123j": "1"},
		},
		"events with no client belong to no one": {
			clinic: events{seen(1, "", "", ""), seen(2, "", "", ""), seen(3, aino, "", "")},
			finds:  map[string]string{aino: "3", "-": "", "<none>": "", "*1*": "3", "*": "1 2 3"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			site := testsite.New(t)
			site.Import("klinikka", c.clinic...)
			site.Import("apteekki", c.pharmacy...)
			for text, want := range c.finds {
				expectIDs(t, site, store.Criteria{Client: text}, strings.Fields(want)...)
				// Picking the people found gives the same events.
				var keys []event.ClientKey
				for _, person := range site.Read(store.Criteria{Client: text}).People {
					keys = append(keys, person.Key())
				}
				if len(keys) > 0 {
					expectIDs(t, site, store.Criteria{People: keys}, strings.Fields(want)...)
				}
			}
		})
	}
}

func TestALaterLinkDoesNotChangeALoggedResult(t *testing.T) {
	site := testsite.New(t)
	site.Import("a", seen(1, aino, "", ""), seen(2, "", "7", ""))
	criteria := store.Criteria{Period: event.AllTime, Client: aino}
	first := site.Read(criteria)
	site.Import("a", seen(3, aino, "7", ""))
	expectIDs(t, site, criteria, "1", "2", "3")

	again, err := site.Store.Read(t.Context(), site.Actor, store.ReadRequest{Purpose: store.ToTurnPage, Criteria: criteria, LogSize: first.LogSize})
	check(t, err)
	page, err := again.Page(t.Context(), store.PageRequest{Size: 10})
	check(t, err)
	if got := ids(page.Events); !slices.Equal(got, []string{"1"}) {
		t.Errorf("the earlier result is now %v", got)
	}
}

func TestANameThatManyShare(t *testing.T) {
	const count = 300
	site := testsite.New(t)
	var events []event.Event
	for i := range count {
		id := "k" + strconv.Itoa(i)
		events = append(events, seen(2*i, hetuOf(1900+i/10, i%10), id, "Virtanen Aino"), seen(2*i+1, "", id, ""))
	}
	criteria := store.Criteria{Client: "virt"}
	// The clients that this search leaves in memory must not hide those imported after it.
	site.Import("a", seen(1000, aino, "other", "Salmi Aino"))
	expectIDs(t, site, criteria)
	site.Import("a", events...)
	if people := site.Read(criteria).People; len(people) != count || len(people[0].Keys) != 2 {
		t.Errorf("found %d people, the first of them %+v", len(people), people[0])
	}
	expectIDs(t, site, criteria, ids(events)...)
}

func TestIdentifiersCoverTheWholeLog(t *testing.T) {
	site := testsite.New(t)
	e := seen(1, eero, "7", "Mäkinen Eero")
	e.Device = "HUONE-2"
	site.Import("a", e, seen(2, aino, "", ""))
	known, err := site.Read(store.Criteria{Client: aino}).Identifiers(t.Context())
	check(t, err)
	if len(slices.Collect(known.Clients)) != 2 || !slices.Equal(known.Devices, []string{"HUONE-2"}) || !slices.Contains(known.Users, store.User{Source: "a", ID: "u"}) {
		t.Errorf("got %+v", known)
	}
}
