package synth

import (
	"math"
	"strings"
)

// tradition is a stock of names. People are random combinations, and stand for no one.
type tradition struct {
	share              float64
	family, women, men []string
	// feminine says that a woman's family name takes an -a.
	feminine bool
}

var traditions = []tradition{
	{share: 0.05,
		family: compounds("Lind Ny Sjö Åker Ek Söder Björk Gran Wester Hägg Rönn Wik Back Ceder Alm Hassel", "ström holm berg lund qvist man gren fors"),
		women:  strings.Fields("Linnéa Ebba Astrid Ingrid Åsa Märta Saga Ulrika Birgitta Elin"),
		men:    strings.Fields("Björn Åke Göran Axel Måns Sören Fredrik Håkan Nils Pär")},
	{share: 0.01,
		family: strings.Fields("Länsman Näkkäläjärvi Magga Aikio Juuso Guttorm Valkeapää Šoavvá"),
		women:  strings.Fields("Máret Risten Elle Sunná Áile Biret Iŋgá"),
		men:    strings.Fields("Niillas Áslat Ánte Máhtte Jovnna Ovllá Áilu")},
	{share: 0.02, feminine: true,
		family: strings.Fields("Smirnov Kuznetsov Štšerbakov Žukov Vasiljev Solovjov Šiškin Tšernyšov Ivanov Petrov Volkov Sokolov Lebedev Morozov Orlov Pavlov"),
		women:  strings.Fields("Olga Tatjana Nadežda Irina Jelena Ljudmila Daša"),
		men:    strings.Fields("Sergei Dmitri Aleksei Vjatšeslav Juri Nikolai Pjotr")},
	{share: 1,
		family: finnishFamilyNames(),
		women: strings.Fields(`Maria Anna Johanna Aino Päivi Tuula Sari Laura Emilia Helmi Ritva Leena Tiina Minna Sofia
			Marja-Liisa Eeva Kaisa Hanna Satu Riikka Venla Aada Pirjo Outi Sanna Elina Noora Iida Kerttu Sirpa Heli Tuuli Säde`),
		men: strings.Fields(`Juhani Mikko Matti Timo Antti Jari Eino Pekka Ville Janne Onni Väinö Markku Heikki Sami Lauri
			Juha-Pekka Eero Tuomas Petri Olli Aleksi Leevi Seppo Jukka Teemu Otto Ilmari Risto Esko Niilo Yrjö Aapo Touko`)},
}

// finnish is the tradition of most people.
var finnish = &traditions[len(traditions)-1]

// finnishFamilyNames is the common names, and then a long tail of some 5,000 compounds.
func finnishFamilyNames() []string {
	names := strings.Fields(`Korhonen Virtanen Mäkinen Nieminen Mäkelä Hämäläinen Laine Heikkinen Koskinen Järvinen
		Lehtonen Lehtinen Saarinen Salminen Heinonen Niemi Heikkilä Kinnunen Salonen Turunen Salo Laitinen Tuominen
		Rantanen Karjalainen Jokinen Mattila Savolainen Lahtinen Ahonen Ojala Leppänen Väisänen Hiltunen Kallio
		Miettinen Pitkänen Aaltonen Manninen Hakala Räsänen Kärkkäinen Määttä Koivisto Anttila Laaksonen Hirvonen
		Lehto Laakso Toivonen Rantala Mustonen Aalto Niemelä Nurmi Peltonen Moilanen Seppälä Pulkkinen Hänninen
		Saari Kettunen Lappalainen Partanen Kemppainen Kauppinen Koskela Seppänen Ahola Salmi Ikonen Huttunen Aho
		Suominen Pesonen Halonen Oksanen Mikkonen Peltola Vainio Karppinen Niskanen Koponen Honkanen Ylä-Outinen`)
	const heads = `Koivu Kuusi Haapa Tervas Kivi Hieta Palo Mylly Karhu Kurki Honka Paju Vuori Lumi Sammal Kaisla Ilves Routa
		Leppä Mänty Kataja Pihlaja Tuomi Raita Vaahtera Tammi Saarni Kanerva Heinä Olki Ruis Ohra Kaura Humala Apila Kielo
		Hirvi Peura Kettu Susi Näätä Majava Orava Kotka Haukka Joutsen Teeri Metso Sorsa Tikka Hauki Lohi Siika Kuha
		Rauta Vaski Hopea Kulta Savi Sora Multa Paasi Louhi Tuuli Myrsky Halla Usva Kaste Aamu Ilta Päivä Tähti Kesä Syys
		Kirkko Riihi Aitta Paja Sauna Silta Nuotta Vene Kaski Hiili Tuohi Pitkä Syvä Musta Valkea Kylmä`
	names = append(names, compounds(heads, `mäki niemi lahti harju koski ranta salmi vaara korpi järvi aho oja luoma kangas
		saari lampi joki pelto salo niitty rinne laakso lehto suo puro virta kallio kari nummi viita maa perä`)...)
	for _, farm := range compounds(heads, "mäki aho oja luoma kangas pelto korpi niemi koski harju") {
		names = append(names, "Ala-"+farm, "Yli-"+farm)
	}
	return names
}

func compounds(heads, tails string) []string {
	var names []string
	for _, tail := range strings.Fields(tails) {
		for _, head := range strings.Fields(heads) {
			if strings.ToLower(head) != tail {
				names = append(names, head+tail)
			}
		}
	}
	return names
}

// surname is a family name by its rank in a tradition, the commonest first.
type surname struct {
	*tradition
	rank int
}

// rareRank is where Finnish names begin to be borne by fewer than one family in 10,000.
const rareRank = 2000

func (s surname) isRare() bool { return s.rank >= rareRank }

// pickSurname follows a Zipf-Mandelbrot law, which gives the commonest Finnish name to 0.7% of families.
func (t *tradition) pickSurname(d dice) surname {
	const flatness = 25
	rank := flatness*math.Pow(1+float64(len(t.family))/flatness, d.Float64()) - flatness
	return surname{t, min(int(rank), len(t.family)-1)}
}

func pickTradition(d dice) *tradition {
	for i := 0; ; i++ {
		if d.chance(traditions[i].share) {
			return &traditions[i]
		}
	}
}

var streets = strings.Fields(`Esimerkkikatu Mallitie Näytekuja Koepolku Harjoitustie Kuvitelmankatu Tarinatie Satukuja
	Luonnoskatu Hahmotie Aavistuksenpolku Olettamantie Kaavakuja Vertauskatu Unelmatie Arvelunkuja`)

var plainLetters = strings.NewReplacer(" ", ".", "ä", "a", "ö", "o", "å", "a", "á", "a", "é", "e", "š", "s", "ž", "z", "ŋ", "n")
