package cli

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"omavalvonta/handlers"
	"omavalvonta/internal/daemon"
	"omavalvonta/internal/demo"
	"omavalvonta/internal/fault"
	"omavalvonta/web"
)

func (a *app) networkFlags(command *cobra.Command, network *web.Network, listen string) {
	flags := command.Flags()
	flags.StringVar(&network.Listen, "listen", listen, a.t("cli.flag.listen"))
	flags.StringSliceVar(&network.Hosts, "host", nil, a.t("cli.flag.host"))
	flags.StringVar(&network.CertificateFile, "tls-cert", "", a.t("cli.flag.tls_cert"))
	flags.StringVar(&network.PrivateKeyFile, "tls-key", "", a.t("cli.flag.tls_key"))
	flags.BoolVar(&network.GenerateCertificate, "tls-generate", false, a.t("network.flag_generate"))
	flags.StringSliceVar(&network.Proxies, "proxy", nil, a.t("network.flag_proxy"))
	network.OnCertificate = func(c web.Certificate) {
		a.say("network.certificate", c.File, c.Fingerprint, c.Expires.Format(time.DateOnly))
	}
}

func (a *app) serveCommand() *cobra.Command {
	var network web.Network
	command := a.command("serve [--listen ADDR]", func(ctx context.Context, _ []string) error {
		serve := func(ctx context.Context) error { return a.serve(ctx, network, func(string) {}) }
		if daemon.UnderWindowsManager() {
			return daemon.Run(ctx, serve, a.describe)
		}
		return serve(ctx)
	})
	a.networkFlags(command, &network, defaultListen())
	return command
}

// serve tells ready the address to open, once the port is listening.
func (a *app) serve(ctx context.Context, network web.Network, ready func(url string)) error {
	server, err := web.Listen(ctx, web.Options{Site: handlers.Site{Config: a.config()}, Network: network})
	if err != nil {
		return err
	}
	key := "serve.running"
	if server.NeedsSetup() {
		key = "serve.set_up"
	}
	fmt.Fprintln(a.stdout, a.t(key, server.URL()))
	a.say("serve.stop")
	ready(server.URL())
	return server.Run(ctx)
}

const maxDemoEvents = 50_000_000

// The demo lives in a temporary folder of its own, whatever --data and --key say.
func (a *app) demoCommand() *cobra.Command {
	var (
		network web.Network
		events  int
	)
	command := a.command("demo [--listen ADDR] [--events N]", func(ctx context.Context, _ []string) error {
		if events < 0 || events > maxDemoEvents {
			return usage(fault.InField("events", "cli.events_range", a.lang.Number(maxDemoEvents)))
		}
		folder, err := os.MkdirTemp("", "omavalvonta-demo-")
		if err != nil {
			return err
		}
		defer os.RemoveAll(folder)
		config := configAt(filepath.Join(folder, "data"), filepath.Join(folder, "demo.key"))

		a.say("serve.building_demo")
		if err := demo.Build(ctx, config, time.Now(), events); err != nil {
			return err
		}
		site := handlers.Site{Config: config, DemoLogin: demo.Login, DemoPassword: demo.Password}
		server, err := web.Listen(ctx, web.Options{Site: site, Network: network})
		if err != nil {
			return err
		}
		fmt.Fprintln(a.stdout, a.t("serve.demo_running", server.URL(), demo.Login, demo.Password))
		a.say("serve.stop")
		return server.Run(ctx)
	})
	a.networkFlags(command, &network, "127.0.0.1:8471")
	command.Flags().IntVar(&events, "events", 0, a.t("cli.flag.events"))
	return command
}
