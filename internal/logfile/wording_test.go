package logfile

import (
	"strings"
	"testing"

	"omavalvonta/internal/event"
)

const vendorJSON = `{"Aika":"9.1.2026 14.30","Käyttäjä":"vm","Potilas":"120375-912X","Toiminto":"Avaus"}
{"Aika":"9.1.2026 14.31","Käyttäjä":"vm","Toiminto":"Kirjautuminen epäonnistui","Huone":["1","2"]}`

// expectKnown checks that the file needs no profile, and that saving the guess would change no event.
func expectKnown(t *testing.T, content string) {
	t.Helper()
	inspection := inspect(t, nil, content)
	if !inspection.Known {
		t.Errorf("%q is not known", inspection.Headers)
	}
	expect(t, "events by the guess", readBy(t, &inspection.Guess, content).events, read(t, content).events...)
}

func TestVendorHeadersInThreeLanguages(t *testing.T) {
	for header, action := range map[string]string{
		"Aika;Käyttäjä;Hetu;Potilas;Toiminto;Työasema":                        "Avaus",
		"Tidpunkt;Användare;Personbeteckning;Patient;Åtgärd;Arbetsstation":    "Läst",
		"Date/Time;Username;SSN;Patient name;Operation;Computer":              "VIEW",
		"TAPAHTUMA-AIKA;kayttajatunnus;Potilaan hetu;Asiakas;Tehty;Tietokone": "luettu",
	} {
		file := lines("Aika:;kaikki;Käyttäjä:;kaikki", header, "9.1.2026 14.30;vm;120375-912X;Aho Aino;"+action+";K1")
		got := read(t, file)
		expect(t, header, got.filled(), "action=1="+action+"; user_id=vm; device=K1; client_hetu=120375-912X; client_family_name=Aho; client_given_names=Aino")
		expectRoundTrip(t, got)
		expectKnown(t, file)
	}
	expect(t, "JSON", read(t, vendorJSON).filled(), "action=1=Avaus; user_id=vm; client_hetu=120375-912X",
		"action=Kirjautuminen epäonnistui; kind=login; outcome=failure; user_id=vm; +Huone=1|2")
	expectKnown(t, vendorJSON)
}

func TestNoHeaderHasTwoMeanings(t *testing.T) {
	for _, headers := range []map[string][]string{standardHeaders, vendorHeaders, looseHeaders} {
		for target, names := range headers {
			for _, name := range names {
				expect(t, name, []string{columnNamed(name).target()}, target)
			}
		}
	}
	for _, field := range event.Fields {
		for _, name := range append(labelsOf("field."+field.Name), field.Name) {
			if columnNamed(name).wording != standardWording {
				t.Errorf("the label %s is also vendor wording", name)
			}
		}
	}
}

func TestActionWords(t *testing.T) {
	for given, code := range map[string]string{
		"Avaus": "1", "uusi": "6", "MUUTOS": "2", "Poisto": "11", "Tulostus": "7", "läst": "1", "Ändrad": "2", "Ta bort": "11", "Läsning": "1",
		"view": "1", "update": "2", "Luovutus": "5", "Reseptin katselu": "1", "Luovutuksen katselu": "1", "Uusi vastaanotto": "6", "RECORD_VIEW": "1",
		"1": "", "5=Luovutus": "", "X=view": "", "1 katselu": "", "Katselu": "", "päivittäminen": "", "Access": "",
		"Katselu ja muutos": "", "Ei tallennettu": "", "Tietojen toimitus": "", "Toimitushistoria": "",
		"Toimitus": "6", "Reseptin toimitus": "6", "Uusimispyyntö": "6", "Lääkkeen luovutus": "6", "Toimitus peruttu": "4", "Toimituksen katselu": "1",
	} {
		got := readRow(t, "action", given)
		expect(t, given, got.column(event.FieldAction), strings.TrimPrefix(code+"="+given, "="))
		expectRoundTrip(t, got)
	}
}

func TestAnExportIsNotInterpretedAgain(t *testing.T) {
	stored := sampleEvents[1]
	stored.Action, stored.Original = "read", "{\r\n}"
	stored.Extras = event.ExtrasOf(event.Extra{Name: "patient", Value: "120375-912X"}, event.Extra{Name: "Aika", Value: "9.00"})
	expectRoundTrip(t, &result{events: []event.Event{stored}})
	expect(t, "original", readRow(t, "original;Original", "<a/>;b").column(event.FieldOriginal), "<a/>")
}

