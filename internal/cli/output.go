package cli

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"golang.org/x/term"

	"omavalvonta/internal/fault"
)

func isTerminal(w io.Writer) bool {
	file, isFile := w.(*os.File)
	return isFile && term.IsTerminal(int(file.Fd()))
}

// writeOut writes to the file, or to standard output if the path is empty or "-". A file appears
// whole or not at all, and only its owner can read it.
func (a *app) writeOut(path string, write func(io.Writer) error) error {
	if path == "" || path == "-" {
		return buffered(a.stdout, write)
	}
	// A device or a pipe cannot be replaced by renaming.
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		target, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return unwritable(path)
		}
		return errors.Join(buffered(target, write), target.Close())
	}
	return replaceFile(path, func(draft *os.File) error {
		err := errors.Join(buffered(draft, write), draft.Close())
		if _, isFileError := errors.AsType[*os.PathError](err); isFileError {
			return unwritable(path)
		}
		return err
	})
}

// replaceFile has fill write and close a draft beside the path, and then renames it into place.
func replaceFile(path string, fill func(draft *os.File) error) error {
	draft, err := os.CreateTemp(filepath.Dir(path), "."+filepath.Base(path)+".*")
	if err != nil {
		return unwritable(path)
	}
	defer os.Remove(draft.Name())
	if err := fill(draft); err != nil {
		return err
	}
	if os.Rename(draft.Name(), path) != nil {
		return unwritable(path)
	}
	return nil
}

func unwritable(path string) error { return fault.New(fault.Unavailable, "cli.file_unwritable", path) }

func buffered(out io.Writer, write func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(out, 64<<10)
	return errors.Join(write(buffer), buffer.Flush())
}

// progress shows a share done: as a bar in a terminal, and otherwise as a line every few seconds.
// The function that it returns second clears the bar.
func (a *app) progress(label string) (show func(share float64), done func()) {
	const barWidth = 30
	live, interval := isTerminal(a.stderr), 5*time.Second
	if live {
		interval = 100 * time.Millisecond
	}
	last, width := time.Now(), 0
	show = func(share float64) {
		if time.Since(last) < interval {
			return
		}
		last = time.Now()
		if !live {
			fmt.Fprintf(a.stderr, "%s %d %%\n", label, int(share*100))
			return
		}
		filled := min(barWidth, int(share*barWidth))
		width, _ = fmt.Fprintf(a.stderr, "\r%s [%s%s] %3d %%", label, strings.Repeat("#", filled), strings.Repeat(".", barWidth-filled), int(share*100))
	}
	return show, func() {
		if width > 0 {
			fmt.Fprintf(a.stderr, "\r%s\r", strings.Repeat(" ", width))
		}
	}
}
