package report_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"
	"unicode"

	"omavalvonta/internal/document/doctest"
	"omavalvonta/internal/event"
	"omavalvonta/internal/hetu"
	"omavalvonta/internal/scrub"
)

func TestOmittedEntriesLeaveNoTrace(t *testing.T) {
	unusual := func(e *event.Event) {
		e.UserName, e.UserID, e.UnitName, e.Software, e.Purpose = "Outi Outo", "oouto", "Psykiatria", "Mieli 1", "Tutkimus"
		e.Action, e.RecipientName = event.ActionDisclose, "Poliisi"
	}
	omitted := []event.Event{
		visit(unusual, func(e *event.Event) { e.Delayed = event.True }),
		visit(unusual, func(e *event.Event) { e.SpecialContent = event.True }),
		visit(unusual, func(e *event.Event) { e.Time = (spec().Period.To + 1).Start() }),
	}
	for _, kind := range event.Kinds {
		if !kind.UsesClientData() {
			omitted = append(omitted, visit(unusual, func(e *event.Event) { e.Kind = kind }))
		}
	}
	for _, shown := range [][]event.Event{nil, {visit()}, varied()} {
		with, without := build(t, spec(), scrub.Known{}, append(shown, omitted...)...), build(t, spec(), scrub.Known{}, shown...)
		if !bytes.Equal(doctest.PDF(t, with), doctest.PDF(t, without)) {
			t.Errorf("omitted entries change a report of %d entries", len(shown))
		}
	}
}

func TestUserAppearsByTitleAlone(t *testing.T) {
	named := func(name string) event.Event { return visit(func(e *event.Event) { e.UserName = name }) }
	for name, events := range map[string][]event.Event{
		"no name":         {named("")},
		"login as a name": {named("MVIRTANEN")},
		"shared login":    {visit(func(e *event.Event) { e.UserName, e.UserID = "Kassa", "kassa" })},
		"hidden, and under a former name": {named("Salainen Salla"), named("Salla Entinen"), visit(func(e *event.Event) {
			e.UserName, e.UserID, e.UserRegisterNumber, e.Description = "", "eaho", "", "Soitettu Salaiselle (Entinen, 00098765432)"
		})},
	} {
		t.Run(name, func(t *testing.T) {
			text := printed(t, scrub.Known{HiddenNames: []string{"Salla Salainen"}}, events...)
			mustHave(t, text, "00.30.05 laillistettu hammaslääkäri")
			mustLack(t, text, "virtanen", "kassa", "Salla", "Salai", "Entinen", "00098765432")
		})
	}
}

func TestRegisterNumberIsNeverAHetuOrLogin(t *testing.T) {
	for _, number := range []string{"120375-912X", "MVirtanen", "2024"} {
		text := printed(t, scrub.Known{}, visit(func(e *event.Event) { e.UserRegisterNumber, e.OSUser = number, "2024" }))
		mustHave(t, text, "Matti Virtanen")
		mustLack(t, text, "Rek.nro:")
	}
}

func TestNamesAndLabelsSurviveLoginsThatSpellThem(t *testing.T) {
	known := scrub.Known{
		Logins:       []string{"virtanen", "matti", "katselu", "feodoroff", "10"},
		OtherClients: []scrub.Person{{FamilyName: "Virtanen", GivenNames: "Matti"}, {FamilyName: "Pyytäjä", GivenNames: "Pirjo"}},
	}
	mustHave(t, printed(t, known, visit()), "Matti Virtanen", "Katselu", "Sisätaudit", "10.3.2026", "Måttǩi Feodoroff", "Pirjo Pyytäjä")
}

// secret is an identifier, and a part of it that no ordinary text of a report has.
type secret struct{ text, telltale string }

// secrets gives what the log knows, an omitted event that alone knows more, and all that must not show.
func secrets(random *rand.Rand) (scrub.Known, event.Event, []secret) {
	word := func() string {
		letters := []rune("Zq")
		for range 5 {
			letters = append(letters, []rune("bcdfgxäö")[random.IntN(8)])
		}
		return string(letters)
	}
	login, lateLogin, account, device, lateDevice := word(), word(), word(), word(), word()
	family, given, hidden, mail, street, stranger := word(), word(), word(), word(), word(), word()
	id, ip := fmt.Sprint(700000+random.IntN(99999)), fmt.Sprintf("%d.77.%d.9", 40+random.IntN(180), random.IntN(256))
	code := hetu.Synthetic(time.Unix(random.Int64N(1e9), 0), random.IntN(100))
	known := scrub.Known{
		Logins: []string{login}, Devices: []string{device + "-01"}, HiddenNames: []string{"Salla " + hidden},
		OtherClients: []scrub.Person{{FamilyName: family, GivenNames: given + " Maria", IDs: []string{id}}},
	}
	last := visit(func(e *event.Event) {
		e.UserID, e.OSUser, e.Device, e.Delayed = lateLogin+"7", `AD\`+account, lateDevice+"_2", event.True
	})
	return known, last, []secret{
		{login, login}, {login + "ille", login}, {lateLogin + "7:n", lateLogin}, {account, account},
		{device + "-01", device}, {lateDevice + "_2", lateDevice}, {hidden, hidden},
		{given + " " + family, family}, {family + ", " + given, given}, {id, id}, {code, code[:10]},
		{ip, ip}, {"2001:db8::7a:1", "db8"}, {"0a:1b:2c:3d:4e:5f", "2c:3d"}, {mail + "@example.org", mail},
		{street + "katu 7 B 2", street}, {`AD\` + stranger, stranger}, {`\\` + stranger + `\jako`, stranger},
	}
}

func TestPlantedIdentifiersNeverShow(t *testing.T) {
	for seed := range uint64(25) {
		random := rand.New(rand.NewPCG(seed, 0))
		known, last, all := secrets(random)
		anyCase := func(character rune) rune { return unicode.To(random.IntN(2), character) }
		var events []event.Event
		for i := range 2 * len(all) {
			e := varied()[i%5]
			for _, field := range event.StoredFields {
				// What the event itself gives as a login or device would be known for that reason alone.
				if field.Type == event.TypeKind || field.Identity == event.IdentifiesLogin || field.Identity == event.IdentifiesDevice {
					continue
				}
				planted := strings.Map(anyCase, all[random.IntN(len(all))].text)
				form := []string{"Jokin teksti %s", "Jokin teksti (%s).", "%s, jokin teksti", "9=Jokin teksti/%s"}[random.IntN(4)]
				if random.IntN(5) > 0 {
					field.Set(&e, fmt.Sprintf(form, planted))
				}
			}
			events = append(events, e)
		}
		d := build(t, spec(), known, append(events, last)...)
		text := fmt.Sprint(d)
		if seed == 0 {
			pdf := doctest.PDF(t, d)
			text += doctest.Text(t, pdf) + doctest.Info(t, pdf)
		}
		if strings.Count(text, "Jokin teksti") < 5*len(events) {
			t.Fatalf("seed %d: the polluted fields did not reach the report", seed)
		}
		text = strings.ToLower(text)
		for _, s := range append(all, secret{telltale: "mvirtanen"}, secret{telltale: "matvir"}, secret{telltale: "pc01"}, secret{telltale: "10.1.2.3"}) {
			if at := strings.Index(text, strings.ToLower(s.telltale)); at >= 0 {
				t.Errorf("seed %d: %q shows in %q", seed, s.telltale, text[max(0, at-60):at+30])
			}
		}
	}
}
