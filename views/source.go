package views

import (
	"context"
	"slices"
	"strconv"

	"omavalvonta/internal/event"
	"omavalvonta/internal/health"
	"omavalvonta/internal/intake"
)

// SourcePage is one source's health.
type SourcePage struct {
	Source health.Source
	Today  event.Day
	// Year is the calendar's. One that is not among the source's years shows the latest.
	Year      int
	Imports   []intake.Receipt
	Scorecard health.Scorecard
	// Unscored says why there is no scorecard, if it could not be made.
	Unscored string
}

// SourcePath is the address of a source's page.
func SourcePath(id int64) string { return "/sources/" + strconv.FormatInt(id, 10) }

// years lists those that have events, and the one to show: by default the last that has begun.
func (p SourcePage) years() (all []int, shown int) {
	for _, day := range p.Source.Days {
		year, _, _ := day.Day.Date()
		if all = append(all, year); day.Day <= p.Today || shown == 0 {
			shown = year
		}
	}
	if all = slices.Compact(all); slices.Contains(all, p.Year) {
		shown = p.Year
	}
	return all, shown
}

func problemTone(problem health.Problem) Tone {
	switch problem {
	case health.Empty:
		return Info
	case health.Silent:
		return Bad
	}
	return Warn
}

// explanations says what was seen, and what to do about it.
func explanations(ctx context.Context, source health.Source, problem health.Problem) []string {
	switch problem {
	case health.Silent:
		return []string{t(ctx, "health.advice.silent", number(ctx, source.QuietDays), number(ctx, source.AllowedDays))}
	case health.LeftOut:
		return []string{counted(ctx, "health.advice.left_out", source.RefusedFiles)}
	case health.Rejected:
		return []string{counted(ctx, "health.advice.rejected", source.Unresolved)}
	case health.Gaps:
		return []string{t(ctx, "health.advice.gaps", source.OpenGaps()[0].Finnish())}
	case health.ClockOff:
		var seen []string
		for _, message := range source.Clock {
			seen = append(seen, lang(ctx).Say(message))
		}
		return seen
	}
	return []string{t(ctx, "health.advice.empty")}
}

// registerOptions lists the registers that have a name, and the present choice whatever it is.
func registerOptions(ctx context.Context, chosen string) []Option {
	const highestCode = 99
	var list []Option
	for code := range highestCode + 1 {
		if value := strconv.Itoa(code); !words(ctx).IsUnlabelled(event.FieldRegister, event.Code(value)) {
			list = append(list, Option{Value: value, Label: words(ctx).Code(event.FieldRegister, event.Code(value))})
		}
	}
	if chosen != "" && !slices.ContainsFunc(list, func(option Option) bool { return option.Value == chosen }) {
		list = append(list, Option{Value: chosen, Label: chosen})
	}
	return orEmpty(ctx, "health.no_default", list)
}
