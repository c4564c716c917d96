package logfile

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"
	"pgregory.net/rapid"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
)

var sample = [][]string{
	{"time", "user_name", "client_hetu", "client_birth_date", "client_id", "roles", "delayed", "description", "huone"},
	{"2015-01-09T03:00:12+02:00", "Väinö Åström", "120375X912X", "1975-03-12", "1001", "lääkäri|esimies", "true", "a; \"b\", c\nd", "12"},
	{"2015-07-09T23:30:00+03:00", "Yrjö", "", "", "", "", "", "'=1+1 <script>", ""},
}

var sampleEvents = []event.Event{{
	Time: time.Date(2015, 1, 9, 3, 0, 12, 0, event.Helsinki), Kind: event.KindData, Source: "clinic", UserName: "Väinö Åström",
	ClientHetu: "120375X912X", ClientBirthDate: "1975-03-12", ClientID: "1001", Roles: event.ListOf("lääkäri", "esimies"),
	Delayed: event.True, Description: "a; \"b\", c\nd", Extras: event.ExtrasOf(event.Extra{Name: "huone", Value: "12"}),
}, {
	Time: time.Date(2015, 7, 9, 23, 30, 0, 0, event.Helsinki), Kind: event.KindData, Source: "clinic", UserName: "Yrjö",
	Description: "'=1+1 <script>",
}}

func TestEveryWayOfSavingGivesTheSameEvents(t *testing.T) {
	clean, semicolons, objects := asCSV(sample, ','), asCSV(sample, ';'), exported(sampleEvents)
	encode := func(as encoding.Encoding, text string) string {
		encoded, _ := as.NewEncoder().String(text)
		return encoded
	}
	header, body, _ := strings.Cut(semicolons, "\n")
	array := "[" + strings.Replace(objects, "\n", ",", 1) + "]"
	for name, content := range map[string]string{
		"clean":                     clean,
		"mark before quoted header": "\ufeff\"time\"" + strings.TrimPrefix(semicolons, "time"),
		"windows-1252":              encode(charmap.Windows1252, semicolons),
		"dos 850":                   encode(charmap.CodePage850, semicolons),
		"utf-16 with mark":          encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), asCSV(sample, '\t')),
		"utf-16le":                  encode(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), clean),
		"utf-16be":                  encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), objects),
		"decomposed":                norm.NFD.String(clean),
		"pipes":                     asCSV(sample, '|'),
		"stated separator":          "sep=^\n" + asCSV(sample, '^'),
		"crlf":                      strings.ReplaceAll(clean, "\n", "\r\n") + "\x1a",
		"cr":                        strings.ReplaceAll(clean, "\n", "\r"),
		"empty rows":                "\n;;\n" + header + "\n \n" + body + ";;;;\n",
		"repeated header":           header + "\n\ufeff" + semicolons + header,
		"json lines":                objects,
		"json array":                array,
		"json laid out":             strings.NewReplacer("{", "{\r\n ", `,"d`, ",\r\n \"d").Replace(array),
		"json loosely typed": lines(
			`{"TIME":"9.1.2015 3.00.12","user_name":" Väinö Åström","LKT4.1":" 120375x912x ","client_birth_date":"12.3.1975",`+
				`"client_id":1001.0,"roles":"lääkäri | esimies","delayed":1,"description":"a; \"b\", c\r\nd","huone":12}`,
			`{"time":"2015-07-09T20:30:00Z","user_name":"Yrj\u00f6","client_hetu":null,"roles":[],"description":"'=1+1 <script>"}`),
		"excel as text": asWorkbook(t, sample),
		"excel typed, on two sheets": asWorkbook(t, [][]any{
			{"time", "user_name", 4.1, "client_birth_date", "client_id", "roles", "delayed", "description", "huone"},
			{time.Date(2015, 1, 9, 3, 0, 12, 0, time.UTC), "Väinö Åström", "120375X912X", time.Date(1975, 3, 12, 0, 0, 0, 0, time.UTC),
				1001, "lääkäri|esimies", true, "a; \"b\", c\nd", 12},
		}, [][]any{
			{"user_name", "Päivä", "Kello", "description"},
			{"Yrjö", time.Date(2015, 7, 9, 0, 0, 0, 0, time.UTC), 23*time.Hour + 30*time.Minute, "'=1+1 <script>"},
		}),
	} {
		t.Run(name, func(t *testing.T) {
			got := read(t, content)
			expect(t, "events", got.events, sampleEvents...)
			expect(t, "warnings", got.warned())
			if got.rejected != nil {
				t.Errorf("rejected %+v", got.rejected)
			}
		})
	}
}

