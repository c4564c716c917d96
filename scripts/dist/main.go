// Dist builds the release archives and their checksums. Run it in the repository's root:
//
//	go run ./scripts/dist [-version V] [-out DIR] [OS/ARCH...]
package main

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// target is a platform, written as OS/ARCH.
type target string

var targets = []target{"windows/amd64", "windows/arm64", "linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64"}

// The version goes into file names and a linker flag.
var versionPattern = regexp.MustCompile(`^[0-9A-Za-z][0-9A-Za-z.+-]*$`)

func main() {
	log.SetFlags(0)
	version := flag.String("version", "", "the version to stamp; by default what git describe says")
	out := flag.String("out", "dist", "the folder for the archives")
	flag.Parse()
	if err := release(*version, *out, flag.Args()); err != nil {
		log.Fatal(err)
	}
}

func release(version, out string, names []string) error {
	chosen, err := choose(names)
	if err != nil {
		return err
	}
	if version == "" {
		if version, err = output(exec.Command("git", "describe", "--tags", "--always", "--dirty")); err != nil {
			return fmt.Errorf("give -version, since git cannot tell it: %w", err)
		}
	}
	if !versionPattern.MatchString(version) {
		return fmt.Errorf("the version %q may hold only letters, digits and . + -", version)
	}
	if err := os.MkdirAll(out, 0o755); err != nil {
		return err
	}
	for _, t := range chosen {
		log.Printf("building %s for %s", version, t)
		if err := t.pack(version, out); err != nil {
			return fmt.Errorf("%s: %w", t, err)
		}
	}
	return writeChecksums(version, out)
}

func choose(names []string) ([]target, error) {
	if len(names) == 0 {
		return targets, nil
	}
	var chosen []target
	for _, name := range names {
		if !slices.Contains(targets, target(name)) {
			return nil, fmt.Errorf("unknown target %q: choose from %v", name, targets)
		}
		chosen = append(chosen, target(name))
	}
	return chosen, nil
}

// goTool runs the go command for the target. Without cgo, the program needs no library of the machine's.
func (t target) goTool(args ...string) (string, error) {
	system, arch, _ := strings.Cut(string(t), "/")
	command := exec.Command("go", args...)
	command.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+arch)
	return output(command)
}

func output(command *exec.Cmd) (string, error) {
	command.Stderr = os.Stderr
	text, err := command.Output()
	return strings.TrimSpace(string(text)), err
}

func (t target) pack(version, out string) error {
	stage, err := os.MkdirTemp("", "omavalvonta-dist-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(stage)
	name := "omavalvonta_" + version + "_" + strings.NewReplacer("/", "_", "darwin", "macos").Replace(string(t))
	program, extension, write := "omavalvonta", ".tar.gz", writeTarball
	if strings.HasPrefix(string(t), "windows/") {
		program, extension, write = "omavalvonta.exe", ".zip", writeZip
	}
	folder := filepath.Join(stage, name)
	if err := t.copyTexts(folder); err != nil {
		return err
	}
	stamp := "-s -w -X omavalvonta/internal/version.release=" + version
	if _, err := t.goTool("build", "-trimpath", "-ldflags", stamp, "-o", filepath.Join(folder, program), "."); err != nil {
		return err
	}
	archive, err := write(os.DirFS(stage))
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(out, name+extension), archive, 0o644)
}

// writeChecksums covers every archive of the version in the folder, so targets can be built one at a time.
func writeChecksums(version, out string) error {
	names, err := fs.Glob(os.DirFS(out), "omavalvonta_"+version+"_*")
	if err != nil {
		return err
	}
	var sums []byte
	for _, name := range names {
		archive, err := os.ReadFile(filepath.Join(out, name))
		if err != nil {
			return err
		}
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(archive), name)
	}
	return os.WriteFile(filepath.Join(out, "SHA256SUMS"), sums, 0o644)
}
