package report_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"omavalvonta/internal/document/doctest"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/report"
	"omavalvonta/internal/scrub"
)

func TestEveryLevelAudienceAndLanguageFullAndEmpty(t *testing.T) {
	for level := 1; level <= 3; level++ {
		for i, audience := range report.Audiences {
			for j, lang := range i18n.Langs {
				s := specFor(level, audience)
				s.Lang, s.Demo, s.IncludeLogViews = lang, true, true
				full, empty := fmt.Sprint(build(t, s, scrub.Known{}, varied()...)), build(t, s, scrub.Known{})
				for _, text := range []string{full, fmt.Sprint(empty)} {
					mustHave(t, text, lang.T(fmt.Sprint("report.subtitle.", level)), lang.T("report.further_use."+string(audience)),
						"Äʹnn Måttǩi Feodoroff", "17.5.1984", "20.12.2024–20.12.2026", "Pirjo Pyytäjä", "1234567-1", "Vieno Valvoja", "20.12.2026 14.05")
					mustLack(t, text, "report.s", "report.a", "report.c", "report.g", "report.i", "report.f", "report.w", "field.", "{1}")
				}
				mustHave(t, full, lang.T("code.profession.003"))
				mustLack(t, full, lang.T("report.empty"))
				if i%len(i18n.Langs) != j {
					continue
				}
				pages := doctest.Pages(t, doctest.PDF(t, empty))
				if level < 3 && len(pages) != 1 {
					t.Errorf("%s: the empty report has %d pages", nameOf(s), len(pages))
				}
				mustHave(t, pages[0], lang.T("report.empty"), lang.T("document.confidential"), "DEMO", "2026-0017")
			}
		}
	}
}

func TestClientsHetuIsPrintedAtLevel3AndForOutsiders(t *testing.T) {
	for level := 1; level <= 3; level++ {
		for _, audience := range report.Audiences {
			text := fmt.Sprint(build(t, specFor(level, audience), scrub.Known{}, varied()...))
			if got, want := strings.Contains(text, clientHetu), level == 3 || !audience.IsClientFacing(); got != want {
				t.Errorf("level %d for %s: hetu printed = %v", level, audience, got)
			}
		}
	}
}

func TestLevel1HasOneRowForEachDayAndUnit(t *testing.T) {
	nextDay := func(e *event.Event) { e.Time = e.Time.Add(23*time.Hour + 30*time.Minute) }
	events := append(varied(),
		visit(func(e *event.Event) { e.Time, e.Views = e.Time.Add(23*time.Hour), "Röntgen" }),
		visit(func(e *event.Event) { e.UnitName, e.Outcome = "Sivutoimipiste", event.OutcomeFailure }),
		visit(nextDay, func(e *event.Event) { e.Views, e.Description, e.AdminOnly = "", "Yhteystiedot", event.True }),
		visit(nextDay, func(e *event.Event) { e.Views, e.Description, e.AdminOnly = "", "Lasku", event.True }),
	)
	tables := tablesOf(build(t, specFor(1, report.ForClient), scrub.Known{}, events...))
	if len(tables) != 1 || len(tables[0].Rows) != 3 {
		t.Fatalf("got %v", tables)
	}
	first, second, third := fmt.Sprint(tables[0].Rows[0]), fmt.Sprint(tables[0].Rows[1]), fmt.Sprint(tables[0].Rows[2])
	mustHave(t, first, "10.3.2026", "Keskustan toimipiste", "laillistettu hammaslääkäri\nvastaanottosihteeri", "Palvelun suunnittelu", "Iäkkäiden palvelut",
		"Omat rekisterit Hammashoito, Sisätaudit, Ajanvaraus: Uusi aika, Röntgen ", "Saatu muualta Hammashoito, Sisätaudit (Mallin hyvinvointialue)", "Luovutettu Hammas")
	mustLack(t, first, "hallinnollisia")
	mustHave(t, second, "10.3.2026", "Sivutoimipiste", "Hammashoito (yritys ei onnistunut)")
	mustHave(t, third, "11.3.2026", "Yhteystiedot, Lasku", "Vain hallinnollisia tietoja")
}

func TestLevel1NamesNoStaffAndTellsHowToAskForMore(t *testing.T) {
	events := append(varied(), visit(func(e *event.Event) {
		e.Views, e.Description, e.Roles, e.UnitName = "", "Virtasen lausunto, soitto Eevalle ja OUTI OUDOLLE", "Ahon sijainen", "Matti Virtasen huone"
	}))
	for _, audience := range report.Audiences {
		for _, grouping := range report.Groupings {
			s := specFor(1, audience)
			s.Grouping = grouping
			text := fmt.Sprint(build(t, s, scrub.Known{StaffNames: []string{"Outi Outo"}}, events...))
			mustHave(t, text, "[…] lausunto", "[…] huone")
			mustLack(t, text, "Matti Vir", "Virta", "Eeva", "Ahon", "Outi", "Oudo", "00098765432")
		}
	}
	mustHave(t, printedAs(t, specFor(1, report.ForClient)), "Voit pyytää meiltä kirjallisesti tarkemman lokiraportin")
	practitioner := visit(func(e *event.Event) { e.ControllerName, e.ControllerID = "Tmi Matti Virtanen", "7654321-2" })
	mustHave(t, printedAs(t, specFor(1, report.ForClient), practitioner), "Rekisterinpitäjä Tmi Matti Virtanen (Y-tunnus 7654321-2)")
}

