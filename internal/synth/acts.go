package synth

import "omavalvonta/internal/event"

// The templates of events. Their text is what the invented systems write, and so is data. A coded
// field has a national code only where THL's specification gives it, and otherwise a label alone.

// The modalities of LKT5.9.
const (
	personList     event.Code = "1"
	peopleList     event.Code = "2"
	personSummary  event.Code = "3"
	singleRecord   event.Code = "5"
	personTransfer event.Code = "7"
	bulkTransfer   event.Code = "8"
)

// ledgerModule knows a client by number alone.
const ledgerModule = "Reskontra"

// restriction is a label alone, as the specification gives no code for LKT2.7.
const restriction event.List = "Lääkkeenmääräämisoikeutta rajoitettu"

const oralHealth = "Suun terveydenhuolto"

func clinical(action, modality event.Code, module, function, description string) *event.Event {
	return &event.Event{Action: action, Modality: modality, Module: module, Function: function, Description: description, Details: description}
}

func administrative(kind event.Kind, action event.Code, module, function, description string) *event.Event {
	act := clinical(action, singleRecord, module, function, description)
	act.Kind, act.AdminOnly = kind, event.True
	return act
}

func housekeeping(kind event.Kind, action event.Code, module, function, details string) *event.Event {
	return &event.Event{Kind: kind, Action: action, Module: module, Function: function, Details: details}
}

func loginAttempt(outcome event.Outcome, details string) *event.Event {
	return &event.Event{Kind: event.KindLogin, Outcome: outcome, Module: "Kirjautuminen", Function: "Sisäänkirjautuminen", Details: details}
}

// variant is the act with the fields that are set in the changes.
func variant(act *event.Event, changes event.Event) *event.Event {
	changed := *act
	for _, field := range event.StoredFields {
		if value := field.Get(&changes); value != "" {
			field.Set(&changed, value)
		}
	}
	return &changed
}

// Reception and invoicing.
var (
	searchByHetu = variant(administrative(event.KindData, event.ActionAccess, "Asiakaskortti", "Haku", "Henkilötiedot"), event.Event{Modality: personList})
	openCard     = administrative(event.KindData, event.ActionAccess, "Asiakaskortti", "Kortin avaus", "Henkilötiedot")
	amendCard    = administrative(event.KindData, event.ActionAmend, "Asiakaskortti", "Tallennus", "Yhteystiedot")
	inform       = variant(administrative(event.KindData, event.ActionOriginate, "Asiakaskortti", "Uuden luonti", "Informointi valtakunnallisista palveluista"), event.Event{Views: "332=INFO"})
	book         = administrative(event.KindAppointment, event.ActionOriginate, "Ajanvaraus", "Uusi varaus", "Ajanvaraus")
	bookOnline   = variant(book, event.Event{Software: "Hammasmalli Verkkoajanvaraus 2.0"})
	checkIn      = administrative(event.KindAppointment, event.ActionAmend, "Ajanvaraus", "Ilmoittautuminen", "Ajanvaraus")
	selfCheckIn  = variant(checkIn, event.Event{Software: "Hammasmalli Ilmoittautuminen 1.4"})
	cancel       = administrative(event.KindCancellation, event.ActionDeprecate, "Ajanvaraus", "Käynnin peruminen", "Ajanvaraus")
	cancelOnline = variant(cancel, event.Event{Software: bookOnline.Software})
	joinQueue    = administrative(event.KindQueue, event.ActionOriginate, "Jonot", "Jonoon kytkeminen", "Peruutusaikajono")
	callQueued   = administrative(event.KindQueue, event.ActionAmend, "Jonot", "Yhteydenotto", "Peruutusaikajono")
	recall       = administrative(event.KindQueue, event.ActionAmend, "Jonot", "Kutsun lähetys", "Tarkastuskutsu")
	invoice      = variant(administrative(event.KindData, event.ActionOriginate, ledgerModule, "Laskun luonti", "Lasku"), event.Event{Purpose: "Laskutus"})
	autoInvoice  = variant(invoice, event.Event{Software: "Hammasmalli Laskutusajo 7.2"})
	viewInvoice  = variant(invoice, event.Event{Action: event.ActionAccess, Function: "Laskun avaus"})
)

