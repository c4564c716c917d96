package logfile

import (
	"encoding/json"
	"testing"
	"time"
	"unicode/utf8"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
)

func FuzzRead(f *testing.F) {
	f.Add(asCSV(sample, ';'))
	f.Add(exported(sampleEvents))
	f.Add("[" + exported(sampleEvents[:1]) + ",1]")
	f.Add(timesFile("26.10.2025 3.50", "26.10.2025 3.10", "13/04/2026", "03/04/2026", "9 Jan 2015", "42013.5"))
	f.Add("Päivä,Kello,2.2,4.1,4.3,6.5,remarks\n1.1.2026,10.00,u,a|b,c|d,1.1.2020-2.2.2020,no_clock")
	f.Add(winHITFile(winHITRows...))
	f.Add(vendorJSON)
	f.Fuzz(func(t *testing.T, content string) { expectSound(t, content, testOptions) })
}

func expectSound(t *testing.T, content string, options Options) {
	got, err := tryRead(content, options)
	if err != nil && fault.As(err) == nil {
		t.Fatalf("technical error: %v", err)
	}
	for _, e := range got.events {
		if e.UserKey() == "" || e.Kind == "" || !event.AllTime.Contains(e.Day()) {
			t.Fatalf("incomplete event %+v", e)
		}
		for _, field := range event.StoredFields {
			if !utf8.ValidString(field.Get(&e)) {
				t.Fatalf("%s is %q", field.Name, field.Get(&e))
			}
		}
	}
}

// FuzzInspect checks that a file can be read by its own guess, and a known one with the same result.
func FuzzInspect(f *testing.F) {
	for _, seed := range []string{asCSV(sample, ';'), pharmacyFile, winHITFile(winHITRows...), exported(sampleEvents), vendorJSON} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		inspection, err := Inspect(t.Context(), section(content), testOptions)
		if err != nil && fault.As(err) == nil {
			t.Fatalf("technical error: %v", err)
		}
		for _, row := range inspection.Rows {
			if len(row) != len(inspection.Headers) {
				t.Fatalf("row %q under %q", row, inspection.Headers)
			}
		}
		guessed, err := tryRead(content, withProfile(&inspection.Guess))
		if err != nil && (fault.As(err) == nil || fault.As(err).Message.Key == "logfile.profile.repeated_header") {
			t.Fatalf("the guess gave %v", err)
		}
		// JSON objects may differ in layout, which one profile cannot follow.
		if plain, plainErr := tryRead(content, testOptions); err == nil && plainErr == nil && plain.Format == "csv" {
			expect(t, "events", guessed.events, plain.events...)
		}
	})
}

func FuzzProfile(f *testing.F) {
	stored, _ := json.Marshal(pharmacyProfile())
	f.Add(stored, pharmacyFile)
	f.Add([]byte(`{"columns":[{"header":"a","target":"time"},{"header":"b","target":"user"},{"header":"c","target":"client"}],
		"values":[{"header":"c","from":"","field":"delayed","to":"true"}],"zone":"UTC"}`), `{"a":"1.1.2026 10.00","b":"u","c":["1","Aho, Aino"]}`)
	f.Fuzz(func(t *testing.T, stored []byte, content string) {
		var profile Profile
		if json.Unmarshal(stored, &profile) != nil {
			return
		}
		expectSound(t, content, withProfile(&profile))
		if _, err := Inspect(t.Context(), section(content), withProfile(&profile)); err != nil && fault.As(err) == nil {
			t.Fatalf("technical error: %v", err)
		}
	})
}

func FuzzStampAgreesWithRFC3339(f *testing.F) {
	for _, seed := range []string{"2015-01-09T03:00:12.5+02:00", "2015-01-09T03:00:12Z", "9.1.2015 klo 3.00 ip.", "Jan 9, 2015"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		s, ok := parseStamp(text)
		want, err := time.Parse(time.RFC3339, text)
		if err != nil || !ok {
			return
		}
		if wall, exists := s.wallClock(); !exists || !wall.Add(-time.Duration(s.offset)*time.Second).Equal(want) {
			t.Fatalf("%q read as %+v", text, s)
		}
	})
}
