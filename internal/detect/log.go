package detect

import (
	"cmp"
	"strings"
	"time"

	"omavalvonta/internal/event"
)

// row is what the rules need of an event, in a fortieth of its size.
type row struct {
	nanos int64
	batch int64
	day   event.Day
	// user indexes Log.users. client and device are 0 where the event has none.
	user, client, device int32
	// idEnd is where the event's id ends in Log.ids.
	idEnd  uint32
	traits traits
	minute uint16
	line   uint8
	why    Explanation
}

func (r *row) time() time.Time { return time.Unix(0, r.nanos) }

// Log is a run of events in compact form.
type Log struct {
	rows       []row
	ids        []byte
	users      []*user
	clientKeys []event.ClientKey
	sources    map[string]*source

	userByText   map[userText]int32
	userByKey    map[userInSource]int32
	clientByKey  map[event.ClientKey]int32
	deviceByName map[string]int32
	moduleIsDesk map[string]bool
}

// userText spares folding the same names for each event.
type userText struct {
	source, id, name, software string
	profession                 event.Code
	roles                      event.List
}

// A user is kept apart for each source, as each system logs in its own way.
type userInSource struct {
	source string
	key    event.UserKey
}

// NewLog makes room for about that many events.
func NewLog(events int) *Log {
	return &Log{
		rows: make([]row, 0, events), clientKeys: []event.ClientKey{""}, sources: map[string]*source{},
		userByText: map[userText]int32{}, userByKey: map[userInSource]int32{}, clientByKey: map[event.ClientKey]int32{"": 0},
		deviceByName: map[string]int32{"": 0}, moduleIsDesk: map[string]bool{},
	}
}

// Add takes events in time order. It copies each text that it keeps, which would otherwise keep a whole batch in memory.
func (l *Log) Add(e *event.Event) {
	hour, minute, _ := e.Time.In(event.Helsinki).Clock()
	l.ids = append(l.ids, e.ID...)
	l.rows = append(l.rows, row{
		nanos: e.Time.UnixNano(), batch: e.Ref.Batch, line: uint8(e.Ref.Row), day: e.Day(), minute: uint16(hour*60 + minute),
		user: l.userOf(e), client: l.clientOf(e), device: l.deviceOf(e), idEnd: uint32(len(l.ids)), traits: l.traitsOf(e),
	})
}

func (l *Log) userOf(e *event.Event) int32 {
	text := userText{e.Source, e.UserID, e.UserName, e.Software, e.Profession, e.Roles}
	if index, found := l.userByText[text]; found {
		return index
	}
	text = userText{strings.Clone(text.source), strings.Clone(text.id), strings.Clone(text.name), strings.Clone(text.software),
		event.Code(strings.Clone(string(text.profession))), event.List(strings.Clone(string(text.roles)))}
	key := userInSource{text.source, e.UserKey()}
	index, found := l.userByKey[key]
	if !found {
		if l.sources[text.source] == nil {
			l.sources[text.source] = &source{days: map[event.Day]*tally{}}
		}
		index = int32(len(l.users))
		l.userByKey[key] = index
		l.users = append(l.users, &user{
			User: User{Key: key.key, ID: text.id}, source: l.sources[text.source], isSoftware: text.id == "" && text.name == "",
		})
	}
	u := l.users[index]
	u.Name, u.profession = cmp.Or(text.name, u.Name), cmp.Or(text.profession, u.profession)
	u.books = u.books || event.Mentions(string(text.profession)+" "+string(text.roles), deskJobs...)
	l.userByText[text] = index
	return index
}

func (l *Log) clientOf(e *event.Event) int32 {
	key := e.ClientKey()
	index, found := l.clientByKey[key]
	if !found {
		index = int32(len(l.clientKeys))
		l.clientByKey[key], l.clientKeys = index, append(l.clientKeys, key)
	}
	return index
}

func (l *Log) deviceOf(e *event.Event) int32 {
	name := cmp.Or(e.Device, e.IP)
	index, found := l.deviceByName[name]
	if !found {
		index = int32(len(l.deviceByName))
		l.deviceByName[strings.Clone(name)] = index
	}
	return index
}

func (l *Log) mark(index int32) Mark {
	r, idStart := &l.rows[index], uint32(0)
	if index > 0 {
		idStart = l.rows[index-1].idEnd
	}
	return Mark{Batch: r.batch, Row: int(r.line), ID: string(l.ids[idStart:r.idEnd]), Nanos: r.nanos}
}

// having keeps the rows that have all of the traits.
func (l *Log) having(rows []int32, wanted traits) (kept []int32) {
	for _, i := range rows {
		if l.rows[i].traits.has(wanted) {
			kept = append(kept, i)
		}
	}
	return kept
}
