package cli

import (
	"context"
	"strconv"

	"github.com/spf13/cobra"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/integrity"
	"omavalvonta/internal/retention"
	"omavalvonta/internal/seal"
	"omavalvonta/store"
)

func (a *app) archiveCommand() *cobra.Command {
	var folder string
	command := a.command("archive --to DIR", func(ctx context.Context, _ []string) error {
		if folder == "" {
			return usage(fault.InField("to", "invalid.required"))
		}
		return a.withStore(ctx, func(s *store.Store, system access.Actor) error {
			progress, done := a.storeProgress("integrity.archiving")
			_, err := integrity.Archive(ctx, s, system, folder, progress)
			if done(); err == nil {
				a.printLines(a.t("integrity.archived", folder), a.t("integrity.public_key")+": "+s.PublicKey())
			}
			return err
		})
	})
	command.Flags().StringVar(&folder, "to", "", a.t("integrity.folder"))
	return command
}

func (a *app) restoreCommand() *cobra.Command {
	var folder string
	command := a.command("restore --from DIR", func(ctx context.Context, _ []string) error {
		key, err := seal.LoadKey(a.keyFile)
		if fault.CodeOf(err) == fault.NotFound {
			a.say("integrity.no_key_file", a.keyFile)
			key, err = a.keyFromRecoveryCode()
		}
		if err != nil {
			return err
		}
		progress, done := a.storeProgress("integrity.restoring")
		result, err := store.Restore(ctx, a.config(), key, folder, here(), progress)
		if done(); err != nil {
			return err
		}
		a.printLines(a.t("integrity.restored", event.Moment(result.Created), a.dataFolder))
		switch number := func(n int64) string { return a.lang.Number(int(n)) }; {
		case !result.Witnessed:
			a.say("integrity.missing_unknown")
		case result.MissingEvents+result.MissingOwn > 0:
			a.say("cli.warning", a.t("integrity.missing", number(result.MissingEvents), number(result.MissingOwn), event.Moment(result.Until)))
		}
		return nil
	})
	command.Flags().StringVar(&folder, "from", "", a.t("integrity.folder"))
	require(command, "from")
	return command
}

func (a *app) purgeCommand() *cobra.Command {
	var (
		login     *string
		confirmed bool
	)
	command := a.command("purge --as LOGIN [--yes]", func(ctx context.Context, _ []string) error {
		return a.withLogin(ctx, *login, func(s *store.Store, actor access.Actor) error {
			outcome, err := retention.Purge(ctx, s, actor, confirmed)
			if err == nil || outcome.Events() > 0 {
				a.printLines(a.t("retention.destroyed", strconv.Itoa(outcome.Events())))
			}
			for _, warning := range outcome.Warnings {
				a.say("cli.warning", a.lang.Say(warning))
			}
			return err
		})
	})
	login = a.asFlag(command)
	command.Flags().BoolVar(&confirmed, "yes", false, a.t("retention.confirm"))
	return command
}
