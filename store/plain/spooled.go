package plain

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"iter"

	"modernc.org/sqlite/vfs"

	"omavalvonta/internal/event"
	"omavalvonta/internal/seal"
)

// Write builds the database in an empty spool, so that it is never on the disk in clear, and then
// copies it out.
func Write(ctx context.Context, out io.Writer, spool *seal.Spool, events iter.Seq2[*event.Event, error]) error {
	file := &spooledFile{spool: spool}
	name, registration, err := vfs.Register(oneFile{file})
	if err != nil {
		return err
	}
	err = fill(ctx, "file:events?vfs="+name+"&"+options, events)
	// SQLite would report a failure of the spool as a bare I/O error.
	if err = errors.Join(cmp.Or(file.failure, err), registration.Close()); err != nil {
		return err
	}
	size, _ := file.Size()
	_, err = io.Copy(out, io.NewSectionReader(file, 0, size))
	return err
}

// oneFile is a file system that holds the database and refuses all else.
type oneFile struct{ file *spooledFile }

func (o oneFile) Open(_ string, flags vfs.OpenFlag) (vfs.File, vfs.OpenFlag, error) {
	if flags&vfs.OpenMainDB == 0 {
		return nil, 0, fs.ErrPermission
	}
	return o.file, flags, nil
}

func (oneFile) Delete(string, bool) error                   { return fs.ErrNotExist }
func (oneFile) Access(string, vfs.AccessFlag) (bool, error) { return false, nil }
func (oneFile) FullPathname(name string) (string, error)    { return name, nil }

// pageSize is the one that options sets.
const pageSize = 4096

// spooledFile lets SQLite rewrite pages in a spool, which can only grow: a page is appended each
// time, and the file is the latest copy of each.
type spooledFile struct {
	spool *seal.Spool
	// ends holds where each page's latest copy ends in the spool, or 0 for one never written.
	ends    []int64
	failure error
}

func (f *spooledFile) WriteAt(page []byte, offset int64) (int, error) {
	if len(page) != pageSize || offset%pageSize != 0 {
		return 0, fs.ErrInvalid
	}
	if _, err := f.spool.Write(page); err != nil {
		f.failure = err
		return 0, err
	}
	f.grow(offset + pageSize)
	f.ends[offset/pageSize] = f.spool.Size()
	return pageSize, nil
}

func (f *spooledFile) grow(size int64) {
	for int64(len(f.ends))*pageSize < size {
		f.ends = append(f.ends, 0)
	}
}

func (f *spooledFile) ReadAt(into []byte, offset int64) (read int, err error) {
	for read < len(into) {
		page, within := (offset+int64(read))/pageSize, (offset+int64(read))%pageSize
		if page >= int64(len(f.ends)) {
			return read, io.EOF
		}
		part := into[read:min(len(into), read+int(pageSize-within))]
		if end := f.ends[page]; end == 0 {
			clear(part)
		} else if _, err := f.spool.ReadAt(part, end-pageSize+within); err != nil {
			return read, err
		}
		read += len(part)
	}
	return read, nil
}

func (f *spooledFile) Truncate(size int64) error {
	f.grow(size)
	f.ends = f.ends[:size/pageSize]
	return nil
}

func (f *spooledFile) Size() (int64, error)  { return int64(len(f.ends)) * pageSize, nil }
func (*spooledFile) Sync(vfs.SyncFlag) error { return nil }
func (*spooledFile) Close() error            { return nil }