func TestFormatsAgreeOnAnyText(t *testing.T) {
	text := rapid.StringOfN(rapid.RuneFrom([]rune("aÄ1 ;,|\t\"'\n\r=<&\\_\u0308😀")), 0, 6, -1)
	rapid.Check(t, func(t *rapid.T) {
		rows := [][]string{{"time", "user_id", "details", "views", "client_id", "muu", "a", "b", "c", "d", "e", "f"}}
		for range rapid.IntRange(1, 4).Draw(t, "rows") {
			at := time.Unix(rapid.Int64Range(0, 1.7e9).Draw(t, "time"), 0).UTC().Format(time.RFC3339)
			rows = append(rows, []string{at, "u", text.Draw(t, "details"), text.Draw(t, "views"), "7", text.Draw(t, "extra"), "", "", "", "", "", "z"})
		}
		want := read(t, asWorkbook(t, rows)).events
		if len(want) != len(rows)-1 {
			t.Fatalf("%d events from %d rows", len(want), len(rows)-1)
		}
		expect(t, "csv", read(t, asCSV(rows, rapid.SampledFrom([]rune(";,\t|")).Draw(t, "separator"))).events, want...)
		expect(t, "json", read(t, exported(want)).events, want...)
	})
}

func TestEveryFieldSurvivesExport(t *testing.T) {
	full := event.Event{
		Time:    time.Date(2025, 10, 26, 1, 30, 0, 123456789, time.UTC).In(event.Helsinki),
		Extras:  event.ExtrasOf(event.Extra{Name: "huone", Value: "a|b"}),
		Remarks: event.ListOf(event.RemarkRepeatedHour, event.RemarkInvalidHetu),
	}
	for _, field := range event.Fields {
		switch {
		case field.Type == event.TypeSwitch:
			field.Set(&full, "false")
		case field.Type.Repeats():
			field.Set(&full, string(event.ListOf("a|b", field.Name)))
		case field.Type != event.TypeTime:
			field.Set(&full, strings.ToUpper(field.Name))
		}
	}
	full.Original = " <a>\r\n a\u0308 </a>\n"
	full.Kind, full.Outcome, full.Source = event.KindLogView, event.OutcomeLocked, "clinic"
	expectRoundTrip(t, &result{events: []event.Event{full}})
}

func TestSourceOfAnExportIsKept(t *testing.T) {
	got := read(t, lines("time,user_id,source,original_source",
		"2026-01-01 10:00,u,clinic,", "2026-01-01 10:00,u,old,", "2026-01-01 10:00,u,old,older", "2026-01-01 10:00,u,old,clinic"))
	expect(t, "sources", got.column(event.FieldSource), "clinic", "clinic", "clinic", "clinic")
	expect(t, "original sources", got.column(event.FieldOriginalSource), "", "old", "older", "")
}

func TestIdenticalRowsAreTwoEvents(t *testing.T) {
	expect(t, "users", read(t, lines("time,user_id", "2026-01-01 10:00,u", "2026-01-01 10:00,u")).column(event.FieldUserID), "u", "u")
}

func describe(rejections []Rejection) []string {
	var described []string
	for _, r := range rejections {
		described = append(described, fmt.Sprintf("%s%d %s %s", r.Sheet, r.Line, strings.TrimPrefix(r.Cause.Key, "logfile."), r.Raw))
	}
	return described
}

func TestEveryRowOfTextIsAccountedFor(t *testing.T) {
	got := read(t, lines(
		"Käyttöloki, Klinikka Oy", "Päivä;20.12.2026;Käyttäjän nimi;Vieno", "", "time;user_id;details",
		"2026-01-01 10:00;a;\"two", "lines\"",
		"eilen;b;", ";c;x", "2026-01-01 10:00;;x", "2026-01-01 10:00;d;x;y", "just words",
		"2026-01-01 10:00;e;\"never closed", "2026-01-01 10:00;f",
		"Käyttöloki, Klinikka Oy", "user_id;time", "g;2026-01-01 10:00", "-----", "Yhteensä;9"))
	expect(t, "users", got.column(event.FieldUserID), "a", "e", "f", "g")
	expect(t, "rejections", describe(got.rejected), "7 bad_time eilen;b;", "8 no_time ;c;x", "9 no_user 2026-01-01 10:00;;x",
		"10 too_many_cells 2026-01-01 10:00;d;x;y", "11 bad_time just words")
	expect(t, "warnings", got.warned(), "skipped", "unclosed_quote", "short_row")
	expect(t, "skipped rows", got.Warnings[0].Args, "5", "1, 2, 14, 17, 18")
}

