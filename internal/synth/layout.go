package synth

import (
	"slices"

	"omavalvonta/internal/event"
)

// layout is the make-up of one team, and its natural amount of work.
type layout struct {
	// crews make up the team. The members of a crew share their shifts and vacations.
	crews [][]*job
	// naturalYear is the measured number of events in a year.
	naturalYear    float64
	clientsPerTeam float64
	// counterUse is the share of a pharmacist's quarter hours that have a customer.
	counterUse float64
	// doseCandidates is how many clients are drawn for a dose-dispensing run. The elderly among them stay.
	doseCandidates float64
	upkeep         *event.Event
	nightlyReports []*event.Event
}

// layouts are by Options.Only.
var layouts = map[string]*layout{
	"": {
		crews: slices.Concat(crews(4, dentist, nurse), crews(1, hygienist), crews(2, receptionist), crews(1, clerk), crews(1, manager),
			crews(4, pharmacist), crews(1, headChemist), crews(1, technician)),
		naturalYear: 140_000, clientsPerTeam: 4000, counterUse: 0.34, doseCandidates: 50,
		upkeep: checkDatabase, nightlyReports: []*event.Event{reportVisits, settleClaims},
	},
	ClinicSource: {
		crews:       slices.Concat(crews(7, dentist, nurse), crews(4, hygienist), crews(4, receptionist), crews(2, clerk), crews(1, manager)),
		naturalYear: 200_000, clientsPerTeam: 8000,
		upkeep: checkDatabase, nightlyReports: []*event.Event{reportVisits},
	},
	PharmacySource: {
		crews:       slices.Concat(crews(14, pharmacist), crews(3, headChemist), crews(7, technician), crews(1, owner)),
		naturalYear: 325_000, clientsPerTeam: 15_000, counterUse: 0.8, doseCandidates: 180,
		upkeep: checkPharmacyDatabase, nightlyReports: []*event.Event{settleClaims},
	},
}

func crews(count int, members ...*job) [][]*job { return slices.Repeat([][]*job{members}, count) }

// job is a kind of work.
type job struct {
	profession event.Code
	role       event.List
	place      *place
	room       string
	books      bool
}

var (
	dentist      = &job{profession: "003", role: "Hammaslääkäri", place: clinic, room: "HOITO"}
	nurse        = &job{profession: "hammashoitaja", role: "Hoitaja", place: clinic, room: "AVUSTAJA"}
	hygienist    = &job{profession: "suuhygienisti", role: "Suuhygienisti", place: clinic, room: "SUUHYG"}
	receptionist = &job{role: "Ajanvaraus", place: clinic, room: "AULA", books: true}
	clerk        = &job{role: "Laskutus", place: clinic, room: "TOIMISTO", books: true}
	manager      = &job{role: event.ListOf("Esihenkilö", "Pääkäyttäjä"), place: clinic, room: "HALLINTO"}
	pharmacist   = &job{profession: "farmaseutti", role: "Reseptintoimitus", place: pharmacy, room: "RESEPTI"}
	headChemist  = &job{profession: "proviisori", role: event.ListOf("Reseptintoimitus", "Pääkäyttäjä"), place: pharmacy, room: "PROVIISORI"}
	technician   = &job{role: "Laskutus", place: pharmacy, room: "KASSA", books: true}
	owner        = &job{profession: "proviisori", role: event.ListOf("Apteekkari", "Pääkäyttäjä"), place: pharmacy, room: "APTEEKKARI"}
)

func (j *job) supervises() bool { return j == manager || j == owner }

// treats says that the job's daily work is in clinical data.
func (j *job) treats() bool { return !j.books && !j.supervises() }

const student event.Code = "hammaslääketieteen kandidaatti"

// place is an organisation with its own system.
type place struct {
	source, name, unit, site, software string
	oid, unitOID, siteOID, systemOID   string
	register                           event.Code
	// reading is the clinical views in the order that people open them, and card the administrative one.
	reading []*event.Event
	card    *event.Event
	// reasons is what people type as a special reason, honestly or not.
	reasons []string
}

// The OIDs are under 2.999, the arc kept for examples.
var (
	clinic = &place{
		source: ClinicSource, name: ClinicName, unit: "Hammasklinikka Esimerkki", site: "Keskustan vastaanotto",
		software: "Hammasmalli 7.2", register: "3",
		oid: "2.999.1", unitOID: "2.999.1.10", siteOID: "2.999.1.10.1", systemOID: "2.999.1.20",
		reading: []*event.Event{viewChart, viewHistory, viewImages, viewReceived}, card: openCard,
		reasons: []string{"Särkypotilas soitti, hoidon tarpeen arvio", "Kollegan pyytämä konsultaatio", "Reseptin uusimispyyntö", "Potilas soitti", "tarkistus"},
	}
	pharmacy = &place{
		source: PharmacySource, name: PharmacyName, unit: PharmacyName, site: "Pääapteekki",
		software: "Rohtomalli 4.1", register: "Apteekin asiakasrekisteri",
		oid: "2.999.2", unitOID: "2.999.2.10", siteOID: "2.999.2.10.1", systemOID: "2.999.2.20",
		reading: []*event.Event{viewPrescriptions, viewPrescription, viewDispensings, viewMedication}, card: viewAccount,
		reasons: []string{"Asiakas kysyi lääkityksestään puhelimessa", "Kotihoidon tiedustelu", "Lääkäri soitti", "Saatavuuden selvitys", "tarkistus"},
	}
)
