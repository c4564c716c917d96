package logfile

import (
	"time"

	"omavalvonta/internal/event"
)

const (
	anHour = 60 * 60
	// jitter is how many seconds out of order the rows of an ordered log may be.
	jitter = 60
	// maxSettledRuns keeps memory flat. An ordered log has at most two runs a year.
	maxSettledRuns = 100_000
)

type hourKind uint8

const (
	plainHour hourKind = iota
	repeatedHour
	missingHour
)

// reading is a time as an instant. Outside a plain hour it is the earlier of two that are an hour apart.
type reading struct {
	unix int64
	hour hourKind
}

// localZone reads Helsinki's wall clock. It remembers the last hour, since a zone lookup is slow.
type localZone struct {
	wallHour int64
	offset   int64
	kind     hourKind
}

func (z *localZone) read(wall int64) reading {
	if z.offset == 0 || wall/anHour != z.wallHour {
		instant, remark := event.FromWallClock(time.Unix(wall, 0))
		*z = localZone{wallHour: wall / anHour, offset: wall - instant.Unix()}
		switch remark {
		case event.RemarkRepeatedHour:
			z.kind = repeatedHour
		case event.RemarkMissingHour:
			z.kind, z.offset = missingHour, z.offset+anHour // A reading is the earlier instant.
		}
	}
	return reading{wall - z.offset, z.kind}
}

// clockChanges holds the runs of rows that their order settles, in the order of the file.
type clockChanges struct{ runs []settledRun }

// settledRun is a range of ordinals, of which those from laterFrom to laterTo take the later instant.
type settledRun struct{ first, last, laterFrom, laterTo int }

// settle must be called in the order of the file.
func (c *clockChanges) settle(ordinal int, at reading, m *moment) int64 {
	for len(c.runs) > 0 && c.runs[0].last < ordinal {
		c.runs = c.runs[1:]
	}
	if at.hour == missingHour {
		m.doubt = "logfile.warning.missing_hour" // Settled or not, the source's clock was wrong.
	}
	switch {
	case len(c.runs) > 0 && c.runs[0].first <= ordinal:
		if run := c.runs[0]; run.laterFrom <= ordinal && ordinal <= run.laterTo {
			return at.unix + anHour
		}
	case at.hour == missingHour:
		// Most likely the clock had not yet been put forward.
		m.remark = event.RemarkMissingHour
		return at.unix + anHour
	default:
		m.remark, m.doubt = event.RemarkRepeatedHour, "logfile.warning.repeated_hour"
	}
	return at.unix
}

// The two ways in which a file may be ordered, as factors that make its times rise.
var directions = [2]int64{+1, -1}

// run is a stretch of rows in the same doubtful hour, with the rows around it.
type run struct {
	kind        hourKind
	first, last int
	// start and end are the first and last row's readings; before and after are the neighbours'.
	start, end          int64
	before, after       int64
	hasBefore, hasAfter bool
	// By direction: the furthest time since the last turn, the number of turns, and the last one's ordinal.
	furthest        [2]int64
	turns, turnedAt [2]int
}

func (r *run) add(ordinal int, unix int64) {
	for i, sign := range directions {
		if rising := sign * unix; ordinal == r.first || rising > r.furthest[i] {
			r.furthest[i] = rising
		} else if rising < r.furthest[i]-jitter {
			r.furthest[i], r.turnedAt[i] = rising, ordinal
			r.turns[i]++
		}
	}
	r.last, r.end = ordinal, unix
}

// solutions lists the ways to read the run that keep the rows in order in one direction.
func (r *run) solutions(direction int) []settledRun {
	var found []settledRun
	try := func(laterFrom, laterTo int) {
		start, end, sign := r.start, r.end, directions[direction]
		if laterFrom == r.first {
			start += anHour
		}
		if laterTo == r.last {
			end += anHour
		}
		if (!r.hasBefore || sign*(start-r.before) >= -jitter) && (!r.hasAfter || sign*(r.after-end) >= -jitter) {
			found = append(found, settledRun{r.first, r.last, laterFrom, laterTo})
		}
	}
	switch turnedAt := r.turnedAt[direction]; {
	case r.turns[direction] == 0:
		try(0, 0)
		try(r.first, r.last)
	case r.turns[direction] > 1 || r.kind == missingHour:
	case directions[direction] > 0:
		try(turnedAt, r.last)
	default:
		try(r.first, turnedAt-1)
	}
	return found
}

// changeSurvey follows a file's times.
type changeSurvey struct {
	open *run
	// candidates are the runs with a single solution in some direction.
	candidates []*run
	// previous is the time of the sheet's last row in a plain hour.
	previous    int64
	hasPrevious bool
	// steps counts the moves from one such row to the next, by direction.
	steps [2]int
}

func (t *timeline) surveyClockChanges() (*clockChanges, error) {
	var survey changeSurvey
	sheet := 0
	err := each(t.open(), func(r *record) error {
		if r.sheet != sheet {
			survey.closeRun()
			sheet, survey.hasPrevious = r.sheet, false
		}
		if r.isNote || r.cause.Key != "" {
			return nil
		}
		var m moment
		_, at, err := t.read(r, &m)
		if err == nil && m.cause.Key == "" {
			survey.add(r.ordinal, at)
		}
		return err
	})
	survey.closeRun()
	return survey.result(), err
}

func (s *changeSurvey) add(ordinal int, at reading) {
	if s.open != nil && (at.hour == plainHour || at.unix/anHour != s.open.start/anHour) {
		s.open.after, s.open.hasAfter = at.unix, true
		s.closeRun()
	}
	if at.hour == plainHour {
		for i, sign := range directions {
			if s.hasPrevious && sign*(at.unix-s.previous) > 0 {
				s.steps[i]++
			}
		}
		s.previous, s.hasPrevious = at.unix, true
		return
	}
	if s.open == nil {
		s.open = &run{kind: at.hour, first: ordinal, start: at.unix, before: s.previous, hasBefore: s.hasPrevious}
	}
	s.open.add(ordinal, at.unix)
}

func (s *changeSurvey) closeRun() {
	if r := s.open; r != nil && len(s.candidates) < maxSettledRuns && (len(r.solutions(0)) == 1 || len(r.solutions(1)) == 1) {
		s.candidates = append(s.candidates, r)
	}
	s.open = nil
}

// result settles the runs that have one solution, in a direction that nine steps in ten follow.
func (s *changeSurvey) result() *clockChanges {
	changes := &clockChanges{}
	for _, r := range s.candidates {
		var found []settledRun
		for i := range directions {
			if s.steps[i] >= 9*s.steps[1-i] {
				found = append(found, r.solutions(i)...)
			}
		}
		if len(found) == 1 {
			changes.runs = append(changes.runs, found[0])
		}
	}
	return changes
}
