package logfile

import "omavalvonta/internal/fault"

// orderOf settles the order of a date whose year comes last.
func (t *timeline) orderOf(s *stamp, at place, text string) (DateOrder, error) {
	switch {
	case t.chosen != DetectOrder:
		return t.chosen, nil
	case !s.eitherOrder || s.day == s.month || s.day == 0 || s.month == 0 || s.day > 12:
		return DayFirst, nil
	case s.month > 12:
		return MonthFirst, nil
	case t.found != DetectOrder:
		return t.found, nil
	}
	dayFirst, monthFirst, err := t.surveyOrder()
	switch {
	case err != nil:
		return "", err
	case dayFirst != nil && monthFirst != nil:
		return "", fault.InField("date-order", "logfile.mixed_date_order", at.String(), text, dayFirst.String(), monthFirst.String())
	case dayFirst != nil:
		t.found = DayFirst
	case monthFirst != nil:
		t.found = MonthFirst
	default:
		return "", fault.InField("date-order", "logfile.ambiguous_date", at.String(), text)
	}
	return t.found, nil
}

// surveyOrder finds the first date that can only be day first, and the first that can only be month first.
func (t *timeline) surveyOrder() (dayFirst, monthFirst *place, err error) {
	err = each(t.open(), func(r *record) error {
		var used [2]*value
		s, ok := t.stampOf(r, &used)
		if !ok || !s.eitherOrder || r.cause.Key != "" || (s.day > 12) == (s.month > 12) {
			return nil
		}
		proof := &dayFirst
		if s.month > 12 {
			proof, s.day, s.month = &monthFirst, s.month, s.day
		}
		if _, exists := s.wallClock(); exists && *proof == nil {
			*proof = new(r.place)
		}
		return nil
	})
	return dayFirst, monthFirst, err
}
