package watch

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"os"
	"strconv"

	"omavalvonta/internal/fault"
	"omavalvonta/internal/seal"
)

// maxFileSize is that of an upload.
const maxFileSize = 8 << 30

var (
	errUnreadable = fault.New(fault.Unavailable, "watch.file_unreadable")
	errRewritten  = errors.New("the file was rewritten while it was read")
)

// mark identifies content, and so also recognises a file that begins with it.
type mark struct {
	Size   int64  `json:"size"`
	SHA256 string `json:"sha256"`
}

// markOf is the mark of the first size bytes, or of fewer if there are no more.
func markOf(content io.ReaderAt, size int64) (mark, error) {
	hash := sha256.New()
	size, err := io.Copy(hash, io.NewSectionReader(content, 0, size))
	return mark{size, hex.EncodeToString(hash.Sum(nil))}, err
}

func (m mark) begins(content io.ReaderAt) (bool, error) {
	start, err := markOf(content, m.Size)
	return start == m, err
}

// snapshot is a sealed copy. An import reads a file several times, and must find it the same each time.
type snapshot struct {
	*seal.Spool
	version version
	mark    mark
}

// open, unlike os.Open, lets a Windows program rename or delete the file meanwhile.
func (f Folder) open(name string) (*os.File, error) {
	file, err := os.OpenInRoot(f.Path, name)
	if err != nil {
		return nil, errUnreadable
	}
	return file, nil
}

// copyOf fills the spool. A file that only grows meanwhile is taken as it was at the start.
func (f Folder) copyOf(name string, spool *seal.Spool) (snapshot, error) {
	file, err := f.open(name)
	if err != nil {
		return snapshot{}, err
	}
	defer file.Close()
	before, err := file.Stat()
	if err != nil {
		return snapshot{}, errUnreadable
	}
	if before.Size() > maxFileSize {
		return snapshot{}, fault.New(fault.TooLarge, "watch.file_too_large", strconv.Itoa(maxFileSize>>30))
	}
	copied := snapshot{Spool: spool, version: versionOf(before)}
	if _, err := io.Copy(spool, io.NewSectionReader(file, 0, before.Size())); err != nil {
		return snapshot{}, errUnreadable
	}
	if copied.mark, err = markOf(spool, spool.Size()); err != nil {
		return snapshot{}, err
	}
	if after, err := file.Stat(); err == nil && versionOf(after).equal(copied.version) {
		return copied, nil
	}
	if same, err := copied.mark.begins(file); err != nil || !same || spool.Size() < before.Size() {
		return snapshot{}, errRewritten
	}
	return copied, nil
}
