// Package archive is the format of an archive folder: a signed manifest, and the files of sealed
// batches and records that it lists. Nothing here needs a secret key.
package archive

import (
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"omavalvonta/internal/fault"
	"omavalvonta/internal/seal"
)

// ManifestName is the one file that is ever replaced.
const ManifestName = "omavalvonta-archive.txt"

const formatVersion = 1

// Manifest lists an archive's files. It is stored as a signed note whose text is this JSON.
type Manifest struct {
	Format    int       `json:"format"`
	PublicKey string    `json:"public_key"`
	Created   time.Time `json:"created"`
	// Checkpoint and State are the log's head, as the database holds it.
	Checkpoint string    `json:"checkpoint"`
	State      []byte    `json:"state"`
	Segments   []Segment `json:"segments"`
	Shards     []Shard   `json:"shards"`
}

// File is named after its hash.
type File struct {
	SHA256 string `json:"sha256"`
	Size   int64  `json:"size"`
}

// Segment is a run of batches.
type Segment struct {
	File
	First int64 `json:"first"`
	Last  int64 `json:"last"`
	// Destroyed counts those that retention had emptied, and Leaves is the SHA-256 of all their leaves.
	Destroyed int64  `json:"destroyed"`
	Leaves    string `json:"leaves"`
}

// Shard is some records of one class. Version changes whenever one of them does.
type Shard struct {
	File
	Class   string `json:"class"`
	Number  int64  `json:"number"`
	Version string `json:"version"`
}

// Batches is the size of the archived log.
func (m Manifest) Batches() int64 {
	if len(m.Segments) == 0 {
		return 0
	}
	return m.Segments[len(m.Segments)-1].Last
}

// Files lists what the manifest names.
func (m Manifest) Files() (files []File) {
	for _, segment := range m.Segments {
		files = append(files, segment.File)
	}
	for _, shard := range m.Shards {
		files = append(files, shard.File)
	}
	return files
}

func damaged(name string) error { return fault.New(fault.Damaged, "archive.file_damaged", name) }

// ReadManifest checks the signature. Its fault is of code NotFound if the folder has no archive.
func ReadManifest(folder, publicKey string) (Manifest, error) {
	var m Manifest
	signed, err := os.ReadFile(filepath.Join(folder, ManifestName))
	if errors.Is(err, fs.ErrNotExist) {
		return m, fault.New(fault.NotFound, "archive.none", folder)
	}
	if err != nil {
		return m, fault.New(fault.Unavailable, "archive.unreadable", folder)
	}
	text, err := seal.CheckSignature(publicKey, signed)
	if name, _, _ := strings.Cut(publicKey, "+"); err != nil && strings.Contains(string(signed), `"public_key"`) && !strings.Contains(string(signed), name) {
		return m, fault.New(fault.Conflict, "archive.of_another", folder)
	}
	if err != nil || json.Unmarshal([]byte(text), &m) != nil {
		return m, damaged(ManifestName)
	}
	if m.Format != formatVersion {
		return m, fault.New(fault.Conflict, "archive.newer_format", folder)
	}
	return m, nil
}

// Publish replaces the manifest in one step, and then overwrites and removes the files that it no
// longer lists. A crash at any point leaves the old archive or the new one.
func (m Manifest) Publish(folder string, signer seal.Signer) error {
	m.Format, m.PublicKey = formatVersion, signer.PublicKey
	text, err := json.MarshalIndent(m, "", " ")
	if err != nil {
		return err
	}
	signed, err := signer.Sign(string(text) + "\n")
	if err != nil {
		return err
	}
	seal.SyncFolder(filepath.Join(folder, dataFolder))
	if err := writeWhole(filepath.Join(folder, ManifestName), signed); err != nil {
		return err
	}
	seal.SyncFolder(folder)
	return removeUnlisted(folder, m.Files())
}
