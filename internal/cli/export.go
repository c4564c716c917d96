package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"omavalvonta/internal/access"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/transfer"
	"omavalvonta/store"
)

func (a *app) exportCommand() *cobra.Command {
	var (
		request          transfer.Request
		login            *string
		period           *periodFlags
		formatName, path string
	)
	command := a.command("export --as LOGIN --from DAY --to DAY [--source NAME] --format jsonl|fhir|sqlite [-o FILE]", func(ctx context.Context, _ []string) error {
		if path == "-" {
			path = ""
		}
		var periodErr, formatErr error
		request.Period, periodErr = period.parse()
		request.Format, formatErr = transfer.ParseFormat(cmp.Or(formatName, extensionOf(path)))
		if request.Format == transfer.SQLite && path == "" && isTerminal(a.stdout) {
			formatErr = fault.InField("output", "invalid.required")
		}
		if err := errors.Join(periodErr, formatErr); err != nil {
			return usage(err)
		}
		return a.withLogin(ctx, *login, func(s *store.Store, actor access.Actor) error {
			return a.export(ctx, s, actor, request, path)
		})
	})
	login, period = a.asFlag(command), a.periodFlags(command)
	flags := command.Flags()
	flags.StringVar(&request.Source, "source", "", a.t("field.source"))
	flags.StringVar(&formatName, "format", "", a.t("cli.flag.format", "jsonl, fhir, sqlite"))
	flags.StringVarP(&path, "output", "o", "", a.t("cli.flag.output"))
	require(command, "from", "to")
	return command
}

func (a *app) export(ctx context.Context, s *store.Store, actor access.Actor, request transfer.Request, path string) error {
	export, err := transfer.Begin(ctx, s, actor, request)
	if err != nil {
		return err
	}
	show, done := a.progress(a.t("export.running"))
	if path != "" || !isTerminal(a.stdout) {
		export.Progress = show
	}
	info, statErr := os.Stat(path)
	if isFile := path != "" && (statErr != nil || info.Mode().IsRegular()); isFile && request.Format == transfer.SQLite {
		err = replaceWithDatabase(ctx, path, export)
	} else {
		err = a.writeOut(path, func(out io.Writer) error { return export.Write(ctx, out) })
	}
	if done(); err != nil {
		return err
	}
	fmt.Fprintln(a.stderr, a.lang.N("common.events", export.Events))
	a.say("export.warning")
	return nil
}

// replaceWithDatabase keeps writeOut's promise for SQLite, which must open the file itself.
func replaceWithDatabase(ctx context.Context, path string, export *transfer.Export) error {
	return replaceFile(path, func(draft *os.File) error {
		err := errors.Join(draft.Close(), export.FillDatabase(ctx, draft.Name()))
		if err != nil && fault.As(err) == nil && ctx.Err() == nil {
			return unwritable(path)
		}
		return err
	})
}
