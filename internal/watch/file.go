package watch

import (
	"context"
	"fmt"
	"time"

	"omavalvonta/internal/i18n"
	"omavalvonta/internal/intake"
	"omavalvonta/store"
)

// record is what is remembered of a file from when it was last read.
type record struct {
	ID      int64   `json:"id"`
	Name    string  `json:"name"`
	Version version `json:"version"`
	Content mark    `json:"content"`
	// Taken is the hash of the part that was offered for import, and Despite is as in imported.
	Taken   string `json:"taken,omitempty"`
	Despite int    `json:"despite,omitempty"`
	// Grows is set once the file has been seen to continue from an earlier content.
	Grows bool `json:"grows,omitempty"`
	// Stored adds up the imports of a file that grows.
	Stored   int `json:"stored,omitempty"`
	Rejected int `json:"rejected,omitempty"`
	// Kept is the file's rejected rows, which a later reading need not keep again.
	Kept rowCounts `json:"kept,omitempty"`
	// Refusal is why the file was kept out, under the profile that Profile is the digest of.
	Refusal i18n.Message `json:"refusal,omitzero"`
	Profile string       `json:"profile,omitempty"`
	Held    *heldEnd     `json:"held,omitempty"`
}

// heldEnd is the end of a file that may be only half written.
type heldEnd struct {
	Text    string `json:"text"`
	IsShort bool   `json:"is_short,omitempty"`
}

// imported is what is remembered of some content.
type imported struct {
	intake.Counts
	// Despite is how many imports of it had been voided when it was asked for again.
	Despite int `json:"despite,omitempty"`
}

var (
	// files are owned by their folder.
	files = store.NewTable[record]("watched_file")
	// imports has an id made of the source and the content, so that a file is known under any name.
	imports = store.NewTable[imported]("watched_content")
)

func (f Folder) fileID(v store.View, name string) int64 {
	return store.NameID(v, fmt.Sprintf("%d/%s", f.ID, name))
}

func (f Folder) contentID(v store.View, content mark) int64 {
	return store.NameID(v, f.Source+"/"+content.SHA256)
}

// knownFiles is keyed by id, since a name that is not UTF-8 does not come back from JSON as it was.
func knownFiles(ctx context.Context, v store.View, folderID int64) (map[int64]record, error) {
	known := map[int64]record{}
	for file, err := range files.Of(ctx, v, folderID) {
		if err != nil {
			return nil, err
		}
		known[file.ID] = file
	}
	return known, nil
}

// RefusedFiles counts, by source, the files that lie in watched folders and were kept out for their content.
func RefusedFiles(ctx context.Context, v store.View) (map[string]int, error) {
	watched, err := Folders(ctx, v)
	counts := map[string]int{}
	for _, folder := range watched {
		for file, err := range files.Of(ctx, v, folder.ID) {
			if err != nil {
				return nil, err
			}
			if file.Refusal.Key != "" {
				counts[folder.Source]++
			}
		}
	}
	return counts, err
}

// State is how far a file has got. Each has the label "watch.state.<state>".
type State string

// The states.
const (
	// Waiting has changed, and will be read when it stands still.
	Waiting State = "waiting"
	// Unfinished has been imported but for an end that may be half written.
	Unfinished State = "unfinished"
	Imported   State = "imported"
	// Voided has the content of a voided import, and is imported only on request.
	Voided State = "voided"
	// Refused is tried again when it or the source's profile changes, or on request.
	Refused State = "refused"
	// Failing could not be read or stored, and is tried again by itself.
	Failing State = "failing"
)

// File is one file's state.
type File struct {
	// ID reveals nothing of the name, and so may stand in a URL.
	ID    int64
	Name  string
	State State
	// Problem may quote the file.
	Problem          i18n.Message
	Modified         time.Time
	Stored, Rejected int
	// IsAbandoned is set if the file's end has waited so long that no one is likely to finish it.
	IsAbandoned bool
}

// HasProblem reports whether someone should look at the file.
func (f File) HasProblem() bool { return f.State == Refused || f.State == Failing || f.IsAbandoned }

// Status is a folder as it was last seen.
type Status struct {
	// Checked is zero until the first look.
	Checked time.Time
	// Problem has no key if there is none.
	Problem i18n.Message
	// Files has the newest first.
	Files []File
}