// marked gives each field of free form a value that names the field.
func marked() (event.Event, map[*event.Field]string) {
	e, values := visit(), map[*event.Field]string{}
	for i, field := range event.Fields {
		if field.Type != event.TypeTime && field.Type != event.TypeSwitch && field.Type != event.TypeKind && field.Type != event.TypeOutcome {
			values[field] = fmt.Sprintf("Arvo%c%c", 'a'+i/26, 'a'+i%26)
			field.Set(&e, values[field])
		}
	}
	return e, values
}

// The levels of event.Fields are the columns R1-R3 of THL's table 3.2.
func TestLevelsKeepToTheirColumns(t *testing.T) {
	e, values := marked()
	// These are given by the name that stands for them (LRK12), or in the basic part.
	byName := []*event.Field{event.FieldUnitID, event.FieldSiteID, event.FieldControllerID, event.FieldOtherControllerID}
	for level := 1; level <= 3; level++ {
		for _, audience := range report.Audiences {
			text := fmt.Sprint(build(t, specFor(level, audience), scrub.Known{}, e))
			for field, value := range values {
				want := field.Levels.Has(level) && !slices.Contains(byName, field) && field.Identity != event.IdentifiesClient &&
					field.Identity != event.IdentifiesLogin && field.Identity != event.IdentifiesDevice &&
					(level > 1 || field != event.FieldDescription)
				if level == 3 && !audience.IsClientFacing() {
					want = true
				}
				if got := strings.Contains(text, value); got != want {
					t.Errorf("level %d for %s: %s shown = %v", level, audience, field.Name, got)
				}
			}
		}
	}
}

func TestLevel3ForAnAuthorityIsCompleteAndTraceable(t *testing.T) {
	events := []event.Event{
		visit(func(e *event.Event) { e.ID, e.Delayed, e.Description = "ev-1", event.True, "Kirjasi eaho 120375-912X" }),
		visit(func(e *event.Event) {
			e.Ref, e.SpecialContent, e.UnitName = event.Ref{Batch: 7, Row: 2}, event.True, "Sivu"
		}),
		visit(func(e *event.Event) {
			e.HiddenFromGuardian, e.Protected, e.ProtectedConfirmed, e.SiteName = event.True, event.True, event.False, "Neuvonta"
			e.SpecialReason, e.SpecialReasonText, e.Extras = "2", "Päivystys", event.ExtrasOf(event.Extra{Name: "Huone", Value: "7"})
		}),
	}
	mustHave(t, printedAs(t, specFor(3, report.ForAuthority), events...),
		"Henkilötunnus "+clientHetu, "10.3.2026 00.30.05", "Tapahtuma: ev-1", "Tapahtuma: lokin kohta 7.2", "Tunnus: mvirtanen", "Kone HAMMAS-PC01",
		"Kirjasi eaho 120375-912X", "Viivästetty tieto", "Erityissisältöä", "Ei näytetä huoltajalle", "Erityissuojattava tieto Erillisvahvistus annettu: Ei",
		"hoitotilanne – Päivystys", "Huone = 7", "Toimintayksikkö: Sivu", "Palveluyksikkö: Neuvonta")
}

func TestOnlyLevel3ForOutsidersSpansClients(t *testing.T) {
	events := []event.Event{
		visit(func(e *event.Event) { e.ClientFamilyName, e.ClientGivenNames = "Feodoroff", "Äʹnn" }),
		visit(func(e *event.Event) { e.ClientHetu, e.ClientID, e.ClientFamilyName = "", "77", "Toinen" }),
		visit(func(e *event.Event) { e.ClientHetu, e.Query = "", "Korho*" }),
		visit(func(e *event.Event) { e.ClientHetu, e.Kind = "", event.KindLogin }),
	}
	for level := 1; level <= 3; level++ {
		for _, audience := range report.Audiences {
			s := specFor(level, audience)
			s.ManyClients, s.Client = true, report.Client{}
			if level == 3 && !audience.IsClientFacing() {
				text := printedAs(t, s, events...)
				mustHave(t, text, "3 merkintää", "Feodoroff Äʹnn "+clientHetu, "Toinen Asiakasnumero: 77", "Ei asiakasta", "Korho*")
			} else if _, err := report.Build(s, scrub.Known{}, sequence(events)); fault.CodeOf(err) != fault.Invalid {
				t.Errorf("%s: got %v", nameOf(s), err)
			}
		}
	}
}

