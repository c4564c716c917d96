package demo

import (
	"context"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/finding"
	"omavalvonta/store"
)

var supervisor = access.Actor{Login: Login, Name: "Vieno Valvoja", Rights: access.All}

// addReviews starts the monitoring from the beginning of last month, as a new user would.
func addReviews(ctx context.Context, s *store.Store) error {
	since := event.DayOf(s.Now()).FirstOfMonth().AddMonths(-1)
	if err := (finding.Desk{Store: s, Actor: supervisor}).Tune(ctx, finding.RuleSet{Since: since}); err != nil {
		return err
	}
	return finding.CatchUp(ctx, s, nil)
}