// Dental care.
var (
	viewChart   = variant(clinical(event.ActionAccess, personSummary, "Hoitotiedot", "Kertomuksen avaus", "Hoitokertomus"), event.Event{Views: oralHealth})
	viewHistory = clinical(event.ActionAccess, singleRecord, "Hoitotiedot", "Esitietojen avaus", "Esitiedot ja lääkitys")
	viewImages  = clinical(event.ActionAccess, personList, "Kuvantaminen", "Kuvan avaus", "Röntgenkuvat")
	takeImage   = clinical(event.ActionOriginate, singleRecord, "Kuvantaminen", "Kuvan tallennus", "Röntgenkuva")
	amendStatus = clinical(event.ActionAmend, singleRecord, "Hoitotiedot", "Tallennus", "Hammasstatus")
	writeEntry  = variant(clinical(event.ActionOriginate, singleRecord, "Hoitotiedot", "Uuden luonti", "Käyntimerkintä"), event.Event{Views: oralHealth})
	amendEntry  = variant(writeEntry, event.Event{Action: event.ActionAmend, Function: "Tallennus"})
	signEntry   = variant(writeEntry, event.Event{Action: event.ActionAttest, Function: "Hyväksyntä"})
	prescribe   = clinical(event.ActionOriginate, singleRecord, "Reseptit", "Uuden luonti", "Lääkemääräys")
	viewDelayed = variant(clinical(event.ActionAccess, singleRecord, "Hoitotiedot", "Lausunnon avaus", "Kudosnäytteen lausunto"),
		event.Event{Delayed: event.True, Secrecy: "Viivästetty, kunnes tulos on kerrottu potilaalle"})

	viewReceived = variant(clinical(event.ActionAccess, personSummary, "Arkisto", "Asiakirjan avaus", "Diagnoosit ja toimenpiteet"),
		event.Event{Views: event.ListOf("333=DGK", "335=TMPK"), OtherControllerID: "2.999.3", OtherControllerName: "Mallimaan hyvinvointialue", OtherRegister: "2"})
	receive       = variant(viewReceived, event.Event{Action: event.ActionReceive, Modality: personTransfer, Function: "Asiakirjojen nouto"})
	viewProtected = variant(viewReceived, event.Event{
		Views: "Psykiatria", Description: "Erityissuojattu merkintä", Details: "Erityissuojattu merkintä", Protected: event.True, ProtectedConfirmed: event.True,
	})
	refer = variant(clinical(event.ActionTransmit, personTransfer, "Lähetteet", "Lähetys", "Lähete suukirurgille"), event.Event{
		Views: "124=LÄH", OtherControllerID: "2.999.3", OtherControllerName: "Mallimaan hyvinvointialue", OtherRegister: "2", RecipientName: "Mallimaan keskussairaala",
	})
	printStatement    = clinical(event.ActionReport, singleRecord, "Lausunnot", "Tulostus", "Lausunto hammastapaturmasta")
	discloseStatement = variant(printStatement, event.Event{
		Action: event.ActionDisclose, Function: "Luovutus", Purpose: "Korvausasian käsittely",
		OtherControllerID: "2.999.4", OtherControllerName: "Vakuutusyhtiö Malli Oy", RecipientName: "Vakuutusyhtiö Malli Oy",
	})
	viewUnconfirmed = variant(viewProtected, event.Event{ProtectedConfirmed: event.False})
)

// The pharmacy.
var (
	viewPrescriptions = &event.Event{Action: event.ActionAccess, Modality: personList, Description: "Lääkemääräykset"}
	viewPrescription  = &event.Event{Action: event.ActionAccess, Modality: singleRecord, Description: "Lääkemääräys"}
	viewDispensings   = &event.Event{Action: event.ActionAccess, Modality: personList, Description: "Toimitushistoria"}
	viewMedication    = &event.Event{Action: event.ActionAccess, Modality: personSummary, Description: "Lääkitys ja yhteisvaikutukset"}
	dispense          = &event.Event{Action: event.ActionOriginate, Modality: singleRecord, Description: "Lääketoimitus"}
	signDispensing    = variant(dispense, event.Event{Action: event.ActionAttest})
	dispenseDoses     = variant(dispense, event.Event{Description: "Annosjakelutoimitus"})
	requestRenewal    = &event.Event{
		Action: event.ActionTransmit, Modality: personTransfer, Description: "Reseptin uusimispyyntö",
		OtherControllerID: "2.999.3", OtherControllerName: "Mallimaan hyvinvointialue", OtherRegister: "2", RecipientName: "Mallimaan terveysasema",
	}
	giveSummary  = &event.Event{Action: event.ActionDisclose, Modality: personSummary, Description: "Yhteenveto resepteistä", RecipientName: "Asiakas itse"}
	viewAccount  = &event.Event{Action: event.ActionAccess, Modality: singleRecord, Description: "Tiliasiakkaan lasku", AdminOnly: event.True, Purpose: "Laskutus"}
	billAccount  = variant(viewAccount, event.Event{Action: event.ActionOriginate})
	amendAccount = variant(viewAccount, event.Event{Action: event.ActionAmend, Description: "Asiakkuuden tiedot"})
)

