package event

import (
	"reflect"
	"slices"
	"testing"
	"time"
)

func TestEachMemberHasOneField(t *testing.T) {
	var e Event
	numbers := map[uint8]bool{FieldTime.Number: true}
	for _, field := range StoredFields {
		if numbers[field.Number] || field.Get(&e) != "" {
			t.Errorf("%s shares its number or its member", field.Name)
		}
		numbers[field.Number] = true
		field.Set(&e, field.Name)
	}
	for member, value := range reflect.ValueOf(e).Fields() {
		if value.IsZero() && !slices.Contains([]string{"Ref", "Voided", "Defaulted", "Time"}, member.Name) {
			t.Errorf("%s would not be stored", member.Name)
		}
	}
	if FieldNamed("client_hetu") != FieldClientHetu || FieldNamed("hetu") != nil {
		t.Error("fields are not found by name")
	}
}

func TestDaysTileTime(t *testing.T) {
	for day := FirstDay; day <= LastDay; day++ {
		if DayOf(day.Start()) != day || DayOf(day.Start().Add(-1)) != day-1 {
			t.Fatalf("%v starts at %v", day, day.Start())
		}
	}
}

func TestCalendar(t *testing.T) {
	for text, want := range map[string]string{"4.5.2026": "2026-05-04", "04.05.2026": "2026-05-04", "2026-05-04": "2026-05-04", "29.2.2026": "", "4.5.26": ""} {
		if day, ok := ParseDay(text); ok != (want != "") || ok && day.String() != want {
			t.Errorf("%q gave %v, %v", text, day, ok)
		}
	}
	for want, got := range map[string]string{
		"28.2.2026":         Date(2028, 2, 29).AddMonths(-24).Finnish(),
		"31.1.2027":         Date(2026, 12, 31).AddMonths(1).Finnish(),
		"1.5.2026–4.5.2026": Period{Date(2026, 5, 4).FirstOfMonth(), Date(2026, 5, 4)}.Finnish(),
		"5.5.2026 00.30":    Moment(time.Date(2026, 5, 4, 21, 30, 0, 0, time.UTC)),
	} {
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func FuzzFacts(f *testing.F) {
	for _, text := range []string{"plain", "a; user=b", `"quoted"`, "`raw`", "'c'", "=", " ", "a\nb;", "\xff;"} {
		f.Add(text, text+"x")
	}
	f.Fuzz(func(t *testing.T, first, second string) {
		want := slices.DeleteFunc([]Fact{{"text", first}, {"user", second}}, func(fact Fact) bool { return fact.Value == "" })
		if got := Facts("").With("text", first).With("user", second).Items(); !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}

func TestCodes(t *testing.T) {
	for code, want := range map[Code][2]string{
		"10": {"10", ""}, "1.2.3": {"1.2.3", ""}, "10 = Sisätaudit": {"10", "Sisätaudit"}, "Hoito": {"", "Hoito"}, "a b=c": {"", "a b=c"}, "": {},
	} {
		if number, label := code.Split(); [2]string{number, label} != want {
			t.Errorf("%q gave %q and %q", code, number, label)
		}
	}
	for action, discloses := range map[Code]bool{"5": true, "13=Lähetys": true, "LUOVUTTAMINEN": true, "1": false, "": false} {
		if (&Event{Action: action}).IsDisclosure() != discloses {
			t.Errorf("%q", action)
		}
	}
}

func TestSeparatorsInValuesStayText(t *testing.T) {
	if got := ListOf("", "a\x1fb", "", "c").Items(); !slices.Equal(got, []string{"a b", "c"}) {
		t.Errorf("%q", got)
	}
	got := ExtrasOf(Extra{"z", "1\x1e2"}, Extra{"empty", ""}, Extra{"a", "3"}).Items()
	if !slices.Equal(got, []Extra{{"a", "3"}, {"z", "1 2"}}) {
		t.Errorf("%q", got)
	}
}

func TestRefs(t *testing.T) {
	for text, valid := range map[string]bool{"12.0": true, "0.1": false, "1.-1": false, "1": false, "1.2.3": false, "": false} {
		if ref, ok := ParseRef(text); ok != valid || ok && ref.String() != text {
			t.Errorf("%q gave %v, %v", text, ref, ok)
		}
	}
}
