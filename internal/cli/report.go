package cli

import (
	"cmp"
	"context"
	"io"
	"time"

	"github.com/spf13/cobra"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/request"
	"omavalvonta/store"
)

func (a *app) reportCommand() *cobra.Command {
	var (
		order                         request.Order
		login                         *string
		period                        *periodFlags
		level, audience, format, path string
	)
	command := a.command("report --as LOGIN --level 2 --for client --client HETU|ID --requester NAME --format pdf -o FILE", func(ctx context.Context, _ []string) (err error) {
		switch {
		case level != "2":
			return usage(fault.InField("level", "invalid.oneof", "2"))
		case audience != "client":
			return usage(fault.InField("for", "invalid.oneof", "client"))
		case format != "pdf":
			return usage(fault.InField("format", "invalid.oneof", "pdf"))
		}
		usual := request.DefaultPeriod(event.DayOf(time.Now()))
		period.from, period.to = cmp.Or(period.from, usual.From.String()), cmp.Or(period.to, usual.To.String())
		if order.Period, err = period.parse(); err != nil {
			return usage(err)
		}
		order.Lang = a.lang
		return a.withLogin(ctx, *login, func(s *store.Store, actor access.Actor) error {
			return a.writeOut(path, func(out io.Writer) error {
				_, pdf, err := request.ClientReport(ctx, s, actor, order)
				if err == nil {
					_, err = out.Write(pdf)
				}
				return err
			})
		})
	})
	login, period = a.asFlag(command), a.periodFlags(command)
	flags := command.Flags()
	flags.StringVar(&level, "level", "2", a.t("cli.flag.level"))
	flags.StringVar(&audience, "for", "client", a.t("cli.flag.for"))
	flags.StringVar(&order.Client, "client", "", a.t("cli.flag.client"))
	flags.StringVar(&order.Requester, "requester", "", a.t("own.fact.requester"))
	flags.StringVar(&format, "format", "pdf", a.t("cli.flag.format", "pdf"))
	flags.StringVarP(&path, "output", "o", "", a.t("cli.flag.output"))
	require(command, "client", "requester", "output")
	return command
}
