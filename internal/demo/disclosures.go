package demo

import (
	"context"
	"fmt"
	"strings"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/disclosure"
	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/synth"
	"omavalvonta/internal/wills"
	"omavalvonta/store"
)

// addDisclosures gives a permit to the clients whose data the clinic disclosed in the last month, and a
// ban to the latest of them. One disclosure has its notice.
func addDisclosures(ctx context.Context, s *store.Store, actor access.Actor, world *synth.World) error {
	desk, today := disclosure.Desk{Store: s, Actor: supervisor}, event.DayOf(s.Now())
	logged, _, err := desk.InLog(ctx, event.Period{From: today.AddMonths(-1), To: today}, "")
	if err != nil {
		return err
	}
	var (
		list  strings.Builder
		first *disclosure.Facts
	)
	list.WriteString("client_hetu,document,time,scope\n")
	for _, l := range logged {
		if l.Source != synth.ClinicSource || l.ClientHetu == "" {
			continue
		}
		since := (world.Period.From - 1).Start().Add(12 * time.Hour).Format(time.RFC3339)
		fmt.Fprintf(&list, "%s,informing,%s,\n%[1]s,permit_health,%[2]s,\n", l.ClientHetu, since)
		if first == nil {
			first = &l.Judged.Facts
			fmt.Fprintf(&list, "%s,ban_health,%s,all\n", l.ClientHetu, l.Time.AddDate(0, 0, -1).Format(time.RFC3339))
		}
	}
	if err := importList(ctx, s, actor, wills.NewImport(), list.String()); err != nil || first == nil {
		return err
	}
	draft, err := desk.Check(ctx, disclosure.Facts{
		Hetu: first.Hetu, At: s.Now().Add(-time.Hour).Truncate(time.Minute), From: wills.Health, To: wills.ToClient, Discloser: supervisor.Name,
		Data: i18n.Finnish.T("notice.demo_data"), Purpose: i18n.Finnish.T("notice.demo_purpose"), Basis: disclosure.Permit, Delivery: "paper",
	})
	if err == nil {
		_, err = desk.Save(ctx, draft, false)
	}
	return err
}
