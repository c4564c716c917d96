package listing

import (
	"strings"
	"testing"
	"time"

	"omavalvonta/internal/describe"
	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
)

var finnish = describe.Words{Lang: i18n.Finnish}

// halfPastMidnight is still the day before in UTC.
var halfPastMidnight = time.Date(2026, time.March, 8, 22, 30, 5, 0, time.UTC)

func sample() *event.Event {
	return &event.Event{
		ID: "e1", Time: halfPastMidnight, Kind: event.KindData, Action: event.ActionAccess, Source: "hammas",
		UserID: "007", UserName: "Aino Öhman", Profession: "003", Purpose: "1", RelationshipVerified: event.True,
		ClientHetu: "120375X912X", ClientID: "1001", ClientFamilyName: "Mäki", ClientGivenNames: "Åke",
		Module: "Hoito", Function: "Avaus", Stamp: "Asiakas", Details: "Kortti", OSUser: "aino", Device: "PC1", IP: "10.0.0.1",
	}
}

func TestWinHITColumns(t *testing.T) {
	var headers []string
	for _, column := range WinHIT {
		headers = append(headers, column.Header(finnish))
	}
	if got := strings.Join(headers, " "); got != "Päivä Kello Tunnus Moduli Tehty Funktio Leima Asiakas Nimi Data Windows-tunnus Kone Osoite" {
		t.Errorf("headers %s", got)
	}
	for want, e := range map[string]event.Event{
		"007|Hoito|Katselu|Avaus|Asiakas|120375X912X|Mäki Åke|Kortti|aino|PC1|10.0.0.1": *sample(),
		"Aino|apteekki|Luovuttaminen|Asiakastiedot||55||Sisätaudit; Lähete; Luovutuksen saaja: Sairaala; Katselun erityinen syy: Asiakastyö tai hoitotilanne, kiire|||": {
			UserName: "Aino", Source: "apteekki", Kind: event.KindData, Action: event.ActionDisclose, ClientID: "55",
			Views: event.ListOf("10"), Description: "Lähete", OtherControllerName: "Sairaala", SpecialReason: "2", SpecialReasonText: "kiire",
		},
		"Ajo|Ajo||Asiakastiedot||||Hakuparametrit: nimi=Mäki|||":   {Software: "Ajo", Kind: event.KindData, Query: "nimi=Mäki"},
		"1||Kirjautuminen: Salasana väärin|Kirjautuminen|||||||":   {UserID: "1", Kind: event.KindLogin, Action: event.ActionAccess, Outcome: event.OutcomeWrongPassword},
		"Aino||Kirjautuminen|Kirjautuminen|||||||":                 {UserID: Mark, UserName: "Aino", Kind: event.KindLogin, Outcome: event.OutcomeSuccess},
		"1|omavalvonta|Lokiseuranta|Lokiseuranta||||x: 1; y: 2|||": {UserID: "1", Source: event.OwnSource, Kind: event.KindLogView, Query: "x=1", Details: "y=2"},
	} {
		e.Time = halfPastMidnight
		var cells []string
		for _, column := range WinHIT {
			cells = append(cells, column.Text(finnish, &e))
		}
		if got := strings.Join(cells, "|"); got != "9.3.2026|00.30.05|"+want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestFileHeadersAreTranslatedAndDistinct(t *testing.T) {
	for _, lang := range i18n.Langs {
		seen := map[string]bool{}
		for _, column := range fileColumns {
			header := column.Header(describe.Words{Lang: lang})
			if header == column.Key || seen[header] {
				t.Errorf("%s: header %q", lang, header)
			}
			seen[header] = true
		}
	}
}
