package synth

import (
	"fmt"
	"strconv"
	"strings"

	"omavalvonta/internal/event"
)

// Employee is a row of the staff list.
type Employee struct {
	UserID         string
	UserName       string
	Hetu           string
	RegisterNumber string
	// Profession is the latest one, and empty for those who are not health care professionals.
	Profession event.Code
	UnitName   string
	Address    string
	Postcode   string
	Booking    bool
	HideName   bool
	StartedOn  event.Day
	// EndedOn is the last day of employment, or zero.
	EndedOn event.Day
	Source  string

	*post
	self   *Client
	osUser string
	// licensedOn is when a student became a dentist, or zero.
	licensedOn event.Day
	// keepsAccess is set for a leaver whose account no one closed.
	keepsAccess bool
}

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
)

const student event.Code = "hammaslääketieteen kandidaatti"

// crews make up one team. The members of a crew share their shifts and vacations.
var crews = [][]*job{
	{dentist, nurse}, {dentist, nurse}, {dentist, nurse}, {dentist, nurse}, {hygienist},
	{receptionist}, {receptionist}, {clerk}, {manager},
	{pharmacist}, {pharmacist}, {pharmacist}, {pharmacist}, {headChemist}, {technician},
}

// place is an organisation with its own system.
type place struct {
	source, name, unit, site, software string
	oid, unitOID, siteOID, systemOID   string
	register                           event.Code
}

// The OIDs are under 2.999, the arc kept for examples.
var (
	clinic = &place{
		source: ClinicSource, name: ClinicName, unit: "Hammasklinikka Esimerkki", site: "Keskustan vastaanotto",
		software: "Hammasmalli 7.2", register: "3",
		oid: "2.999.1", unitOID: "2.999.1.10", siteOID: "2.999.1.10.1", systemOID: "2.999.1.20",
	}
	pharmacy = &place{
		source: PharmacySource, name: PharmacyName, unit: PharmacyName, site: "Pääapteekki",
		software: "Rohtomalli 4.1", register: "Apteekin asiakasrekisteri",
		oid: "2.999.2", unitOID: "2.999.2.10", siteOID: "2.999.2.10.1", systemOID: "2.999.2.20",
	}
)

// post is a position with its workstation, held by one employee after another.
type post struct {
	*job
	index, crew int
	desk        *workstation
	holders     []*Employee
}

type workstation struct{ name, ip string }

// remoteDesk is the terminal server that staff reach from home.
var remoteDesk = &workstation{name: "ETATYO-01", ip: "172.16.0.10"}

func (p *post) holder(day event.Day) *Employee {
	for _, employee := range p.holders {
		if employee.StartedOn <= day && (employee.EndedOn == 0 || day <= employee.EndedOn) {
			return employee
		}
	}
	return nil
}

func (c census) hireStaff() {
	w, rooms := c.w, map[*job]int{}
	for crew := range w.teams * len(crews) {
		for _, job := range crews[crew%len(crews)] {
			rooms[job]++
			index := len(w.posts)
			desk := &workstation{name: fmt.Sprintf("%s-%02d", job.room, rooms[job]), ip: fmt.Sprintf("10.20.%d.%d", 1+index/200, 11+index%200)}
			w.posts = append(w.posts, &post{job: job, index: index, crew: crew, desk: desk})
		}
	}
	// Every world has a recent leaver, a title change and someone with a non-disclosure order.
	days := w.Period.To - w.Period.From
	leaverPost := w.postsOf(receptionist)[0]
	for _, p := range w.posts {
		start := w.Period.From - event.Day(c.between(1, 5*daysPerYear))
		if p == leaverPost {
			start = c.fill(p, start, w.Period.To-min(24, days/2+1)) + 1
		}
		c.fill(p, start, 0)
	}
	graduation := w.Period.From + days/3
	w.postsOf(dentist)[3].holder(graduation).licensedOn = graduation
	w.postsOf(nurse)[1].holder(w.Period.To).HideName = true
}

// fill staffs a post from the start until the end, which it returns. A zero end is for good.
func (c census) fill(p *post, start, end event.Day) event.Day {
	for {
		employee := c.hire(p, start)
		leaves := max(start+event.Day(c.between(2*daysPerYear, 14*daysPerYear)), c.w.Period.From+30)
		if leaves >= c.w.Period.To-60 {
			employee.EndedOn = end
			return end
		}
		employee.EndedOn, start = leaves, leaves+1
	}
}

func (c census) hire(p *post, start event.Day) *Employee {
	self := c.addHousehold(start, c.between(25, 52))
	called, _, _ := strings.Cut(self.GivenNames, " ")
	number := 101 + len(c.w.Staff)
	employee := &Employee{
		UserID: strconv.Itoa(number), UserName: called + " " + self.FamilyName, Hetu: self.Hetu,
		Profession: p.profession, UnitName: p.place.unit, Address: self.Address, Postcode: self.Postcode,
		Booking: p.books, StartedOn: start, Source: p.place.source, post: p, self: self,
	}
	if p.profession != "" {
		employee.RegisterNumber = fmt.Sprintf("9990%07d", number)
	}
	employee.osUser = `ESIMERKKI\` + plainLetters.Replace(strings.ToLower(employee.UserName))
	if c.taken[employee.osUser] {
		employee.osUser += employee.UserID
	}
	c.taken[employee.osUser] = true
	p.holders, c.w.Staff = append(p.holders, employee), append(c.w.Staff, employee)
	return employee
}

func (w *World) postsOf(job *job) []*post {
	var posts []*post
	for _, p := range w.posts {
		if p.job == job {
			posts = append(posts, p)
		}
	}
	return posts
}
