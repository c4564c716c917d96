package synth

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/slicing"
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
	// ward is a child who lives elsewhere, and kin a relative elsewhere with the same rare surname. Either may be nil.
	ward, kin *Client
	// licensedOn is when a student became a dentist, or zero.
	licensedOn event.Day
	// keepsAccess is set for a leaver whose account no one closed.
	keepsAccess bool
	// episodes is when the account is misused.
	episodes []event.Period
}

// post is a position with its workstation, held by one employee after another.
type post struct {
	*job
	index, crew int
	desk        *workstation
	// secondDesk is set for those who work two rooms or counters in turn on some days.
	secondDesk *workstation
	// restricted says that the holder may not prescribe (LKT2.7).
	restricted bool
	holders    []*Employee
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

// mayServe is false for no one, and for the employee's own family, whom a colleague serves.
func (e *Employee) mayServe(client *Client) bool {
	return e != nil && client != nil && client != e.ward && !slices.Contains(e.self.household, client)
}

func (c census) hireStaff() {
	c.createPosts()
	w, days := c.w, c.w.Period.To-c.w.Period.From
	// Every world has a recent leaver, and more leavers where more misuse is asked for.
	lastDays := map[*post]event.Day{w.postsOf(receptionist, technician)[0]: w.Period.To - min(24, days/2+1)}
	if w.rounds > 0 {
		clinicians := w.postsOf(dentist, nurse, hygienist, pharmacist)
		for _, i := range c.Perm(len(clinicians))[:min(w.rounds/2+1, len(clinicians))] {
			lastDays[clinicians[i]] = w.Period.From + days*event.Day(c.between(15, 80))/100
		}
	}
	for _, p := range w.posts {
		start := w.Period.From - event.Day(c.between(1, 5*daysPerYear))
		if last, leaves := lastDays[p]; leaves {
			start = c.fill(p, start, max(last, start)) + 1
		}
		c.fill(p, start, 0)
	}
	w.postsOf(nurse, pharmacist)[1].holder(w.Period.To).HideName = true
	if dentists := w.postsOf(dentist); len(dentists) > 0 {
		graduation := w.Period.From + days/3
		dentists[3].holder(graduation).licensedOn = graduation
	}
}

func (c census) createPosts() {
	w, rooms := c.w, map[*job]int{}
	for crew := range w.teams * len(w.crews) {
		for _, job := range w.crews[crew%len(w.crews)] {
			rooms[job]++
			index, nth := len(w.posts), rooms[job]
			desk := func(suffix string, network int) *workstation {
				return &workstation{name: fmt.Sprintf("%s-%02d%s", job.room, nth, suffix), ip: fmt.Sprintf("10.%d.%d.%d", network, 1+index/200, 11+index%200)}
			}
			p := &post{job: job, index: index, crew: crew, desk: desk("", 20), restricted: job == dentist && (nth == 2 || nth == 7)}
			if (job == dentist || job == pharmacist) && nth%4 == 3 {
				p.secondDesk = desk("B", 21)
			}
			w.posts = append(w.posts, p)
		}
	}
}

// fill staffs a post from the start until the end, which it returns. A zero end is for good.
func (c census) fill(p *post, start, end event.Day) event.Day {
	for {
		employee := c.hire(p, start)
		leaves := max(start+event.Day(c.between(2*daysPerYear, 14*daysPerYear)), c.w.Period.From+30)
		if leaves >= cmp.Or(end, c.w.Period.To)-60 {
			employee.EndedOn = end
			return end
		}
		employee.EndedOn, start = leaves, leaves+1
	}
}

func (c census) hire(p *post, start event.Day) *Employee {
	self, ward, kin := c.addStaffFamily(start)
	called, _, _ := strings.Cut(self.GivenNames, " ")
	number := 101 + len(c.w.Staff)
	employee := &Employee{
		UserID: strconv.Itoa(number), UserName: called + " " + self.FamilyName, Hetu: self.Hetu,
		Profession: p.profession, UnitName: p.place.unit, Address: self.Address, Postcode: self.Postcode,
		Booking: p.books, StartedOn: start, Source: p.place.source, post: p, self: self, ward: ward, kin: kin,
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

func (w *World) postsOf(jobs ...*job) []*post {
	return slicing.Where(w.posts, func(p *post) bool { return slices.Contains(jobs, p.job) })
}
