package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"omavalvonta/internal/access"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/hetu"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/lists"
	"omavalvonta/internal/logfile"
	"omavalvonta/internal/wills"
	"omavalvonta/store"
)

// importSummary is what --json prints, for all the files together.
type importSummary struct {
	intake.Counts
	Warnings []string `json:"warnings"`
}

type importOptions struct {
	intake.Options
	list, codeList string
	asJSON         bool
}

var listNames = strings.Join(append(slices.Clone(lists.Names), wills.ListName, "codes"), ", ")

// newList returns nil for a log.
func (o importOptions) newList() (intake.List, error) {
	if o.list == "codes" {
		field, err := lists.CodeField(o.codeList)
		return lists.NewCodes(field), err
	}
	if o.list == wills.ListName {
		return wills.NewImport(), nil
	}
	list := lists.New(o.list)
	if list == nil && o.list != "" {
		return nil, fault.InField("list", "invalid.oneof", listNames)
	}
	return list, nil
}

func (a *app) importCommand() *cobra.Command {
	var options importOptions
	command := a.command("import --source NAME [--list LIST] [--json] [--dry-run] FILE...", func(ctx context.Context, paths []string) error {
		if order := options.Read.DateOrder; order != logfile.DetectOrder && order != logfile.DayFirst && order != logfile.MonthFirst {
			return usage(fault.InField("date_order", "invalid.oneof", "dmy, mdy"))
		}
		if _, err := options.newList(); err != nil {
			return usage(err)
		}
		return a.withStore(ctx, func(s *store.Store, system access.Actor) error {
			return a.importFiles(ctx, s, system, paths, options)
		})
	})
	command.Args = cobra.MinimumNArgs(1)
	flags := command.Flags()
	flags.StringVar(&options.Source, "source", "", a.t("sources.source_hint"))
	flags.StringVar(&options.list, "list", "", a.t("cli.flag.list", listNames))
	flags.StringVar(&options.codeList, "code-list", "", a.t("cli.flag.code_list"))
	flags.BoolVar(&options.asJSON, "json", false, a.t("cli.flag.json"))
	flags.BoolVar(&options.DryRun, "dry-run", false, a.t("cli.flag.dry_run"))
	flags.StringVar((*string)(&options.Read.DateOrder), "date-order", "", a.t("cli.flag.date_order"))
	flags.StringVar(&options.Read.Encoding, "encoding", "", a.t("cli.flag.encoding"))
	flags.StringVar(&options.Read.Sheet, "sheet", "", a.t("cli.flag.sheet"))
	require(command, "source")
	return command
}

// importFiles goes on past a file that is refused, so that one bad export does not hold up the rest.
func (a *app) importFiles(ctx context.Context, s *store.Store, actor access.Actor, paths []string, options importOptions) error {
	summary := importSummary{Warnings: []string{}}
	failed := 0
	paths = expandPatterns(paths)
	for _, path := range paths {
		result, err := a.importFile(ctx, s, actor, path, options)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if err != nil {
			failed++
			fmt.Fprintf(a.stderr, "%s: ", path)
			a.explain(err)
			continue
		}
		summary.Add(result.Counts)
		for _, warning := range result.Warnings {
			text := a.lang.Say(warning)
			if len(paths) > 1 {
				text = path + ": " + text
			}
			summary.Warnings = append(summary.Warnings, text)
		}
		a.tellOfImport(path, result, options.asJSON)
	}
	if options.DryRun {
		a.say("cli.dry_run")
	}
	if options.asJSON && failed < len(paths) {
		if err := json.NewEncoder(a.stdout).Encode(summary); err != nil {
			return err
		}
	}
	switch {
	case failed > 0:
		return exitStatus(exitFailed)
	case summary.Rejected > 0:
		return exitStatus(exitSomeRejected)
	}
	return nil
}

// expandPatterns does what the shells of Windows leave undone.
func expandPatterns(paths []string) (expanded []string) {
	for _, path := range paths {
		matches, _ := filepath.Glob(path)
		if _, err := os.Stat(path); err == nil || len(matches) == 0 {
			matches = []string{path}
		}
		expanded = append(expanded, matches...)
	}
	return expanded
}

func (a *app) importFile(ctx context.Context, s *store.Store, actor access.Actor, path string, options importOptions) (intake.Result, error) {
	file, opened, err := openInput(s, path)
	if err != nil {
		return intake.Result{}, err
	}
	defer opened.Close()
	var done func()
	options.Progress, done = a.progress(a.t("sources.importing"))
	defer done()
	if list, _ := options.newList(); list != nil {
		return intake.ImportList(ctx, s, actor, list, file, options.Options)
	}
	return intake.ImportFile(ctx, s, actor, file, options.Options)
}

// openInput takes "-" for standard input. What cannot be read twice, such as a pipe, is spooled.
func openInput(s *store.Store, path string) (file intake.File, opened io.Closer, err error) {
	in := os.Stdin
	if path != "-" {
		if in, err = os.Open(path); errors.Is(err, os.ErrNotExist) {
			return file, nil, fault.New(fault.NotFound, "cli.file_missing")
		}
	}
	unreadable := fault.New(fault.Unavailable, "cli.file_unreadable")
	if err != nil {
		return file, nil, unreadable
	}
	file.Name = filepath.Base(path)
	if info, err := in.Stat(); err == nil && info.Mode().IsRegular() {
		file.Content = io.NewSectionReader(in, 0, info.Size())
		return file, in, nil
	}
	defer in.Close()
	spool := s.NewSpool()
	if _, err := io.Copy(spool, in); err != nil {
		return file, nil, errors.Join(unreadable, spool.Close())
	}
	file.Content = spool.Reader()
	return file, spool, nil
}

// tellOfImport leaves hetus out, since a scheduled import's messages end up in plain files.
func (a *app) tellOfImport(path string, result intake.Result, asJSON bool) {
	for _, row := range result.Sample {
		line := strings.TrimSpace(row.Sheet + " " + strconv.Itoa(row.Line))
		a.say("cli.row_rejected", path, line, hetu.Redact(a.lang.Say(row.Cause), "…"))
	}
	if more := result.Rejected - len(result.Sample); more > 0 {
		a.say("cli.more_rejected", a.lang.Number(more))
	}
	if asJSON {
		return
	}
	for _, warning := range result.Warnings {
		a.say("cli.warning", a.lang.Say(warning))
	}
	number := a.lang.Number
	fmt.Fprintln(a.stdout, a.t("cli.imported", path, number(result.Read), number(result.Stored), number(result.Duplicate), number(result.Rejected)))
}
