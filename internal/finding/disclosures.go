package finding

import (
	"cmp"
	"context"
	"slices"

	"omavalvonta/internal/detect"
	"omavalvonta/internal/disclosure"
	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/listing"
	"omavalvonta/internal/wills"
	"omavalvonta/store"
)

// A client has said no to one, and only not said yes to the other.
const (
	banWeight      = 75
	noPermitWeight = 60
)

// addDisclosures counts each by its outcome, and raises those that the client's will forbids.
func addDisclosures(ctx context.Context, s *store.Store, result *detect.Result, disclosures []event.Event, tunings detect.Settings) error {
	judge, err := disclosure.NewJudge(ctx, s)
	if err != nil {
		return err
	}
	for i := range disclosures {
		e := &disclosures[i]
		judged, err := judge.Event(ctx, e)
		if err != nil {
			return err
		}
		at, _ := slices.BinarySearchFunc(result.Days, e.Day(), func(d detect.Day, day event.Day) int { return cmp.Compare(d.Day, day) })
		day, ground := &result.Days[at], judged.Verdict[0]
		switch ground.Outcome {
		case wills.Allowed:
			day.Disclosures.Allowed++
		case wills.NotCheckable:
			day.Disclosures.NotCheckable++
		case wills.Forbidden:
			day.Disclosures.Forbidden++
		}
		if ground.Outcome != wills.Forbidden || tunings[detect.DisclosureAgainstWill].Off {
			continue
		}
		weight := noPermitWeight
		if ground.Document.IsBan() {
			weight = banWeight
		}
		recipient := listing.TextWithoutHetus(judged.Facts.Recipient)
		result.Signals = append(result.Signals, detect.Signal{
			Rule: detect.DisclosureAgainstWill, User: userOf(e),
			Day: e.Day(), Client: e.ClientKey(), Weight: weight, Events: []detect.Mark{detect.MarkOf(e)},
			Reason: i18n.M("reason.disclosure_against_will", e.Day().Finnish(), recipient).With(ground.Message()),
		})
	}
	return nil
}
