package finding

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"omavalvonta/internal/access"
	"omavalvonta/internal/detect"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/validate"
	"omavalvonta/store"
)

// MostDrawn is the largest spot check.
const MostDrawn = 50

// SpotCheck is accesses drawn at random, whether or not anything explains them.
type SpotCheck struct {
	ID     int64        `json:"id"`
	Period event.Period `json:"period"`
	Drawn  access.Stamp `json:"drawn"`
	// From is the number of accesses that could have been drawn.
	From    int      `json:"from"`
	Samples []Sample `json:"samples"`
	Note    string   `json:"note,omitempty"`
}

// Sample is one access of a spot check.
type Sample struct {
	detect.Mark
	User    detect.User  `json:"user"`
	Checked access.Stamp `json:"checked,omitzero"`
	// FindingID is set if the access raised a doubt.
	FindingID int64 `json:"finding,omitempty"`
}

var spotChecks = store.NewTable[SpotCheck]("spot_check")

// Counts gives how many of the samples have been checked, and how many of those raised a doubt.
func (c SpotCheck) Counts() (checked, doubted int) {
	for _, sample := range c.Samples {
		if !sample.Checked.At.IsZero() {
			checked++
		}
		if sample.FindingID != 0 {
			doubted++
		}
	}
	return checked, doubted
}

// IsDone reports whether every sample has its result.
func (c SpotCheck) IsDone() bool {
	checked, _ := c.Counts()
	return checked == len(c.Samples)
}

func (c SpotCheck) facts() event.Facts {
	return event.Facts("").With("spot_check", strconv.FormatInt(c.ID, 10))
}

// SpotChecks lists them, the newest first, without saying whose the accesses are.
func SpotChecks(ctx context.Context, s *store.Store) ([]SpotCheck, error) {
	all, err := spotChecks.All(ctx, s)
	for _, check := range all {
		for i := range check.Samples {
			check.Samples[i].Mark, check.Samples[i].User = detect.Mark{}, detect.User{}
		}
	}
	slices.Reverse(all)
	return all, err
}

// Draw draws people's accesses of the period, each with the same chance. An unfinished check must be
// finished first, so that no one draws until they like the result.
func (d Desk) Draw(ctx context.Context, period event.Period, size int) (id int64, err error) {
	if size < 1 || size > MostDrawn {
		return 0, fault.InField("size", "rule.limit_range", "1", strconv.Itoa(MostDrawn))
	}
	reading, err := d.look(ctx, store.ToSpotCheck, period)
	if err != nil {
		return 0, err
	}
	check := SpotCheck{Period: period, Drawn: d.stamp()}
	for e, err := range reading.Events(ctx, store.OldestFirst) {
		if err != nil {
			return 0, err
		}
		if !e.Kind.UsesClientData() || e.UserID+e.UserName == "" || e.ClientKey() == "" {
			continue
		}
		check.From++
		if at := rand.IntN(check.From); at < size {
			sample := Sample{Mark: detect.MarkOf(e), User: detect.User{Key: e.UserKey(), ID: e.UserID, Name: e.UserName}}
			if len(check.Samples) < size {
				check.Samples = append(check.Samples, sample)
			} else {
				check.Samples[at] = sample
			}
		}
	}
	if check.From == 0 {
		return 0, fault.New(fault.Invalid, "spot.nothing_to_draw")
	}
	slices.SortFunc(check.Samples, func(a, b Sample) int { return cmp.Compare(a.Nanos, b.Nanos) })
	err = d.Store.Write(ctx, func(tx *store.Tx) error {
		latest, err := spotChecks.Latest(tx.Context(), tx, 1)
		if err != nil {
			return err
		}
		if len(latest) > 0 && !latest[0].IsDone() {
			return fault.New(fault.Conflict, "spot.finish_first")
		}
		if check.ID, err = spotChecks.NextID(tx); err != nil {
			return err
		}
		return errors.Join(spotChecks.Put(tx, check.ID, check), tx.Log(d.Actor.Entry(event.KindApplication, event.ActionOriginate, "spot_drawn", check.facts())))
	})
	return check.ID, err
}

