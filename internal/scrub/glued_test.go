package scrub_test

import (
	"slices"
	"testing"

	"omavalvonta/internal/scrub"
)

func with(change func(*scrub.Known)) *scrub.Scrubber {
	known := clinic
	known.Logins, known.StaffNames = slices.Clone(known.Logins), slices.Clone(known.StaffNames)
	change(&known)
	return scrub.New(known)
}

func TestLoginInsideALongerWordIsMasked(t *testing.T) {
	scrubber := with(func(k *scrub.Known) { k.Logins = append(k.Logins, "laine", "hammas", "suuhyg", "eaho") })
	check(t, scrubber.Text, map[string]string{
		"kirjasimvirtaneneilen":      "kirjasi#eilen",
		"KIRJASIJLAHTI":              "KIRJASI#",
		"avasiPekkaKoneelta":         "avasi#Koneelta",
		"konehammas-pc01 ja xrtg2":   "kone# ja x#",
		"İİmvirtanenİ":               "İİ#İ",
		"ammattihenkilö suomalainen": "ammattihenkilö suomalainen",
		"hammashoito suuhygienisti":  "hammashoito suuhygienisti",
	})
	check(t, scrubber.Technical, map[string]string{
		"doceaho2026.pdf":                      "doc#2026.pdf",
		"1.2.246.10.1234567.93.2026.70012.1":   "1.2.246.10.1234567.93.2026.#.1",
		"1.2.246.10.1234567.93.2026.1":         "1.2.246.10.1234567.93.2026.1",
		"sukunimi=KORHONEN tai nimi=Esimerkki": "sukunimi=# tai nimi=Esimerkki",
	})
}

func TestLoginAppendedToANameIsDropped(t *testing.T) {
	scrubber := with(func(k *scrub.Known) {
		k.Logins, k.StaffNames = append(k.Logins, "amäkelä", "amakela", "mäkinen", "ström"), append(k.StaffNames, "Anna Mäkelä")
	})
	check(t, scrubber.UserName, map[string]string{
		"MATTI VIRTANEN JLAHTI":     "MATTI VIRTANEN",
		"eeva aho amakela":          "eeva aho",
		"Eeva Aho Jlahti":           "Eeva Aho",
		"Matti Virtanenmvirtanen":   "Matti Virtanen",
		"Eeva AhoJlahti":            "Eeva Aho",
		"Eeva Aho (eeah)":           "Eeva Aho",
		"Eeva Aho ea_01":            "Eeva Aho",
		"Eeva Aho (sijainen)":       "Eeva Aho (sijainen)",
		"Eeva Ylimäkinen":           "Eeva Ylimäkinen",
		"Eeva Maria Ström":          "Eeva Maria Ström",
		"Eeva Lindström-MacMattila": "Eeva Lindström-MacMattila",
	})
}

func TestNamelessTextHasNoNameOfTheStaff(t *testing.T) {
	scrubber := with(func(k *scrub.Known) { k.StaffNames = append(k.StaffNames, "HLL Eeva Lahti, vastaava") })
	check(t, scrubber.Nameless, map[string]string{
		"Konsultoitu: Matti Virtanen": "Konsultoitu: # #",
		"soitto EEVALLE, E. Lahden":   "soitto #, E. #",
		"EevaLahti.pdf":               "#.pdf",
		"vastaava HLL":                "vastaava HLL",
	})
	check(t, scrubber.NamelessPlace, map[string]string{"Lahden toimipiste": "Lahden toimipiste", "Eeva Lahden huone": "# huone"})
}

func TestIssuersPhrasesAreMasked(t *testing.T) {
	scrubber := with(func(k *scrub.Known) { k.Masks = []string{" naapurin  ÄITI", "liisa", "", " ", "koodi 120375-912X"} })
	check(t, scrubber.Text, map[string]string{
		"Naapurin\näiti soitti":      "# soitti",
		"sisar Liisa Korhonen":       "sisar #",
		"Annaliisalle":               "Anna#lle",
		"Koodi 120375-912x annettu.": "# annettu.",
	})
	check(t, scrubber.Mask, map[string]string{
		"LIISA mvirtanen 120375-912X": "# mvirtanen 120375-912X",
		"kaksi\nriviä":                "kaksi\nriviä",
	})
}
