// Package e2e drives the built program in Chromium, as its users do.
package e2e

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/playwright-community/playwright-go"
)

var (
	binary  string
	browser playwright.Browser
)

func TestMain(m *testing.M) {
	flag.Parse()
	status, err := run(m)
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		status = 1
	}
	os.Exit(status)
}

func run(m *testing.M) (int, error) {
	folder, err := os.MkdirTemp("", "omavalvonta-e2e-")
	if err != nil {
		return 0, err
	}
	defer os.RemoveAll(folder)
	if binary = filepath.Join(folder, "omavalvonta"); runtime.GOOS == "windows" {
		binary += ".exe"
	}
	if output, err := exec.Command("go", "build", "-o", binary, "..").CombinedOutput(); err != nil {
		return 0, fmt.Errorf("building: %w\n%s", err, output)
	}
	// scripts/test sets this, so under it the browser tests cannot be skipped.
	if os.Getenv("PLAYWRIGHT_DRIVER_PATH") == "" {
		return m.Run(), nil
	}
	driver, err := playwright.Run(&playwright.RunOptions{SkipInstallBrowsers: true})
	if err != nil {
		return 0, err
	}
	browser, err = driver.Chromium.Launch(playwright.BrowserTypeLaunchOptions{
		ExecutablePath: new(chromium()),
		Args:           []string{"--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"},
	})
	if err != nil {
		return 0, errors.Join(err, driver.Stop())
	}
	status := m.Run()
	return status, errors.Join(needEveryScreenInspected(), browser.Close(), driver.Stop())
}

func chromium() string {
	path := os.Getenv("OMAVALVONTA_CHROMIUM")
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		found, _ := exec.LookPath(name)
		path = cmp.Or(path, found)
	}
	return path
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