// Software working alone.
var (
	remind = variant(administrative(event.KindAppointment, event.ActionAccess, "Ajanvaraus", "Muistutusviesti", "Ajanvaraus"),
		event.Event{Software: "Hammasmalli Muistutukset 7.2", Modality: peopleList})
	reportVisits = variant(clinical(event.ActionTransmit, bulkTransfer, "Tilastot", "Lähetys", "Hoitoilmoitukset"),
		event.Event{Software: "Hammasmalli Tilastoajo 7.2", Purpose: "Tilastointi", RecipientName: "Tilastoviranomainen"})
	settleClaims = &event.Event{
		Source: PharmacySource, Software: "Rohtomalli Tilitysajo 4.1", Action: event.ActionTransmit, Modality: bulkTransfer,
		Description: "Korvaustilitys", Purpose: "Laskutus", AdminOnly: event.True, RecipientName: "Korvauksen maksaja",
	}
	checkDatabase = variant(housekeeping(event.KindApplication, "", "Ylläpito", "Ajastettu tehtävä", "Tietokannan tarkistus ja varmistus"),
		event.Event{Software: "Hammasmalli Huolto 7.2"})
	checkPharmacyDatabase = variant(checkDatabase, event.Event{Source: PharmacySource, Software: "Rohtomalli Huolto 4.1"})
)

// Sessions and administration.
var (
	login           = loginAttempt(event.OutcomeSuccess, "")
	wrongPassword   = loginAttempt(event.OutcomeWrongPassword, "Salasana väärin")
	unknownUser     = loginAttempt(event.OutcomeUnknownUser, "Käyttäjätunnus väärin")
	passwordExpired = loginAttempt(event.OutcomePasswordExpired, "Salasana vaihdettava")
	lockedOut       = loginAttempt(event.OutcomeLocked, "Käyttäjätili lukittu")
	logout          = housekeeping(event.KindLogout, "", "Kirjautuminen", "Uloskirjautuminen", "")
	startProgram    = housekeeping(event.KindApplication, "", "Sovellus", "Käynnistys", "Versio 7.2")
	viewStaff       = housekeeping(event.KindStaff, event.ActionAccess, "Henkilökunta", "Kortin avaus", "")
	addStaff        = housekeeping(event.KindStaff, event.ActionOriginate, "Henkilökunta", "Uuden luonti", "")
	amendTitle      = housekeeping(event.KindStaff, event.ActionAmend, "Henkilökunta", "Nimikkeen muutos", "")
	grantRights     = housekeeping(event.KindRights, event.ActionAmend, "Henkilökunta", "Käyttöoikeuksien myöntäminen", "")
	revokeRights    = housekeeping(event.KindRights, event.ActionAmend, "Henkilökunta", "Käyttöoikeuksien poisto", "")
	planWeek        = housekeeping(event.KindWorkTime, event.ActionOriginate, "Työaika", "Tee viikko", "")
	approveHours    = housekeeping(event.KindWorkTime, event.ActionAttest, "Työaika", "Hyväksyntä", "")
	changeSetting   = housekeeping(event.KindSettings, event.ActionAmend, "Ylläpito", "Parametrin muutos", "")
	viewLog         = housekeeping(event.KindLogView, event.ActionAccess, "Ylläpito", "Käytön seuranta", "Edellisen viikon kirjautumiset")
	searchLog       = housekeeping(event.KindLogView, event.ActionAccess, "Ylläpito", "Käytön seuranta", "")
)

var (
	procedures = []string{
		"Perustutkimus", "Paikkaus, d. 16", "Paikkaus, d. 36", "Paikkaus, d. 25", "Juurihoito, d. 46", "Hampaan poisto, d. 38",
		"Kruunun sovitus, d. 11", "Purentakiskon tarkistus", "Lohkeaman korjaus, d. 21",
	}
	cancellationCauses = []string{"Asiakas perui: sairastuminen", "Asiakas perui: työeste", "Asiakas siirtää ajan myöhemmäksi"}
	settingNames       = []string{"Hinnasto", "Muistutusviestin teksti", "Ajanvarauksen aikatyypit", "Salasanan voimassaoloaika"}
)
