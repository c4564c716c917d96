package cli

import (
	"context"
	"fmt"
	"strconv"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/token"
	"omavalvonta/store"
)

func (a *app) tokenCommand() *cobra.Command {
	command := a.command("token create|list|revoke", func(context.Context, []string) error {
		return usage(fault.New(fault.Invalid, "invalid.oneof", "create, list, revoke"))
	})
	var source, label string
	create := a.tokenAction("create --as LOGIN --source NAME [--label TEXT]", "token.cli.create",
		func(ctx context.Context, s *store.Store, actor access.Actor, _ []string) error {
			_, secret, err := token.Create(ctx, s, actor, source, label)
			if err != nil {
				return err
			}
			a.say("token.shown_once")
			_, err = fmt.Fprintln(a.stdout, secret)
			return err
		})
	create.Flags().StringVar(&source, "source", "", a.t("sources.source_hint"))
	create.Flags().StringVar(&label, "label", "", a.t("delivery.label_hint"))
	require(create, "source")

	revoke := a.tokenAction("revoke --as LOGIN NUMBER", "token.cli.revoke", a.revokeToken)
	revoke.Args = cobra.ExactArgs(1)
	command.AddCommand(create, a.tokenAction("list --as LOGIN", "token.cli.list", a.listTokens), revoke)
	return command
}

func (a *app) tokenAction(use, aboutKey string, run func(ctx context.Context, s *store.Store, actor access.Actor, args []string) error) *cobra.Command {
	var login *string
	command := a.command(use, func(ctx context.Context, args []string) error {
		return a.withLogin(ctx, *login, func(s *store.Store, actor access.Actor) error { return run(ctx, s, actor, args) })
	})
	command.Short, login = a.t(aboutKey), a.asFlag(command)
	return command
}

func (a *app) listTokens(ctx context.Context, s *store.Store, actor access.Actor, _ []string) error {
	tokens, err := token.List(ctx, s, actor)
	if err != nil {
		return err
	}
	moment := func(at time.Time) string {
		if at.IsZero() {
			return "-"
		}
		return event.Moment(at)
	}
	const row = "%v\t%s\t%s\t%s\t%s\t%s\t%s\n"
	out := tabwriter.NewWriter(a.stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintf(out, row, "#", a.t("own.fact.token"), a.t("field.source"), a.t("delivery.label"),
		a.t("delivery.created"), a.t("delivery.last_used"), a.t("delivery.revoked"))
	for _, t := range tokens {
		fmt.Fprintf(out, row, t.ID, "…"+t.Ending, t.Source, t.Label, moment(t.Created), moment(t.LastUsed), moment(t.Revoked))
	}
	return out.Flush()
}

func (a *app) revokeToken(ctx context.Context, s *store.Store, actor access.Actor, args []string) error {
	id, _ := strconv.ParseInt(args[0], 10, 64) // What is not a number is 0, which no token has.
	if err := token.Revoke(ctx, s, actor, id); err != nil {
		return err
	}
	a.say("token.revoked", args[0])
	return nil
}
