package logfile

import "omavalvonta/internal/event"

// The tables below are keyed by target. A header is matched by headerKey, so case, spaces and
// punctuation do not matter.

// standardHeaders are for the columns that are not simply one field.
var standardHeaders = map[string][]string{
	event.FieldTime.Name:    {"Aikaleima", "Timestamp"},
	TargetDate:              {"Päivä", "Päivämäärä", "Pvm", "Datum", "Dag", "Date", "Day"},
	TargetClock:             {"Kello", "Kellonaika", "Klo", "Klockan", "Klockslag", "Clock"},
	TargetPeriod:            {"Aikajakso", "6.5"},
	event.FieldRemarks.Name: {event.FieldRemarks.Name},
}

// vendorHeaders holds ordinary wording that can mean only one thing in an access log.
var vendorHeaders = map[string][]string{
	event.FieldID.Name: {"Tapahtuman tunniste", "Tapahtuma-ID", "Loki-ID", "Händelse-ID", "Logg-ID", "Log id", "Audit id"},
	event.FieldTime.Name: {
		"Tapahtuma-aika", "Tapahtuman aika", "Ajankohta", "Lokiaika", "Päivä ja aika", "Päivämäärä ja aika", "Päivämäärä ja kellonaika",
		"Pvm ja klo", "Pvm/klo", "Pvm/aika", "Tidsstämpel", "Datum och tid", "Datum/tid", "Händelsetid", "Date/time", "Date and time",
		"Event time", "Access time", "Log time", "Logged at",
	},
	TargetDate: {"Tapahtumapäivä", "Tapahtumapvm", "Päiväys", "Händelsedatum", "Event date", "Log date"},
	event.FieldAction.Name: {
		"Toiminto", "Toiminta", "Tehty", "Operaatio", "Åtgärd", "Aktivitet", "Operation", "Activity", "Event action", "Access type",
	},
	TargetUser: {
		"Käyttäjä", "Työntekijä", "Käsittelijä", "Suorittaja", "Tekijä", "Användare", "Anställd", "Utförd av", "User", "Employee", "Performed by",
	},
	event.FieldUserID.Name: {
		"Käyttäjätunnus", "Käyttäjätunniste", "Käyttäjä-ID", "Käyttäjän tunnus", "Käyttäjänimi", "Käyttäjänumero", "Työntekijän tunnus",
		"Työntekijänumero", "Användarnamn", "Användar-ID", "Login name", "Login id", "Employee id", "Staff id",
	},
	event.FieldUserName.Name: {"Työntekijän nimi", "Käsittelijän nimi", "Tekijän nimi", "Employee name", "Staff name", "User full name"},
	event.FieldUserRegisterNumber.Name: {
		"Terhikki", "Terhikki-numero", "Terhikki-tunnus", "Terhikki-nummer", "Suosikki-numero", "Suosikki-tunnus",
	},
	event.FieldUnitName.Name:   {"Yksikkö", "Työyksikkö", "Osasto", "Vårdenhet", "Avdelning", "Department"},
	event.FieldSiteName.Name:   {"Toimipiste", "Toimipaikka", "Palveluyksikkö", "Verksamhetsställe", "Serviceenhet"},
	event.FieldProfession.Name: {"Ammattinimike", "Tehtävänimike", "Ammattiryhmä", "Yrkestitel", "Befattning", "Job title"},
	event.FieldRoles.Name:      {"Roolit", "Käyttäjärooli", "Käyttäjän rooli", "Roller", "Användarroll", "User role"},
	event.FieldDevice.Name: {
		"Työasema", "Työaseman nimi", "Tietokone", "Koneen nimi", "Laite", "Pääte", "Arbetsstation", "Datornamn", "Computer",
		"Computer name", "Hostname", "Terminal", "Työpiste", "Työpisteen nimi",
	},
	event.FieldDataIDs.Name: {
		"Reseptinro", "Reseptinumero", "Reseptin numero", "Reseptin tunniste", "Reseptitunniste", "Resepti-ID", "Lääkemääräyksen tunniste",
		"Asiakirjan tunniste", "Receptnummer", "Receptnr", "Recept-ID", "Prescription number", "Prescription id", "Document id",
	},
	event.FieldSoftware.Name: {"Sovellus", "Ohjelma", "Applikation", "Application"},
	event.FieldOSUser.Name:   {"Windows-tunnus/Käyttäjä", "Windows-käyttäjä", "Windows-användare", "Windows user"},
	event.FieldIP.Name:       {"Työaseman IP", "Client IP", "Source IP", "Remote address", "IP addr"},
	TargetClient:             {"Asiakas", "Potilas", "Klient", "Kund", "Patient", "Customer"},
	event.FieldClientHetu.Name: {
		"Asiakkaan hetu", "Potilaan hetu", "Potilaan henkilötunnus", "Asiakas hetu", "Potilas hetu", "Patientens personbeteckning",
		"Kundens personbeteckning", "Patientens personnummer", "Patient hetu", "Patient SSN", "Customer SSN",
	},
	event.FieldClientID.Name: {
		"Potilasnumero", "Potilasnro", "Asiakasnro", "Asiakastunnus", "Asiakastunniste", "Potilastunnus", "Potilastunniste", "Asiakas-ID",
		"Potilas-ID", "Patientnummer", "Kundnummer", "Kund-ID", "Klient-ID", "Patient id", "Patient number", "Customer id", "Customer number",
	},
	TargetClientName: {
		"Asiakkaan nimi", "Potilaan nimi", "Patientens namn", "Klientens namn", "Kundens namn", "Patientnamn", "Kundnamn", "Patient name",
		"Customer name", "Client name",
	},
	event.FieldClientFamilyName.Name: {"Potilaan sukunimi", "Patientens efternamn", "Patient last name", "Patient surname"},
	event.FieldClientGivenNames.Name: {"Potilaan etunimi", "Potilaan etunimet", "Asiakkaan etunimi", "Patientens förnamn", "Patient first name"},
	event.FieldClientBirthDate.Name:  {"Syntymäaika", "Potilaan syntymäaika", "Födelsedatum", "Date of birth", "Birth date"},
	event.FieldRelationshipVerified.Name: {
		"Hoitosuhde", "Hoitosuhde todennettu", "Asiayhteys todennettu", "Vårdrelation", "Care relationship",
	},
	event.FieldSpecialReason.Name:     {"Erityinen syy"},
	event.FieldSpecialReasonText.Name: {"Katselun syy", "Katselusyy", "Orsak till läsning", "Access reason", "Reason for access"},
	event.FieldPurpose.Name:           {"Ändamål", "Purpose of use"},
	event.FieldViews.Name:             {"Näkymä", "Näkymät", "Asiakirjatyyppi", "Vy", "Dokumenttyp", "Document type"},
	event.FieldQuery.Name:             {"Hakuehto", "Hakuehdot", "Sökvillkor", "Search terms"},
	event.FieldRecipientName.Name:     {"Vastaanottaja"},
	event.FieldModule.Name:            {"Moduuli", "Ohjelman osa"},
	event.FieldDetails.Name:           {"Lisätieto", "Lisätiedot", "Tarkenne", "Detaljer", "Tilläggsuppgifter"},
}

