package logfile

import (
	"time"

	"omavalvonta/internal/fault"
)

// orderProofs holds the file's first time that can only be day first, and the first that can only
// be month first.
type orderProofs struct {
	dayFirst, monthFirst *place
	// err ended the survey. The main reading meets it too, if it gets that far.
	err error
}

// settleOrder puts the day and the month in their places, and reports whether that could be done.
func (t *timeline) settleOrder(s *stamp) bool {
	var monthFirst bool
	switch {
	case !s.yearLast:
	case t.chosen != DetectOrder:
		monthFirst = t.chosen == MonthFirst
	case !s.eitherOrder || s.day == s.month || s.day == 0 || s.month == 0 || s.day > 12:
	case s.month > 12:
		monthFirst = true
	default:
		if t.proofs == nil {
			t.proofs = t.surveyOrder()
		}
		if monthFirst = t.proofs.monthFirst != nil; monthFirst == (t.proofs.dayFirst != nil) {
			return false
		}
	}
	if monthFirst {
		s.day, s.month = s.month, s.day
	}
	return true
}

func (t *timeline) surveyOrder() *orderProofs {
	proofs := &orderProofs{}
	proofs.err = each(t.open(), func(r *record) error {
		var used [2]*value
		s, ok := t.stampOf(r, &used)
		if !ok || !s.eitherOrder || r.cause.Key != "" || (s.day > 12) == (s.month > 12) {
			return nil
		}
		proof := &proofs.dayFirst
		if s.month > 12 {
			proof, s.day, s.month = &proofs.monthFirst, s.month, s.day
		}
		if _, exists := s.wallClock(); exists && *proof == nil {
			*proof = new(r.place)
		}
		return nil
	})
	return proofs
}

// refusal explains why a time's order could not be settled.
func (p *orderProofs) refusal(at place, text string) error {
	switch {
	case p.err != nil:
		return p.err
	case p.dayFirst != nil:
		return fault.InField("date-order", "logfile.mixed_date_order", at.String(), text, p.dayFirst.String(), p.monthFirst.String())
	}
	return fault.InField("date-order", "logfile.ambiguous_date", at.String(), text)
}

// isoDate gives one form to the dates beside the event's own time, so that a typed date and a date
// cell of Excel make the same event. Anything that could be misread stays as it is.
func (t *timeline) isoDate(text string) string {
	if text == "" || len(text) == len(time.DateOnly) && text[4] == '-' {
		return text
	}
	s, ok := parseStamp(text)
	if !ok || !s.hasDate || s.hasZone || s.shortYear || !t.settleOrder(&s) {
		return text
	}
	switch wall, exists := s.wallClock(); {
	case !exists:
		return text
	case s.hasClock:
		return wall.Format("2006-01-02T15:04:05.999999999")
	default:
		return wall.Format(time.DateOnly)
	}
}
