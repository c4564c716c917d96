package scrub_test

import (
	"strings"
	"testing"

	"omavalvonta/internal/scrub"
)

var clinic = scrub.Known{
	Logins: []string{
		"mvirtanen", "virtanen", "matti", "mattila", "pekka", "jlahti", "k.laine", `KLINIKKA\tsalo`, "aa", "on", "12", "2026",
		"734", "70012", "vastaanotto", "", "-",
	},
	Devices:     []string{"HAMMAS-PC01", "ws7.klinikka.local", "RTG2$", "4.3.2.1", "1.2.246.10.999.1"},
	StaffHetus:  []string{"AB-778899"},
	StaffNames:  []string{"Matti Virtanen", "Salla Salainen"},
	HiddenNames: []string{"Salla Salainen"},
	OtherClients: []scrub.Person{
		{FamilyName: "Korhonen", GivenNames: "Liisa Maria", IDs: []string{"48213", "16", "500", "A-1077"}},
		{FamilyName: "Mäki-Niemi", GivenNames: "Åke"},
		{FamilyName: "Lehto Tuuli"},
		{FamilyName: "Esimerkki", GivenNames: "Aino", IDs: []string{"55555"}},
	},
	Subject: scrub.Person{FamilyName: "Esimerkki", GivenNames: "Aino Salla", IDs: []string{"55555"}},
}

// check writes the mark as # to keep the tables readable.
func check(t *testing.T, clean func(string) string, cases map[string]string) {
	t.Helper()
	for raw, want := range cases {
		if got := strings.ReplaceAll(clean(raw), scrub.Mark, "#"); got != want {
			t.Errorf("%q became %q, want %q", raw, got, want)
		}
	}
}

func TestTextLosesIdentifiers(t *testing.T) {
	check(t, scrub.New(clinic).Text, map[string]string{
		"hetu 120375x912x ja ab-778899":     "hetu # ja #",
		"１２０３７５-９１２X":                       "#",
		"osoitteesta 192.168.1.15:8080.":    "osoitteesta #:8080.",
		"ip10.0.0.7, 010.001.002.003":       "ip#, #",
		"192.168.1.5.51234":                 "#",
		"versio 192.168.1.5":                "versio #",
		"kone:2001:DB8:0:0:0:0:0:1 auki":    "kone# auki",
		"[fe80::1%eth0] ::ffff:10.1.2.3":    "[#] #",
		"00:1A:2b:3c:4d:5e 001a.2b3c.4d5e":  "# #",
		"00-11-22-33-44-55":                 "#",
		"<Joku.Muu@example.org>.":           "<#>.",
		`TOIMI\joku avasi \\srv\jako\a.pdf`: "# avasi #",
		`C:\Users\joku\kuva.png.`:           "#.",

		"Koivukuja 5 B 12, 00100 Helsinki, ovi": "#, ovi",
		"käynti MANNERHEIMINTIE 12a":            "käynti #",
		"asuu koivukadulla 7 as. 3":             "asuu #",
		"os. Aleksis Kiven katu 11 A":           "os. #",
		"Storgatan 4 ja PL 30, 00271 Helsinki":  "# ja #",
		"Hengitystie Koivukuja 5":               "Hengitystie #",

		"MVirtanen, (mvirtanen) mvirtanen:lle":   "#, (#) #:lle",
		"mvirtasen mvirtaselle mvirtasta":        "# # #",
		"matin pekalle jlahdelta tsalon":         "# # # #",
		"mvir\u200btanen mvirta\u00adnen":        "# #",
		"loki_mvirtanen_2.txt mvirtanen2":        "loki_#_2.txt #2",
		"K.Laine ja k.laineen":                   "# ja #",
		"hammas-pc01lla, WS7 ja rtg2":            "#, # ja #",
		"järjestelmä 1.2.246.10.999.1":           "järjestelmä #",
		"kuittasi AA":                            "kuittasi #",
		"käyttäjä 12, tunnuksella 2026, user=on": "käyttäjä #, tunnuksella #, user=#",
		"kirjasi 734 ja 70012":                   "kirjasi # ja #",
		"tunnuksella vastaanotto":                "tunnuksella #",
		"12":                                     "#",
		"Matti Virtanen (virtanen)":              "Matti Virtanen (#)",

		"Liisa Korhonen, KORHONEN, LIISA MARIA":  "#",
		"sisar Maria Korhosen aika":              "sisar # aika",
		"Liisa Helena Korhoselle":                "#",
		"korhonen_liisa.pdf":                     "#.pdf",
		"A\u030ake Mäki-Niemen ja Tuuli Lehdon":  "# ja #",
		"vrt. 48213, a-1077 ja potilas nro 16":   "vrt. #, # ja potilas nro #",
		"konsultoitu Salla Salaista ja SALAINEN": "konsultoitu # # ja #",
	})
}

