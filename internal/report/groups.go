package report

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"omavalvonta/internal/event"
)

// groupOf is the heading that a row belongs under (LRK7). It is empty where the rows need none.
func (b body) groupOf(row int) string {
	lang, e := b.spec.Lang, &b.entries[row]
	switch {
	case b.spec.Grouping == ByUnit:
		return lang.T("field.unit_name") + ": " + e.unit
	case b.spec.Grouping == ByPurpose:
		return lang.T("field.purpose") + ": " + e.purpose
	case b.spec.Grouping == ByPerson && b.traces != nil:
		return lang.T("report.column.user") + ": " + b.traces[row].person(e)
	case b.spec.Grouping == ByPerson:
		return lang.T("report.column.user") + ": " + cmp.Or(e.user, e.title, lang.T("report.unknown"))
	case b.spec.Level == 1:
		return ""
	}
	day := event.DayOf(e.time)
	return lang.T("report.weekday."+strconv.Itoa(int(day.Weekday()))) + " " + day.Finnish()
}

// grouped takes rows in order of time, and returns them in groups with the heading of each first row.
func (b body) grouped(rows []int) (ordered []int, headings map[int]string) {
	groups := map[string][]int{}
	for _, row := range rows {
		heading := b.groupOf(row)
		groups[heading] = append(groups[heading], row)
	}
	order := slices.SortedFunc(maps.Keys(groups), func(x, y string) int { return groups[x][0] - groups[y][0] })
	if b.spec.Grouping != ByDate {
		slices.SortStableFunc(order, collate.New(language.Make(string(b.spec.Lang))).CompareString)
	}
	headings = map[int]string{}
	for _, heading := range order {
		if heading != "" {
			headings[len(ordered)] = heading
		}
		ordered = append(ordered, groups[heading]...)
	}
	return ordered, headings
}
