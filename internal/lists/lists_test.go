package lists_test

import (
	"slices"
	"testing"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/hetu"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/lists"
	"omavalvonta/internal/testsite"
	"omavalvonta/store"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func born(year, serial int) string {
	return hetu.Synthetic(time.Date(year, time.March, 12, 0, 0, 0, 0, time.UTC), serial)
}

func ids(events []event.Event) (ids []string) {
	for _, e := range events {
		if !e.IsOwn() {
			ids = append(ids, e.ID)
		}
	}
	return ids
}

func TestImportingAListAgainUpdatesIt(t *testing.T) {
	site := testsite.New(t)
	first := site.ImportList(lists.New("staff"), "hr", "Henkilöstö 2026\nTunnus;Nimi;Turvakielto;started_on;Kengännumero\n"+
		"u1;Aino Aho;kyllä;1.2.2020;38\nu2;Bo Berg;;03/04/2021;\n;Nimetön;;;\nu3;Cai;ei;13/04/2021;\nu4;Dan;;joskus;\n")
	if want := (intake.Counts{Read: 5, Stored: 3, Rejected: 2}); first.Counts != want || len(first.Warnings) != 2 || first.Sample[0].Line != 5 {
		t.Fatalf("first import: %+v", first)
	}
	second := site.ImportList(lists.New("staff"), "hr", `{"user_id":"u1","ended_on":"2026-05-31","hide_name":null}`+"\n"+`{"user_id":"u2"}`)
	if want := (intake.Counts{Read: 2, Stored: 1, Duplicate: 1}); second.Counts != want {
		t.Errorf("second import: %+v", second.Counts)
	}
	staff, err := site.Store.Staff(t.Context())
	check(t, err)
	find := func(id string) store.Employee {
		return staff[slices.IndexFunc(staff, func(e store.Employee) bool { return e.UserID == id })]
	}
	if aino := find("u1"); aino.Name != "Aino Aho" || !aino.HideName || aino.EndedOn.String() != "2026-05-31" {
		t.Errorf("columns that the second file lacks were lost: %+v", aino)
	}
	if got := find("u2").StartedOn.String(); got != "2021-04-03" {
		t.Errorf("a later row should have settled the order of day and month, got %s", got)
	}
	if !site.Verify().Intact() {
		t.Error("the log does not verify")
	}
}

func TestAListIsRefusedWholeWhereItCannotBeRead(t *testing.T) {
	site := testsite.New(t)
	for content, key := range map[string]string{
		"a;b\n1;2\n":                             "listfile.no_header",
		"user_id;ended_on\nu1;\nu2;03/04/2026\n": "listfile.date_order",
	} {
		_, err := intake.ImportList(t.Context(), site.Store, site.Actor, lists.New("staff"), testsite.File("x.csv", content), intake.Options{Source: "hr"})
		if found := fault.As(err); found == nil || found.Message.Key != key {
			t.Errorf("%q: got %v, want %s", content, err, key)
		}
	}
	if staff, _ := site.Store.Staff(t.Context()); len(staff) != 0 {
		t.Errorf("stored %v", staff)
	}
}

func TestTheClientListLinksIdentifiers(t *testing.T) {
	site := testsite.New(t)
	now, former := born(1975, 1), born(1976, 2)
	site.Import("klinikka",
		event.Event{ID: "present", Time: testsite.Start, UserID: "u", ClientHetu: now},
		event.Event{ID: "former", Time: testsite.Start, UserID: "u", ClientHetu: former},
		event.Event{ID: "number", Time: testsite.Start, UserID: "u", ClientID: "77"})
	site.Import("apteekki", event.Event{ID: "another source's 77", Time: testsite.Start, UserID: "u", ClientID: "77"})
	site.ImportList(lists.New("clients"), "klinikka", "client_hetu,client_id,former_hetu,client_family_name\n"+now+",77,"+former+",Mäki\n")
	for _, typed := range []string{now, former, "mäki"} {
		if got := ids(site.All(store.Criteria{Client: typed})); !slices.Equal(got, []string{"present", "former", "number"}) {
			t.Errorf("%s finds %v", typed, got)
		}
		if people := site.Read(store.Criteria{Client: typed}).People; len(people) != 1 || people[0].Hetu != now {
			t.Errorf("%s is %+v", typed, people)
		}
	}
}

func TestAProtectedEmployeeIsHiddenUnderEveryIDAndName(t *testing.T) {
	site := testsite.New(t)
	site.Import("a", event.Event{ID: "1", Time: testsite.Start, UserID: "AAHO", UserName: "Aino Aho"})
	site.Import("b", event.Event{ID: "2", Time: testsite.Start, UserID: "501", UserName: "Koski, Aino"},
		event.Event{ID: "3", Time: testsite.Start, UserID: "502", UserName: "Bo Berg"})
	site.ImportList(lists.New("staff"), "hr", "user_id,hetu,hide_name\naaho,"+born(1980, 1)+",voimassa 2027 asti\n501,"+born(1980, 1)+",\n502,,\n")

	if got := ids(site.All(store.Criteria{User: "aaho"})); !slices.Equal(got, []string{"1", "2"}) {
		t.Errorf("her events are %v", got)
	}
	known, err := lists.Known(t.Context(), site.Store, site.Read(store.Criteria{}))
	check(t, err)
	if hidden := known.HiddenNames; !slices.Contains(hidden, "Aino Aho") || !slices.Contains(hidden, "Koski, Aino") || slices.Contains(hidden, "Bo Berg") {
		t.Errorf("hidden: %q", hidden)
	}
}