func TestOrdinaryTextStays(t *testing.T) {
	scrubber := scrub.New(clinic)
	for _, text := range []string{
		"Aika 12.12.2026 klo 12.12, siirto 2026-12-12 12:12:12, klo 12-16",
		"Hammas 12 paikattu, d12 ja d16, hampaat 11-12-13-14-15-16",
		"Vuoden 2026 tarkastus, 500 mg 12 tunnin välein, 734 kpl, huone 500",
		"Potilas on saanut ajan, vastaanotto jatkuu, potilas vastaanotolla",
		"Seuranta 3 kk, hammaskaari 2, hoitopolku 4, monitori 2, Kivimäki 12.3.2026",
		"Päivitetty versioon 4.12.0.1, v2.0.0.15, koodisto 1.2.246.537.6.12",
		"Konsultoitu: Matti Virtanen. Virtanen, Matti soitti Matti Virtaselle",
		"Aino Salla Esimerkki, Esimerkki Aino, 55555",
		"Liisa soitti. Korhonen vastasi. Huom:: =1+1 <script>",
	} {
		if got := scrubber.Text(text); got != text {
			t.Errorf("%q became %q", text, got)
		}
	}
}

func TestSoftwareKeepsItsVersion(t *testing.T) {
	check(t, scrub.New(clinic).Software, map[string]string{
		"Hammas 4.12.0.1":         "Hammas 4.12.0.1",
		"Hammas 10.0.0.5":         "Hammas #",
		"Hammas 85.23.1.4":        "Hammas #",
		"Hammas 4.3.2.1":          "Hammas #",
		"8.8.4.4":                 "#",
		"Hammas 2026 HAMMAS-PC01": "Hammas 2026 #",
	})
}

func TestUserNameShowsTheNameAlone(t *testing.T) {
	check(t, scrub.New(clinic).UserName, map[string]string{
		"Matti Virtanen":                "Matti Virtanen",
		"VIRTANEN, Matti":               "VIRTANEN, Matti",
		"matti virtanen":                "matti virtanen",
		"VIRTANEN MATTI JUHANI":         "VIRTANEN MATTI JUHANI",
		"jlahti, eeva aho":              "eeva aho",
		"Matti Juhani Mattila":          "Matti Juhani Mattila",
		"Pekka Virtanen-Aho":            "Pekka Virtanen-Aho",
		"Liisa Korhonen":                "Liisa Korhonen",
		"HLL Anna Liisa Korhonen":       "HLL Anna Liisa Korhonen",
		"Matti Virtanen, vastaava":      "Matti Virtanen, vastaava",
		"Salla Aho":                     "Salla Aho",
		"Matti Virtanen (virtanen)":     "Matti Virtanen",
		"Matti Virtanen mvirtanen":      "Matti Virtanen",
		"MATTI VIRTANEN MVIRTANEN":      "MATTI VIRTANEN",
		"Matti Virtanen JLAHTI":         "Matti Virtanen",
		"Eeva Aho, 120375-912X, 70012":  "Eeva Aho",
		"Eeva Aho / Liisa Korhonen":     "Eeva Aho",
		"Liisa Korhonen Åke Mäki-Niemi": "Liisa Korhonen",
		"Virtanen":                      "",
		"k.laine":                       "",
		`KLINIKKA\tsalo`:                "",
		"12":                            "",
		"Salainen Salla Maria":          "",
		"S. Salainen":                   "",
	})
}

func TestRecipientAndRequesterMayBeClients(t *testing.T) {
	scrubber := scrub.New(clinic)
	check(t, scrubber.Recipient, map[string]string{
		"Liisa Korhonen (huoltaja)":   "Liisa Korhonen (huoltaja)",
		"Matti Aho":                   "Matti Aho",
		"Vakuutus Oy, Liisa Korhonen": "Vakuutus Oy, #",
		"Vakuutus MVIRTANEN":          "Vakuutus #",
		"Liisa Korhonen 120375-912X":  "Liisa Korhonen #",
		"Salla Salainen":              "# #",
	})
	check(t, scrubber.Party, map[string]string{
		"asianajaja Liisa Korhonen, Laki Oy": "asianajaja Liisa Korhonen, Laki Oy",
		"Salla Salainen, mvirtanen":          "Salla Salainen, #",
	})
}
