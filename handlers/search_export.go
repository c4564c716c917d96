package handlers

import (
	"cmp"
	"io"
	"maps"
	"slices"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/listing"
	"omavalvonta/store"
	"omavalvonta/views"
)

// maxPrinted is some 700 sheets of paper, and about what a browser lays out without stalling.
const maxPrinted = 20_000

// readChosen reads the selected rows, or the whole result where none is selected.
func (c *Call) readChosen(purpose store.Purpose, details event.Facts) (*savedSearch, *store.Reading, error) {
	saved, err := c.savedSearch()
	if err != nil {
		return nil, nil, err
	}
	selected, err := c.keepSelection(saved)
	if err != nil {
		return nil, nil, err
	}
	rows := slices.SortedFunc(maps.Keys(selected), func(a, b event.Ref) int {
		return cmp.Or(cmp.Compare(a.Batch, b.Batch), cmp.Compare(a.Row, b.Row))
	})
	reading, err := c.read(saved, purpose, details, rows...)
	return saved, reading, err
}

// PrintResult shows the result as a page for the printer, with hetus removed.
func PrintResult(c *Call) error {
	saved, reading, err := c.readChosen(store.ToPrint, "")
	if err != nil {
		return err
	}
	state, words := saved.current(), c.words()
	printed := views.PrintedResult{Selection: len(state.selected) > 0, Created: reading.LoggedAt, Now: c.checked("now")}

	// The criteria pass through the same removal as the rows, and name the client in place of a hetu.
	criteria, heading := saved.criteria, event.Event{}
	if len(reading.People) == 1 {
		person := reading.People[0]
		criteria.Client, heading.ClientHetu = cmp.Or(person.Name(), person.ID, listing.Mark), person.Hetu
	}
	criteria.Refs = nil
	heading.Details = words.Facts(criteria.Facts())
	printed.Criteria = listing.WithoutHetus(&heading).Details

	for e, err := range reading.Events(c.ctx(), state.order) {
		if err != nil {
			return err
		}
		if len(printed.Rows) == maxPrinted {
			return fault.New(fault.TooLarge, "printout.too_long", c.Lang.Number(maxPrinted))
		}
		cleaned, row := listing.WithoutHetus(e), make([]string, len(listing.WinHIT))
		for i, column := range listing.WinHIT {
			if row[i] = column.Text(words, &cleaned); column.Name == "user" && row[i] != cleaned.UserName {
				row[i] = strings.TrimSpace(row[i] + " " + cleaned.UserName)
			}
		}
		printed.Rows = append(printed.Rows, row)
	}
	return c.render(views.Printout(printed))
}

// ExportResult sends the result as Excel or CSV, with hetus removed.
func ExportResult(c *Call) error {
	format := listing.XLSX
	if c.value("format") == string(listing.CSV) {
		format = listing.CSV
	}
	saved, reading, err := c.readChosen(store.ToExport, event.Facts("").With("format", string(format)))
	if err != nil {
		return err
	}
	name := c.Lang.T("search.file_name") + "-" + reading.LoggedAt.In(event.Helsinki).Format("2006-01-02-150405")
	return c.downloadWritten(name, string(format), func(out io.Writer) error {
		_, err := listing.Write(out, format, c.words(), reading.Events(c.ctx(), saved.current().order))
		return err
	})
}
