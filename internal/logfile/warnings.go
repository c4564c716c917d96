package logfile

import (
	"slices"
	"strconv"
	"strings"

	"omavalvonta/internal/i18n"
)

const linesPerWarning = 5

// warnings gathers doubts by kind, in the order in which they first arose.
type warnings []*warning

// warning's text takes the number of rows as {1}, their first lines as {2} and the field as {3}.
type warning struct {
	key, field string
	count      int
	first      []place
	last       int
}

// add counts a row once, however many of its values give rise to the same doubt.
func (w *warnings) add(key, field string, r *record) {
	i := slices.IndexFunc(*w, func(known *warning) bool { return known.key == key && known.field == field })
	if i < 0 {
		i, *w = len(*w), append(*w, &warning{key: key, field: field})
	}
	found := (*w)[i]
	if found.last == r.ordinal {
		return
	}
	found.count++
	if found.last = r.ordinal; len(found.first) < linesPerWarning {
		found.first = append(found.first, r.place)
	}
}

func (w warnings) messages() []i18n.Message {
	var messages []i18n.Message
	for _, warning := range w {
		var lines []string
		for _, at := range warning.first {
			lines = append(lines, at.String())
		}
		if lines = slices.Compact(lines); warning.count > len(warning.first) {
			lines = append(lines, "…")
		}
		message := i18n.M(warning.key, strconv.Itoa(warning.count), strings.Join(lines, ", "))
		if warning.field != "" {
			message.Args = append(message.Args, warning.field)
		}
		messages = append(messages, message)
	}
	return messages
}
