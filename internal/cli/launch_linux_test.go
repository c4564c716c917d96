package cli_test

import (
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// desktop is a machine whose browser opener only notes the address.
type desktop struct {
	*testing.T
	folder string
}

func newDesktop(t *testing.T) desktop {
	d := desktop{t, t.TempDir()}
	if err := os.WriteFile(filepath.Join(d.folder, "xdg-open"), []byte("#!/bin/sh\necho \"$1\" > \"$HOME/opened\"\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	return d
}

func (d desktop) program(address string, args ...string) *exec.Cmd {
	command := exec.CommandContext(d.Context(), "omavalvonta", args...)
	command.Env = []string{"PATH=" + d.folder, "HOME=" + d.folder, "OMAVALVONTA_LANG=en", "OMAVALVONTA_LISTEN=" + address, "OMAVALVONTA_PASSWORD=kolme kovaa kiveä"}
	return command
}

func (d desktop) start() {
	command := d.program("127.0.0.1:0")
	if err := command.Start(); err != nil {
		d.Fatal(err)
	}
	d.Cleanup(func() { _ = command.Wait() })
}

func (d desktop) opened() string {
	file := filepath.Join(d.folder, "opened")
	for range 600 {
		if url, _ := os.ReadFile(file); len(url) > 0 && os.Remove(file) == nil {
			return strings.TrimSpace(string(url))
		}
		time.Sleep(50 * time.Millisecond)
	}
	d.Fatal("no browser was opened")
	return ""
}

func (d desktop) expect(command *exec.Cmd, status int, text string) {
	d.Helper()
	if output, _ := command.CombinedOutput(); command.ProcessState.ExitCode() != status || !strings.Contains(string(output), text) {
		d.Fatalf("%v, want %d and %q:\n%s", command.ProcessState, status, text, output)
	}
}

func TestFirstDoubleClickOpensSetUp(t *testing.T) {
	d := newDesktop(t)
	d.start()
	address, token, _ := strings.Cut(strings.TrimPrefix(d.opened(), "http://"), "/setup/")
	if token == "" {
		t.Fatalf("opened %s", address)
	}
	d.expect(d.program(address), 1, "open the link in its window")
}

func TestSecondDoubleClickOnlyOpensTheBrowser(t *testing.T) {
	d := newDesktop(t)
	d.expect(d.program("", "init", "--organisation", "Klinikka Oy", "--business-id", "1234567-1", "--user", "vieno", "--name", "Vieno Valvoja"), 0, "is set up")
	d.start()
	first := d.opened()
	d.expect(d.program(strings.TrimPrefix(first, "http://")), 0, "already running")
	if second := d.opened(); second != first {
		t.Errorf("opened %s, then %s", first, second)
	}
}

func TestDoubleClickOnATakenPort(t *testing.T) {
	d := newDesktop(t)
	other := httptest.NewServer(http.NotFoundHandler())
	defer other.Close()
	d.expect(d.program(other.Listener.Addr().String()), 1, "cannot be used")

	secure := httptest.NewTLSServer(http.NotFoundHandler())
	defer secure.Close()
	d.expect(d.program(secure.Listener.Addr().String()), 0, "already running")
	if url := d.opened(); url != secure.URL {
		t.Errorf("opened %s, want %s", url, secure.URL)
	}
}
