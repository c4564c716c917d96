// Package errorlog is the log of technical errors (L6). It is a plain file, so nothing personal may
// reach it: callers give constant messages and route patterns, and errors are cleaned here.
package errorlog

import (
	"log/slog"
	"os"
	"path/filepath"
	"regexp"
	"sync"

	"omavalvonta/internal/hetu"
)

// FileName is the log's name in the data folder.
const FileName = "errors.log"

// maxSize is where the file is set aside as errors.log.1, replacing the one before.
const maxSize = 5 << 20

// New returns a logger that appends to the folder's error log, or to standard error while that
// cannot be written.
func New(folder string) *slog.Logger {
	return slog.New(slog.NewTextHandler(&file{path: filepath.Join(folder, FileName)}, &slog.HandlerOptions{ReplaceAttr: clean}))
}

// Libraries quote the values that they fail on, and people name files after clients.
var (
	quoted   = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|'[^']*'`)
	filePath = regexp.MustCompile(`\b(open|openat|read|write|seek|stat|lstat|mkdir|remove|unlinkat|rename|chmod|truncate|readdirent|close|sync|` +
		`createtemp|CreateFile|GetFileAttributesEx) .+: `)
)

func clean(_ []string, attribute slog.Attr) slog.Attr {
	text := attribute.Value.String()
	switch attribute.Value.Kind() {
	case slog.KindAny:
		// An error, or whatever a panic was given.
		text = filePath.ReplaceAllString(quoted.ReplaceAllString(text, `"…"`), "$1 …: ")
	case slog.KindString:
	default:
		return attribute
	}
	return slog.String(attribute.Key, hetu.Redact(text, "…"))
}

// file is opened for each line, so that the server and a command can share it.
type file struct {
	path  string
	mutex sync.Mutex
}

func (f *file) Write(line []byte) (int, error) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if info, err := os.Stat(f.path); err == nil && info.Size() > maxSize {
		_ = os.Rename(f.path, f.path+".1")
	}
	out, err := os.OpenFile(f.path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600)
	if err != nil {
		return os.Stderr.Write(line)
	}
	defer out.Close()
	return out.Write(line)
}
