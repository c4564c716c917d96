package transfer_test

import (
	"bytes"
	"encoding/csv"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/synth"
	"omavalvonta/internal/testsite"
	"omavalvonta/internal/transfer"
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func exported(t *testing.T, site *testsite.Site, source string, format transfer.Format) string {
	t.Helper()
	export, err := transfer.Begin(t.Context(), site.Store, site.Actor, transfer.Request{Period: event.AllTime, Source: source, Format: format})
	check(t, err)
	var out bytes.Buffer
	check(t, export.Write(t.Context(), &out))
	if lines := bytes.Count(out.Bytes(), []byte("\n")); format != transfer.SQLite && lines != export.Events {
		t.Fatalf("%d lines for %d events", lines, export.Events)
	}
	return out.String()
}

func importText(t *testing.T, site *testsite.Site, source, content string) intake.Counts {
	t.Helper()
	result, err := intake.ImportFile(t.Context(), site.Store, site.Actor, testsite.File("file", content), intake.Options{Source: source})
	check(t, err)
	if result.Rejected > 0 {
		t.Fatalf("%d rows rejected, the first: %+v", result.Rejected, result.Sample[0])
	}
	return result.Counts
}

var awkward = []string{
	"1", "007", "12.0", "99", "1.2.246.10.1012636.19.0", "10=Sisä  taudit", "=1+1", "<script>&", "katselu", "Tulostus", "a|b", "a^b~c", `DOM\aino`,
	`"quoted"`, "two\nlines", "tab\there", "no\u00a0break", "bell\a", "Äiti Öhman", "a\u0308", "😀", "-", "null", "kyllä", "0", "1975-03-12", "12.3.1975",
	"1975-02-31", "\u2028x", "urn:oid:1.2", "Patient/7", "121237-123J",
}

// awkwardFile is a table in which any column may hold anything, as the import would take it.
func awkwardFile(seed uint64, rows int) string {
	random := rand.New(rand.NewPCG(seed, 0))
	pick := func(values ...string) string { return values[random.IntN(len(values))] }
	var header []string
	for _, field := range event.Fields {
		header = append(header, field.Name)
	}
	table := [][]string{append(header, "huone", "Oma sarake")}
	for range rows {
		row := make([]string, len(table[0]))
		for i, name := range table[0] {
			switch field := event.FieldNamed(name); {
			case field == event.FieldTime:
				// The night on which the clocks go back.
				row[i] = time.Date(2025, 10, 25, 20, 0, random.IntN(30_000), random.IntN(2)*random.IntN(1e9), time.UTC).Format(time.RFC3339Nano)
			case field == event.FieldSoftware:
				row[i] = pick("Hammas 4.1", "https://ehr.example/fhir", "Röntgen")
			case random.IntN(2) == 0 || field == event.FieldSource || field == event.FieldOriginalSource:
			case field == event.FieldKind:
				row[i] = string(event.Kinds[random.IntN(len(event.Kinds))])
			case field == event.FieldOutcome:
				row[i] = string(event.Outcomes[random.IntN(len(event.Outcomes))])
			case field == event.FieldAction && random.IntN(3) > 0:
				row[i] = string(event.Actions[random.IntN(len(event.Actions))])
			case field == event.FieldClientHetu:
				row[i] = pick("120375X912X", "290200A915U", "121237-123J")
			default:
				row[i] = pick(awkward...)
			}
		}
		table = append(table, row)
		if random.IntN(20) == 0 {
			table = append(table, row)
		}
	}
	var text strings.Builder
	_ = csv.NewWriter(&text).WriteAll(table)
	return text.String()
}

// filledSite has an ordinary source, "clinic", and an awkward one, "odd".
func filledSite(t *testing.T, seed uint64) *testsite.Site {
	site := testsite.New(t)
	var ordinary []event.Event
	for e := range synth.New(synth.Options{Seed: seed, Days: 5, Events: 400}).Events() {
		ordinary = append(ordinary, *e)
	}
	site.Import("clinic", ordinary...)
	importText(t, site, "odd", awkwardFile(seed, 300))
	return site
}
