package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/listing"
	"omavalvonta/internal/lists"
	"omavalvonta/internal/search"
	"omavalvonta/store"
)

// periodFlags is --from and --to.
type periodFlags struct{ from, to string }

func (a *app) periodFlags(command *cobra.Command) *periodFlags {
	var p periodFlags
	command.Flags().StringVar(&p.from, "from", "", a.t("cli.flag.from"))
	command.Flags().StringVar(&p.to, "to", "", a.t("cli.flag.to"))
	return &p
}

func (p *periodFlags) parse() (event.Period, error) { return search.ParsePeriod(p.from, p.to) }

// filterFlags adds the criteria that are not the period or the kind.
func (a *app) filterFlags(command *cobra.Command, c *store.Criteria) {
	flags := command.Flags()
	flags.StringVar(&c.Client, "client", "", a.t("cli.flag.client"))
	flags.StringVar(&c.User, "user", "", a.t("cli.flag.user"))
	flags.StringVar(&c.Source, "source", "", a.t("field.source"))
	flags.StringVar(&c.Software, "software", "", a.t("field.software"))
	flags.StringVar((*string)(&c.Register), "register", "", a.t("field.register"))
	flags.BoolVar(&c.SpecialReasonOnly, "special-reason", false, a.t("own.fact.special_reason"))
	flags.BoolVar(&c.ProtectedOnly, "protected", false, a.t("own.fact.protected"))
}

func (a *app) searchCommand() *cobra.Command {
	var (
		criteria                store.Criteria
		login                   *string
		period                  *periodFlags
		kinds, formatName, path string
		newestFirst             bool
	)
	command := a.command("search --as LOGIN --from DAY --to DAY [--client HETU|ID|*] [--user ID|*] [-o FILE]", func(ctx context.Context, _ []string) error {
		var periodErr, kindErr error
		criteria.Period, periodErr = period.parse()
		criteria.Kinds, kindErr = search.ParseKinds(kinds)
		format, formatErr := a.listingFormat(formatName, path)
		if err := errors.Join(periodErr, kindErr, formatErr); err != nil {
			return usage(err)
		}
		order := store.OldestFirst
		if newestFirst {
			order = store.NewestFirst
		}
		return a.withLogin(ctx, *login, func(s *store.Store, actor access.Actor) error {
			return a.search(ctx, s, actor, criteria, order, format, path)
		})
	})
	login, period = a.asFlag(command), a.periodFlags(command)
	a.filterFlags(command, &criteria)
	flags := command.Flags()
	flags.StringVar(&kinds, "kind", "", a.t("cli.flag.kind"))
	flags.StringVar(&criteria.Unit, "unit", "", a.t("field.unit_name"))
	flags.StringVar((*string)(&criteria.Action), "action", "", a.t("cli.flag.action"))
	flags.StringVar(&criteria.Text, "text", "", a.t("search.text"))
	flags.BoolVar(&criteria.UnverifiedOnly, "unverified", false, a.t("own.fact.unverified"))
	flags.BoolVar(&criteria.FailedLoginsOnly, "failed-logins", false, a.t("own.fact.failed_logins"))
	flags.BoolVar(&criteria.IncludeVoided, "voided", false, a.t("own.fact.voided"))
	flags.BoolVar(&newestFirst, "newest-first", false, a.t("cli.flag.newest_first"))
	flags.StringVar(&formatName, "format", "", a.t("cli.flag.format", "table, jsonl, csv, xlsx"))
	flags.StringVarP(&path, "output", "o", "", a.t("cli.flag.output"))
	require(command, "from", "to")
	return command
}

func extensionOf(path string) string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
}

// listingFormat follows the file's name where no format is given.
func (a *app) listingFormat(name, path string) (listing.Format, error) {
	if name == "" {
		if name = extensionOf(path); name != "jsonl" && name != "csv" && name != "xlsx" {
			name = string(listing.Table)
		}
	}
	format, err := listing.ParseFormat(name)
	if format == listing.XLSX && path == "" && isTerminal(a.stdout) {
		return format, fault.InField("output", "invalid.required")
	}
	return format, err
}

func (a *app) search(ctx context.Context, s *store.Store, actor access.Actor, criteria store.Criteria, order store.Order, format listing.Format, path string) error {
	request := store.ReadRequest{Purpose: store.ToSearch, Criteria: criteria, Details: event.Facts("").With("format", string(format))}
	if path != "" || format == listing.CSV || format == listing.XLSX {
		request.Purpose = store.ToExport
	}
	reading, err := s.Read(ctx, actor, request)
	if err != nil {
		return err
	}
	for _, warning := range search.Warnings(criteria, reading) {
		a.say("cli.warning", a.lang.Say(warning))
	}
	words, err := lists.Words(ctx, s, a.lang)
	if err != nil {
		return err
	}
	rows := 0
	err = a.writeOut(path, func(out io.Writer) (err error) {
		rows, err = listing.Write(out, format, words, reading.Events(ctx, order))
		return err
	})
	if err != nil {
		return err
	}
	fmt.Fprintln(a.stderr, a.lang.N("common.events", rows))
	if path != "" {
		a.say("search.delete_after_use")
	}
	return nil
}
