package report_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"omavalvonta/internal/document/doctest"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/report"
	"omavalvonta/internal/scrub"
)

func TestLevel2HasWhatTHLRequires(t *testing.T) {
	text := printed(t, scrub.Known{}, varied()...)
	for id, phrases := range map[string][]string{
		"LRY11":   {"Raportin pyytäjä Pirjo Pyytäjä"},
		"LRY13":   {"Rekisterinpitäjä Hammasklinikka Esimerkki Oy, Y-tunnus 1234567-1"},
		"LRY14":   {"Vieno Valvoja Mallikatu 1, 00100 Helsinki tietosuoja@example.org"},
		"LRK1":    {"Äʹnn Måttǩi Feodoroff", "Syntymäaika 17.5.1984"},
		"LRK2.2":  {"Mallin hyvinvointialue Toinen rekisteri: Julkinen terveydenhuolto"},
		"LRK3.1":  {"20.12.2024–20.12.2026"},
		"LRK5.2":  {"Sosiaalihuollon palvelutehtävä: Iäkkäiden palvelut"},
		"LRK6":    {"Matti Virtanen laillistettu hammaslääkäri", "Eeva Aho vastaanottosihteeri"},
		"LRK10":   {"ei saa käyttää eikä luovuttaa edelleen", "703/2023, 11 §"},
		"LRK12":   {"Usean henkilön listaus", "Tuntematon koodi 77"},
		"LRK13":   {"Raportti laadittu 20.12.2026 14.05"},
		"LRT2.1":  {"10.3.2026 00.30.05"},
		"LRT2.3":  {"Rek.nro: 00098765432"},
		"LRT2.4":  {"Hammashoito, Sisätaudit", "Lausunto", "Aikavaraus Ajanvaraus: Uusi aika", "1.1.2020–1.3.2026 12.00"},
		"LRT2.5":  {"Katselu", "Luominen", "Luovuttaminen"},
		"LRT2.6":  {"Hoitosuhde: todennettu", "Hoitosuhde: ei todennettu", "Hoitosuhde: ei tiedossa"},
		"LRT2.7":  {"Palvelun suunnittelu", "Erityinen syy: Asiakastyö tai hoitotilanne – Päivystys, pyysi […]"},
		"LRT2.8":  {"Ohjelmisto: Hammas 4.12.0.1", "Ohjelmisto: Kuvanta 2"},
		"LRT2.9":  {"Rekisteri Yksityinen terveydenhuolto"},
		"LRT2.10": {"Luovutuksen saaja", "Vakuutus Oy"},
		"LRT2.11": {"Uusi aika Vain hallinnollisia tietoja"},
		"LRT2.12": {"Toimintayksikkö Keskustan toimipiste"},
		"LRT2.13": {"Palveluyksikkö: Suukirurgia", "Palveluyksikkö: Neuvonta"},
	} {
		t.Run(id, func(t *testing.T) { mustHave(t, text, phrases...) })
	}
}

func TestOwnReceivedAndDisclosedDataStandApart(t *testing.T) {
	events := append(varied(), visit(func(e *event.Event) { e.Action, e.OtherControllerName = "Lähettäminen", "Mallin sairaala" }))
	var tables []string
	var sizes []int
	for _, table := range tablesOf(build(t, spec(), scrub.Known{}, events...)) {
		tables, sizes = append(tables, fmt.Sprint(table)), append(sizes, len(table.Rows))
	}
	if !slices.Equal(sizes, []int{3, 1, 2}) {
		t.Fatalf("rows by table: %v", sizes)
	}
	mustHave(t, tables[0], "Omien rekisterien")
	mustHave(t, tables[1], "Muualta saatujen", "Mallin hyvinvointialue")
	mustHave(t, tables[2], "luovutukset", "Vakuutus Oy", "Mallin sairaala")
}

func TestSharedValuesAreSaidOnce(t *testing.T) {
	e := visit(func(e *event.Event) {
		e.AdminOnly, e.SocialService, e.ControllerName, e.ControllerID = event.True, "Iäkkäiden palvelut", "Tmi Poranen", "7654321-2"
	})
	text := printed(t, scrub.Known{}, e, e, e)
	for phrase, want := range map[string]int{
		"Keskustan toimipiste": 1, "Suukirurgia": 1, "Palvelun suunnittelu": 1, "Hammas 4.12.0.1": 1, "Iäkkäiden palvelut": 1,
		"Tmi Poranen (Y-tunnus 7654321-2)": 1, "Tietojen luonne Vain hallinnollisia tietoja": 1, "Matti Virtanen": 3,
	} {
		if got := strings.Count(text, phrase); got != want {
			t.Errorf("%q occurs %d times, want %d", phrase, got, want)
		}
	}
}

func TestSparseEventSaysWhatIsNotKnown(t *testing.T) {
	text := printed(t, scrub.Known{}, event.Event{
		Time: visit().Time, UserID: "mvirtanen", Source: "kassa", UnitID: "1.2.246.10.1",
		Outcome: event.OutcomeFailure, Remarks: event.RemarkRepeatedHour,
	})
	mustHave(t, text, "Hoitosuhde ei tiedossa", "Käyttötarkoitus ei tiedossa", "Toiminto: ei tiedossa", "Nimi ja nimike eivät ole",
		"kassa (lokin lähde)", "nimi ei tiedossa (tunniste 1.2.246.10.1)", "Yritys ei onnistunut", "± 1 tunti")
	mustLack(t, text, "Hoitosuhde: ei todennettu", "mvirtanen")
}

func TestClientWithNoHetuOrBirthDateIsIdentifiedByID(t *testing.T) {
	s := spec()
	s.Client.Hetu = ""
	mustHave(t, doctest.Text(t, doctest.PDF(t, build(t, s, scrub.Known{}))), "Asiakasnumero 1042")
}

func TestBuildFailsRatherThanLoseRows(t *testing.T) {
	broken, e := errors.New("broken"), visit()
	_, err := report.Build(spec(), scrub.Known{}, func(yield func(*event.Event, error) bool) { _ = yield(&e, nil) && yield(nil, broken) })
	if !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
	_, err = report.Build(spec(), scrub.Known{}, func(yield func(*event.Event, error) bool) {
		for i := 0; i <= report.MaxEntries && yield(&e, nil); i++ {
			e.Time = e.Time.Add(time.Second)
		}
	})
	if fault.CodeOf(err) != fault.TooLarge {
		t.Errorf("got %v", err)
	}
}

func TestSoftwareActingAloneIsNotShownAsANamelessPerson(t *testing.T) {
	text := printed(t, scrub.Known{}, event.Event{Time: visit().Time, Software: "Muistutukset 7"})
	mustHave(t, text, "Ohjelmisto (ei kirjattua käyttäjää)", "Muistutukset 7")
	mustLack(t, text, "Nimi ja nimike")
}
