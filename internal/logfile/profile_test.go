package logfile

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"pgregory.net/rapid"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
)

var pharmacyRows = [][]string{
	{"Hetki", "Farmaseutti", "Kohde", "Kohteen nimi", "Tap", "Kassa", "Verkko", "Määrä"},
	{"9.1.2026 14.30.12", "vm", "120375-912X", "Aino Maria Åström", "Reseptihaku", "K1", "10.0.0.1", ""},
	{"9.1.2026 14.31.00", "vm", "120375-912X", "Aino Maria Åström", "T", "K1", "10.0.0.1", "1,5"},
	{"9.1.2026 14.32.00", "ek", "290200A915U", "Bo af Berg", "Reseptihaku", "K2", "10.0.0.2", ""},
}

var (
	pharmacyTitles = [][]string{{"Malliapteekki, käyttöloki"}, {"Aikaväli", "1.1.2026", "31.1.2026"}, {"Rajaus", "kaikki"}, {}}
	pharmacyPage   = slices.Concat(pharmacyTitles, pharmacyRows, [][]string{{"Yhteensä", "3"}})
	pharmacyFile   = asCSV(pharmacyPage, ';')
)

func pharmacyProfile() *Profile {
	profile := &Profile{Columns: rulesFor(pharmacyRows[0]), Values: []Translation{
		{Header: "Tap", From: "RESEPTIHAKU", To: "1"}, {Header: "Tap", From: "T", To: "6"}, {Header: "Tap", From: "T", Field: "description", To: "Toimitus"},
	}}
	for i, target := range []string{"time", "user_id", "client_hetu", TargetClientNameGivenFirst, "action", "device", "ip"} {
		profile.Columns[i].Target = target
	}
	return profile
}

func asObjects(rows [][]string) string {
	var objects []string
	for _, row := range rows[1:] {
		var pairs []string
		for i, cell := range row {
			if cell != "" {
				pairs = append(pairs, fmt.Sprintf("%q:%q", rows[0][i], cell))
			}
		}
		objects = append(objects, "{"+strings.Join(pairs, ",")+"}")
	}
	return lines(objects...)
}

func targetsOf(profile Profile) string {
	var targets []string
	for _, rule := range profile.Columns {
		targets = append(targets, rule.Target)
	}
	return strings.Join(targets, ",")
}

func TestAnUnknownLayoutIsMappedInEveryFormat(t *testing.T) {
	for name, file := range map[string]string{
		"semicolons": pharmacyFile, "commas": asCSV(pharmacyPage, ','), "tabs": asCSV(pharmacyPage, '\t'),
		"workbook": asWorkbook(t, [][]string{strings.Fields("a b c d e f g h i j")}, pharmacyPage), "json": asObjects(pharmacyRows),
	} {
		t.Run(name, func(t *testing.T) {
			_, err := tryRead(file, testOptions)
			if fault.As(err) == nil || !strings.Contains(i18n.English.Say(fault.As(err).Message), "Import a log file") {
				t.Fatalf("with no profile: %v", err)
			}
			inspection := inspect(t, nil, file)
			expect(t, "headers", inspection.Headers, pharmacyRows[0]...)
			expect(t, "rows", slices.Concat(inspection.Rows...), slices.Concat(pharmacyRows[1:]...)...)
			expect(t, "values", inspection.Values[4], ValueCount{"Reseptihaku", 2}, ValueCount{"T", 1})
			expect(t, "guess", []string{targetsOf(inspection.Guess), fmt.Sprint(inspection.Known)}, "time,user_id,client_hetu,client_name,action,device,ip,", "false")

			const aino = "user_id=vm; device=K1; ip=10.0.0.1; client_hetu=120375-912X; client_family_name=Åström; client_given_names=Aino Maria"
			got := readBy(t, pharmacyProfile(), file)
			expect(t, "events", got.filled(), "action=1=Reseptihaku; "+aino, "action=6; "+aino+"; description=Toimitus; +Määrä=1,5; +Tap_as_given=T",
				"action=1=Reseptihaku; user_id=ek; device=K2; ip=10.0.0.2; client_hetu=290200A915U; client_family_name=af Berg; client_given_names=Bo")
			expect(t, "rejections", describe(got.rejected))
			expect(t, "export under the profile", readBy(t, pharmacyProfile(), exported(got.events)).events, got.events...)
			expect(t, "saved guess", inspect(t, pharmacyProfile(), file).Guess.Values, pharmacyProfile().Values...)
		})
	}
}