func TestEveryRowOfAWorkbookIsAccountedFor(t *testing.T) {
	book := asWorkbook(t,
		[][]string{{"Ohje"}},
		[][]string{{"Loki"}, {}, {"time", "user_id"}, {"2026-01-01 10:00", "a", "note"}, {"eilen", "b"}},
		[][]string{{"2026-01-01 10:00", "c", "x"}})
	got := read(t, book)
	expect(t, "extras", got.events[0].Extras.Items(), event.Extra{Name: "column_3", Value: "note"})
	expect(t, "rejections", describe(got.rejected), "Sheet25 bad_time eilen\tb", "Sheet31 above_header 2026-01-01 10:00\tc\tx")
	expect(t, "skipped rows", got.Warnings[0].Args, "2", "1, 1 (#2)")

	got, err := tryRead(book, Options{Sheet: "sheet2"})
	if err != nil || len(got.events) != 1 || len(got.rejected) != 1 || got.Format != "xlsx" {
		t.Errorf("one sheet gave %+v, %v", got, err)
	}
}

func TestEveryJSONItemIsAccountedFor(t *testing.T) {
	const good = `{"time":"2026-01-01 10:00","user_id":"a","x":{"y": ["]}\""]}}`
	got := read(t, lines(`r":"cut"}`, good, "", `{"time":"2026-01-01 10:00"`, "[1]", `{"user_id":"b"}`, good+good))
	expect(t, "extras", got.events[0].Extras.Items(), event.Extra{Name: "x", Value: `{"y":["]}\""]}`})
	expect(t, "rejections", describe(got.rejected), `1 not_an_object r":"cut"}`, `4 not_an_object {"time":"2026-01-01 10:00"`,
		"5 not_an_object [1]", `6 no_time {"user_id":"b"}`, "7 not_an_object "+good+good)

	got = read(t, "[\r\n"+good+",\r\n7,\r\n{\"a\":\r\n1},"+good+"]")
	expect(t, "users", got.column(event.FieldUserID), "a", "a")
	expect(t, "rejections", describe(got.rejected), "3 not_an_object 7", "4 no_time {\"a\":\r\n1}")
}

func TestRefusals(t *testing.T) {
	for content, want := range map[string]string{
		"a,b\n1,2\n":                                    "logfile.no_header",
		strings.Repeat("2026-01-01,a,b\n", 200):         "logfile.no_header",
		"time,kuka\n2026-01-01,a\n":                     "logfile.no_user_column",
		"milloin;user_id\n2026-01-01;a\n":               "logfile.no_time_column",
		`{"resourceType":"Bundle"}`:                     "logfile.no_known_keys",
		`[{"time":"2026-01-01","user_id":"a"},`:         "logfile.broken_json",
		"[{\"time\":\"2026,\n\"user_id\":\"a\"}]":       "logfile.broken_json",
		`{"time":` + strings.Repeat("[", 5000):          "logfile.nested_too_deep",
		`[{"a":"` + strings.Repeat("x", 2<<20):          "table.row_too_long",
		`{"a":1` + strings.Repeat(`,"a":1`, 1000) + "}": "table.too_many_columns",
		asWorkbook(t, [][]string{}):                     "table.empty",
	} {
		_, err := tryRead(content, testOptions)
		if refusal := fault.As(err); refusal == nil || refusal.Message.Key != want {
			t.Errorf("%.40q gave %v, want %s", content, err, want)
		} else {
			expectComplete(t, refusal.Message)
		}
	}
}

func TestWarningsAreGatheredAndHoldNothingPersonal(t *testing.T) {
	got := read(t, "time,user_name,client_hetu\n"+strings.Repeat("2026-01-01 10:00,Vieno,121237-123J|121237-124J\n", 9000))
	expect(t, "warnings", got.warned(), "invalid_hetu")
	expect(t, "arguments", got.Warnings[0].Args, "9000", "2, 3, 4, 5, 6, …")
	if len(got.progress) < 3 || !slices.IsSorted(got.progress) || got.progress[0] == got.progress[len(got.progress)-1] {
		t.Errorf("progress %v", got.progress)
	}
	expect(t, "cause", read(t, "time,user_id\n120375-912X,u\n").rejected[0].Cause.Args, "…")
}

type stoppingSink struct {
	result
	stop func() error
}

func (s *stoppingSink) Event(*event.Event) error { return s.stop() }

func TestReadingStops(t *testing.T) {
	file, full := section("time,user_id\n"+strings.Repeat("2026-01-01 10:00,u\n", 20_000)), errors.New("disk full")
	if _, err := Read(t.Context(), file, testOptions, &stoppingSink{stop: func() error { return full }}); !errors.Is(err, full) {
		t.Errorf("a failing sink gave %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, err := Read(ctx, file, testOptions, &stoppingSink{stop: func() error { cancel(); return nil }}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelling gave %v", err)
	}
}
