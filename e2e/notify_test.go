package e2e

import (
	"testing"

	"omavalvonta/internal/notify/smtptest"
)

func TestEmailSettings(t *testing.T) {
	const secret, recipient = "postin-salaisuus", "valvoja@klinikka.example"
	relay := smtptest.Start(t, smtptest.Options{StartTLS: true})
	in := newInstallation(t)
	program := in.start("serve")
	u := loggedIn(t, program.url)
	u.press("Ylläpito")
	u.press("Sähköposti")
	u.sees("Ei käytössä")
	u.press("Tallenna ja lähetä testiviesti")
	u.counts(".error", 3)

	u.tick("Lähetä ilmoitukset", true)
	u.fill("Postipalvelin (SMTP)", smtptest.Host)
	u.fill("Portti", relay.Port)
	u.fill("Postipalvelimen tunnus", smtptest.Login)
	u.fill("Postipalvelimen salasana", secret)
	u.fill("Lähettäjän osoite", smtptest.Login)
	u.fill("Vastaanottajat", "Vieno Valvoja <"+recipient+">; "+smtptest.Unknown+"@klinikka.example")
	u.press("Tallenna ja lähetä testiviesti")
	u.sees("testiviestin lähetyksessä oli virhe", "varmenteeseen ei voi luottaa", "Salasana on tallennettu")
	u.inspect("email-failed")
	source, err := u.page.Content()
	check(t, err)
	assertLacks(t, "the page", source, secret)
	in.assertNothingInClear(secret, recipient)
	u.press("Sähköposti")
	u.inspectInEachLanguage("email")

	u.choose("Salaus", "Ei salausta, oma verkko (oletusportti 25)")
	u.press("Tallenna")
	u.sees("ei lähetetä salaamattomina")
	u.fill("Postipalvelimen tunnus", "")
	u.press("Tallenna ja lähetä testiviesti")
	u.sees("Viesti lähti muille, mutta ei näille: " + smtptest.Unknown)
	u.fill("Vastaanottajat", recipient)
	u.press("Tallenna ja lähetä testiviesti")
	u.sees("otti testiviestin vastaan")
	u.counts(".notice.tone-bad", 0)
	u.inspect("email-sent")

	messages := relay.Take()
	if len(messages) != 2 {
		t.Fatalf("%d messages, wanted 2", len(messages))
	}
	assertHas(t, "the subject", messages[1].Subject, "testiviesti", "Hammas Öhman Oy")
	assertLacks(t, "the message", messages[0].Raw, "Vieno")
	assertLacks(t, "the program's output", program.stop(), secret)
}
