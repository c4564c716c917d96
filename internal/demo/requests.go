package demo

import (
	"context"
	"slices"

	"omavalvonta/internal/document"
	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/letter"
	"omavalvonta/internal/report"
	"omavalvonta/internal/request"
	"omavalvonta/internal/synth"
	"omavalvonta/store"
)

// addRequests puts a request in each state on the desk.
func addRequests(ctx context.Context, s *store.Store, world *synth.World) error {
	desk := request.Desk{Store: s, Actor: supervisor}
	today := event.DayOf(s.Now())
	// A report has something to show only if its client had come before asking.
	visited := map[string]bool{}
	for day := world.Period.From; day < today.AddMonths(-2); day++ {
		for _, visit := range world.Appointments(day) {
			visited[visit.ClientHetu] = true
		}
	}
	adults := slices.DeleteFunc(slices.Clone(world.Clients), func(c *synth.Client) bool { return c.GuardianHetu != "" || c.DiedOn != 0 })
	if visitors := slices.DeleteFunc(slices.Clone(adults), func(c *synth.Client) bool { return !visited[c.Hetu] }); len(visitors) > 5 {
		adults = visitors
	}
	form := func(nth int, received event.Day) request.Form {
		client := adults[len(adults)*nth/6]
		name := client.GivenNames + " " + client.FamilyName
		return request.Form{
			Order: request.Order{
				Requester: name, Audience: report.ForClient, Level: 2, Period: request.DefaultPeriod(received),
				Lang: i18n.Finnish, Format: document.PDF, Grouping: report.ByDate,
			},
			Particulars: request.Particulars{Received: received, Identity: "document", Address: client.Address + "\n" + client.Postcode},
			Client:      request.Lookup{Typed: client.Hetu, Name: name},
		}
	}
	dueSoon := today.AddMonths(-2) + 5
	for _, waiting := range []request.Form{form(1, dueSoon), form(2, today-3)} {
		if _, err := desk.Record(ctx, waiting); err != nil {
			return err
		}
	}
	for _, answered := range []request.Direct{{Form: form(3, today-20), Channel: "post"}, {Form: form(4, today-9)}} {
		if _, err := desk.IssueDirectly(ctx, answered); err != nil {
			return err
		}
	}
	refused, err := desk.Record(ctx, form(5, today-14))
	if err != nil {
		return err
	}
	_, err = desk.Refuse(ctx, refused.ID, request.Refusal{
		Signing: request.Signing{TextChecked: true}, Ground: letter.DangerToRights, Reasoning: i18n.Finnish.T("request.demo_reasoning"),
	})
	if err != nil {
		return err
	}
	return desk.Deliver(ctx, refused.ID, today, "post")
}