func TestColumnsMayComeInAnyOrder(t *testing.T) {
	want := readBy(t, pharmacyProfile(), pharmacyFile).events
	rapid.Check(t, func(t *rapid.T) {
		order := rapid.Permutation([]int{0, 1, 2, 3, 4, 5, 6, 7}).Draw(t, "order")
		rows := make([][]string, len(pharmacyRows))
		for i, row := range pharmacyRows {
			for _, place := range order {
				rows[i] = append(rows[i], row[place])
			}
		}
		expect(t, "events", readBy(t, pharmacyProfile(), asCSV(rows, ';')).events, want...)
	})
}

func TestAChangedLayoutStops(t *testing.T) {
	changed := func(from, to string) string { return strings.Replace(pharmacyFile, from, to, 1) }
	objects := asObjects(pharmacyRows)
	all := strings.Join(pharmacyRows[0], ", ")
	for _, c := range []struct {
		file, key string
		args      []string
	}{
		{changed("Kohde;", "Hetu;"), "changed", []string{"Kohde", "Hetu"}},
		{changed(";Määrä", ""), "missing", []string{"Määrä"}},
		{changed("Määrä", "Määrä;Salattu"), "added", []string{"Salattu"}},
		{changed("Määrä", "Määrä;Kohde"), "added", []string{"Kohde #2"}},
		{pharmacyFile + changed("Kassa", "Piste"), "changed", []string{"Kassa", "Piste"}},
		{"a;b\n1.1.2026;u\n", "changed", []string{all, "a, b"}},
		{"Aika;Käyttäjä\n1.1.2026;u\n", "changed", []string{all, "Aika, Käyttäjä"}},
		{strings.ReplaceAll(objects, `"Kassa"`, `"Piste"`), "added", []string{"Piste"}},
		{`{"Hetki":"1.1.2026 10.00","Farmaseutti":"u"}`, "missing", []string{"Kohde, Kohteen nimi"}},
	} {
		if refusal := expectRefusal(t, pharmacyProfile(), c.file, "logfile.layout."+c.key, c.args...); refusal.Code != fault.Conflict {
			t.Errorf("%v has the code %d", refusal, refusal.Code)
		}
	}
	profile := pharmacyProfile()
	profile.Sheet = "Tammikuu"
	guess := inspect(t, profile, asWorkbook(t, [][]string{{"Hetki", "Farmaseutti", "Kohteen nimi", "Tap", "Uusi"}, {"1.1.2026", "u", "A B", "T", "120375-912X"}})).Guess
	expect(t, "what is kept", []string{targetsOf(guess), guess.Sheet}, "time,user_id,client_name_given_first,action,client_hetu", "")
	expect(t, "translations", guess.Values, profile.Values...)
}

func TestOwnFieldNamesImportUnderAnyProfile(t *testing.T) {
	profile := pharmacyProfile()
	profile.Zone, profile.DateOrder, profile.Encoding, profile.Sheet = ZoneUTC, MonthFirst, "cp850", "Loki"
	rows := [][]string{{"time", "user_name", "huone"}, {"9.1.2026 10.00", "Väinö", "1"}}
	for _, file := range []string{asCSV(rows, ';'), asWorkbook(t, rows), asObjects(rows)} {
		expect(t, "events", readBy(t, profile, file).events, read(t, file).events...)
	}
	partlyOwn := &Profile{Columns: []ColumnRule{{"time", "time"}, {"user_id", "user_id"}, {"pat", "client_id"}}}
	_ = expectRefusal(t, partlyOwn, "time;user_id;pt\n1.1.2026;u;7\n", "logfile.layout.changed", "pat", "pt")
	_ = expectRefusal(t, partlyOwn, "time;user_id\n1.1.2026;u\n", "logfile.layout.missing", "pat")
	expect(t, "clients", readBy(t, partlyOwn, "time;user_id;client_id\n1.1.2026;u;7\n").column(event.FieldClientID), "7")
}

func TestAProfilesSettings(t *testing.T) {
	profile := &Profile{Columns: []ColumnRule{{"a", "time"}, {"b", "user_name"}}, Zone: ZoneUTC, DateOrder: MonthFirst, Encoding: "macintosh"}
	file := lines("a;b", "03/04/2026 10:00;Väinö", "2026-03-04T10:00+02:00;Väinö")
	mac, _ := charmap.Macintosh.NewEncoder().String(file)
	for _, content := range []string{file, mac} {
		got := readBy(t, profile, content)
		expect(t, "times", got.column(event.FieldTime), "2026-03-04T12:00:00+02:00", "2026-03-04T10:00:00+02:00")
		expect(t, "names", got.column(event.FieldUserName), "Väinö", "Väinö")
	}
	_ = expectRefusal(t, profile, file+"31/03/2026 10:00;u\n", "logfile.layout.date_order", "4", "31/03/2026 10:00")
}