// looseHeaders are sure unless the file has a more exact header for the same thing.
var looseHeaders = map[string][]string{
	event.FieldTime.Name: {"Aika", "Tid"},
	event.FieldClientHetu.Name: {
		"Hetu", "Henkilötunnus", "Sotu", "Personbeteckning", "Personnummer", "Personsignum", "SSN", "Personal identity code",
	},
}

// winHITHeaders are those of WinHIT's screen (manual, chapter 5) that are sure only among the others.
var winHITHeaders = map[string]string{
	"tunnus": event.FieldUserID.Name, "nimi": TargetClientName, "osoite": event.FieldIP.Name, "kayttaja": event.FieldOSUser.Name,
}

// doubtfulClientHeaders often head a client, and sometimes something else.
var doubtfulClientHeaders = map[string]string{
	"nimi": TargetClientName, "namn": TargetClientName, "name": TargetClientName,
	"sukunimi": event.FieldClientFamilyName.Name, "efternamn": event.FieldClientFamilyName.Name,
	"lastname": event.FieldClientFamilyName.Name, "surname": event.FieldClientFamilyName.Name,
	"etunimi": event.FieldClientGivenNames.Name, "etunimet": event.FieldClientGivenNames.Name,
	"fornamn": event.FieldClientGivenNames.Name, "firstname": event.FieldClientGivenNames.Name,
	"client": TargetClient, "henkilo": TargetClient, "person": TargetClient, "subject": TargetClient, "kohdehenkilo": TargetClient,
}
