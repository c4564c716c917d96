package logfile

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
)

// role is what is done with a column's values.
type role uint8

const (
	roleExtra role = iota
	roleField
	roleTime
	roleDate
	roleClock
	rolePeriod
	roleRemarks
	roleOriginal
	roleUser
	roleClient
	roleClientName
	roleClientNameGivenFirst
)

// wording is how exactly a header names its target, the most exact first.
type wording uint8

const (
	standardWording wording = iota
	vendorWording
	looseWording
)

// column is what a header or a JSON key means.
type column struct {
	// name is what an unknown column is kept under, and header tells the column from the file's others.
	name, header string
	role         role
	field        *event.Field
	// thlField is set where THL means another field by the name than our own label does.
	thlField *event.Field
	// ownName says that the column goes by its field's own name, which outranks any other.
	ownName bool
	wording wording
	// translations is keyed by the folded value.
	translations map[string][]Translation
}

func (c *column) isUser() bool {
	return c.role == roleUser || slices.Contains(event.UserFields, c.field)
}

func (c *column) isClient() bool {
	return c.holdsWholeClient() || c.field != nil && c.field.Group == event.GroupClient
}

func (c *column) holdsWholeClient() bool {
	return c.role == roleClient || c.role == roleClientName || c.role == roleClientNameGivenFirst
}

func (c *column) isTime() bool { return c.role == roleTime || c.role == roleDate }

func (c *column) isAction() bool { return c.field == event.FieldAction }

// thlNames holds the names of THL's tables 3.1 and 3.2 where they differ from our labels.
var thlNames = map[string]*event.Field{
	"Tieto lokitiedon salassapidosta":                        event.FieldSecrecy,
	"Toimintayksikkö":                                        event.FieldUnitID,
	"Toimintayksikön nimi":                                   event.FieldUnitName,
	"Käyttäjän ammatti":                                      event.FieldProfession,
	"Käyttäjän rooli tapahtuman aikana":                      event.FieldRoles,
	"Palveluyksikkö tai suorituspaikka":                      event.FieldSiteID,
	"Palveluyksikön tai suorituspaikan nimi":                 event.FieldSiteName,
	"Käyttävän järjestelmän OID":                             event.FieldSystemOID,
	"Laitteen tunniste":                                      event.FieldDevice,
	"Käyttävä ohjelmisto, robotti tai lääkinnällinen laite":  event.FieldSoftware,
	"Asiakkaan ID":                                           event.FieldClientID,
	"Rekisterinpitäjä":                                       event.FieldControllerID,
	"Rekisterinpitäjän nimi":                                 event.FieldControllerName,
	"Rekisteri/Rekisterin tarkenne":                          event.FieldRegister,
	"Asiallisen yhteyden ohjelmallinen tarkistus":            event.FieldRelationshipVerified,
	"Hoitokontekstin palvelutapahtuma":                       event.FieldEncounter,
	"Tietojen katselun erityinen syy":                        event.FieldSpecialReason,
	"Tietojen katselun erityisen syyn selite":                event.FieldSpecialReasonText,
	"Käsittelytapa (käyttömodaliteetti)":                     event.FieldModality,
	"Käsittelytavan (käyttömodaliteetin) tarkempi kuvaus":    event.FieldModalityText,
	"Rekisterinpitäjä (luovutus)":                            event.FieldOtherControllerID,
	"Luovutuksen antajan nimi":                               event.FieldOtherControllerName,
	"Rekisteri":                                              event.FieldOtherRegister,
	"Luovutuksen saajan nimi":                                event.FieldRecipientName,
	"Käsitelty vain hallinnollisia tietoja":                  event.FieldAdminOnly,
	"Käsitellyt näkymät tai sosiaalihuollon asiakirjatyypit": event.FieldViews,
	"Käsitellyt näkymät tai sosiaalihuollon asiakirjatyyppi": event.FieldViews,
	"Tieto viivästyksestä":                                   event.FieldDelayed,
	"Tieto erityissisällöstä":                                event.FieldSpecialContent,
	"Alaikäisen tietoja ei näytetä huoltajalle":              event.FieldHiddenFromGuardian,

	"Tieto siitä, että lokimerkintään liittyvä käsitelty tieto on erityissuojattavaa":    event.FieldProtected,
	"Tieto siitä, onko erityissuojattujen tietojen käsittelyyn annettu erillisvahvistus": event.FieldProtectedConfirmed,
}

