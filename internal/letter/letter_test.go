package letter_test

import (
	"regexp"
	"strings"
	"testing"

	"omavalvonta/internal/access"
	"omavalvonta/internal/document"
	"omavalvonta/internal/document/doctest"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/letter"
	"omavalvonta/internal/organisation"
	"omavalvonta/internal/testsite"
)

func caseIn(texts letter.Texts) letter.Case {
	day := event.DayOf(testsite.Start)
	return letter.Case{
		Texts: texts, Reference: "REF-1", Created: testsite.Start, Number: "7/2026", Requester: "Áile Pyytäjä", Address: "Kotikatu 1\n00100 Helsinki",
		Organisation: organisation.Organisation{Name: "Klinikka Oy", BusinessID: "1234567-1", ContactName: "Taru Tietosuoja", ContactDetails: "09 123 456"},
		Client:       "Aino Asiakas", Received: day - 3, Period: event.Period{From: day - 700, To: day}, Signer: document.Signature{Name: "Vieno Valvoja"},
	}
}

func TestEveryLetterIsOnePageAndNamesItsParties(t *testing.T) {
	missingKey := regexp.MustCompile(`letter\.[a-z]|\{\d\}`)
	for _, lang := range i18n.Langs {
		c := caseIn(letter.Texts{Lang: lang})
		letters := []document.Document{c.Cover(letter.Enclosure{Reference: "REF-2", Level: 2}), c.Cover(letter.Enclosure{Level: 3, ToAuthority: true})}
		for _, ground := range letter.Grounds {
			letters = append(letters, c.Refusal(ground, "Reasoning."))
		}
		for _, view := range letter.Views {
			letters = append(letters, c.Statement("Use.", "Grounds.", view, "Reasoning."))
		}
		for i, made := range letters {
			pages := doctest.Pages(t, doctest.PDF(t, made))
			if len(pages) != 1 || missingKey.MatchString(pages[0]) {
				t.Errorf("%s: %d pages: %s", made.Title, len(pages), pages[0])
			}
			wanted := []string{"Áile Pyytäjä", "7/2026", "REF-1", "1234567-1", "Taru Tietosuoja", "09 123 456", "Vieno Valvoja"}
			if toAuthority := i == 1; !toAuthority {
				wanted = append(wanted, "tietosuoja.fi")
			}
			for _, part := range wanted {
				if !strings.Contains(pages[0], part) {
					t.Errorf("%s lacks %q", made.Title, part)
				}
			}
		}
	}
}

func TestAnAdministratorRewordsOneLanguage(t *testing.T) {
	site := testsite.New(t)
	save := func(actor access.Actor, text string) error {
		return letter.SaveTexts(t.Context(), site.Store, actor, letter.Texts{Lang: i18n.Swedish, Edited: map[letter.Paragraph]string{letter.CoverOpening: text}})
	}
	inUse := func(lang i18n.Lang) letter.Texts {
		texts, err := letter.TextsIn(t.Context(), site.Store, lang)
		if err != nil {
			t.Fatal(err)
		}
		return texts
	}
	shipped := inUse(i18n.Swedish).Of(letter.CoverOpening)
	if err := save(access.Actor{Rights: access.Rights{access.Release}}, "Hej"); fault.CodeOf(err) != fault.Forbidden {
		t.Errorf("without the right: %v", err)
	}
	if err := save(site.Actor, strings.Repeat("x", 4001)); fault.CodeOf(err) != fault.Invalid {
		t.Errorf("a long text: %v", err)
	}
	if err := save(site.Actor, "Bästa klient.\r\n\r\nTack!"); err != nil {
		t.Fatal(err)
	}
	if blocks := caseIn(inUse(i18n.Swedish)).Cover(letter.Enclosure{}).Blocks; blocks[2] != document.Paragraph("Bästa klient.") || blocks[3] != document.Paragraph("Tack!") {
		t.Errorf("the letter goes on with %v", blocks[2:4])
	}
	if len(inUse(i18n.Finnish).Edited) > 0 || len(site.Own("letter_texts")) != 1 {
		t.Error("the edit reached another language, or was not logged once")
	}
	for _, restoring := range []string{"", strings.ReplaceAll(shipped, "\n", "\r\n")} {
		if err := save(site.Actor, restoring); err != nil || len(inUse(i18n.Swedish).Edited) > 0 {
			t.Errorf("%.10q did not restore the shipped wording (%v)", restoring, err)
		}
	}
}
