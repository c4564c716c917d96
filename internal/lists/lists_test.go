package lists_test

import (
	"slices"
	"testing"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/hetu"
	"omavalvonta/internal/i18n"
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

func TestAppointmentsAddUpAndShiftsAreReplaced(t *testing.T) {
	site := testsite.New(t)
	slots := func(c lists.Calendar) (times []string) {
		all, err := c.In(t.Context(), site.Store, event.AllTime)
		check(t, err)
		for _, slot := range all {
			times = append(times, slot.UserID+" "+event.Moment(slot.Start))
		}
		return times
	}
	site.ImportList(lists.New("appointments"), "s", "client_id,user_id,start,end\n1,a,2.3.2026 9.00,2.3.2026 9.30\n")
	second := site.ImportList(lists.New("appointments"), "s", "client_id,user_id,start,end\n1,a,2026-03-02T07:00:00Z,2.3.2026 9.30\n2,a,2.3.2026 8.00,\n3,a,2.3.2026 12.00,2.3.2026 11.00\n")
	if got := slots(lists.Appointments); !slices.Equal(got, []string{"a 2.3.2026 08.00", "a 2.3.2026 09.00"}) ||
		second.Counts != (intake.Counts{Read: 3, Stored: 1, Duplicate: 1, Rejected: 1}) {
		t.Errorf("appointments %v, %+v", got, second.Counts)
	}
	site.ImportList(lists.New("shifts"), "s", "user_id,start,end\na,2.3.2026 8.00,2.3.2026 16.00\nb,2.3.2026 9.00,2.3.2026 17.00\n")
	site.ImportList(lists.New("shifts"), "s", "user_id,start,end\na,2.3.2026 12.00,2.3.2026 20.00\n")
	if got := slots(lists.Shifts); !slices.Equal(got, []string{"b 2.3.2026 09.00", "a 2.3.2026 12.00"}) {
		t.Errorf("shifts %v", got)
	}
}

func TestCodesAreNamedByAListOrByHand(t *testing.T) {
	site := testsite.New(t)
	site.Import("s", event.Event{Time: testsite.Start, UserID: "u", Profession: "0901", Purpose: "901", Views: event.ListOf("10", "902=Oma nimi")})
	unlabelled := func() []lists.Unlabelled {
		codes, err := lists.UnlabelledCodes(t.Context(), site.Store, site.Actor, event.AllTime)
		check(t, err)
		return codes
	}
	if got := unlabelled(); !slices.Equal(got, []lists.Unlabelled{{List: "profession", Code: "0901", Events: 1}, {List: "purpose", Code: "901", Events: 1}}) {
		t.Fatalf("unlabelled: %v", got)
	}

	// A made-up list, in the layout and encoding of a download.
	field, err := lists.CodeField("1.2.246.537.6.140.2008")
	check(t, err)
	result := site.ImportList(lists.NewCodes(field), "k", "CodeId;Abbreviation;ShortName;LongName;ExpiringDate;Status;A:L\xe5ngt_namn\r\n"+
		"0901;x;Lyhyt;\"Keksitty; esimerkkil\xe4\xe4k\xe4ri\";31.12.2019;1;Exempell\xe4kare\r\n")
	if result.Stored != 1 || len(result.Warnings) > 1 {
		t.Errorf("%+v", result)
	}
	check(t, lists.NameCode(t.Context(), site.Store, site.Actor, lists.CodeName{List: "purpose", Code: "901", Finnish: "Oma tarkoitus"}))
	words, err := lists.Words(t.Context(), site.Store, i18n.Swedish)
	check(t, err)
	if got := words.Code(field, "0901") + ", " + words.Code(event.FieldPurpose, "901") + ", " + words.Code(field, "901"); got != "Exempelläkare, Oma tarkoitus, Okänd kod 901" || len(unlabelled()) != 0 {
		t.Errorf("got %s", got)
	}
}
