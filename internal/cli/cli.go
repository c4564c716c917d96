// Package cli is the command line. Results go to standard output, and all else to standard error.
package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/version"
)

// The exit statuses.
const (
	exitDone         = 0
	exitFailed       = 1
	exitWrongUsage   = 2
	exitSomeRejected = 3
)

// app is one run of the program.
type app struct {
	stdout, stderr      io.Writer
	lang                i18n.Lang
	dataFolder, keyFile string
	// running is set once the command line has been accepted. Any error before that is wrong usage.
	running bool
}

// exitStatus ends a command that has already said all it has to.
type exitStatus int

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// wrongUsage marks a fault in the flags' values.
type wrongUsage struct{ error }

func (w wrongUsage) Unwrap() error { return w.error }

func usage(err error) error {
	if err == nil {
		return nil
	}
	return wrongUsage{err}
}

// Main runs the process's command line, and returns its exit status.
func Main() int {
	if os.Getenv("GOMEMLIMIT") == "" {
		keepMemoryGoal()
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// A second Ctrl-C ends the process at once.
	context.AfterFunc(ctx, stop)

	a := &app{stdout: os.Stdout, stderr: os.Stderr, lang: languageOf(os.Args[1:])}
	command, err := a.root().ExecuteContextC(ctx)
	return a.holdWindow(ctx, a.finish(ctx, command, err))
}

// languageOf looks ahead of the flag parser, because the help texts are made before it runs.
func languageOf(args []string) i18n.Lang {
	code := os.Getenv("OMAVALVONTA_LANG")
	for i, arg := range args {
		if value, found := strings.CutPrefix(arg, "--lang="); found {
			code = value
		} else if arg == "--lang" && i+1 < len(args) {
			code = args[i+1]
		}
	}
	lang, _ := i18n.ParseLang(code)
	return lang
}

func (a *app) root() *cobra.Command {
	root := &cobra.Command{
		Use: "omavalvonta", Short: a.t("cli.about"), Version: version.String(), SilenceErrors: true, SilenceUsage: true,
		CompletionOptions: cobra.CompletionOptions{HiddenDefaultCmd: true},
	}
	data, key := defaultPlaces()
	flags := root.PersistentFlags()
	flags.StringVar(&a.dataFolder, "data", cmp.Or(os.Getenv("OMAVALVONTA_DATA"), data), a.t("cli.flag.data"))
	flags.StringVar(&a.keyFile, "key", cmp.Or(os.Getenv("OMAVALVONTA_KEY"), key), a.t("cli.flag.key"))
	flags.String("lang", string(a.lang), a.t("cli.flag.lang"))
	flags.BoolP("help", "h", false, a.t("cli.flag.help"))
	root.Flags().Bool("version", false, a.t("cli.flag.version"))
	root.SetHelpCommand(&cobra.Command{Use: "help", Hidden: true, Run: func(_ *cobra.Command, args []string) {
		topic, _, _ := root.Find(args)
		_ = topic.Help()
	}})
	root.SetUsageFunc(a.printUsage)
	root.AddCommand(a.commands()...)
	a.launchByDefault(root)
	return root
}

func (a *app) commands() []*cobra.Command {
	return []*cobra.Command{
		a.demoCommand(), a.serveCommand(), a.initCommand(), a.importCommand(), a.searchCommand(), a.findingsCommand(), a.reportCommand(), a.exportCommand(),
		a.tokenCommand(), a.verifyCommand(), a.archiveCommand(), a.restoreCommand(), a.repairCommand(), a.purgeCommand(),
		a.recoverAccountCommand(), a.recoverKeyCommand(), a.serviceCommand(),
	}
}

// command makes a command whose description is "cli.command.<name>". It takes no arguments unless told.
func (a *app) command(use string, run func(ctx context.Context, args []string) error) *cobra.Command {
	name, _, _ := strings.Cut(use, " ")
	return &cobra.Command{
		Use: use, Short: a.t("cli.command." + name), Args: cobra.NoArgs, DisableFlagsInUseLine: true,
		RunE: func(command *cobra.Command, args []string) error {
			a.running = true
			return run(command.Context(), args)
		},
	}
}

func require(command *cobra.Command, flags ...string) {
	for _, flag := range flags {
		_ = command.MarkFlagRequired(flag) // It fails only for a flag that does not exist.
	}
}

func (a *app) printUsage(command *cobra.Command) error {
	out := command.OutOrStderr()
	if command.HasAvailableSubCommands() {
		fmt.Fprintf(out, "%s\n", a.t("cli.heading.commands"))
		for _, sub := range command.Commands() {
			if sub.IsAvailableCommand() {
				fmt.Fprintf(out, "  %-16s %s\n", sub.Name(), sub.Short)
			}
		}
	} else {
		fmt.Fprintf(out, "%s\n  %s\n", a.t("cli.heading.usage"), command.UseLine())
	}
	flags := command.LocalFlags().FlagUsages() + command.InheritedFlags().FlagUsages()
	fmt.Fprintf(out, "\n%s\n%s", a.t("cli.heading.flags"), strings.ReplaceAll(flags, "(default ", "("+a.t("cli.heading.default")+" "))
	return nil
}

func (a *app) finish(ctx context.Context, command *cobra.Command, err error) int {
	if err == nil {
		return exitDone
	}
	if status, told := errors.AsType[exitStatus](err); told {
		return int(status)
	}
	if marked, isUsage := errors.AsType[wrongUsage](err); isUsage || !a.running {
		if isUsage {
			a.explain(marked.error)
		} else {
			a.say("cli.wrong_usage", err.Error())
		}
		a.say("cli.see_help", command.CommandPath())
		return exitWrongUsage
	}
	if ctx.Err() != nil {
		a.say("cli.interrupted")
	} else {
		a.explain(err)
	}
	return exitFailed
}

// explain prints each fault with the flag that it is about.
func (a *app) explain(err error) {
	faults := fault.All(err)
	for _, found := range faults {
		if found.Field != "" && !strings.HasPrefix(found.Field, "password") {
			fmt.Fprintf(a.stderr, "--%s: ", flagOf(found.Field))
		}
		fmt.Fprintln(a.stderr, a.lang.Say(found.Message))
	}
	if len(faults) == 0 {
		a.say("cli.technical", err.Error())
		if config := a.config(); config.Exists() {
			config.Errors.Error("command failed", "error", err)
		}
	}
}

func flagOf(field string) string {
	if field == "login" {
		return "user"
	}
	return strings.ReplaceAll(field, "_", "-")
}

func (a *app) t(key string, args ...string) string { return a.lang.T(key, args...) }

func (a *app) say(key string, args ...string) { fmt.Fprintln(a.stderr, a.t(key, args...)) }
