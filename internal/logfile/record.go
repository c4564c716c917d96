package logfile

import (
	"strconv"

	"omavalvonta/internal/i18n"
)

// records is a file in any format, as a stream of named values.
type records interface {
	// next returns io.EOF at the end. The record is reused.
	next() (*record, error)
	offset() int64
}

// place is where a record is. The sheet counts from 1, and is 0 outside a workbook.
type place struct{ sheet, line int }

// String gives a later sheet by its number, since its name may be a person's.
func (p place) String() string {
	if p.sheet > 1 {
		return strconv.Itoa(p.line) + " (#" + strconv.Itoa(p.sheet) + ")"
	}
	return strconv.Itoa(p.line)
}

// record is one row or object, before its values are interpreted.
type record struct {
	place
	// ordinal counts the file's records from 1. A JSON array may have them all on one line.
	ordinal   int
	sheetName string
	raw       func() string
	values    []value
	// layout is set where there are values.
	layout *layout
	// cause is set where the record cannot be an event, whatever its values.
	cause i18n.Message
	// doubt is the key of a warning about the record's form.
	doubt string
	// isNote marks a title or footer, which is not data.
	isNote bool
}

type value struct {
	*column
	// text has been through table.Clean.
	text string
	// isList says that text is an event.List already, whose items may hold a |.
	isList bool
}

func (r *record) reset(at place) {
	r.ordinal++
	r.place, r.values, r.cause, r.doubt, r.isNote = at, r.values[:0], i18n.Message{}, "", false
}