// longestName is, in bytes, well above any name that we know.
const longestName = 150

// knownColumns is keyed by headerKey.
var knownColumns = sync.OnceValue(func() map[string]column {
	known := map[string]column{}
	for _, field := range event.Fields {
		meaning, _ := columnFor(field.Name)
		for _, name := range append(labelsOf("field."+field.Name), field.Name, field.LKT) {
			known[headerKey(name)] = *meaning
		}
	}
	for name, field := range thlNames {
		meaning, isOurLabel := known[headerKey(name)]
		if isOurLabel {
			meaning.thlField = field
		} else {
			meaning = column{role: roleField, field: field}
		}
		known[headerKey(name)] = meaning
	}
	for wording, headers := range map[wording]map[string][]string{
		standardWording: standardHeaders, vendorWording: vendorHeaders, looseWording: looseHeaders,
	} {
		for target, names := range headers {
			meaning, _ := columnFor(target)
			meaning.wording = wording
			for _, name := range names {
				known[headerKey(name)] = *meaning
			}
		}
	}
	delete(known, "")
	return known
})

func labelsOf(key string) []string {
	var labels []string
	for _, lang := range i18n.Langs {
		labels = append(labels, lang.T(key))
	}
	return labels
}

func columnNamed(name string) *column {
	meaning := knownColumns()[headerKey(name)]
	switch {
	case name == event.FieldOriginal.Name:
		meaning.role = roleOriginal
	case strings.EqualFold(name, "username"):
		// It folds to user_name, but is a login, which a client must not see (LRY9.1).
		meaning = column{role: roleUser, wording: vendorWording}
	}
	meaning.name, meaning.ownName = name, meaning.field != nil && name == meaning.field.Name
	return &meaning
}

// lktID finds THL's id alone or beside a name: LKT4.1, 4.1, lkt_4_1, "Hetu (LKT 4.1)".
var lktID = regexp.MustCompile(`(?i)(?:^|lkt[ _-]*)(\d(?:[._,]\d{1,2}){1,2})(?:$|[ :)])`)

// headerKey is the same for every spelling of a header.
func headerKey(name string) string {
	// A wrong guess at the separator offers whole rows as names.
	if len(name) > longestName || strings.Contains(name, asGiven) {
		return ""
	}
	if match := lktID.FindStringSubmatch(name); match != nil {
		return strings.NewReplacer("_", ".", ",", ".").Replace(match[1])
	}
	return fold(name)
}

// fold keeps only letters and digits, in lower case and without the dots of ä, ö and å.
func fold(text string) string {
	return strings.Map(func(character rune) rune {
		switch character = unicode.ToLower(character); {
		case character == 'ä' || character == 'å':
			return 'a'
		case character == 'ö':
			return 'o'
		case unicode.IsLetter(character) || unicode.IsDigit(character):
			return character
		}
		return -1
	}, text)
}

// fieldIn settles a name that THL gives to one field and our labels to another, such as
// Rekisterinpitäjä: it is the one that has no other column, or else the one that the value suits.
func (v value) fieldIn(r *record) *event.Field {
	if v.thlField == nil {
		return v.field
	}
	hasColumn := func(field *event.Field) bool {
		return slices.ContainsFunc(r.values, func(other value) bool { return other.field == field && other.thlField == nil })
	}
	isID := v.thlField.Type == event.TypeText && strings.Trim(v.text, "0123456789.-") == ""
	if !hasColumn(v.thlField) && (hasColumn(v.field) || isID) {
		return v.thlField
	}
	return v.field
}
