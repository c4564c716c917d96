package logfile

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
)

// Remarks beside those of package event. Each has the label "remark.<name>".
const (
	RemarkNoClock         = "no_clock"
	RemarkUnreadableValue = "unreadable_value"
)

const (
	// itemMark separates repeated values in a cell.
	itemMark = "|"
	// asGiven ends the name of the extra that keeps a value which its field could not take.
	asGiven = "_as_given"
	// clockSlack is how far ahead a source's clock may be without a warning.
	clockSlack = 10 * time.Minute
)

// builder turns records into events.
type builder struct {
	options  Options
	sink     Sink
	timeline *timeline
	warnings warnings
	watch    clientWatch

	record *record
	event  event.Event
	extras []event.Extra
	// doubts wait until the row is known to be stored.
	doubts []doubt
}

type doubt struct{ key, field string }

func (b *builder) doubt(key string) { b.doubts = append(b.doubts, doubt{key: key}) }

func (b *builder) take(r *record) error {
	b.record, b.event, b.extras, b.doubts = r, event.Event{}, b.extras[:0], b.doubts[:0]
	switch {
	case r.isNote:
		b.warnings.add("logfile.warning.skipped", "", r)
		return nil
	case r.cause.Key != "":
		return b.reject(r.cause)
	case r.doubt != "":
		b.doubt(r.doubt)
	}
	moment, err := b.timeline.momentOf(r)
	if err != nil {
		return err
	}
	if moment.cause.Key != "" {
		return b.reject(moment.cause)
	}
	if r.layout.translated {
		b.translate()
	} else if r.layout.mayHideAction {
		b.doubt("logfile.warning.hidden_action")
	}
	b.setValues(moment.used)
	if r.layout.winHIT {
		b.readAsWinHIT()
	} else if !r.layout.own {
		b.readSession()
	}
	e := &b.event
	if e.UserID == "" && e.UserName == "" && e.Software == "" {
		return b.reject(i18n.M("logfile.no_user"))
	}
	b.setTime(moment)
	b.setOrigin()
	e.Kind = cmp.Or(e.Kind, event.KindData)
	e.Extras = uniqueExtras(b.extras)
	err = b.emitPerClient()
	for _, doubt := range b.doubts {
		b.warnings.add(doubt.key, doubt.field, r)
	}
	return err
}

func (b *builder) reject(cause i18n.Message) error {
	r := b.record
	return b.sink.Reject(Rejection{Line: r.line, Sheet: r.sheetName, Raw: r.raw(), Cause: cause})
}

// setValues takes the columns that go by a field's own name first, so that they win over others
// for the same field whatever their order.
func (b *builder) setValues(usedForTime [2]*value) {
	values, othersLeft := b.record.values, false
	for i := range values {
		if v := &values[i]; v.role != roleField || !v.ownName {
			othersLeft = othersLeft || v != usedForTime[0]
		} else if v.text != "" {
			b.setField(v.field, v)
		}
	}
	if !othersLeft {
		return
	}
	periods := 0
	for i := range values {
		v := &values[i]
		if v.role == rolePeriod {
			periods++
		}
		switch {
		case v.text == "" || v == usedForTime[0] || v == usedForTime[1]:
		case v.role == roleField:
			if !v.ownName && v.wording != looseWording {
				b.setField(v.fieldIn(b.record), v)
			}
		case v.role == roleUser || v.holdsWholeClient():
		case v.role == roleOriginal:
			b.event.Original = v.text
		case v.role == rolePeriod:
			b.setPeriod(v.text, periods)
		case v.role == roleRemarks:
			b.setRemarks(v.text)
		case v.role == roleTime:
			b.keepAsGiven(event.FieldTime, v.text)
		default:
			b.extras = append(b.extras, event.Extra{Name: v.name, Value: v.text})
		}
	}
	b.setPeople()
}

// setPeople fills what the exact columns left empty. A bare Hetu comes last, since beside a Potilas
// that holds another hetu it is not the client's.
func (b *builder) setPeople() {
	values := b.record.values
	for i := range values {
		switch v := &values[i]; {
		case v.text == "":
		case v.role == roleUser:
			b.setUser(v)
		case v.holdsWholeClient():
			b.setClient(v)
		}
	}
	for i := range values {
		if v := &values[i]; v.text != "" && v.role == roleField && v.wording == looseWording {
			b.setField(v.field, v)
		}
	}
}

// keepUnknown keeps a value that found no place in its column's target.
func (b *builder) keepUnknown(v *value) {
	b.extras = append(b.extras, event.Extra{Name: v.name + asGiven, Value: v.text})
}

func (b *builder) keepAsGiven(field *event.Field, text string) {
	b.extras = append(b.extras, event.Extra{Name: field.Name + asGiven, Value: text})
}

func (b *builder) setTime(moment moment) {
	b.event.Time = moment.instant
	if moment.remark != "" {
		addRemark(&b.event, moment.remark)
	}
	if moment.doubt != "" {
		b.doubt(moment.doubt)
	}
	if moment.instant.Unix() > b.options.Now.Add(clockSlack).Unix() {
		b.doubt("logfile.warning.future")
	}
}

// setOrigin keeps the name of the system that first produced an exported event (LK12).
func (b *builder) setOrigin() {
	e := &b.event
	if e.OriginalSource = cmp.Or(e.OriginalSource, e.Source); e.OriginalSource == b.options.Source {
		e.OriginalSource = ""
	}
	e.Source = b.options.Source
}

// setRemarks restores the remarks of an export. Another system's column of that name is an extra.
func (b *builder) setRemarks(text string) {
	remarks := splitItems(text)
	for _, remark := range remarks {
		if _, known := i18n.English.Lookup("remark." + remark); !known {
			b.keepAsGiven(event.FieldRemarks, text)
			return
		}
	}
	// They go first, so that finding the same doubts again leaves their order as it was.
	found := b.event.Remarks.Items()
	b.event.Remarks = ""
	for _, remark := range append(remarks, found...) {
		addRemark(&b.event, remark)
	}
}

func addRemark(e *event.Event, remark string) {
	if !slices.Contains(e.Remarks.Items(), remark) {
		e.Remarks = e.Remarks.With(remark)
	}
}

// uniqueExtras numbers the names that repeat, since an export makes JSON keys of them.
func uniqueExtras(extras []event.Extra) event.Extras {
	if len(extras) == 0 {
		return ""
	}
	slices.SortStableFunc(extras, func(a, b event.Extra) int { return strings.Compare(a.Name, b.Name) })
	name, count := extras[0].Name, 1
	for i := 1; i < len(extras); i++ {
		if extras[i].Name != name {
			name, count = extras[i].Name, 1
			continue
		}
		count++
		extras[i].Name += " #" + strconv.Itoa(count)
	}
	return event.ExtrasOf(extras...)
}
