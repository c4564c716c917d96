package seal

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"omavalvonta/internal/fault"
)

const keyFileHeader = "omavalvonta-key-v1"

// Save writes a new key file that only its owner can read. It never replaces one, since a log may
// depend on it.
func (k *Key) Save(path string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return fault.New(fault.Unavailable, "key.unwritable", path)
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if errors.Is(err, fs.ErrExist) {
		return fault.New(fault.Conflict, "key.exists", path)
	}
	if err != nil {
		return fault.New(fault.Unavailable, "key.unwritable", path)
	}
	_, err = file.WriteString(keyFileHeader + "\n" + k.RecoveryCode() + "\n")
	if errors.Join(err, file.Sync(), file.Close()) != nil {
		_ = os.Remove(path)
		return fault.New(fault.Unavailable, "key.unwritable", path)
	}
	SyncFolder(filepath.Dir(path))
	return nil
}

// LoadKey reads a key file, also one that Notepad has saved again.
func LoadKey(path string) (*Key, error) {
	content, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fault.New(fault.NotFound, "key.missing", path)
	}
	if err != nil {
		return nil, fault.New(fault.Unavailable, "key.unreadable", path)
	}
	code, hasHeader := strings.CutPrefix(strings.TrimLeft(string(content), "\ufeff \r\n"), keyFileHeader)
	key, err := ParseRecoveryCode(code)
	if !hasHeader || err != nil {
		return nil, fault.New(fault.Damaged, "key.damaged", path)
	}
	return key, nil
}

// SyncFolder makes a new or renamed file survive a power cut. Windows cannot sync a folder and does
// not need to, so errors are of no use.
func SyncFolder(path string) {
	if folder, err := os.Open(path); err == nil {
		_ = folder.Sync()
		_ = folder.Close()
	}
}
