package cli

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"omavalvonta/internal/daemon"
	"omavalvonta/internal/fault"
)

func (a *app) serviceCommand() *cobra.Command {
	group := a.command("service", func(context.Context, []string) error {
		return usage(fault.New(fault.Invalid, "service.choose_action"))
	})
	group.AddCommand(
		a.serviceInstallCommand(),
		a.serviceAction("uninstall", daemon.Service.Uninstall, "service.uninstalled"),
		a.serviceAction("start", daemon.Service.Start, "service.started"),
		a.serviceAction("stop", daemon.Service.Stop, "service.stopped"),
		a.serviceAction("status", requireRunning, "service.running"),
	)
	return group
}

func (a *app) serviceAction(name string, action func(daemon.Service) error, done string) *cobra.Command {
	return a.command(name, func(context.Context, []string) error { return a.control(daemon.Spec{}, action, done) })
}

func (a *app) control(spec daemon.Spec, action func(daemon.Service) error, done string) error {
	service, err := daemon.Find(spec)
	if err != nil {
		return err
	}
	if err := action(service); err != nil {
		return err
	}
	fmt.Fprintln(a.stdout, a.t(done))
	return nil
}

func requireRunning(service daemon.Service) error {
	running, err := service.Running()
	if err == nil && !running {
		return fault.New(fault.Unavailable, "service.not_running")
	}
	return err
}

func (a *app) serviceInstallCommand() *cobra.Command {
	serveFlags := a.serveCommand().Flags()
	var dryRun bool
	command := a.command("install [--listen ADDR] [--dry-run]", func(context.Context, []string) error {
		// A service has no window in which to show the one-time link.
		if !a.config().Exists() {
			return fault.New(fault.Invalid, "service.set_up_first", a.dataFolder)
		}
		arguments, err := a.serviceArguments(serveFlags)
		if err != nil {
			return err
		}
		account, err := daemon.AccountFor(a.dataFolder)
		if err != nil {
			return err
		}
		if dryRun {
			fmt.Fprintln(a.stdout, strings.Join(arguments, "\n"))
			a.say("cli.dry_run")
			return nil
		}
		return a.control(daemon.Spec{Description: a.t("cli.about"), Arguments: arguments, Account: account}, daemon.Service.Install, "service.installed")
	})
	command.Flags().AddFlagSet(serveFlags)
	command.Flags().BoolVar(&dryRun, "dry-run", false, a.t("cli.flag.dry_run"))
	return command
}

// serviceArguments spells everything out, since a service has another home, environment and working folder.
func (a *app) serviceArguments(serveFlags *pflag.FlagSet) ([]string, error) {
	arguments := []string{"serve"}
	var failure error
	add := func(flag, value string) {
		switch flag {
		case "data", "key", "tls-cert", "tls-key":
			var err error
			if value, err = filepath.Abs(value); err != nil {
				failure = err
			}
		}
		arguments = append(arguments, "--"+flag+"="+value)
	}
	add("data", a.dataFolder)
	add("key", a.keyFile)
	add("lang", string(a.lang))
	serveFlags.VisitAll(func(flag *pflag.Flag) {
		if list, isList := flag.Value.(pflag.SliceValue); isList {
			for _, value := range list.GetSlice() {
				add(flag.Name, value)
			}
		} else if flag.Changed || flag.Name == "listen" {
			add(flag.Name, flag.Value.String())
		}
	})
	return arguments, failure
}

// describe words a failure for the Windows event log.
func (a *app) describe(err error) string {
	var text strings.Builder
	quiet := *a
	quiet.stderr = &text
	quiet.explain(err)
	return text.String()
}
