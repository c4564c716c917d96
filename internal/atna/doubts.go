package atna

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
)

const (
	linesPerWarning = 5
	// clockSlack is how far ahead a source's clock may be without a warning.
	clockSlack = 10 * time.Minute
)

// doubt counts the messages that one warning is about.
type doubt struct {
	key     string
	applies func(event.Event) bool
	count   int
	lines   []string
}

type doubts []doubt

func newDoubts(now time.Time) doubts {
	remarked := func(remark string) func(event.Event) bool {
		return func(e event.Event) bool { return slices.Contains(e.Remarks.Items(), remark) }
	}
	return doubts{
		{key: "atna.warning.no_zone", applies: remarked(RemarkZoneAssumed)},
		{key: "atna.warning.repeated_hour", applies: remarked(event.RemarkRepeatedHour)},
		{key: "logfile.warning.missing_hour", applies: remarked(event.RemarkMissingHour)},
		{key: "logfile.warning.invalid_hetu", applies: remarked(event.RemarkInvalidHetu)},
		{key: "logfile.warning.future", applies: func(e event.Event) bool { return e.Time.After(now.Add(clockSlack)) }},
	}
}

// note takes the events of one message.
func (all doubts) note(line int, events []event.Event) {
	for i := range all {
		d := &all[i]
		if !slices.ContainsFunc(events, d.applies) {
			continue
		}
		if d.count++; d.count <= linesPerWarning {
			d.lines = append(d.lines, strconv.Itoa(line))
		} else if d.count == linesPerWarning+1 {
			d.lines = append(d.lines, "…")
		}
	}
}

func (all doubts) messages() []i18n.Message {
	var messages []i18n.Message
	for _, d := range all {
		if d.count > 0 {
			messages = append(messages, i18n.M(d.key, strconv.Itoa(d.count), strings.Join(slices.Compact(d.lines), ", ")))
		}
	}
	return messages
}
