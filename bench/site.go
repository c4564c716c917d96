package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"time"
)

const (
	login    = "vieno"
	password = "pitkä ja salainen lause"
)

// build builds the program as it is released.
func build(ctx context.Context, folder string) (binary string, err error) {
	binary = filepath.Join(folder, "omavalvonta.exe")
	command := exec.CommandContext(ctx, "go", "build", "-o", binary, "omavalvonta")
	command.Env = append(os.Environ(), "CGO_ENABLED=0")
	_, err = measureProcess(command)
	return binary, err
}

// site is an installation that the built program runs on.
type site struct {
	ctx            context.Context
	binary, folder string
}

func (s site) command(args ...string) *exec.Cmd {
	command := exec.CommandContext(s.ctx, s.binary, args...)
	command.Env = append(os.Environ(), "OMAVALVONTA_DATA="+filepath.Join(s.folder, "data"), "OMAVALVONTA_KEY="+filepath.Join(s.folder, "key"),
		"OMAVALVONTA_PASSWORD="+password, "OMAVALVONTA_LANG=en")
	return command
}

func (s site) run(args ...string) (process, error) { return measureProcess(s.command(args...)) }

// reset makes the installation anew.
func (s site) reset() error {
	if err := os.RemoveAll(s.folder); err != nil {
		return err
	}
	_, err := s.run("init", "--organisation", "Esimerkki Oy", "--business-id", "1234567-1", "--user", login, "--name", "Vieno Valvoja")
	return err
}

// beside is another installation.
func (s site) beside(name string) site {
	s.folder = filepath.Join(filepath.Dir(s.folder), name)
	return s
}

func (s site) bytes() (float64, error) {
	return fileSize(filepath.Join(s.folder, "data", "omavalvonta.db"))
}

func fileSize(path string) (float64, error) {
	info, err := os.Stat(path)
	if err != nil {
		return 0, err
	}
	return float64(info.Size()), nil
}

// process is one that has ended well.
type process struct {
	output  string
	elapsed time.Duration
	peakMB  float64
}

func measureProcess(command *exec.Cmd) (p process, err error) {
	var output, messages bytes.Buffer
	command.Stdout, command.Stderr = &output, &messages
	started := time.Now()
	if err := command.Start(); err != nil {
		return p, err
	}
	ended := make(chan error)
	go func() { ended <- command.Wait() }()
	for ticks := time.Tick(20 * time.Millisecond); ; {
		p.peakMB = max(p.peakMB, peakMB(command.Process.Pid))
		select {
		case <-ticks:
		case err := <-ended:
			if p.output, p.elapsed = output.String(), time.Since(started); err != nil {
				return p, fmt.Errorf("%v: %w\n%s%s", command.Args, err, &output, &messages)
			}
			return p, nil
		}
	}
}

var highWater = regexp.MustCompile(`VmHWM:\s*(\d+) kB`)

// peakMB is the most resident memory so far. Only Linux gives it. The figure that a child leaves at its
// exit would not do, as it starts from its parent's.
func peakMB(pid int) float64 {
	status, _ := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/status")
	if match := highWater.FindSubmatch(status); match != nil {
		kB, _ := strconv.Atoi(string(match[1]))
		return float64(kB) * 1024 / 1e6
	}
	return 0
}

// server is a running serve.
type server struct {
	ctx     context.Context
	url     string
	command *exec.Cmd
	// startUp lasted until the login page was served.
	startUp time.Duration
}

var printedURL = regexp.MustCompile(`http://[\d.:]+`)

// serving runs work against the server, and then stops it.
func (s site) serving(work func(*server) error) error {
	running := &server{ctx: s.ctx, command: s.command("serve", "--listen", "127.0.0.1:0")}
	output, err := running.command.StdoutPipe()
	if err != nil {
		return err
	}
	started := time.Now()
	if err := running.command.Start(); err != nil {
		return err
	}
	defer func() {
		if running.command.Process.Signal(os.Interrupt) != nil {
			_ = running.command.Process.Kill()
		}
		_, _ = io.Copy(io.Discard, output)
		_ = running.command.Wait()
	}()
	for lines := bufio.NewScanner(output); running.url == "" && lines.Scan(); {
		running.url = printedURL.FindString(lines.Text())
	}
	if running.url == "" {
		return errors.New("the server did not start")
	}
	if _, err := running.newVisitor().get("/login"); err != nil {
		return err
	}
	running.startUp = time.Since(started)
	return work(running)
}
