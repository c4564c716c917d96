package synth

import "strings"

// tradition is a stock of names. People are random combinations, and stand for no one.
type tradition struct {
	share              float64
	family, women, men []string
	// feminine says that a woman's family name takes an -a.
	feminine bool
}

var traditions = []tradition{
	{share: 0.06,
		family: strings.Fields("Lindholm Nyström Sjöberg Åkerlund Ekström Söderlund Holmström Björkqvist Öhman Granqvist Åström Westerlund Hägglund Rönnberg Wikström Backman"),
		women:  strings.Fields("Linnéa Ebba Astrid Ingrid Åsa Märta Saga Ulrika Birgitta Elin"),
		men:    strings.Fields("Björn Åke Göran Axel Måns Sören Fredrik Håkan Nils Pär")},
	{share: 0.015,
		family: strings.Fields("Länsman Näkkäläjärvi Magga Aikio Juuso Guttorm Valkeapää Šoavvá"),
		women:  strings.Fields("Máret Risten Elle Sunná Áile Biret Iŋgá"),
		men:    strings.Fields("Niillas Áslat Ánte Máhtte Jovnna Ovllá Áilu")},
	{share: 0.035, feminine: true,
		family: strings.Fields("Smirnov Kuznetsov Štšerbakov Žukov Vasiljev Solovjov Šiškin Tšernyšov"),
		women:  strings.Fields("Olga Tatjana Nadežda Irina Jelena Ljudmila Daša"),
		men:    strings.Fields("Sergei Dmitri Aleksei Vjatšeslav Juri Nikolai Pjotr")},
	{share: 1,
		family: finnishFamilyNames(),
		women: strings.Fields(`Maria Anna Johanna Aino Päivi Tuula Sari Laura Emilia Helmi Ritva Leena Tiina Minna Sofia
			Marja-Liisa Eeva Kaisa Hanna Satu Riikka Venla Aada Pirjo Outi Sanna Elina Noora Iida Kerttu Sirpa Heli Tuuli Säde`),
		men: strings.Fields(`Juhani Mikko Matti Timo Antti Jari Eino Pekka Ville Janne Onni Väinö Markku Heikki Sami Lauri
			Juha-Pekka Eero Tuomas Petri Olli Aleksi Leevi Seppo Jukka Teemu Otto Ilmari Risto Esko Niilo Yrjö Aapo Touko`)},
}

// finnishFamilyNames is the common names, and then a long tail of rare compounds.
func finnishFamilyNames() []string {
	names := strings.Fields(`Korhonen Virtanen Mäkinen Nieminen Mäkelä Hämäläinen Laine Heikkinen Koskinen Järvinen
		Lehtonen Lehtinen Saarinen Salminen Heinonen Niemi Heikkilä Kinnunen Salonen Turunen Salo Laitinen Tuominen
		Rantanen Karjalainen Jokinen Mattila Savolainen Lahtinen Ahonen Ojala Leppänen Väisänen Hiltunen Kallio
		Miettinen Pitkänen Aaltonen Manninen Hakala Räsänen Kärkkäinen Määttä Ylä-Outinen`)
	for _, tail := range strings.Fields("mäki niemi lahti harju koski ranta salmi vaara korpi järvi") {
		for _, head := range strings.Fields("Koivu Kuusi Haapa Tervas Kivi Hieta Palo Mylly Karhu Kurki Honka Paju Vuori Lumi Sammal Kaisla Ilves Routa") {
			names = append(names, head+tail)
		}
	}
	return names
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
