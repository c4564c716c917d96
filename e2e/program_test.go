package e2e

import (
	"bufio"
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"
)

const (
	login    = "vieno"
	password = "pitkä ja salainen lause"
)

// installation is a data folder and key that the built program runs on.
type installation struct {
	t         testing.TB
	data, key string
}

func emptyInstallation(t testing.TB) *installation {
	folder := t.TempDir()
	return &installation{t: t, data: filepath.Join(folder, "data"), key: filepath.Join(folder, "keys", "omavalvonta.key")}
}

func newInstallation(t testing.TB) *installation {
	in := emptyInstallation(t)
	in.run("init", "--organisation", "Hammas Öhman Oy", "--business-id", "1234567-1", "--user", login, "--name", "Vieno Valvoja")
	return in
}

func (in *installation) command(args ...string) *exec.Cmd {
	command := exec.Command(binary, args...)
	command.Env = append(os.Environ(), "OMAVALVONTA_DATA="+in.data, "OMAVALVONTA_KEY="+in.key,
		"OMAVALVONTA_PASSWORD="+password, "OMAVALVONTA_LANG=fi", "TZ=UTC")
	return command
}

// run runs a command that must succeed, and returns its standard output.
func (in *installation) run(args ...string) string {
	in.t.Helper()
	command := in.command(args...)
	var stderr bytes.Buffer
	command.Stderr = &stderr
	output, err := command.Output()
	if err != nil {
		in.t.Fatalf("omavalvonta %s: %v\n%s%s", strings.Join(args, " "), err, output, &stderr)
	}
	return string(output)
}

// server is a running serve or demo.
type server struct {
	// url is the address that it printed.
	url     string
	process *os.Process
	// stop ends it, and returns what it wrote to standard error.
	stop func() string
}

var printedURL = regexp.MustCompile(`https?://\S+`)

// start runs serve or demo on a free port until the test ends.
func (in *installation) start(args ...string) server {
	in.t.Helper()
	command := in.command(append(args, "--listen", "127.0.0.1:0")...)
	var stderr bytes.Buffer
	command.Stderr = &stderr
	stdout, err := command.StdoutPipe()
	check(in.t, err)
	check(in.t, command.Start())
	s := server{process: command.Process, stop: sync.OnceValue(func() string {
		if command.Process.Signal(os.Interrupt) != nil {
			_ = command.Process.Kill()
		}
		_, _ = io.Copy(io.Discard, stdout)
		_ = command.Wait()
		return stderr.String()
	})}
	in.t.Cleanup(func() { s.stop() })
	for lines := bufio.NewScanner(stdout); lines.Scan(); {
		if s.url = printedURL.FindString(lines.Text()); s.url != "" {
			return s
		}
	}
	in.t.Fatalf("the server printed no address: %s", s.stop())
	return s
}

// assertNothingInClear looks for the texts in every byte that the installation has on the disk.
func (in *installation) assertNothingInClear(texts ...string) {
	in.t.Helper()
	files, err := filepath.Glob(filepath.Join(in.data, "*"))
	check(in.t, err)
	if len(files) == 0 {
		in.t.Fatal("the data folder is empty")
	}
	for _, file := range append(files, in.key+".checkpoint") {
		content, err := os.ReadFile(file)
		check(in.t, err)
		assertLacks(in.t, filepath.Base(file), string(content), texts...)
	}
}

func writeFile(t testing.TB, name, content string) string {
	path := filepath.Join(t.TempDir(), name)
	check(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

func assertHas(t testing.TB, what, text string, wanted ...string) {
	t.Helper()
	for _, part := range wanted {
		if !strings.Contains(text, part) {
			t.Errorf("%s lacks %q:\n%.3000s", what, part, text)
		}
	}
}

func assertLacks(t testing.TB, what, text string, forbidden ...string) {
	t.Helper()
	for _, part := range forbidden {
		if strings.Contains(strings.ToLower(text), strings.ToLower(part)) {
			t.Errorf("%s holds %q", what, part)
		}
	}
}