// SampleLine is a sample with its event, which is zero if the log no longer gives it.
type SampleLine struct {
	Sample Sample
	Line
	// Barred is set if the access is the actor's own, and someone else must check it.
	Barred bool
}

// OpenSpotCheck gives a check with its events.
func (d Desk) OpenSpotCheck(ctx context.Context, id int64) (SpotCheck, []SampleLine, error) {
	check, err := d.loadSpotCheck(ctx, d.Store, id)
	if err != nil {
		return SpotCheck{}, nil, err
	}
	marks := make([]detect.Mark, len(check.Samples))
	for i, sample := range check.Samples {
		marks[i] = sample.Mark
	}
	lines, _, err := d.read(ctx, store.ToSpotCheck, check.facts(), detect.User{}, marks)
	if err != nil {
		return SpotCheck{}, nil, err
	}
	all := make([]SampleLine, len(check.Samples))
	for i, sample := range check.Samples {
		all[i].Sample = sample
		if at := slices.IndexFunc(lines, func(l Line) bool { return l.Ref == sample.Ref() }); at >= 0 {
			all[i].Line = lines[at]
		}
		if _, all[i].Barred, err = d.partiality(ctx, sample.User); err != nil {
			return SpotCheck{}, nil, err
		}
	}
	return check, all, nil
}

func (d Desk) loadSpotCheck(ctx context.Context, v store.View, id int64) (SpotCheck, error) {
	if err := d.Actor.Need(access.Monitor); err != nil {
		return SpotCheck{}, err
	}
	check, found, err := spotChecks.Get(ctx, v, id)
	if err == nil && !found {
		err = fault.NoSuchPage()
	}
	return check, err
}

type typedNote struct {
	Note string `form:"note" validate:"max=4000"`
}

// RecordSpotCheck takes results by the samples' places, true for a doubt. A doubt becomes a finding under review.
func (d Desk) RecordSpotCheck(ctx context.Context, id int64, doubts map[int]bool, note string) error {
	check, err := d.loadSpotCheck(ctx, d.Store, id)
	if err = errors.Join(err, validate.Struct(typedNote{note})); err != nil {
		return err
	}
	for i, sample := range check.Samples {
		if doubted, given := doubts[i]; given && !doubted {
			if _, barred, err := d.partiality(ctx, sample.User); err != nil || barred {
				return cmp.Or[error](err, errBarred)
			}
		}
	}
	return d.Store.Write(ctx, func(tx *store.Tx) error {
		check, err := d.loadSpotCheck(tx.Context(), tx, id)
		if err != nil {
			return err
		}
		before, _ := check.Counts()
		for i := range check.Samples {
			sample := &check.Samples[i]
			doubted, given := doubts[i]
			if !given || !sample.Checked.At.IsZero() {
				continue
			}
			if sample.Checked = d.stamp(); doubted {
				if sample.FindingID, err = d.doubt(tx, *sample); err != nil {
					return err
				}
			}
		}
		checked, doubted := check.Counts()
		if checked == before {
			return fault.New(fault.Invalid, "spot.nothing_marked")
		}
		check.Note = strings.TrimSpace(check.Note + "\n" + note)
		facts := check.facts().WithCount("checked", checked).WithCount("findings_added", doubted)
		return errors.Join(spotChecks.Put(tx, id, check), tx.Log(d.Actor.Entry(event.KindApplication, event.ActionAmend, "spot_recorded", facts)))
	})
}

func (d Desk) doubt(tx *store.Tx, sample Sample) (id int64, err error) {
	day := event.DayOf(sample.Time())
	return d.takeUp(tx, 0, detect.Signal{
		Rule: detect.SpotCheck, User: sample.User, Day: day, Weight: detect.Threshold,
		Reason: i18n.M("reason.spot_check", day.Finnish()), Events: []detect.Mark{sample.Mark},
	}, Entry{Stamp: d.stamp(), Kind: Taken})
}
