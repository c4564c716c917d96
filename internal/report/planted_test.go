package report_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"
	"unicode"

	"omavalvonta/internal/document"
	"omavalvonta/internal/document/doctest"
	"omavalvonta/internal/event"
	"omavalvonta/internal/hetu"
	"omavalvonta/internal/report"
	"omavalvonta/internal/scrub"
)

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
	phrase := word()
	id, ip := fmt.Sprint(700000+random.IntN(99999)), fmt.Sprintf("%d.77.%d.9", 40+random.IntN(180), random.IntN(256))
	code := hetu.Synthetic(time.Unix(random.Int64N(1e9), 0), random.IntN(100))
	known := scrub.Known{
		Logins: []string{login}, Devices: []string{device + "-01"}, HiddenNames: []string{"Salla " + hidden},
		Masks:        []string{phrase + " SANA"},
		OtherClients: []scrub.Person{{FamilyName: family, GivenNames: given + " Maria", IDs: []string{id}}},
	}
	last := visit(func(e *event.Event) {
		e.UserID, e.OSUser, e.Device, e.Delayed = lateLogin+"7", `AD\`+account, lateDevice+"_2", event.True
	})
	return known, last, []secret{
		{login, login}, {"kirjasi" + login + "eilen", login}, {"kone" + device + "-01", device}, {phrase + " sana", phrase},
		{login + "ille", login}, {lateLogin + "7:n", lateLogin}, {account, account},
		{device + "-01", device}, {lateDevice + "_2", lateDevice}, {hidden, hidden},
		{given + " " + family, family}, {family + ", " + given, given}, {id, id}, {code, code[:10]},
		{ip, ip}, {"2001:db8::7a:1", "db8"}, {"0a:1b:2c:3d:4e:5f", "2c:3d"}, {mail + "@example.org", mail},
		{street + "katu 7 B 2", street}, {`AD\` + stranger, stranger}, {`\\` + stranger + `\jako`, stranger},
	}
}

// polluted gives events with a secret in most fields.
func polluted(random *rand.Rand, all []secret) []event.Event {
	anyCase := func(character rune) rune { return unicode.To(random.IntN(2), character) }
	var events []event.Event
	for i := range all {
		e := varied()[i%5]
		for _, field := range event.StoredFields {
			// What the event itself gives as a login or device would be known for that reason alone.
			if field.Type == event.TypeKind || field.Identity == event.IdentifiesLogin || field.Identity == event.IdentifiesDevice {
				continue
			}
			planted := all[random.IntN(len(all))].text
			form := []string{"Jokin teksti %s", "Jokin teksti (%s).", "%s, jokin teksti", "9=Jokin teksti/%s"}[random.IntN(4)]
			if random.IntN(5) > 0 {
				field.Set(&e, fmt.Sprintf(form, strings.Map(anyCase, planted)))
			}
		}
		switch e.SystemOID = "1.2.246.10.55501.9"; i % 4 {
		case 1: // As WinHIT logs it.
			e.Views, e.Description = "", ""
		case 2:
			e.Views, e.Description, e.Module, e.Function = "", "", "", ""
		case 3:
			e.Kind = []event.Kind{event.KindLogView, event.KindQueue}[random.IntN(2)]
		}
		events = append(events, e)
	}
	return events
}

func TestPlantedIdentifiersNeverShow(t *testing.T) {
	for i, s := range clientFacing() {
		for round := range 4 {
			seed := uint64(4*i + round)
			random := rand.New(rand.NewPCG(seed, 0))
			known, last, all := secrets(random)
			events := polluted(random, all)
			pick := func() string { return all[random.IntN(len(all))].text }
			s.Masks, known.Masks, s.IncludeLogViews = known.Masks, nil, true
			s.Selection = report.Selection{User: "unlisted", Source: pick(), Software: pick(), Register: pick()}
			d := build(t, s, known, append(events, last)...)
			texts := map[document.Format]string{"the model": fmt.Sprint(d)}
			for _, format := range document.Formats {
				if round == 0 {
					texts[format] = doctest.Contents(t, format, doctest.Render(t, format, d))
				}
			}
			for _, own := range []string{"mvirtanen", "matvir", "pc01", "10.1.2.3", "55501", "unlisted"} {
				all = append(all, secret{telltale: own})
			}
			for format, text := range texts {
				if text = strings.ToLower(text); strings.Count(text, "jokin teksti") < s.Level*len(events) {
					t.Fatalf("%s, seed %d: the polluted fields did not reach %s", nameOf(s), seed, format)
				}
				for _, planted := range all {
					if at := strings.Index(text, strings.ToLower(planted.telltale)); at >= 0 {
						t.Errorf("%s, seed %d: %q shows in %s: %q", nameOf(s), seed, planted.telltale, format, text[max(0, at-60):min(at+30, len(text))])
					}
				}
			}
		}
	}
}
