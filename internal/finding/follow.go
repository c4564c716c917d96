package finding

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"time"

	"omavalvonta/internal/detect"
	"omavalvonta/internal/event"
	"omavalvonta/store"
)

// progress is how far the analysis has come. It is saved with each run's results, so that work that
// is cut short goes on where it stopped.
type progress struct {
	// Run tells another process that it was overtaken.
	Run     int       `json:"run"`
	At      time.Time `json:"at"`
	LogSize int64     `json:"log_size"`
	// Edition stands for the lists, the settings and the rules. When it changes, the whole log is judged again.
	Edition string `json:"edition"`
	// Pending is in order. Damaged is the periods that could not be read whole, which are tried again daily.
	Pending []event.Period `json:"pending,omitempty"`
	Damaged []event.Period `json:"damaged,omitempty"`

	// lastTouch is the last of the touches that a plan has taken into Pending.
	lastTouch int64
}

var progresses = store.NewTable[progress]("analysis")

// backlog is the saved progress and what has happened since.
type backlog struct {
	progress
	edition string
	growth  store.Growth
}

func loadBacklog(ctx context.Context, s *store.Store) (b backlog, err error) {
	if b.progress, _, err = progresses.Get(ctx, s, 1); err != nil {
		return b, err
	}
	if b.edition, err = s.Edition(ctx, ruleSets.Class); err != nil {
		return b, err
	}
	b.edition += "." + strconv.Itoa(detect.Version)
	b.growth, err = s.GrowthSince(ctx, b.LogSize)
	return b, err
}

// waitsForImport leaves out live events and own entries, which never stop coming.
func (b backlog) waitsForImport() bool {
	return len(b.Pending) > 0 || b.growth.LastImported > 0 || b.growth.LastTouch > 0 || b.Run > 0 && b.edition != b.Edition
}

// Status says how current the findings are.
type Status struct {
	// At is zero before the first analysis.
	At     time.Time
	Behind bool
}

// StatusOf is cheap enough for a page.
func StatusOf(ctx context.Context, s *store.Store) (Status, error) {
	b, err := loadBacklog(ctx, s)
	return Status{At: b.At, Behind: b.waitsForImport()}, err
}

const liveInterval = 15 * time.Minute

// Follower is the server's job. Call Follow every few seconds.
type Follower struct {
	lastImported, lastTouch int64
	edition                 string
	failed                  time.Time
}

// Follow analyses once an import has come to rest, every quarter of an hour while events arrive live, and
// daily for the program's own entries, to which each analysis adds one.
func (f *Follower) Follow(ctx context.Context, s *store.Store) (err error) {
	// Each attempt leaves an entry in the log, so a failing one must not be repeated at once.
	if s.Now().Sub(f.failed).Abs() < liveInterval {
		return nil
	}
	defer func() {
		if err != nil {
			f.failed = s.Now()
		}
	}()
	b, err := loadBacklog(ctx, s)
	if err != nil {
		return err
	}
	atRest := f.lastImported == b.growth.LastImported && f.lastTouch == b.growth.LastTouch && f.edition == b.edition
	f.lastImported, f.lastTouch, f.edition = b.growth.LastImported, b.growth.LastTouch, b.edition
	age := s.Now().Sub(b.At).Abs()
	if atRest && (b.waitsForImport() || len(b.growth.Days) > 0 && age >= liveInterval || b.Run > 0 && age >= 24*time.Hour) {
		return CatchUp(ctx, s, nil)
	}
	return nil
}

// CatchUp judges every day that new events, lists or settings can have changed, the latest first.
func CatchUp(ctx context.Context, s *store.Store, report store.Progress) error {
	planned, err := plan(ctx, s)
	total := daysIn(planned.Pending)
	for err == nil && len(planned.Pending) > 0 {
		if report != nil {
			report(max(0, total-daysIn(planned.Pending)), total)
		}
		var overtaken bool
		if planned, overtaken, err = analyseNext(ctx, s, planned); overtaken {
			planned, err = plan(ctx, s)
		}
	}
	return err
}

func plan(ctx context.Context, s *store.Store) (progress, error) {
	b, err := loadBacklog(ctx, s)
	if err == nil && b.edition != b.Edition {
		b.growth, err = s.GrowthSince(ctx, 0)
	}
	periods := slices.Concat(b.Pending, b.Damaged)
	for _, day := range slices.Concat(b.growth.Days, b.growth.OwnDays) {
		periods = append(periods, detect.Reach(day))
	}
	for _, touched := range b.growth.Touched {
		periods = append(periods, event.Period{From: detect.Reach(touched.From).From, To: detect.Reach(touched.To).To})
	}
	return progress{Run: b.Run, lastTouch: b.growth.LastTouch, LogSize: b.growth.LogSize, Edition: b.edition, Pending: merged(periods)}, err
}

func merged(periods []event.Period) (all []event.Period) {
	slices.SortFunc(periods, func(a, b event.Period) int { return cmp.Compare(a.From, b.From) })
	for _, p := range periods {
		if last := len(all) - 1; last >= 0 && p.From <= all[last].To+1 {
			all[last].To = max(all[last].To, p.To)
		} else {
			all = append(all, p)
		}
	}
	return all
}

func daysIn(periods []event.Period) (days int64) {
	for _, p := range periods {
		days += int64(p.To - p.From + 1)
	}
	return days
}
