package synth

import (
	"slices"
	"strconv"
	"time"

	"omavalvonta/internal/event"
)

// Appointment is a row of the appointments list: a visit or a dispensing. UserID is the dentist,
// hygienist or pharmacist; an assisting nurse is not listed.
type Appointment struct {
	ClientHetu, ClientID, UserID string
	Start, End                   time.Time
}

// Appointments lists the day's visits and dispensings, without the cancelled ones and the walk-ins.
func (w *World) Appointments(day event.Day) []Appointment {
	var appointments []Appointment
	midnight := day.Start()
	for _, v := range w.roster(day).visits {
		if v.walkIn {
			continue
		}
		appointments = append(appointments, Appointment{
			ClientHetu: v.client.Hetu, ClientID: v.client.ID, UserID: v.host.UserID,
			Start: instant(midnight, v.start), End: instant(midnight, v.end),
		})
	}
	return appointments
}

// roster is the plan of one day.
type roster struct {
	// duties is indexed by post. No one is at a post whose who is nil.
	duties            []duty
	visits, cancelled []*visit
}

type visit struct {
	day             event.Day
	start, end      int
	client          *Client
	host, assistant *Employee
	// encounter is empty where no one registered the visit, so that the source cannot verify it.
	encounter string
	// walkIn is a visit that was never booked, and doses one customer of a dose-dispensing run.
	walkIn, doses bool
	// lead is how many days before it was booked.
	lead event.Day
}

var bookingLeads = []event.Day{2, 7, 14, 14, 28}

const (
	longestLead = 28
	visitLength = 45 * minute
)

// roster draws the same dice whoever can come, so that one client's absence moves no other visit.
func (w *World) roster(day event.Day) *roster {
	r := &roster{duties: w.duties(day)}
	d, clients := w.dice(topicVisits, int(day)), w.clientele(day)
	dosesDue := day.Weekday() == time.Tuesday || day.Weekday() == time.Thursday
	for _, duty := range r.duties {
		if duty.who == nil {
			continue
		}
		slot, filled, first := visitLength, 0.83*w.load, duty.start+15*minute
		switch duty.who.job {
		case dentist, hygienist:
		case pharmacist, headChemist:
			slot, filled = 15*minute, w.counterUse*w.load
		default:
			continue
		}
		if dosesDue && duty.who.job == pharmacist {
			w.planDoses(r, d, day, duty.who, first)
			dosesDue, first = false, first+hour
		}
		own := len(r.visits)
		for start := first; start+slot < duty.end; start += slot {
			booked := d.chance(filled)
			walkIn := !booked && duty.who.job == dentist && d.chance(0.2*w.load)
			if atLunch := (start-duty.start)/visitLength == 5; atLunch || !booked && !walkIn {
				continue
			}
			v := &visit{day: day, start: start, end: start + slot, host: duty.who, walkIn: walkIn}
			v.client = w.visitor(clients, duty.who.post, day, start-duty.start)
			cancelled, registered := false, !walkIn || d.chance(0.65)
			if booked && duty.who.place == clinic {
				v.lead, cancelled = oneOf(d, bookingLeads), d.chance(0.07)
			}
			switch {
			case !v.isPossible(r.visits[own:]):
			case cancelled:
				r.cancelled = append(r.cancelled, v)
			default:
				r.add(v, registered)
			}
		}
	}
	return r
}

func (v *visit) isPossible(earlier []*visit) bool {
	return v.client.canVisit(v.day) && v.host.mayServe(v.client) &&
		!slices.ContainsFunc(earlier, func(other *visit) bool { return other.client == v.client })
}

func (r *roster) add(v *visit, registered bool) {
	if v.host.job == dentist {
		if assistant := r.duties[v.host.index+1].who; assistant.mayServe(v.client) {
			v.assistant = assistant
		}
	}
	if registered {
		v.encounter = v.host.place.oid + ".30." + strconv.Itoa(int(v.day)) + "." + strconv.Itoa(v.host.index*24*hour+v.start)
	}
	r.visits = append(r.visits, v)
}

// planDoses is a run of dose dispensing. The same elderly customers come up every other week.
func (w *World) planDoses(r *roster, d dice, day event.Day, host *Employee, start int) {
	const fortnight = 14
	yearStart := day - (day-w.Period.From)%daysPerYear
	clients, own := w.clientele(yearStart), len(r.visits)
	for i := range d.about(w.doseCandidates * w.load) {
		client := clients[w.hash(topicDoses, int(day%fortnight), i)%uint64(len(clients))]
		if client.age(yearStart) < 70 {
			continue
		}
		v := &visit{day: day, start: start, end: start + d.between(30, 70), client: client, host: host, doses: true}
		if start = v.end; v.isPossible(r.visits[own:]) {
			r.add(v, true)
		}
	}
}

// visitor is the client of a slot. A third of them continue a treatment from two weeks before.
func (w *World) visitor(clients []*Client, p *post, day event.Day, slot int) *Client {
	key := p.index*24*hour + slot
	if w.hash(topicSeries, int(day), key)%3 == 0 {
		day -= 14
		if earlier := w.clientele(day); len(earlier) > 0 {
			clients = earlier
		}
	}
	return clients[w.hash(topicClient, int(day), key)%uint64(len(clients))]
}
