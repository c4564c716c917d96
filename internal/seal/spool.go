package seal

import (
	"encoding/binary"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
)

const (
	spoolNames             = "omavalvonta-*.spool"
	spoolBlockSize         = 64 << 10
	forSpool       Purpose = "omavalvonta/v1/spool"
)

// Spool is a temporary file that is encrypted under a key held only in memory, so that nothing
// personal is left on the disk even by a crash. Content under one block never reaches the disk.
// Write appends and ReadAt reads anywhere; both are safe for concurrent use.
type Spool struct {
	folder string
	box    Box

	mutex  sync.Mutex
	file   *os.File
	blocks int64
	tail   []byte

	cachedIndex int64
	cached      []byte
	sealed      []byte
}

// NewSpool makes an empty spool in the folder, or in the system's temporary folder if that is "".
func NewSpool(folder string) *Spool {
	return &Spool{folder: folder, box: NewKey().Box(forSpool), cachedIndex: -1}
}

// RemoveAbandonedSpools frees the space that a crash has left taken on Windows. That system refuses to
// remove a spool that is in use.
func RemoveAbandonedSpools(folder string) {
	names, _ := fs.Glob(os.DirFS(folder), spoolNames)
	for _, name := range names {
		_ = os.Remove(filepath.Join(folder, name))
	}
}

// Size is the number of bytes written.
func (s *Spool) Size() int64 {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.blocks*spoolBlockSize + int64(len(s.tail))
}

// Write implements io.Writer.
func (s *Spool) Write(data []byte) (int, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for written := 0; written < len(data); {
		if len(s.tail) == spoolBlockSize {
			if err := s.flushTail(); err != nil {
				return written, err
			}
		}
		size := min(len(data)-written, spoolBlockSize-len(s.tail))
		s.tail = append(s.tail, data[written:written+size]...)
		written += size
	}
	return len(data), nil
}

func (s *Spool) flushTail() error {
	if s.file == nil {
		file, err := os.CreateTemp(s.folder, spoolNames)
		if err != nil {
			return err
		}
		// Unix frees a removed file when the process ends. Windows refuses, and Close removes it there.
		_ = os.Remove(file.Name())
		s.file = file
	}
	if _, err := s.file.WriteAt(s.box.Seal(s.tail, blockContext(s.blocks)), s.blocks*(spoolBlockSize+Overhead)); err != nil {
		return err
	}
	s.blocks++
	s.tail = s.tail[:0]
	return nil
}

// ReadAt implements io.ReaderAt.
func (s *Spool) ReadAt(into []byte, offset int64) (int, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if offset < 0 {
		return 0, os.ErrInvalid
	}
	for read := 0; read < len(into); {
		position := offset + int64(read)
		block, err := s.block(position / spoolBlockSize)
		if err != nil {
			return read, err
		}
		start := int(position % spoolBlockSize)
		if start >= len(block) {
			return read, io.EOF
		}
		read += copy(into[read:], block[start:])
	}
	return len(into), nil
}

func (s *Spool) block(index int64) ([]byte, error) {
	switch {
	case index > s.blocks:
		return nil, nil
	case index == s.blocks:
		return s.tail, nil
	case index == s.cachedIndex:
		return s.cached, nil
	}
	if s.sealed == nil {
		s.sealed = make([]byte, spoolBlockSize+Overhead)
	}
	s.cachedIndex = -1
	if _, err := s.file.ReadAt(s.sealed, index*(spoolBlockSize+Overhead)); err != nil {
		return nil, err
	}
	plain, err := s.box.Open(s.cached[:0], s.sealed, blockContext(index))
	if err != nil {
		return nil, err
	}
	s.cachedIndex, s.cached = index, plain
	return plain, nil
}

// Reader reads what has been written so far.
func (s *Spool) Reader() *io.SectionReader { return io.NewSectionReader(s, 0, s.Size()) }

// Close removes the file.
func (s *Spool) Close() error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.file == nil {
		return nil
	}
	err := s.file.Close()
	_ = os.Remove(s.file.Name())
	if errors.Is(err, os.ErrClosed) {
		return nil
	}
	return err
}

func blockContext(index int64) []byte { return binary.BigEndian.AppendUint64(nil, uint64(index)) }
