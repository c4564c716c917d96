package logfile

import (
	"cmp"
	"context"
	"io"
	"slices"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/table"
)

const (
	shownRows = 10
	// sampleSize is how many of a column's filled cells a guess is made from.
	sampleSize        = 200
	mostListedValues  = 50
	longestListedText = 500
)

// Inspection is what a person needs to say how a file is to be read. It holds the file's content.
type Inspection struct {
	// Headers are distinct: a nameless column is column_3, and a repeated name is followed by #2.
	Headers []string
	// Rows are the first ten, each as long as Headers.
	Rows  [][]string
	Guess Profile
	// Known says that the layout needs no profile.
	Known bool
	// Values lists, commonest first, the values of each column that has at most 50 different ones.
	Values map[int][]ValueCount
}

// ValueCount is how many rows have a value.
type ValueCount struct {
	Value string
	Count int
}

// Inspect reads the whole file. The guess is options.Profile where that still fits, and otherwise
// keeps what the profile says of the columns that remain.
func Inspect(ctx context.Context, file *io.SectionReader, options Options) (Inspection, error) {
	in := newInput(ctx, file, options)
	found, err := in.survey(in.profile.Columns)
	if refusal := fault.As(err); refusal != nil && refusal.Field == "sheet" && options.Sheet == "" {
		in.profile.Sheet = "" // The saved sheet is gone, which is one more change to map.
		found, err = in.survey(in.profile.Columns)
	}
	if lacksHeader(err) {
		var headers []string
		if headers, err = in.findHeader(); err == nil {
			found, err = in.survey(rulesFor(headers))
		}
	}
	if err != nil {
		return Inspection{}, err
	}
	inspection := found.inspection()
	plain := in
	plain.profile = Profile{}
	// The order of day and month is no matter of layout.
	plain.options.DateOrder = DayFirst
	_, err = plain.read(discard{})
	if inspection.Known = err == nil; ctx.Err() != nil {
		return Inspection{}, ctx.Err()
	}
	inspection.Guess = in.guess(found, inspection)
	if inspection.Known && len(in.profile.Columns) == 0 && !found.isExport {
		inspection.Known = !inspection.Guess.findAction(found)
	}
	return inspection, nil
}

func rulesFor(headers []string) []ColumnRule {
	rules := make([]ColumnRule, len(headers))
	for i, header := range headers {
		rules[i].Header = header
	}
	return rules
}

type discard struct{}

func (discard) Event(*event.Event) error { return nil }
func (discard) Reject(Rejection) error   { return nil }
func (discard) Progress(int64, int64)    {}

// survey gathers what the columns of a file's first layout hold. In JSON that is every key.
type survey struct {
	isJSON, isExport bool
	columns          []*columnSurvey
	// places is keyed by the folded header.
	places map[string]int
	rows   [][]string
}

type columnSurvey struct {
	*column
	sample []string
	// counts is nil once there are too many values to list.
	counts map[string]int
}

func (in input) survey(known []ColumnRule) (*survey, error) {
	m := newMapper(Profile{Columns: known})
	m.surveying = true
	file, err := in.open(m)
	if err != nil {
		return nil, err
	}
	s := &survey{isJSON: file.isJSON(), places: map[string]int{}}
	var current *layout
	var belongs bool
	err = each(file.records(), func(r *record) error {
		if r.isNote || r.cause.Key != "" {
			return nil
		}
		if r.layout != current {
			s.addColumns(m.first.columns)
			current, belongs = r.layout, s.isJSON || !r.layout.has(s.lacks)
		}
		if belongs {
			s.add(r)
		}
		if len(s.columns) > table.MaxColumns {
			return table.TooManyColumns(r.line)
		}
		return nil
	})
	if m.first != nil {
		s.addColumns(m.first.columns)
		s.isExport = m.first.exported
	}
	return s, err
}

func (s *survey) lacks(c *column) bool {
	_, found := s.places[event.Fold(c.header)]
	return !found
}

func (s *survey) addColumns(columns []*column) {
	for _, c := range columns {
		s.placeOf(c)
	}
}

func (s *survey) placeOf(c *column) int {
	key := event.Fold(c.header)
	place, found := s.places[key]
	if !found {
		place, s.places[key] = len(s.columns), len(s.columns)
		s.columns = append(s.columns, &columnSurvey{column: c, counts: map[string]int{}})
	}
	return place
}

func (s *survey) add(r *record) {
	var row []string
	for i, v := range r.values {
		place := i
		if i >= len(s.columns) || s.columns[i].header != v.header {
			place = s.placeOf(v.column)
		}
		if v.isList {
			v.text = strings.Join(event.List(v.text).Items(), itemMark)
		}
		if s.columns[place].add(v.text); len(s.rows) < shownRows {
			row = append(row, make([]string, len(s.columns)-len(row))...)
			row[place] = v.text
		}
	}
	if len(s.rows) < shownRows {
		s.rows = append(s.rows, row)
	}
}

// add clones what it keeps, since a cell is part of its whole row.
func (c *columnSurvey) add(text string) {
	if text == "" {
		return
	}
	if len(c.sample) < sampleSize && len(text) <= longestListedText && !isPlaceholder(text) {
		c.sample = append(c.sample, strings.Clone(text))
	}
	switch {
	case c.counts == nil:
	case len(text) > longestListedText || len(c.counts) == mostListedValues && c.counts[text] == 0:
		c.counts = nil
	default:
		c.counts[strings.Clone(text)]++
	}
}

func (s *survey) inspection() Inspection {
	inspection := Inspection{Values: map[int][]ValueCount{}}
	for i, c := range s.columns {
		inspection.Headers = append(inspection.Headers, c.header)
		for value, count := range c.counts {
			inspection.Values[i] = append(inspection.Values[i], ValueCount{value, count})
		}
		slices.SortFunc(inspection.Values[i], func(a, b ValueCount) int { return cmp.Or(b.Count-a.Count, strings.Compare(a.Value, b.Value)) })
	}
	for _, row := range s.rows {
		inspection.Rows = append(inspection.Rows, append(row, make([]string, len(s.columns)-len(row))...))
	}
	return inspection
}