func TestOneCellOfAClient(t *testing.T) {
	for cell, want := range map[string]string{
		"120375 – 912x":           "client_hetu=120375-912X",
		"121237-123J":             "client_hetu=121237-123J",
		"120375-912":              "client_hetu=120375-912",
		"120375912X":              "client_hetu=120375912X",
		"Aho, Aino (120375-912X)": "client_hetu=120375-912X; client_family_name=Aho; client_given_names=Aino",
		"Aho/120375-912X":         "client_hetu=120375-912X; +Potilas_as_given=Aho/120375-912X",
		"1001 Aho Aino":           "client_family_name=Aho; client_given_names=Aino; client_id=1001",
		"Aho Aino 12.3.1975":      "client_birth_date=1975-03-12; client_family_name=Aho; client_given_names=Aino",
		"12 345":                  "client_id=12345",
		"120375-****":             "+Potilas_as_given=120375-****",
		"<none>":                  "", "-": "", "0": "", "*": "",
		"120375-912X, 290200A915U": "client_hetu=120375-912X / client_hetu=290200A915U",
		"1 Aho|2 Berg":             "client_family_name=Aho; client_id=1 / client_family_name=Berg; client_id=2",
	} {
		got := strings.ReplaceAll(strings.Join(readRow(t, "Potilas", cell).filled(), " / "), "user_id=u", "")
		expect(t, cell, []string{strings.ReplaceAll(strings.TrimPrefix(got, "; "), "/ ; ", "/ ")}, want)
	}
	expect(t, "a hetu as the number", readRow(t, "Asiakasnumero", "120375-912x").filled(), "user_id=u; client_hetu=120375-912X")
}

func TestAnExactHeaderOutranksALooseOne(t *testing.T) {
	for _, header := range []string{"Hetu;Potilaan hetu", "Hetu;Potilas"} {
		got := readRow(t, header, "290200A915U;120375-912X")
		expect(t, header, got.column(event.FieldClientHetu), "120375-912X")
		expectRoundTrip(t, got)
	}
	got := read(t, lines("Aika;Tapahtuma-aika;Käyttäjä", "2.2.2026 9.00;1.1.2026 10.00;u"))
	expect(t, "time", got.column(event.FieldTime), "2026-01-01T10:00:00+02:00")
}

func TestALoginNeverPassesForAName(t *testing.T) {
	got := read(t, lines("Aika;Käyttäjä", "1.1.2026 10.00;Väinö Mäkelä", "1.1.2026 10.00;vmakela", "1.1.2026 10.00;Väinö Mäkelä (vmakela)"))
	expect(t, "names", got.column(event.FieldUserName), "Väinö Mäkelä", "", "")
	expect(t, "two users", readRow(t, "Käyttäjä", "vmakela").filled(), "user_id=u; +Käyttäjä_as_given=vmakela")
}

func TestClientsUnderAnUnknownHeaderRefuseTheFile(t *testing.T) {
	for _, c := range []struct{ header, cells, key, column string }{
		{"Kohde", "120375-912X", "hetus_unmapped", "Kohde"},
		{"Potilas;Kohde", "Aho Aino;Aho (120375-912X)", "hetus_unmapped", "Kohde"},
		{"Lisätieto", "120375-912X", "hetus_unmapped", "Lisätieto"},
		{"", "120375-912X", "hetus_unmapped", "column_3"},
		{"Nimi", "Aho Aino", "clients_unmapped", "Nimi"},
	} {
		file := lines("Aika;Käyttäjä;"+c.header, "1.1.2026 10.00;u;"+c.cells)
		if _ = expectRefusal(t, nil, file, "logfile."+c.key, c.column); inspect(t, nil, file).Known {
			t.Errorf("%s does not lead to mapping", c.header)
		}
	}
	got := read(t, lines("Aika;Käyttäjä;Hetu;Muu", "1.1.2026 10.00;u;120375-912X;", "1.1.2026 10.00;u;;290200A915U"))
	expect(t, "warnings", got.warned(), "hetu_in_unknown_column")
}

func TestToimenpideIsAnActionOnlyByItsValues(t *testing.T) {
	file := func(values ...string) string {
		text := "Pvm;Klo;Käsittelijä;Asiakkaan hetu;Reseptinro;Työpiste;Toimenpide\n"
		for _, value := range values {
			text += "1.9.2026;09:30:52;tho;120375-912X;674;Resepti 1;" + value + "\n"
		}
		return text
	}
	pharmacy := file("Reseptin toimitus", "Reseptin katselu")
	expect(t, "with no profile", read(t, pharmacy).warned(), "hidden_action")
	inspection := inspect(t, nil, pharmacy)
	got := readBy(t, &inspection.Guess, pharmacy)
	expect(t, "by the guess", got.filled()[:1], "action=6=Reseptin toimitus; user_id=tho; device=Resepti 1; client_hetu=120375-912X; data_ids=674")
	if inspection.Known || got.Warnings != nil {
		t.Errorf("known: %t, warnings: %v", inspection.Known, got.Warnings)
	}
	expectKnown(t, file("Hampaan poisto", "Hammaskiven poisto", "Paikkaus"))
}
