package listfile

import (
	"cmp"
	"slices"
	"strconv"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/hetu"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/logfile"
)

type cell struct {
	text string
	// header is as the file has it. It is empty for a column that the file lacks.
	header string
}

// Row is one row of a list. A value that cannot be read fails the row, and reads as zero.
type Row struct {
	Line int

	reader *reader
	sheet  string
	cells  []cell
	raw    func() string
	cause  i18n.Message
	// refusal is a fault of the whole file.
	refusal error
}

// Fail rejects the row, with the first cause given.
func (r *Row) Fail(key string, args ...string) {
	if r.cause.Key == "" {
		r.cause = i18n.M(key, args...)
	}
}

// Failed reports whether the row must not be used.
func (r *Row) Failed() bool { return r.cause.Key != "" || r.refusal != nil }

func (r *Row) cell(name string) cell {
	return r.cells[slices.IndexFunc(r.reader.layout, func(c Column) bool { return c.Name == name })]
}

// Has reports whether the file has the column.
func (r *Row) Has(name string) bool { return r.cell(name).header != "" }

// header names a column for a message, as the file does.
func (r *Row) header(name string) string { return cmp.Or(r.cell(name).header, name) }

// Text is a cell, trimmed.
func (r *Row) Text(name string) string { return r.cell(name).text }

// Required is Text for a cell that must be filled.
func (r *Row) Required(name string) string {
	if r.Text(name) == "" {
		r.Fail("listfile.missing_value", r.header(name))
	}
	return r.Text(name)
}

// Hetu is a normalised hetu. One that is not valid is kept, as the log keeps it too.
func (r *Row) Hetu(name string) string { return hetu.Normalise(r.Text(name)) }

// Switch reads yes and no.
func (r *Row) Switch(name string) event.Switch {
	value, readable := logfile.CellSwitch(r.Text(name))
	if !readable {
		r.Fail("listfile.bad_switch", r.header(name), r.Text(name))
	}
	return value
}

// Time reads a date and time. An empty cell is the zero time.
func (r *Row) Time(name string) time.Time {
	text := r.Text(name)
	if text == "" {
		return time.Time{}
	}
	parsed, ok := logfile.ParseCellTime(text, r.reader.file.Date1904())
	order := parsed.Proves()
	if ok && parsed.NeedsOrder() {
		if order, r.refusal = r.reader.dateOrder(); r.refusal == nil && order == logfile.DetectOrder {
			r.refusal = fault.InField("date-order", "listfile.date_order", strconv.Itoa(r.Line), text)
		}
	}
	instant, exists := parsed.In(order)
	if !ok || !exists || instant.Year() < 1900 || instant.Year() > event.LastYear {
		r.Fail("listfile.bad_time", r.header(name), text)
		return time.Time{}
	}
	return instant
}

// Day reads a date. An empty cell is zero.
func (r *Row) Day(name string) event.Day {
	if instant := r.Time(name); !instant.IsZero() {
		return event.DayOf(instant)
	}
	return 0
}

// dateOrder looks through the file for a date that settles the order, the first time that one is in doubt.
func (r *reader) dateOrder() (logfile.DateOrder, error) {
	if r.order != logfile.DetectOrder {
		return r.order, nil
	}
	proven := map[logfile.DateOrder]bool{}
	err := r.each(func(row *Row) error {
		for _, c := range row.cells {
			if parsed, ok := logfile.ParseCellTime(c.text, false); ok {
				proven[parsed.Proves()] = true
			}
		}
		return nil
	})
	if proven[logfile.DayFirst] != proven[logfile.MonthFirst] {
		if r.order = logfile.DayFirst; proven[logfile.MonthFirst] {
			r.order = logfile.MonthFirst
		}
	}
	return r.order, err
}
