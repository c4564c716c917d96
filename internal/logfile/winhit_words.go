package logfile

import "omavalvonta/internal/event"

// The manual lists what WinHIT logs (chapter 3) but not the words that it logs them in, so these
// are the manual's words and their likely variants.

type kindWording struct {
	kind  event.Kind
	words stems
}

// otherKinds are those that a client's report leaves out, the more exact first.
var otherKinds = []kindWording{
	{event.KindSettings, stems{"parametr", "asetu", "installning", "setting", "konfigur"}},
	{event.KindRights, rightsWords},
	{event.KindLogView, logWords},
	{event.KindLogin, append(stems{"salasana vaarin", "vaara salasana", "tunnus vaarin", "tili lukittu", "salasana vaihdettava"}, sessionWords...)},
	{event.KindWorkTime, workTimeWords},
	{event.KindStaff, stems{"henkilokun", "henkilost", "tyontekij", " kayttajat ", "kayttajatie", "kayttajahall", "kayttajien ", " personal", " staff"}},
	{event.KindApplication, stems{"sovellu", "kaynnist", "versio", "applikation", "application", " start"}},
}

var (
	rightsWords   = stems{"oikeu", "behorig", " rights", "permission"}
	logWords      = stems{"lokitie", "lokiseur", "lokihaku", "lokien ", "lokin ", "loki ", " lokit ", "omavalvon", "kayton seuran", "sormenjal", " logg "}
	workTimeWords = stems{
		"tyoaik", "tyoaja", "tyoajo", "tyovuoro", "malliviik", "tee viikko", "paivakirj", "hyvaksynnan vaihe", "arbetstid", "modellveck",
	}
	sessionWords = append(stems{"kirjautu", "sisaankirj", "inlogg", "logga in", " login ", " logon ", " log in ", " sign in ", " logged in "}, logoutWords...)
	logoutWords  = stems{"uloskirj", "utlogg", "logga ut", "logout", "logoff", " log out ", " log off ", " sign out ", " logged out "}
	// leavingWords mean a logout only in a row that is about a session.
	leavingWords = append(stems{" ulos ", " lopetus ", " sulkeminen "}, logoutWords...)

	administrationWords = stems{"yllapito", "hallinno", "hallinta"}

	// recordWords name the modules that hold a client's record.
	recordWords = stems{
		"asiak", "potila", "hoito", "hoido", "kanta", "arkisto", "kertomu", "resept", "laakity", "status", "kuva", "rontgen", "lausun", "lahet",
		"lasku", "henkilotie", "patient", "klient", "journal",
	}
	appointmentWords  = stems{"varau", "varattu", "varatu", "ajanvar", " aika ", " ajat ", " ajan ", "kalenteri", "bokning", "appointment"}
	queueWords        = stems{"jono", "yhteydenot", " ko ", "queue"}
	cancellationWords = stems{" perumi", " peruut", " perut", " perui", " peru ", "avbok", "cancel"}
	// cancelledWords are narrower, for free text: a peruutusaika is a booking.
	cancelledWords = stems{" peruminen ", " peruttu ", " peruutettu ", " peruutus "}

	// The stamp says whom the row is about.
	clientStamps = stems{"asiak", "potila", "klient", "patient"}
	staffStamps  = stems{"suorittaj", "kayttaj", "tyontekij", "henkilokun"}

	reasonWords       = stems{"katselun syy", "katselusyy", "kayton syy", "erityinen syy", "erityisen syy", "katselun peruste"}
	relationshipWords = stems{"hoitosuh"}
	verifiedWords     = stems{"automaatti", "todenn", "todent", "todettu", "voimassa"}
	missingWords      = stems{" ei ", "puuttu", "ilman ", "epaonnist"}

	passwordWords = stems{"salasan", "losenord", "password"}
	accountWords  = stems{"tunnu", "kayttaj", "anvandar", " user"}
	wrongWords    = stems{
		" vaarin ", " vaara ", " vaaralla ", "virhe", "tuntemat", "ei loyd", "ei kelpaa", " fel ", "felaktig", " okand ", " wrong ", "invalid", "incorrect", "unknown", " bad ",
	}
	eitherWords  = stems{" tai ", " eller ", " or "}
	lockedWords  = stems{"lukit", "lukossa", "lukkiut", "kontot last", "konto last", "sparra", "locked"}
	expiredWords = stems{"vaihdettava", "vanhentu", "pakotettu", "maste bytas", "utgang", "expired", "must be changed"}
	failureWords = stems{"epaonnist", "ei onnist", "hylat", "estet", " evatty ", "virhe", "misslyck", "nekad", " fail", "denied"}
	successWords = stems{" onnist", " ok ", " lyckad", " success"}
)