func TestUnknownLevelAudienceOrGroupingIsRefused(t *testing.T) {
	for _, s := range []report.Spec{{Level: 4}, {Level: -1}, {Audience: "press"}, {Grouping: "colour"}} {
		if _, err := report.Build(s, scrub.Known{}, sequence(nil)); fault.CodeOf(err) != fault.Invalid {
			t.Errorf("%s: got %v", nameOf(s), err)
		}
	}
}

func TestSelectionIsStated(t *testing.T) {
	s := specFor(3, report.ForInternal)
	s.Selection = report.Selection{User: "outsider", Source: "winhit", Software: "Kuvanta", Register: "4", SpecialReasonOnly: true, ProtectedOnly: true}
	const limits = " {Lähde winhit} {Ohjelmisto Kuvanta} {Rekisteri Työterveyshuolto} " +
		"{Raportin merkinnät Vain erityisellä syyllä tehty käyttö\nVain erityissuojattavien tietojen käyttö}"
	mustHave(t, fmt.Sprint(build(t, s, scrub.Known{})), "Raportin rajaus [{Käsittelijä outsider}"+limits)
	s.Audience = report.ForClient
	mustHave(t, fmt.Sprint(build(t, s, scrub.Known{})), "Raportin rajaus [{Käsittelijä Vain yhden käsittelijän merkinnät}"+limits)
	s.Selection = report.Selection{}
	mustLack(t, printedAs(t, s), "rajaus")
}

func TestRowsAreGroupedByDateUnitPurposeOrPerson(t *testing.T) {
	events := []event.Event{
		visit(func(e *event.Event) { e.Time, e.UnitName = e.Time.AddDate(0, 0, -1), "Östersundom" }),
		visit(func(e *event.Event) {
			e.UserName, e.UserID, e.Profession, e.Purpose = "Eeva Aho", "eaho", "hoitaja", "Laskutus"
		}),
		visit(func(e *event.Event) { e.UnitName = "Ähtäri" }),
		visit(),
	}
	const care = "Käyttötarkoitus: Palvelun suunnittelu, toteutus tai arviointi asiakkaalle"
	for _, c := range []struct {
		level    int
		grouping report.Grouping
		want     map[int]string
	}{
		{2, report.ByDate, map[int]string{0: "Maanantai 9.3.2026", 1: "Tiistai 10.3.2026"}},
		{2, report.ByUnit, map[int]string{0: "Toimintayksikkö: Keskustan toimipiste", 2: "Toimintayksikkö: Ähtäri", 3: "Toimintayksikkö: Östersundom"}},
		{1, report.ByUnit, map[int]string{0: "Toimintayksikkö: Keskustan toimipiste", 1: "Toimintayksikkö: Ähtäri", 2: "Toimintayksikkö: Östersundom"}},
		{3, report.ByPurpose, map[int]string{0: "Käyttötarkoitus: Laskutus", 1: care}},
		{2, report.ByPerson, map[int]string{0: "Käsittelijä: Eeva Aho", 1: "Käsittelijä: Matti Virtanen"}},
		{1, report.ByPerson, map[int]string{0: "Käsittelijä: hoitaja", 1: "Käsittelijä: laillistettu hammaslääkäri"}},
	} {
		s := specFor(c.level, report.ForClient)
		s.Grouping = c.grouping
		table := tablesOf(build(t, s, scrub.Known{}, events...))[0]
		if fmt.Sprint(table.Groups) != fmt.Sprint(c.want) {
			t.Errorf("%s: got %v", nameOf(s), table.Groups)
		}
		for row, heading := range table.Groups {
			mustHave(t, fmt.Sprint(table.Rows[row]), heading[strings.LastIndex(heading, " ")+1:])
		}
	}
}

func TestAllSourcesShareOneReportAndWinHITSaysWhatWasHandled(t *testing.T) {
	winHIT := event.Event{Time: visit().Time, Source: "winhit", UserID: "eaho", Module: "Hammaskartta", Function: "Avaus", Details: "Status, eaho"}
	bare := event.Event{Time: visit().Time, Source: "kassa", UserID: "eaho", Details: "Kuitti"}
	mustHave(t, printedAs(t, specFor(1, report.ForClient), visit(), winHIT, bare), "Hammashoito, Sisätaudit", "Hammaskartta: Avaus, Kuitti")
	for level := 2; level <= 3; level++ {
		mustHave(t, printedAs(t, specFor(level, report.ForClient), visit(), winHIT, bare), "3 merkintää", "Hammaskartta: Avaus Status, […]", "Kuitti", "winhit")
	}
}
