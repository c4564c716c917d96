package store

import (
	"encoding/binary"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/store/batch"
)

// A posting says that a batch holds so many events with some value of some facet.
type posting struct {
	term     int64
	day      event.Day
	position int64
	events   int
}

// A facet is one way to find events through the blind index. Names and values are part of the format.
type facet struct {
	name   string
	fields []*event.Field
	// value reads only the fields above. An empty value is not indexed.
	value func(*event.Event) string
}

const flagSet = "1"

func flagFacet(name string, isSet func(*event.Event) bool, fields ...*event.Field) *facet {
	return &facet{name, fields, func(e *event.Event) string {
		if isSet(e) {
			return flagSet
		}
		return ""
	}}
}

var (
	byClient = &facet{"client", event.ClientFields, func(e *event.Event) string { return string(e.ClientKey()) }}
	byUser   = &facet{"user", event.UserFields, func(e *event.Event) string { return string(e.UserKey()) }}
	byKind   = &facet{"kind", []*event.Field{event.FieldKind}, func(e *event.Event) string { return string(e.Kind) }}

	bySpecialReason = flagFacet("special_reason", (*event.Event).HasSpecialReason, event.FieldSpecialReason, event.FieldSpecialReasonText)
	byFailedLogin   = flagFacet("failed_login", (*event.Event).IsFailedLogin, event.FieldKind, event.FieldOutcome)
	byProtected     = flagFacet("protected", func(e *event.Event) bool { return e.Protected == event.True }, event.FieldProtected)
	byUnverified    = flagFacet("unverified", func(e *event.Event) bool { return e.RelationshipVerified == event.False },
		event.FieldRelationshipVerified)

	facets = []*facet{byClient, byUser, byKind, bySpecialReason, byFailedLogin, byProtected, byUnverified}
)

// month counts from January 1970.
type month uint16

func monthOf(day event.Day) month {
	year, ofYear, _ := day.Date()
	return month((year-event.FirstYear)*12 + int(ofYear-time.January))
}

const termHashBits = 48

// term leads with the month, so that an import writes to one corner of the index however old the log
// is. The month is hashed in too, so that the index does not link a person's months to each other.
func (k subkeys) term(f *facet, value string, m month) int64 {
	hash := k.index.Number(f.name, string(binary.BigEndian.AppendUint16(nil, uint16(m))), value)
	return int64(m)<<termHashBits | hash&(1<<termHashBits-1)
}

// terms lists what to look up for any of the values over a period.
func (k subkeys) terms(f *facet, values []string, period event.Period) []int64 {
	var terms []int64
	for m := monthOf(period.From); m <= monthOf(period.To); m++ {
		for _, value := range values {
			terms = append(terms, k.term(f, value, m))
		}
	}
	return terms
}

func (k subkeys) postingsOf(b *batch.Batch, day event.Day) []posting {
	var (
		postings []posting
		e        event.Event
		m        = monthOf(day)
		// Several spellings can fold to one value.
		placeOf = map[string]int{}
	)
	for _, f := range facets {
		clear(placeOf)
		groups := b.GroupBy(f.fields)
		for group, row := range groups.First {
			b.Project(row, f.fields, &e)
			value := f.value(&e)
			if place, seen := placeOf[value]; seen {
				postings[place].events += groups.Size[group]
			} else if value != "" {
				placeOf[value] = len(postings)
				postings = append(postings, posting{term: k.term(f, value, m), day: day, events: groups.Size[group]})
			}
		}
	}
	return postings
}
