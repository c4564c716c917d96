package handlers

import (
	"strings"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
)

// parseMoment reads a Helsinki date and time of day as Finns type them.
func parseMoment(field, typed string) (time.Time, error) {
	typed = strings.Join(strings.Fields(strings.NewReplacer("klo", " ", ":", ".").Replace(typed)), " ")
	for _, layout := range []string{"2.1.2006 15.04", "2.1.2006 15.04.05", "2006-01-02 15.04"} {
		if at, err := time.ParseInLocation(layout, typed, event.Helsinki); err == nil {
			return at, nil
		}
	}
	return time.Time{}, fault.InField(field, "common.bad_moment")
}
