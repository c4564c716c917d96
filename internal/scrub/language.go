package scrub

import (
	"slices"
	"strings"
	"unicode/utf8"
)

type wordSet map[string]bool

func setOf(words string) wordSet {
	set := wordSet{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

// hasFormOf reports whether the set has the word in any of its baseForms.
func (set wordSet) hasFormOf(word string) bool {
	return slices.ContainsFunc(baseForms(word), func(form string) bool { return set[form] })
}

// ordinary words occur in a clinic's texts in their own right, though initials may spell them and
// shared accounts and workstations are named after them.
var ordinary = setOf(`
	ja on ei se ne me te he jo ko ym ok oy ab ky ry tai kun nyt oli ole voi klo dr
	och en ett av om för med att har af von van de the and of to in at by or is no as an for
	vastaanotto ajanvaraus apteekki kassa toimisto röntgen rtg laboratorio välinehuolto huone aula
	hammashoitola hammasklinikka klinikka resepti reseptuuri laskutus arkisto kanta kela potilas asiakas
	lääkäri hammaslääkäri erikoislääkäri erikoishammaslääkäri hoitaja hammashoitaja sairaanhoitaja lähihoitaja
	suuhygienisti farmaseutti proviisori apteekkari sihteeri sijainen opiskelija harjoittelija hll ehl ll
	huoltaja edunvalvoja äiti isä puoliso omainen
	mottagning apotek läkare tandläkare skötare vårdnadshavare reception pharmacy doctor dentist nurse guardian`)

// compoundParts make up a clinic's compound words. A shared account named so is masked only on its own.
var compoundParts = setOf(`
	hammas hoito kuvaus kuvantaminen panoraama kirurgia oikomis tutkimus tarkastus toimenpide anestesia lääke
	terveys työterveys päivystys hallinto ylläpito järjestelmä palvelu ohjelma raportti katselu varasto admin system server`)

// accountCues announce a login or a device, and clientCues a client's id.
var (
	accountCues = setOf(`
		tunnus käyttäjä käyttäjätunnus tunniste kirjaaja tekijä kone työasema laite id
		användare användaren användarnamn dator datorn user userid username login account device host workstation`)
	clientCues = setOf(`
		asiakas asiakkaa asiakasnumero asiakasnro potilas potilaa potilasnumero potilasnro
		klient klienten kund patienten client patient`)
)

// numberWords may stand between a cue and its identifier.
var numberWords = setOf("nro nr no numero nummer number")

// units follow a quantity.
var units = setOf("mg g µg ml l mm cm kg iu kpl tabl min h vrk pv vk kk v vuotta kertaa e eur euroa st år days years")

// endings are the Finnish singular case endings, and the Swedish and English genitive.
var endings = strings.Fields(`
	n a ä ta tä tta ttä na nä ksi ssa ssä sta stä lla llä lta ltä lle
	an än en in on ön un yn han hen hin hon hun seen kin nkin s`)

// stemChanges turn an inflected stem back: Virtase-n, Niemi from Nieme-n, Mäki from Mäe-n.
var stemChanges = [][2]string{
	{"i", ""}, {"se", "nen"}, {"s", "nen"}, {"kse", "s"}, {"e", "i"}, {"ee", "e"}, {"e", "ki"}, {"de", "ti"},
}

// gradations turn the weak consonant before a stem's last vowel back: Mati-n, Peka-n, Lehdo-n, Ranna-n.
var gradations = [][2]string{
	{"t", "tt"}, {"k", "kk"}, {"p", "pp"}, {"d", "t"}, {"v", "p"},
	{"nn", "nt"}, {"ll", "lt"}, {"rr", "rt"}, {"mm", "mp"}, {"ng", "nk"},
}

// baseForms is the word itself, and each word of which it could be an inflection. Most of them are
// no words at all, which does no harm: they are only looked up.
func baseForms(word string) []string {
	const shortestStem = 3
	forms := []string{word}
	for _, ending := range endings {
		stem, found := strings.CutSuffix(word, ending)
		if !found || utf8.RuneCountInString(stem) < shortestStem {
			continue
		}
		forms = append(forms, stem)
		for _, change := range stemChanges {
			if root, found := strings.CutSuffix(stem, change[0]); found && len(root+change[1]) >= shortestStem {
				forms = append(forms, root+change[1])
			}
		}
		_, size := utf8.DecodeLastRuneInString(stem)
		body, vowel := stem[:len(stem)-size], stem[len(stem)-size:]
		for _, change := range gradations {
			if root, found := strings.CutSuffix(body, change[0]); found {
				forms = append(forms, root+change[1]+vowel)
			}
		}
	}
	return forms
}