func TestNamelessRepeatedAndIgnoredColumns(t *testing.T) {
	file := asWorkbook(t, [][]string{{"Aika", "", "Käyttäjä", "Käyttäjä", "Kone"}, {"1.1.2026 10.00", "x", "a", "b", "k", "120375-912X"}})
	inspection := inspect(t, nil, file)
	expect(t, "headers", inspection.Headers, "Aika", "column_2", "Käyttäjä", "Käyttäjä #2", "Kone", "column_6")
	profile := &inspection.Guess
	profile.Columns[2].Target, profile.Columns[4].Target = "os_user", ""
	got := readBy(t, profile, file)
	expect(t, "events", got.filled(), "user_id=b; os_user=a; client_hetu=120375-912X; +Kone_as_given=k; +column_2=x")
	expectRoundTrip(t, got)
}

func TestGuessesFromValues(t *testing.T) {
	for file, want := range map[string]string{
		"a;b;c;d;e\n9.1.2026;10.11.12;vm;Aho 120375-912X;läst\n":                          "date,clock,user_id,client,action",
		"Synt.aika;Leimattu;Tekijän hetu;As.nro\n1.2.1975;9.1.2026 10.00;120375-912X;7\n": "client_birth_date,time,user_id,client_id",
		"a;b\n46031,6043;vm\n":                            "time,user_id",
		"Hetki;Farmaseutti\n":                             "time,user_id",
		"ts,op,who,Nimi\n1767225600,R,Väinö Mäkelä,Aho\n": "time,action,user_name,client_name",
	} {
		guess := inspect(t, nil, file).Guess
		expect(t, file, []string{targetsOf(guess)}, want)
		expect(t, "rejections", describe(readBy(t, &guess, file).rejected))
	}
	guess := inspect(t, nil, "Logged (UTC);x;y\n2026-01-01 10:00;R;u\n").Guess
	expect(t, "zone and letters", []string{guess.Zone, fmt.Sprint(guess.Values)}, ZoneUTC, "[{x R  1}]")
}

func TestInspectionIsBounded(t *testing.T) {
	file := "a;b;c\n"
	for i := range 51 {
		file += fmt.Sprintf("1.1.2026;u%d;v%d\n", i, i%50)
	}
	inspection := inspect(t, nil, file)
	expect(t, "sizes", []int{len(inspection.Rows), len(inspection.Values[1]), len(inspection.Values[2])}, 10, 0, 50)
	if _, err := Inspect(t.Context(), section("1.1.2026;u\n"), testOptions); err == nil || err.Error() != "logfile.no_header_row" {
		t.Errorf("a file with no header gave %v", err)
	}
}

func TestFaultyProfiles(t *testing.T) {
	for key, spoil := range map[string]func(*Profile){
		"unknown_zone":    func(p *Profile) { p.Zone = "CET" },
		"unknown_target":  func(p *Profile) { p.Columns[7].Target = "extras" },
		"repeated_header": func(p *Profile) { p.Columns[7].Header = "KASSA" },
		"no_time":         func(p *Profile) { p.Columns[0].Target = TargetClock },
		"no_user":         func(p *Profile) { p.Columns[1].Target = "" },
		"bad_translation": func(p *Profile) { p.Values[0].To = "99" },
	} {
		profile := pharmacyProfile()
		spoil(profile)
		_ = expectRefusal(t, profile, pharmacyFile, "logfile.profile."+key)
	}
}

func TestEveryTargetAndChoiceCanBeUsed(t *testing.T) {
	for _, target := range Targets() {
		expectComplete(t, i18n.M(target.LabelKey))
		meaning, _ := columnFor(target.Name)
		expect(t, "target", []string{meaning.target()}, target.Name)
		for _, choice := range Choices(target.Name) {
			profile := &Profile{
				Columns: []ColumnRule{{"a", "time"}, {"b", "user_id"}, {"c", target.Name}}, Values: []Translation{{Header: "c", From: "?", To: choice}},
			}
			expect(t, target.Name, readBy(t, profile, "a;b;c\n1.1.2026 10.00;u;?\n").column(meaning.field), choice)
		}
	}
}
