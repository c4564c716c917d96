package detect

import (
	"cmp"
	"slices"
	"strconv"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
)

// Mark points to an event.
type Mark struct {
	Batch int64  `json:"batch"`
	Row   int    `json:"row"`
	ID    string `json:"id,omitempty"`
	// Nanos is its time. It still tells the event when that has been imported anew, or moved under a hold.
	Nanos int64 `json:"nanos"`
	// Client is a key of the event's client, if it has one.
	Client event.ClientKey `json:"client,omitempty"`
}

// MarkOf points to an event that has been read.
func MarkOf(e *event.Event) Mark {
	return Mark{Batch: e.Ref.Batch, Row: e.Ref.Row, ID: e.ID, Nanos: e.Time.UnixNano(), Client: e.ClientKey()}
}

// Ref is where the event is stored.
func (m Mark) Ref() event.Ref { return event.Ref{Batch: m.Batch, Row: m.Row} }

// Time is when it took place.
func (m Mark) Time() time.Time { return time.Unix(0, m.Nanos) }

func (m Mark) compare(other Mark) int {
	return cmp.Or(cmp.Compare(m.Nanos, other.Nanos), cmp.Compare(m.Batch, other.Batch), cmp.Compare(m.Row, other.Row))
}

// Signal is what one rule noticed of one user on one day. Its events may reach back before that day.
type Signal struct {
	Rule Rule      `json:"rule"`
	User User      `json:"user"`
	Day  event.Day `json:"day"`
	// Client is set where the signal is about one.
	Client event.ClientKey `json:"client,omitempty"`
	// Weight is from 1 to 99. At Threshold it is a finding by itself.
	Weight int `json:"weight"`
	// Reason names no client. Its first argument is the day.
	Reason i18n.Message `json:"reason"`
	Events []Mark       `json:"events"`
}

// The weights. Two hints together reach the Threshold.
const (
	faint     = 15
	hint      = 30
	Threshold = 50
	marked    = 60
	strong    = 75
	grave     = 90
)

// MaxEvents is the most that a signal or an episode points to: the earliest of them.
const MaxEvents = 2000

// raise adds a signal, unless its rule is off or it has no rows. The client may be nil.
func (a *analysis) raise(rule Rule, weight int, w *workday, about *client, rows []int32, key string, args ...string) {
	if a.settings[rule].Off || len(rows) == 0 {
		return
	}
	s := Signal{Rule: rule, User: w.user.User, Day: w.day, Weight: weight, Reason: i18n.M(key, slices.Insert(args, 0, w.day.Finnish())...)}
	if about != nil {
		s.Client = about.key
	}
	for _, i := range rows[:min(len(rows), MaxEvents)] {
		mark := a.mark(i)
		mark.Client = a.clientKeys[a.rows[i].client]
		s.Events = append(s.Events, mark)
	}
	a.signals = append(a.signals, s)
}

func count(n int) string { return strconv.Itoa(n) }

// clock is the time of a row, to the minute.
func (a *analysis) clock(row int32) string {
	return a.rows[row].time().In(event.Helsinki).Format("15.04")
}
