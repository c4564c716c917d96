package logfile

import (
	"strings"
	"sync"

	"omavalvonta/internal/event"
)

// actionWords holds the words that systems use for the actions of LKT1.2.
var actionWords = map[event.Code]string{
	event.ActionAccess: `katselu katseltu katsottu katso katsominen avaus avattu avaa avaaminen luku luettu lue lukeminen selaus selailu haku
		haettu hae kysely reseptihaku reseptikysely tarkastelu tarkistus läst läs läsa läsning visa visad visat visning öppna öppnad öppnat öppning sök sökning
		view viewed viewing read open opened search searched query select browse display accessed lookup`,
	event.ActionAmend: `muutos muutokset muutettu muuta muuttaminen muokkaus muokattu muokkaa päivitys päivitetty päivitä korjaus korjattu
		tallennus tallennettu ändra ändrad ändrat ändring uppdatera uppdaterad uppdatering redigera redigerad redigering sparad
		update updated edit edited modify modified change changed write save saved`,
	event.ActionAttest: `allekirjoitus allekirjoitettu hyväksyntä hyväksytty hyväksyminen signera signerad signering underteckna godkänd
		signed signature approve approved`,
	event.ActionDeprecate: `mitätöinti mitätöity mitätöi peruminen peruutus peruttu peruutettu makulera makulerad makulering avbokad avbokning
		void voided invalidate invalidated cancel cancelled canceled`,
	event.ActionDisclose: `luovutus luovutettu luovuta utlämning utlämnad utlämnande disclosed disclosure`,
	event.ActionOriginate: `uusi luonti luotu luo lisäys lisätty lisää lisääminen perustaminen ny nytt skapa skapad skapat tillagd tillägg
		new create created creation add added insert inserted`,
	event.ActionReport:   `tulostus tulostettu tulosta tulostaminen tuloste utskrift utskriven print printed printing printout`,
	event.ActionArchive:  `arkistoitu arkistoi arkivera arkiverad archived`,
	event.ActionDestroy:  `poisto poistettu poista hävitys hävittäminen radera raderad radering borttagen borttagning delete deleted deletion remove removed`,
	event.ActionReceive:  `vastaanotettu nouto noudettu mottagen mottaget received`,
	event.ActionTransmit: `lähetys lähetetty lähetä skicka skickad sänd sändning send sent transmitted`,
}

// actionsByWord is keyed by fold.
var actionsByWord = sync.OnceValue(func() map[string]event.Code {
	known := map[string]event.Code{"skrivut": event.ActionReport, "tabort": event.ActionDestroy, "laggtill": event.ActionOriginate}
	for code, words := range actionWords {
		for word := range strings.FieldsSeq(words) {
			known[fold(word)] = code
		}
	}
	return known
})

// LKT1.2 has no code for dispensing or for asking a renewal. Each creates a document, and neither
// hands the client's data to another controller.
var (
	pharmacyObjects = []string{
		"", "resepti", "reseptin", "e-reseptin", "sähköisen reseptin", "paperireseptin", "puhelinreseptin", "lääke", "lääkkeen",
		"lääkemääräyksen", "recept", "prescription",
	}
	pharmacyDeeds = []string{
		"toimitus", "toimitettu", "toimittaminen", "osatoimitus", "annosjakelu", "annosjakelutoimitus", "uusimispyyntö", "uusiminen",
		"expediering", "expedierad", "expedierat", "förnyelsebegäran", "dispense", "dispensed", "dispensing", "renewal request",
	}
)

// actionsByPhrase holds what counts only as a whole value: our own labels, as a vastaanotto is also
// a visit, and a pharmacy's words, as "Tietojen toimitus" is no dispensing.
var actionsByPhrase = sync.OnceValue(func() map[string]event.Code {
	known := map[string]event.Code{fold("lääkkeen luovutus"): event.ActionOriginate}
	for _, object := range pharmacyObjects {
		for _, deed := range pharmacyDeeds {
			known[fold(object+deed)] = event.ActionOriginate
		}
	}
	for _, code := range event.Actions {
		for _, label := range labelsOf("code.action." + string(code)) {
			known[fold(label)] = code
		}
	}
	return known
})

var negations = stems{" ei ", " inte ", " ej ", " not ", " no "}

// codedAction puts the code before a source's own word, which stays as the label. It leaves alone a
// code, THL's own name, and wording that names no action or several.
func codedAction(text string) event.Code {
	given := event.Code(text)
	if text == "" || isDigit(text[0]) || len(text) > longestName || event.ActionCode(given) != "" {
		return given
	}
	whole := fold(text)
	code, found := actionsByWord()[whole]
	if !found {
		code, found = actionsByPhrase()[whole]
	}
	if words := wordsOf(text); !found && !negations.in(words) {
		for word := range strings.FieldsSeq(string(words)) {
			switch meant := actionsByWord()[word]; {
			case code == "":
				code = meant
			case meant != "" && meant != code:
				return given
			}
		}
	}
	return labelled(code, text)
}

func labelled(code event.Code, label string) event.Code {
	if code == "" {
		return event.Code(label)
	}
	return code + "=" + event.Code(label)
}
