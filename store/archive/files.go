package archive

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"os"
	"path/filepath"
	"regexp"

	"omavalvonta/internal/fault"
)

const dataFolder = "omavalvonta-data"

// An Item is a batch as its leaf and sealed content, or a record as its id and owner and sealed
// content. The content of an emptied batch is nil.
type Item struct{ Head, Sealed []byte }

// Append adds the item to a file's content: each part behind its length.
func (i Item) Append(content []byte) []byte {
	for _, part := range [][]byte{i.Head, i.Sealed} {
		content = append(binary.AppendUvarint(content, uint64(len(part))), part...)
	}
	return content
}

// Name is the file's path within the archive.
func (f File) Name() string { return filepath.Join(dataFolder, f.SHA256+".bin") }

// IsIn reports whether the file seems to be there, without reading it.
func (f File) IsIn(folder string) bool {
	info, err := os.Stat(filepath.Join(folder, f.Name()))
	return err == nil && info.Size() == f.Size
}

func fileOf(content []byte) File {
	sum := sha256.Sum256(content)
	return File{SHA256: hex.EncodeToString(sum[:]), Size: int64(len(content))}
}

// Write adds a file to the archive's folder.
func Write(folder string, content []byte) (File, error) {
	file := fileOf(content)
	return file, writeWhole(filepath.Join(folder, file.Name()), content)
}

// Read checks the file's hash and splits it.
func (f File) Read(folder string) (items []Item, err error) {
	if !f.IsIn(folder) {
		return nil, damaged(f.Name())
	}
	content, err := os.ReadFile(filepath.Join(folder, f.Name()))
	if err != nil || fileOf(content) != f {
		return nil, damaged(f.Name())
	}
	for len(content) > 0 {
		var parts [2][]byte
		for i := range parts {
			size, used := binary.Uvarint(content)
			if used <= 0 || size > uint64(len(content)-used) {
				return nil, damaged(f.Name())
			}
			if size > 0 {
				parts[i] = content[used : used+int(size)]
			}
			content = content[used+int(size):]
		}
		items = append(items, Item{parts[0], parts[1]})
	}
	return items, nil
}

const draftSuffix = ".draft"

func writeWhole(path string, content []byte) error {
	unwritable := fault.New(fault.Unavailable, "archive.unwritable", filepath.Dir(path))
	if os.MkdirAll(filepath.Dir(path), 0o700) != nil {
		return unwritable
	}
	draft, err := os.OpenFile(path+draftSuffix, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return unwritable
	}
	_, err = draft.Write(content)
	if errors.Join(err, draft.Sync(), draft.Close()) != nil || os.Rename(draft.Name(), path) != nil {
		_ = os.Remove(draft.Name())
		return unwritable
	}
	return nil
}

// ownName keeps the clean-up away from anything that a person has put in the folder.
var ownName = regexp.MustCompile(`^[0-9a-f]{64}\.bin(\.draft)?$`)

func removeUnlisted(folder string, files []File) error {
	listed := map[string]bool{}
	for _, file := range files {
		listed[filepath.Base(file.Name())] = true
	}
	entries, err := os.ReadDir(filepath.Join(folder, dataFolder))
	for _, entry := range entries {
		if ownName.MatchString(entry.Name()) && !listed[entry.Name()] && entry.Type().IsRegular() {
			err = errors.Join(err, overwriteAndRemove(filepath.Join(folder, dataFolder, entry.Name())))
		}
	}
	if err != nil {
		return fault.New(fault.Unavailable, "archive.unwritable", folder)
	}
	return nil
}

func overwriteAndRemove(path string) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	info, err := file.Stat()
	if err == nil {
		_, err = file.Write(make([]byte, info.Size()))
	}
	return errors.Join(err, file.Sync(), file.Close(), os.Remove(path))
}
