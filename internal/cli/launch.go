package cli

import (
	"bufio"
	"cmp"
	"context"
	"io"
	"net/http"
	"os"
	"strings"
	"time"

	"github.com/inconshreveable/mousetrap"
	"github.com/pkg/browser"
	"github.com/spf13/cobra"

	"omavalvonta/internal/fault"
	"omavalvonta/web"
)

const probeTimeout = 5 * time.Second

func defaultListen() string { return cmp.Or(os.Getenv("OMAVALVONTA_LISTEN"), "127.0.0.1:8470") }

// launchByDefault makes the bare command, as a double click gives it, serve and open the browser.
func (a *app) launchByDefault(root *cobra.Command) {
	cobra.MousetrapHelpText = ""
	root.RunE = func(command *cobra.Command, _ []string) error {
		a.running = true
		return a.launch(command.Context(), defaultListen())
	}
}

func (a *app) launch(ctx context.Context, address string) error {
	// An opener may last as long as the browser does, so serving does not wait for it.
	err := a.serve(ctx, web.Network{Listen: address}, func(url string) {
		a.say("launch.keep_open")
		go a.openBrowser(url)
	})
	if found := fault.As(err); found == nil || found.Message.Key != "serve.address_in_use" {
		return err
	}
	var url string
	switch answer := askHealth(ctx, address); {
	case answer == "ok":
		url = "http://" + address
	case strings.HasPrefix(answer, "Client sent an HTTP request to an HTTPS server"):
		url = "https://" + address
	case answer == "unavailable":
		return fault.New(fault.Conflict, "launch.not_ready")
	default:
		return err
	}
	a.say("launch.already_running", url)
	if !a.openBrowser(url) {
		return exitStatus(exitFailed)
	}
	return nil
}

// askHealth gives the answer of whatever holds the port, or nothing.
func askHealth(ctx context.Context, address string) string {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, "http://"+address+"/healthz", nil)
	if err != nil {
		return ""
	}
	client := http.Client{Timeout: probeTimeout, CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}
	response, err := client.Do(request)
	if err != nil {
		return ""
	}
	defer response.Body.Close()
	answer, _ := io.ReadAll(io.LimitReader(response.Body, 100)) // A broken answer matches nothing.
	return strings.TrimSpace(string(answer))
}

func (a *app) openBrowser(url string) (opened bool) {
	browser.Stdout = a.stderr
	if browser.OpenURL(url) != nil {
		a.say("launch.no_browser")
		return false
	}
	return true
}

// holdWindow keeps an error readable in the window of a double click, which Windows closes at the exit.
func (a *app) holdWindow(ctx context.Context, status int) int {
	if status != exitDone && ctx.Err() == nil && mousetrap.StartedByExplorer() {
		a.say("launch.press_enter")
		pressed := make(chan bool, 1)
		go func() { pressed <- bufio.NewScanner(os.Stdin).Scan() }()
		select {
		case <-pressed:
		case <-ctx.Done():
		}
	}
	return status
}
