package cli

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"omavalvonta/internal/access"
	"omavalvonta/internal/detect"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/finding"
	"omavalvonta/internal/hetu"
	"omavalvonta/internal/listing"
	"omavalvonta/internal/monitoring"
	"omavalvonta/store"
)

// findingLine is a finding in JSON Lines.
type findingLine struct {
	ID       string        `json:"id"`
	UserID   string        `json:"user_id"`
	Rules    []detect.Rule `json:"rules"`
	Score    int           `json:"score"`
	Reasons  []string      `json:"reasons"`
	EventIDs []string      `json:"event_ids"`
	State    finding.State `json:"state"`
	From     string        `json:"from"`
	To       string        `json:"to"`
}

func (a *app) findingsCommand() *cobra.Command {
	var (
		login  *string
		period *periodFlags
		format string
		all    bool
	)
	command := a.command("findings --as LOGIN --from DAY --to DAY [--format table|jsonl]", func(ctx context.Context, _ []string) error {
		days, err := period.parse()
		if format != "table" && format != "jsonl" {
			err = errors.Join(err, fault.InField("format", "finding.bad_format"))
		}
		if err != nil {
			return usage(err)
		}
		return a.withLogin(ctx, *login, func(s *store.Store, actor access.Actor) error {
			return a.findings(ctx, finding.Desk{Store: s, Actor: actor}, days, format == "jsonl", all)
		})
	})
	login, period = a.asFlag(command), a.periodFlags(command)
	command.Flags().StringVar(&format, "format", "table", a.t("cli.flag.format", "table, jsonl"))
	command.Flags().BoolVar(&all, "all", false, a.t("finding.flag_all"))
	require(command, "from", "to")
	return command
}

func (a *app) findings(ctx context.Context, desk finding.Desk, period event.Period, asJSON, all bool) error {
	// Without the right, List refuses and logs the attempt.
	if desk.Actor.Rights.Has(access.Monitor) {
		if err := finding.CatchUp(ctx, desk.Store, nil); err != nil {
			return err
		}
	}
	found, err := desk.List(ctx, period)
	if err != nil {
		return err
	}
	found = slices.DeleteFunc(found, func(f finding.Finding) bool { return !all && (f.State == finding.Muted || f.State == finding.Lapsed) })
	out := bufio.NewWriter(a.stdout)
	for _, f := range found {
		line, err := a.findingLine(ctx, desk, f)
		if err == nil && asJSON {
			err = json.NewEncoder(out).Encode(line)
		} else if err == nil {
			a.printFinding(out, f, line)
		}
		if err != nil {
			return err
		}
	}
	if err := out.Flush(); err != nil {
		return err
	}
	days, err := finding.Figures(ctx, desk.Store, period)
	sum := finding.Sum(days)
	a.say("finding.summary", a.lang.N("finding.count", len(found)), a.lang.Number(sum.Explained()), a.lang.Number(sum.AllAccesses()))
	for _, pair := range monitoring.DisclosurePairs(a.lang, sum.Disclosures) {
		fmt.Fprintf(a.stderr, "%s: %s\n", pair.Label, pair.Value)
	}
	hindrance, hindranceErr := finding.HindranceIn(ctx, desk.Store, period)
	if hindrance != "" {
		a.say("hindrance.why." + string(hindrance))
	}
	return errors.Join(err, hindranceErr)
}

func (a *app) findingLine(ctx context.Context, desk finding.Desk, f finding.Finding) (line findingLine, err error) {
	line = findingLine{
		ID: f.Number(), UserID: f.User.Identifier(), Rules: f.Rules(), Score: f.Score, State: f.State, From: f.Period.From.String(), To: f.Period.To.String(),
	}
	if hetu.Shaped(line.UserID) && f.User.Name != "" {
		line.UserID = f.User.Name
	}
	for _, reason := range f.Reasons {
		line.Reasons = append(line.Reasons, reason.Say(a.lang))
	}
	line.EventIDs, err = desk.EventIDs(ctx, f)
	return line, err
}

func (a *app) printFinding(out io.Writer, f finding.Finding, line findingLine) {
	fmt.Fprintf(out, "%5s  %3d  %-21s  %-16s  %s, %s\n", line.ID, f.Score, f.Period.Finnish(), listing.ForTerminal(line.UserID),
		a.t("finding.state."+string(f.State)), a.lang.N("common.events", f.Events))
	for _, reason := range line.Reasons {
		fmt.Fprintf(out, "%12s%s\n", "", listing.ForTerminal(reason))
	}
}
