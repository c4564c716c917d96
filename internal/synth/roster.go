package synth

import (
	"slices"
	"strconv"
	"time"

	"omavalvonta/internal/event"
)

// Shift is a row of the shifts list.
type Shift struct {
	UserID     string
	Start, End time.Time
}

// Appointment is a row of the appointments list: a visit or a dispensing. UserID is the dentist,
// hygienist or pharmacist; an assisting nurse is not listed.
type Appointment struct {
	ClientHetu, ClientID, UserID string
	Start, End                   time.Time
}

// Shifts lists who is at work on the day.
func (w *World) Shifts(day event.Day) []Shift {
	var shifts []Shift
	midnight := day.Start()
	for _, d := range w.roster(day).duties {
		if d.who != nil {
			shifts = append(shifts, Shift{UserID: d.who.UserID, Start: instant(midnight, d.start), End: instant(midnight, d.end)})
		}
	}
	return shifts
}

// Appointments lists the day's visits and dispensings, without the cancelled ones.
func (w *World) Appointments(day event.Day) []Appointment {
	var appointments []Appointment
	midnight := day.Start()
	for _, v := range w.roster(day).visits {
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

type duty struct {
	who        *Employee
	start, end int
}

type visit struct {
	day             event.Day
	start, end      int
	client          *Client
	host, assistant *Employee
	encounter       string
	// lead is how many days before it was booked.
	lead event.Day
}

var bookingLeads = []event.Day{2, 7, 14, 14, 28}

const longestLead = 28

func (w *World) roster(day event.Day) *roster {
	r := &roster{duties: w.duties(day)}
	d, clients := w.dice(topicVisits, int(day)), w.clientele(day)
	load := w.scale / float64(w.teams)
	for _, duty := range r.duties {
		if duty.who == nil {
			continue
		}
		slot, filled := 45*minute, 0.83*load
		switch duty.who.job {
		case dentist, hygienist:
		case pharmacist, headChemist:
			slot, filled = 15*minute, 0.34*load
		default:
			continue
		}
		var seen []*Client
		for start := duty.start + 15*minute; start+slot < duty.end; start += slot {
			if atLunch := (start-duty.start)/(45*minute) == 5; atLunch || !d.chance(filled) {
				continue
			}
			client := w.visitor(clients, duty.who.post, day, start-duty.start)
			if client.canVisit(day) && client != duty.who.self && !slices.Contains(seen, client) {
				seen = append(seen, client)
				r.add(d, &visit{day: day, start: start, end: start + slot, client: client, host: duty.who})
			}
		}
	}
	return r
}

func (r *roster) add(d dice, v *visit) {
	if v.host.place == clinic {
		if v.lead = oneOf(d, bookingLeads); d.chance(0.07) {
			r.cancelled = append(r.cancelled, v)
			return
		}
	}
	if v.host.job == dentist {
		if assistant := r.duties[v.host.index+1].who; assistant != nil && assistant.self != v.client {
			v.assistant = assistant
		}
	}
	v.encounter = v.host.place.oid + ".30." + strconv.Itoa(int(v.day)) + "." + strconv.Itoa(len(r.visits)+1)
	r.visits = append(r.visits, v)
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

// duties has the clinic open on weekdays, and the pharmacy on Saturdays too.
func (w *World) duties(day event.Day) []duty {
	duties := make([]duty, len(w.posts))
	weekday := day.Weekday()
	if weekday == time.Sunday || isHoliday(day) || day < w.Period.From {
		return duties
	}
	year, _, _ := day.Date()
	for i, p := range w.posts {
		turn := weekOf(day) + p.crew
		start, length := (8+turn%2*2)*hour, 8*hour
		if weekday == time.Saturday {
			if start, length = 9*hour, 6*hour; p.job != pharmacist || turn%2 == 0 {
				continue
			}
		}
		if absent := w.hash(topicAbsence, int(day), i)%40 == 0; !absent && !w.onVacation(p.crew, year, day) {
			duties[i] = duty{who: p.holder(day), start: start, end: start + length}
		}
	}
	return duties
}
