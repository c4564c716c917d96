package report

import (
	"fmt"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
)

// longestPause is the longest break within one person's sitting at the product.
const longestPause = 30 * time.Minute

// sittings folds the product's own entries, of which every page opened makes one, so that they do not
// bury the rest of a level 2 report. A source's entries always keep their rows (LRT2.1).
type sittings map[event.UserKey]*sitting

type sitting struct {
	last time.Time
	// rows finds a row by all that it says but its time.
	rows map[string]int
}

// add counts the entry on an identical row of the same sitting, or else appends it. Entries come in order of time.
func (s sittings) add(lang i18n.Lang, rows []entry, e *event.Event, en entry) []entry {
	current := s[e.UserKey()]
	if current == nil || e.Time.Sub(current.last) > longestPause || event.DayOf(current.last) != e.Day() {
		current = &sitting{rows: map[string]int{}}
		s[e.UserKey()] = current
	}
	current.last = e.Time
	timeless := en
	timeless.time = time.Time{}
	content := fmt.Sprintf("%#v", timeless)
	if row, repeated := current.rows[content]; repeated {
		first := &rows[row]
		first.repeats++
		first.until, first.times = "–"+event.Clock(e.Time), lang.N("report.times", first.repeats+1)
		return rows
	}
	current.rows[content] = len(rows)
	return append(rows, en)
}
